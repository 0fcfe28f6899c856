using System.Buffers;
using System.Diagnostics;
using Google.Protobuf;
using Grpc.Core;
using GrpcFrames.Client;
using GrpcFrames.V1;

namespace GrpcFrames.Benchmarks.Feeds;

/// <summary>
/// Lawful calls by one caller, each kept up until it is told to stop. A load has a process of its own at low priority, as
/// if it came from another machine, so that only the server's share of it delays the ships.
/// </summary>
internal static class Loads
{
    public const string Role = "--load";

    private const string StoredSet = "made-up";
    private const int Stations = 20_000;

    private static int _answered, _refused;

    public static IReadOnlyDictionary<string, string> Descriptions { get; } = new Dictionary<string, string>
    {
        ["routes"] = "40 calls at once for the routes from NAD27 and other old frames to each ITRF",
        ["fits"] = $"100 fits at once of a stored set of {Stations:N0} stations",
        ["stalled"] = "700 streams of points whose readers stall",
        ["large-fit"] = $"a fit of {Stations:N0} pairs, sent again and again",
    };

    public static async Task StoreSetAsync(string address)
    {
        using var client = new GrpcFramesClient(address);
        await client.Stations.CreateStationSetAsync(new() { Set = new(MadeUpSet(shiftMetres: 0)) { Id = StoredSet } });
    }

    /// <summary>Says when it is ready, begins at a line of input, and at the next says what became of its calls.</summary>
    public static async Task RunAsync(string name, string address)
    {
        using var client = new GrpcFramesClient(address, new() { Retries = 0 });
        var start = Prepare(name, client);
        await client.Frames.GetFrameAsync(new() { Id = "ITRF2020" });
        Console.WriteLine("Ready");
        Console.ReadLine();
        _ = Task.Run(start);
        Console.ReadLine();
        Console.WriteLine($"{_answered} calls answered, {_refused} refused");
    }

    private static Func<Task> Prepare(string name, GrpcFramesClient client)
    {
        StationSource stored = new() { Id = StoredSet };
        return name switch
        {
            "routes" => Repeating(client, TransformService.Descriptor.FullName, "FindRoutes", 40, [.. SlowSearches()]),
            "fits" => Fitting(100, stored, stored),
            "large-fit" => Fitting(1, new() { Set = MadeUpSet(shiftMetres: 0) }, new() { Set = MadeUpSet(shiftMetres: 1) }),
            "stalled" => () => Task.WhenAll(Enumerable.Range(0, 700).Select(_ => StallAsync(client))),
            _ => throw new UnreachableException(),
        };

        Func<Task> Fitting(int atOnce, StationSource source, StationSource target) => Repeating(
            client, FitService.Descriptor.FullName, "FitHelmert", atOnce, [new FitHelmertRequest { Source = source, Target = target }]);
    }

    /// <summary>Only the first search between two frames is slow, so there are enough pairs to last.</summary>
    private static IEnumerable<FindRoutesRequest> SlowSearches() =>
        from old in "NAD27 ED50 NAD83 SAD69 AGD66 AGD84 OSGB36 NTF DHDN Tokyo NZGD49 PSAD56".Split(' ')
        from year in "2020 2014 2008 2005 2000 97 96 94 93 92 91 90 89 88".Split(' ')
        from request in new FindRoutesRequest[]
        {
            new() { SourceCrs = old, TargetCrs = $"ITRF{year}" },
            new() { SourceCrs = $"ITRF{year}", TargetCrs = old },
        }
        select request;

    /// <summary>Requests go as bytes and answers are left unparsed, which spares the machine.</summary>
    private static Func<Task> Repeating(GrpcFramesClient client, string service, string rpc, int atOnce, IMessage[] requests)
    {
        var bytes = Marshallers.Create<byte[]>(
            (message, context) =>
            {
                context.SetPayloadLength(message.Length);
                context.GetBufferWriter().Write(message);
                context.Complete();
            },
            _ => []);
        var method = new Method<byte[], byte[]>(MethodType.Unary, service, rpc, bytes, bytes);
        var contents = Array.ConvertAll(requests, request => request.ToByteArray());
        var sent = -1;
        return () => Task.WhenAll(Enumerable.Range(0, atOnce).Select(async _ =>
        {
            while (true)
            {
                var content = contents[Interlocked.Increment(ref sent) % contents.Length];
                await CountAsync(client.Invoker.AsyncUnaryCall(method, null, default, content).ResponseAsync);
            }
        }));
    }

    private static async Task StallAsync(GrpcFramesClient client)
    {
        var zeros = new double[4096];
        var batch = new StreamPointsRequest { Points = PointBatches.Geodetic(zeros, zeros, zeros) };
        using var call = client.Transforms.StreamPoints();
        await CountAsync(SendAsync());

        async Task SendAsync()
        {
            await call.RequestStream.WriteAsync(new() { Settings = new() { SourceCrs = "ITRF2020", TargetCrs = "ITRF2020" } });
            await call.ResponseHeadersAsync;
            while (true)
            {
                await call.RequestStream.WriteAsync(batch);
            }
        }
    }

    private static async Task CountAsync(Task call)
    {
        try
        {
            await call;
            Interlocked.Increment(ref _answered);
        }
        catch (RpcException failure)
        {
            Interlocked.Increment(ref _refused);
            await Task.Delay(failure.GetRetryAfter() ?? TimeSpan.FromSeconds(1));
        }
    }

    private static StationSet MadeUpSet(double shiftMetres)
    {
        Random places = new(5), noise = new(6);
        var set = new StationSet { EpochYear = 2020 };
        for (var i = 0; i < Stations; i++)
        {
            var p = Geodesy.Space.Ellipsoid.Grs80.ToGeocentric(new((places.NextDouble() * 160) - 80, (places.NextDouble() * 360) - 180, 100));
            set.Stations.Add(new Station { Id = $"S{i}", Geocentric = new() { XM = p.X + Shift(), YM = p.Y + Shift(), ZM = p.Z + Shift() } });
        }

        return set;

        double Shift() => shiftMetres * (1 + (0.01 * noise.NextDouble()));
    }
}
