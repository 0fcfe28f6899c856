using System.Net;
using System.Text.RegularExpressions;
using Google.Protobuf.Reflection;
using Grpc.Core;
using GrpcFrames.Client;
using GrpcFrames.Geodesy.Refusals;
using GrpcFrames.Server.Security;
using GrpcFrames.Server.Settings;
using GrpcFrames.ServiceTests.Harness;

namespace GrpcFrames.ServiceTests.Security;

public sealed partial class AccessTests : IDisposable
{
    private static readonly MethodDescriptor ListFrames = V1.FrameService.Descriptor.FindMethodByName("ListFrames");

    private readonly Credentials _made = new();
    private readonly StringWriter _log = new();

    public void Dispose()
    {
        _made.Dispose();
        _log.Dispose();
    }

    [Fact]
    public async Task EveryRpcButHealthNeedsACredentialAndEveryWriteItsRole()
    {
        await using var server = await StartAsync(_made.ForTokens);
        using var stranger = new Credentials();
        var methods = RawCalls.Contract.Concat(Grpc.Reflection.V1Alpha.ServerReflection.Descriptor.Methods).Concat(Grpc.Reflection.V1.ServerReflection.Descriptor.Methods).ToList();
        Assert.True(methods.Count > 25);
        foreach (var method in methods)
        {
            var ofReader = Writing().IsMatch(method.Name) ? "ROLE_REQUIRED" : null;
            (string? Token, string? Reason)[] cases =
            [
                (null, "CREDENTIAL_REQUIRED"), ("made-up-wrong-key-0004", "CREDENTIAL_INVALID"), (stranger.Jwt(), "CREDENTIAL_INVALID"),
                (Credentials.ExpiredKey, "CREDENTIAL_EXPIRED"), (_made.Jwt(("exp", 1_600_000_000)), "CREDENTIAL_EXPIRED"),
                (Credentials.ReadKey, ofReader), (_made.Jwt(("roles", null), ("scope", "openid read")), ofReader), (_made.Jwt(("roles", "admin")), "ROLE_REQUIRED"),
                (Credentials.WriteKey, null), (_made.Jwt(), null),
            ];
            foreach (var (token, reason) in cases)
            {
                Assert.Equal((method.FullName, token, reason), (method.FullName, token, await DenialAsync(server, method, token)));
            }
        }

        Assert.Null(await server.Client.Invoker.FailureOfAsync(Grpc.Health.V1.Health.Descriptor.FindMethodByName("Check"), []));
        Assert.Equal("", _log.ToString());
    }

    [Fact]
    public async Task AWriteSpeltInAnotherCaseIsStillAWrite()
    {
        await using var server = await StartAsync(_made.ForTokens);
        using var http = new HttpClient(server.Server.CreateHandler()) { DefaultRequestVersion = HttpVersion.Version20, DefaultVersionPolicy = HttpVersionPolicy.RequestVersionExact };
        http.DefaultRequestHeaders.Authorization = new("bearer", Credentials.ReadKey);
        foreach (var path in new[] { "/GRPCFRAMES.V1.FRAMESERVICE/deleteframe", "/grpcframes.v1.FrameService/DeleteFrame/", "/grpcframes.v1.FrameService/Delete%46rame" })
        {
            using var answer = await http.PostAsync(server.Address + path, new ByteArrayContent(new byte[5]) { Headers = { ContentType = new("application/grpc") } });
            Assert.Equal(["ROLE_REQUIRED"], answer.Headers.GetValues("grpcframes-reason"));
        }
    }

    [Fact]
    public async Task AJwtMustBeSignedForThisServerAndForNow()
    {
        await using var server = await StartAsync(new() { Jwt = new(_made.Folder.Write("jwks.json", _made.Jwks), "issuer", "frames") });
        Assert.Null(await DenialAsync(server, ListFrames, _made.Jwt()));
        var soon = DateTimeOffset.UtcNow.AddMinutes(30).ToUnixTimeSeconds();
        foreach (var token in new[] { _made.Jwt("none"), _made.Jwt("HS256"), _made.Jwt(("aud", "other")), _made.Jwt(("iss", "other")), _made.Jwt(("exp", null)), _made.Jwt(("nbf", soon)), "a.b.c", "...." })
        {
            Assert.Equal("CREDENTIAL_INVALID", await DenialAsync(server, ListFrames, token));
        }
    }

