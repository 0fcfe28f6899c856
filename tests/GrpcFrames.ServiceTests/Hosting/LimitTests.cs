using Google.Protobuf;
using Grpc.Core;
using GrpcFrames.Client;
using GrpcFrames.Geodesy.Refusals;
using GrpcFrames.Server.Admission;
using GrpcFrames.Server.Settings;
using GrpcFrames.ServiceTests.Feeds;
using GrpcFrames.ServiceTests.Harness;
using GrpcFrames.ServiceTests.Saving;
using GrpcFrames.ServiceTests.Security;
using GrpcFrames.V1;

namespace GrpcFrames.ServiceTests.Hosting;

public sealed class LimitTests
{
    private static readonly TransformSettings Within = new() { SourceCrs = "ITRF2020", TargetCrs = "ITRF2020" };
    private static readonly Google.Protobuf.Reflection.MethodDescriptor TransformPoints = TransformService.Descriptor.FindMethodByName("TransformPoints");

    // Each makes a call that asks for just so much of what its limit counts.
    private static readonly Dictionary<string, (int Value, Func<GrpcFramesClient, int, Task> Ask)> Asks = new()
    {
        ["points-per-message"] = (50, (client, count) => client.Transforms.TransformPointsAsync(new() { Settings = Within, Points = MadeUp.OnTheEquator(count) }).ResponseAsync),
        ["stations-per-set"] = (9, (client, count) => PropagateAsync(client, new() { Set = SetOf(count) })),
        ["items-per-message"] = (9, (client, count) => PropagateAsync(client, new() { Set = SetOf(count) })),
        ["stations-with-full-covariance"] = (4, (client, count) => PropagateAsync(client, new() { Set = WithFullCovariance(SetOf(count)) })),
        ["stations-per-combination"] = (12, (client, count) => client.Fits.CombineFramesAsync(Combination(count)).ResponseAsync),
        ["import-bytes"] = (500, (client, bytes) => PropagateAsync(client, new() { File = new() { Content = ByteString.CopyFromUtf8("id,x,y,z\nA,6378137,0,0\n".PadRight(bytes, '\n')) } })),
        ["message-bytes"] = (100, (client, bytes) => client.Frames.ListFramesAsync(new() { Query = new('q', bytes - 2) }).ResponseAsync),
        ["open-streams"] = (120, OpenStreamsAsync),
    };

    public static TheoryData<string> Names => [.. Asks.Keys];

    [Theory]
    [MemberData(nameof(Names))]
    public async Task ALimitAdmitsItsValueAndRefusesOneMoreByName(string name)
    {
        var (value, ask) = Asks[name];
        await using var server = await RunningServer.StartAsync(settings => settings with { Limits = new Limits().With(name, value) });
        await ask(server.Client, value);
        var status = await Refused.WithAsync("LIMIT_EXCEEDED", () => ask(server.Client, value + 1));
        Assert.Equal(StatusCode.ResourceExhausted, status.StatusCode);
        Assert.Contains($"{name} of {value}", status.Detail);
    }

    [Fact]
    public async Task AnNmeaLineAtTheLimitIsReadAndALongerOneIsCounted()
    {
        const string Line = "$GPGGA,235945.00,3503.00000,N,13943.20000,E,2,12,0.8,18.20,M,35.60,M,4.0,0129*78";
        var between = Line.Length - "$*78".Length;
        var runs = await Task.WhenAll(new[] { between, between - 1 }.Select(bytes => CommandRun.WithInputAsync(Line + "\n", "stream", "--to", "Tokyo", "--limit", $"nmea-line-bytes={bytes}")));
        Assert.Single(runs[0].Rows());
        Assert.Empty(runs[1].Rows());
        Assert.Contains("long", runs[1].Messages);
        foreach (var (bytes, fixes) in new[] { (between, 1), (between - 1, 0) })
        {
            await using var server = await RunningServer.StartAsync(settings => settings with { Limits = new Limits().With("nmea-line-bytes", bytes) });
            using var call = server.Client.Transforms.StreamNmea();
            Assert.Equal(fixes, (await call.ExchangeAsync(new StreamNmeaRequest { Settings = Within, Data = ByteString.CopyFromUtf8(Line + "\n") })).Count);
        }
    }

