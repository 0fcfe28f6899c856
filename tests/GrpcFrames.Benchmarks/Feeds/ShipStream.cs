using Google.Protobuf.WellKnownTypes;
using Grpc.Core;
using GrpcFrames.Client;
using GrpcFrames.V1;

namespace GrpcFrames.Benchmarks.Feeds;

/// <summary>What a made-up ship sends: timed fixes in ITRF2014, to be taken to ITRF93 by 14 parameters.</summary>
internal static class ShipStream
{
    public static StreamFixesRequest Fix(int ship, ulong sequence) => new()
    {
        Sequence = sequence,
        Fix = new()
        {
            Position = new() { Geodetic = new() { LatitudeDeg = (ship % 120) - 60 + (sequence * 1e-6), LongitudeDeg = (ship % 360) - 180, HeightM = 30 } },
            Time = new Timestamp { Seconds = 1_720_000_000 + ((long)sequence / 10), Nanos = (int)(sequence % 10) * 100_000_000 },
        },
    };

    public static async Task<AsyncDuplexStreamingCall<StreamFixesRequest, StreamFixesResponse>> OpenAsync(GrpcFramesClient client)
    {
        var call = client.Transforms.StreamFixes();
        await call.RequestStream.WriteAsync(new() { Settings = new() { SourceCrs = "ITRF2014", TargetCrs = "ITRF93" } });
        await call.ResponseHeadersAsync;
        return call;
    }

    public static double Percentile(IEnumerable<double> values, double fraction) => values.Order().ToList() is var sorted ? sorted[(int)(fraction * (sorted.Count - 1))] : default;
}
