using System.Diagnostics;

namespace GrpcFrames.Benchmarks.Harness;

/// <summary>Another program's way of doing the same work.</summary>
internal sealed record Peer(string Name, Func<Task> RunAsync);

internal sealed record PeerTime(string Name, double Time);

internal static class Timing
{
    /// <summary>The median seconds of each of two jobs. They take turns, so that both meet the same noise, after a turn each to warm up.</summary>
    public static async Task<(double Ours, double Peer)> SideBySideAsync(int turns, Func<Task> ours, Func<Task> peer)
    {
        var (seconds, peers) = await BesideAsync(turns, ours, [new("", peer)]);
        return (seconds, peers[0].Time);
    }

    /// <summary>The same, with any number of peers.</summary>
    public static async Task<(double Ours, PeerTime[] Peers)> BesideAsync(int turns, Func<Task> ours, IReadOnlyList<Peer> peers)
    {
        Func<Task>[] jobs = [ours, .. peers.Select(peer => peer.RunAsync)];
        var times = Array.ConvertAll(jobs, _ => new List<double>());
        for (var turn = 0; turn <= turns; turn++)
        {
            foreach (var (job, seconds) in jobs.Zip(times))
            {
                seconds.Add(await SecondsAsync(job));
            }
        }

        var medians = Array.ConvertAll(times, seconds => Median(seconds.Skip(1)));
        return (medians[0], [.. peers.Zip(medians[1..], (peer, median) => new PeerTime(peer.Name, median))]);
    }

    public static async Task<double> SecondsAsync(Func<Task> job)
    {
        var start = Stopwatch.GetTimestamp();
        await job();
        return Stopwatch.GetElapsedTime(start).TotalSeconds;
    }

    public static double Median(IEnumerable<double> values) => values.Order().ToList() is var sorted ? sorted[sorted.Count / 2] : default;
}