    [Fact]
    public void AColumnThatIsTooLongIsRefusedFromItsFirstBytes()
    {
        var limits = new Limits().With("points-per-message", 999);
        var bytes = new TransformPointsRequest { Settings = Within, Points = MadeUp.OnTheEquator(1000) }.ToByteArray();
        Assert.Throws<RefusalException>(() => MessageInspector.Inspect(new(bytes[..40]), bytes.Length, new(TransformPoints.InputType, limits), limits));
    }

    [Fact]
    public async Task ACompressedMessageIsMeasuredAsItUnpacks()
    {
        await using var server = await RunningServer.StartAsync(settings => settings with { Limits = new Limits().With("message-bytes", 30_000) });
        Task<RpcException?> SendAsync(int points) => server.Client.Invoker.FailureOfAsync(
            TransformPoints, new TransformPointsRequest { Settings = Within, Points = MadeUp.OnTheEquator(points) }.ToByteArray(), [new("grpc-internal-encoding-request", "gzip")]);
        Assert.Null(await SendAsync(1000));
        Assert.Contains("message-bytes", (await SendAsync(100_000))?.Status.Detail);
    }

    [Fact]
    public void TheInspectorPassesOnlyWhatTheParserReads()
    {
        var (random, limits) = (new Random(6), new Limits());
        IMessage[] samples = [new TransformPointsRequest { Settings = Within, Points = MadeUp.OnTheEquator(2) }, Combination(6), new CreateTransformationRequest { Transformation = MadeUp.Shift("港", "A", "B", 1) }];
        foreach (var sample in samples)
        {
            var (shape, sound) = (new MessageShape(sample.Descriptor, limits), sample.ToByteArray());
            for (var arrived = 0; arrived <= sound.Length; arrived++)
            {
                MessageInspector.Inspect(new(sound[..arrived]), sound.Length, shape, limits);
            }

            for (var round = 0; round < 3000; round++)
            {
                byte[] bytes = [.. sound];
                bytes[random.Next(bytes.Length)] = (byte)random.Next(256);
                var failure = Record.Exception(() =>
                {
                    MessageInspector.Inspect(new(bytes), bytes.Length, shape, limits);
                    sample.Descriptor.Parser.ParseFrom(bytes);
                });
                Assert.True(failure is null or RefusalException, $"{Convert.ToHexString(bytes)}: {failure}");
            }
        }
    }

    [Fact]
    public async Task EveryRpcRefusesBytesThatAreNoMessage()
    {
        await using var server = await RunningServer.StartAsync(settings => settings);
        foreach (var method in RawCalls.Contract)
        {
            Assert.Equal((method.Name, "INVALID_REQUEST"), (method.Name, (await server.Client.Invoker.FailureOfAsync(method, [0x0A, 0xFF, 0x01]))?.GetReason()));
        }
    }

    private static Task<PropagateStationsResponse> PropagateAsync(GrpcFramesClient client, StationSource set) => client.Stations.PropagateStationsAsync(new() { Set = set }).ResponseAsync;

    private static StationSet SetOf(int count) => new()
    {
        Frame = "ITRF2020",
        EpochYear = 2020,
        Stations = { Enumerable.Range(0, count).Select(i => new Station { Id = $"S{i}", Geodetic = new() { LatitudeDeg = (37 * i % 140) - 70, LongitudeDeg = 29 * i, HeightM = 0 } }) },
    };

    private static StationSet WithFullCovariance(StationSet set)
    {
        set.FullCovariance.AddRange(Enumerable.Range(0, 3 * set.Stations.Count).SelectMany(row => new double[row].Append(1e-6)));
        return set;
    }

    private static CombineFramesRequest Combination(int stations) => new()
    {
        Sets = { new[] { stations / 2, stations - (stations / 2) }.Select((count, i) => new StationSource { Set = new(SetOf(count)) { Id = $"set{i}" } }) },
    };

    private static async Task OpenStreamsAsync(GrpcFramesClient client, int count)
    {
        var streams = new List<AsyncDuplexStreamingCall<StreamPointsRequest, StreamPointsResponse>>();
        while (streams.Count < count)
        {
            streams.Add(client.Transforms.StreamPoints());
            await Record.ExceptionAsync(() => streams[^1].RequestStream.WriteAsync(new() { Settings = Within, Points = MadeUp.OnTheEquator() }));
            Assert.True(await streams[^1].ResponseStream.MoveNext());
        }

        foreach (var stream in streams)
        {
            await stream.RequestStream.CompleteAsync();
            Assert.False(await stream.ResponseStream.MoveNext());
        }
    }
}
