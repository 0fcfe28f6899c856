using System.Diagnostics;

namespace GrpcFrames.Benchmarks.Harness;

internal static class Timing
{
    /// <summary>The median seconds of each of two jobs. They take turns, so that both meet the same noise, after a turn each to warm up.</summary>
    public static async Task<(double Ours, double Peer)> SideBySideAsync(int turns, Func<Task> ours, Func<Task> peer)
    {
        var times = new List<(double Ours, double Peer)>();
        for (var turn = 0; turn <= turns; turn++)
        {
            times.Add((await SecondsAsync(ours), await SecondsAsync(peer)));
        }

        return (Median(times.Skip(1).Select(time => time.Ours)), Median(times.Skip(1).Select(time => time.Peer)));
    }

    public static async Task<double> SecondsAsync(Func<Task> job)
    {
        var start = Stopwatch.GetTimestamp();
        await job();
        return Stopwatch.GetElapsedTime(start).TotalSeconds;
    }

    public static double Median(IEnumerable<double> values) => values.Order().ToList() is var sorted ? sorted[sorted.Count / 2] : default;
}