    [Fact]
    public async Task ARevokedKeyStopsWorkingAndABrokenFileChangesNothing()
    {
        var settings = _made.ForTokens;
        await using var server = await StartAsync(settings);
        File.WriteAllText(settings.ApiKeysFile!, $"reed {Credentials.WriteKey}\n");
        await Eventually.TrueAsync(async () => await DenialAsync(server, ListFrames, Credentials.ReadKey) is null && _log.ToString().Contains("Line 1"));
        File.WriteAllText(settings.ApiKeysFile!, $"write {Credentials.WriteKey}\n");
        await Eventually.TrueAsync(async () => await DenialAsync(server, ListFrames, Credentials.ReadKey) == "CREDENTIAL_INVALID");
        Assert.DoesNotContain("made-up", _log.ToString());
    }

    [Fact]
    public void AMutatedKeyFileIsReadOrRefusedWithoutBeingQuoted()
    {
        var (random, sound) = (new Random(6), File.ReadAllText(_made.ForTokens.ApiKeysFile!));
        for (var round = 0; round < 2000; round++)
        {
            var text = sound.Remove(random.Next(sound.Length - 9), random.Next(9)).Insert(random.Next(sound.Length - 9), " \n#:\0é9"[random.Next(7)].ToString());
            var failure = Record.Exception(() => new ApiKeys(text));
            Assert.True(failure is null || (failure is RefusalException && !failure.Message.Contains("made-up")), $"Round {round}: {failure}");
        }
    }

    [Fact]
    public async Task TheCommandLineUsesTlsAndClientCertificates()
    {
        var (authority, other) = (_made.Certificate("CN=Fleet"), _made.Certificate("CN=Fleet"));
        var own = _made.Certificate("CN=server", authority, Credentials.ServerUse);
        await using var server = await StartAsync(new() { Tls = new(own, own, authority) });
        var (ship, office) = (_made.Certificate("CN=write", authority), _made.Certificate("CN=office, OU=write", authority));

        Assert.Equal("serving\n", (await RunAsync("health", null)).Output);
        Assert.Contains("CREDENTIAL_REQUIRED", (await RunAsync("frames Tokyo", null)).Messages);
        Assert.Contains("Bessel", (await RunAsync("frames Tokyo", ship)).Output);
        Assert.Contains("ROLE_REQUIRED", (await RunAsync("frames create Site --ellipsoid GRS80", ship)).Messages);
        Assert.Equal(0, (await RunAsync("frames create Site --ellipsoid GRS80", office)).ExitCode);
        var logged = V1.AuditRecord.Parser.ParseJson((await RunAsync("registry log", office)).Output);
        Assert.Equal(("certificate:CN=office, OU=write", "Site"), (logged.Caller, logged.Id));
        Assert.Contains("--ca", (await CommandRun.OfAsync("health", "--server", server.Address, "--ca", other)).Messages);
        string[] unfit = [_made.Certificate("CN=x, OU=write", other), _made.Certificate("CN=x", authority, days: -1), own];
        Assert.All(await Task.WhenAll(unfit.Select(certificate => RunAsync("frames Tokyo", certificate))), run => Assert.Equal((2, ""), (run.ExitCode, run.Output)));

        Task<CommandRun> RunAsync(string command, string? certificate) =>
            CommandRun.OfAsync([.. command.Split(' '), "--server", server.Address, "--ca", authority, .. certificate is null ? [] : new[] { "--client-cert", certificate }]);
    }

    [Fact]
    public async Task TheCommandLineSendsTokens()
    {
        await using var server = await StartAsync(_made.ForTokens);
        string[] create = ["frames", "create", "Site", "--ellipsoid", "GRS80", "--server", server.Address];
        Assert.Contains("--token", (await CommandRun.OfAsync(create)).Messages);
        Assert.Contains("ROLE_REQUIRED", (await CommandRun.OfAsync([.. create, "--token", Credentials.ReadKey])).Messages);
        Assert.Equal(0, (await CommandRun.OfAsync([.. create, "--token-file", _made.Folder.Write("token", _made.Jwt() + "\n")])).ExitCode);
    }

