namespace GrpcFrames.Benchmarks.Harness;

/// <summary>Measures some work beside its peer. Every implementation in this assembly is found and run.</summary>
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
        new(work, $"{ours:G3} {unit}", $"{peerName}: {peer:G3} {unit}", $"{peer / ours:0.0}× as fast", $"{target}×", peer / ours >= target);
}
