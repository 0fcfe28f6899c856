namespace GrpcFrames.Benchmarks.Harness;

/// <summary>Measures some work beside its peer. Program.cs lists them all.</summary>
internal interface IBenchmark
{
    /// <summary>One word, by which it can be run alone.</summary>
    string Name { get; }

    Task<IReadOnlyList<Row>> RunAsync();
}

/// <summary>One line of the table.</summary>
internal sealed record Row(string Work, string Ours, string Peer, string Result, string Target, bool IsMet)
{
    /// <summary>Compares two times, where less is better.</summary>
    public static Row Faster(string work, double ours, string peerName, double peer, string unit, double target) =>
        Faster(work, ours, [new(peerName, peer)], unit, target);

    /// <summary>Shows every peer, and gives the ratio against the fastest.</summary>
    public static Row Faster(string work, double ours, IReadOnlyList<PeerTime> peers, string unit, double target)
    {
        var ratio = peers.Min(peer => peer.Time) / ours;
        var peerTimes = string.Join("; ", peers.Select(peer => $"{peer.Name}: {peer.Time:G3} {unit}"));
        return new(work, $"{ours:G3} {unit}", peerTimes, $"{ratio:0.0}× as fast", $"{target}×", ratio >= target);
    }
}