    [Fact]
    public void BeyondLoopbackAServerNeedsACredentialOrAFlag()
    {
        var everywhere = new IPEndPoint(IPAddress.Any, 0);
        Assert.Contains("--allow-anonymous", Assert.Throws<RefusalException>(() => new SecuritySettings().CheckExposure(everywhere)).Message);
        Assert.Throws<RefusalException>(() => new SecuritySettings { Tls = new("cert", "key") }.CheckExposure(new(IPAddress.IPv6Any, 0)));
        Assert.All([new() { AllowAnonymous = true }, _made.ForTokens, new SecuritySettings { Tls = new("cert", "key", "ca") }], settings => settings.CheckExposure(everywhere));
    }

    [Fact]
    public async Task AKeyOnAnUnknownCurveIsRefusedByItsFile()
    {
        // A made-up P-256 key, with the last number of its curve's identifier changed.
        var file = _made.Folder.Write("curve.pem", """
            -----BEGIN PUBLIC KEY-----
            MFkwEwYHKoZIzj0CAQYIKoZIzj0D7QcDQgAEjDMfZGMlNp8nOeo6AQlzOQsTWNmP
            k/F88ObAZXn9XJ88N+FWrAQmXmXKiPwier3ZF4N78s4Yoi9jORXLrwypoA==
            -----END PUBLIC KEY-----
            """);
        string[] jwt = ["--jwt-keys", file, "--jwt-issuer", "a", "--jwt-audience", "b"];
        var run = await CommandRun.OfAsync(["serve", "--listen", "127.0.0.1:0", .. jwt]).WaitAsync(Eventually.Patience);
        Assert.Equal(2, run.ExitCode);
        Assert.Contains("curve.pem' cannot be used", run.Messages);
    }

    [Theory]
    [InlineData("--client-ca FILE", "needs TLS")]
    [InlineData("--jwt-keys FILE", "--jwt-audience")]
    [InlineData("--jwt-keys FILE --jwt-issuer a --jwt-audience b", "no RSA or elliptic-curve")]
    [InlineData("--tls-cert FILE --tls-key FILE", "no certificate")]
    [InlineData("--api-keys FILE", "Line 1")]
    [InlineData("--api-keys FILE.missing", "cannot be used")]
    [InlineData("--limit points=5", "points-per-message")]
    [InlineData("--limit open-streams=0", "whole number")]
    public async Task AServerWithUnsoundSettingsDoesNotStart(string options, string expected)
    {
        var file = _made.Folder.Write("secret", "hunter2-hunter2-hunter2\n");
        var run = await CommandRun.OfAsync(["serve", "--listen", "127.0.0.1:0", .. options.Replace("FILE", file, StringComparison.Ordinal).Split(' ')]).WaitAsync(Eventually.Patience);
        Assert.Equal(2, run.ExitCode);
        Assert.Contains(expected, run.Messages);
        Assert.DoesNotContain("hunter2", run.Messages);
    }

    /// <summary>The reason for which the caller is turned away, or null if the call reaches its service.</summary>
    private static async Task<string?> DenialAsync(RunningServer server, MethodDescriptor method, string? token) =>
        await server.Client.Invoker.FailureOfAsync(method, [], token is null ? [] : [new("authorization", "Bearer " + token)]) is { StatusCode: StatusCode.Unauthenticated or StatusCode.PermissionDenied } denial
            ? denial.GetReason()
            : null;

    [GeneratedRegex("^(Create|Delete|Import|Save|ListAuditRecords)")]
    private static partial Regex Writing();

    private Task<RunningServer> StartAsync(SecuritySettings security) =>
        RunningServer.StartAsync(settings => settings with { Security = security, Telemetry = new() { Log = TextWriter.Synchronized(_log) } });
}
