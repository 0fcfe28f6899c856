using System.Diagnostics;
using System.Net;
using Grpc.Core;
using GrpcFrames.Client;
using GrpcFrames.Server.Hosting;
using GrpcFrames.V1;

namespace GrpcFrames.Benchmarks.Feeds;

/// <summary>One fix at a time, beside empty messages to a bare Kestrel and Grpc.AspNetCore. Both servers are in this process, on loopback sockets.</summary>
internal sealed class RoundTripBenchmark : IBenchmark
{
    private const int TripsInTurn = 500, Turns = 100, WarmUpTurns = 60;
    private const double Target = 1.25;

    public string Name => "roundtrip";

    public async Task<IReadOnlyList<Row>> RunAsync()
    {
        using var data = new TemporaryFolder();
        await using var server = await FramesServer.StartAsync(new() { Listen = new IPEndPoint(IPAddress.Loopback, 0), DataFolder = data.Path });
        await using var echoServer = await EchoServer.StartAsync();
        using GrpcFramesClient client = new(server.Address), echoClient = new(echoServer.Urls.First());
        using var fixes = await ShipStream.OpenAsync(client);
        using var echoes = echoClient.Transforms.StreamFixes();

        List<double> ours = [], peer = [];
        for (var turn = -WarmUpTurns; turn < Turns; turn++)
        {
            await TimeAsync(fixes, ShipStream.Fix(0, (ulong)(turn + WarmUpTurns)), turn < 0 ? [] : ours);
            await TimeAsync(echoes, new(), turn < 0 ? [] : peer);
        }

        return fixes.ResponseStream.Current.Result.Outcome.Status == PointStatus.Ok ? [Compare("p50", 0.5), Compare("p99", 0.99)] : throw new InvalidOperationException("The fix failed.");

        Row Compare(string name, double fraction)
        {
            double fix = ShipStream.Percentile(ours, fraction), echo = ShipStream.Percentile(peer, fraction);
            return new($"One fix, round trip, {name}", $"{fix:0} µs", $"empty echo: {echo:0} µs", $"{fix / echo:0.00}× as long", $"within {Target}×", fix / echo <= Target);
        }
    }

    private static async Task TimeAsync(AsyncDuplexStreamingCall<StreamFixesRequest, StreamFixesResponse> call, StreamFixesRequest request, List<double> microseconds)
    {
        for (var trip = 0; trip < TripsInTurn; trip++)
        {
            var start = Stopwatch.GetTimestamp();
            await call.RequestStream.WriteAsync(request);
            await call.ResponseStream.MoveNext();
            microseconds.Add(Stopwatch.GetElapsedTime(start).TotalMicroseconds);
        }
    }
}
