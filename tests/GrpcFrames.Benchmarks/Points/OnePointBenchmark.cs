namespace GrpcFrames.Benchmarks.Points;

/// <summary>One point from the command line, beside <c>cs2cs</c>. Nearly all of it is start-up and the search for routes.</summary>
internal sealed class OnePointBenchmark : IBenchmark
{
    private const int Turns = 21;
    private const double Target = 2;

    // About 10 m. Each program chooses its own route, and these datums' routes differ by metres.
    private const double AgreementDegrees = 1e-4;

    public string Name => "one-point";

    public async Task<IReadOnlyList<Row>> RunAsync() =>
    [
        await MeasureAsync("WGS 84 to Tokyo", "EPSG:4326", "EPSG:4301", 35.68, 139.77),
        await MeasureAsync("NAD27 to WGS 84", "EPSG:4267", "EPSG:4326", 39, -98),
    ];

    private static async Task<Row> MeasureAsync(string pair, string source, string target, double latitude, double longitude)
    {
        using var folder = new TemporaryFolder();
        var input = folder.PathOf("point.txt");
        await File.WriteAllTextAsync(input, $"{latitude} {longitude}\n");

        Task<string> RunOurs() => Product.RunAsync(
            Product.Command, "transform", "--data", folder.Path, "--from", source, "--to", target, "--point", $"{latitude},{longitude}");
        Task<string> RunPeer(ProjRelease proj) => Product.RunAsync(proj.Cs2cs, "-d", "9", source, target, input);

        var ours = (await RunOurs()).Split('\n')[1].Split(',')[..2].Select(double.Parse);
        foreach (var proj in ProjRelease.All)
        {
            var theirs = (await RunPeer(proj)).Split('\t', ' ')[..2].Select(double.Parse);
            if (!ours.Zip(theirs).All(both => Math.Abs(both.First - both.Second) < AgreementDegrees))
            {
                throw new InvalidOperationException($"{pair} differs from PROJ {proj.Version} by more than 10 m.");
            }
        }

        var (seconds, peers) = await Timing.BesideAsync(
            Turns, RunOurs, [.. ProjRelease.All.Select(proj => new Peer($"`cs2cs` {proj.Version}", () => RunPeer(proj)))]);
        var ratio = seconds / peers.Min(peer => peer.Time);
        return new(
            $"One point from the command line, {pair}",
            $"{1e3 * seconds:0} ms",
            string.Join("; ", peers.Select(peer => $"{peer.Name}: {1e3 * peer.Time:0} ms")),
            $"{ratio:0.0}× as long",
            $"within {Target}×",
            ratio <= Target);
    }
}
