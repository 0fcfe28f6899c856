using System.Security.Cryptography;
using System.Text;
using Grpc.Core;
using GrpcFrames.Client;
using GrpcFrames.ServiceTests.Harness;
using GrpcFrames.ServiceTests.Saving;
using GrpcFrames.V1;

namespace GrpcFrames.ServiceTests.Security;

public sealed class AuditTests : IDisposable
{
    private const string NamedKey = "made-up-named-key-0005";

    private readonly Credentials _made = new();

    public void Dispose() => _made.Dispose();

    [Fact]
    public async Task EachChangeIsLoggedOnceUnderItsCredentialsName()
    {
        var keys = _made.Folder.Write("named", $"write {NamedKey} 2999-01-01 name=survey # the office\nwrite {Credentials.WriteKey}\n");
        await using var server = await RunningServer.StartAsync(
            settings => settings with { Security = _made.ForTokens with { ApiKeysFile = keys } });
        var frames = server.Client.Frames;
        var jwt = _made.Jwt(("sub", "=1+1\n{\"caller\": \"key:survey\"}\0"));

        await frames.CreateFrameAsync(new() { Frame = MadeUp.Frame("Site") }, Bearer(NamedKey));
        await frames.CreateFrameAsync(new() { Frame = MadeUp.Frame("Site") }, Bearer(jwt));
        await frames.DeleteFrameAsync(new() { Id = "s ite" }, Bearer(jwt));
        await Refused.WithAsync("UNKNOWN_FRAME", () => frames.DeleteFrameAsync(new() { Id = "Site" }, Bearer(jwt)).ResponseAsync);
        await frames.CreateFrameAsync(new() { Frame = MadeUp.Frame("Quay") }, Bearer(Credentials.WriteKey));

        var log = await CommandRun.OfAsync("registry", "log", "--server", server.Address, "--token", NamedKey);
        var records = Array.ConvertAll(log.Output.TrimEnd().Split('\n'), AuditRecord.Parser.ParseJson);
        var fingerprint = Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(Credentials.WriteKey)))[..8];
        Assert.Equal(
            [
                "1 key:survey created frame Site",
                "2 jwt:=1+1?{\"caller\": \"key:survey\"}? deleted frame Site",
                $"3 key:sha256:{fingerprint} created frame Quay",
            ],
            records.Select(record => $"{record.Sequence} {record.Caller} {record.Action} {record.Kind} {record.Id}"));
        Assert.Equal(records[0].Checksum, records[1].Checksum);

        var first = await frames.ListAuditRecordsAsync(new() { AfterSequence = 1, PageSize = 1 }, Bearer(NamedKey));
        var rest = await frames.ListAuditRecordsAsync(new() { PageToken = first.NextPageToken }, Bearer(NamedKey));
        Assert.Equal(records[1..], first.Records.Concat(rest.Records));
    }

    [Fact]
    public async Task AStreamEndsWithItsCredentialAndOthersGoOn()
    {
        var soon = DateTimeOffset.UtcNow.AddSeconds(3);
        var lasting = $"read {Credentials.ReadKey}\nread {Credentials.ExpiredKey} {soon:yyyy-MM-dd'T'HH:mm:ss}Z\n";
        var keys = _made.Folder.Write("changing", $"{lasting}read {NamedKey}\n");
        await using var server = await RunningServer.StartAsync(
            settings => settings with { Security = _made.ForTokens with { ApiKeysFile = keys, EndsRevokedStreams = true } });

        // A JWT has a minute's leeway.
        var jwt = _made.Jwt(("exp", soon.AddMinutes(-1).ToUnixTimeSeconds()));
        using var kept = await OpenAsync(server.Client, Credentials.ReadKey);
        using var revoked = await OpenAsync(server.Client, NamedKey);
        using var ofExpiringKey = Open(server.Client, Credentials.ExpiredKey);
        using var ofExpiringJwt = Open(server.Client, jwt);
        File.WriteAllText(keys, lasting);

        await Refused.WithAsync("CREDENTIAL_INVALID", () => revoked.ResponseStream.MoveNext().WaitAsync(Eventually.Patience));
        await Refused.WithAsync("CREDENTIAL_EXPIRED", () => ofExpiringKey.ResponseStream.MoveNext().WaitAsync(Eventually.Patience));
        await Refused.WithAsync("CREDENTIAL_EXPIRED", () => ofExpiringJwt.ResponseStream.MoveNext().WaitAsync(Eventually.Patience));
        await kept.RequestStream.WriteAsync(new() { Points = MadeUp.OnTheEquator() });
        Assert.True(await kept.ResponseStream.MoveNext());
    }

    private static Metadata Bearer(string token) => [new("authorization", "Bearer " + token)];

    private static AsyncDuplexStreamingCall<StreamPointsRequest, StreamPointsResponse> Open(GrpcFramesClient client, string token) =>
        client.Transforms.StreamPoints(Bearer(token));

    private static async Task<AsyncDuplexStreamingCall<StreamPointsRequest, StreamPointsResponse>> OpenAsync(
        GrpcFramesClient client, string token)
    {
        var call = Open(client, token);
        await call.RequestStream.WriteAsync(
            new() { Settings = new() { SourceCrs = "ITRF2020", TargetCrs = "ITRF2020" }, Points = MadeUp.OnTheEquator() });
        Assert.True(await call.ResponseStream.MoveNext());
        return call;
    }
}
