namespace GrpcFrames.Benchmarks.Points;

/// <summary><c>grpcframes transform</c> beside <c>cs2cs</c>, from file to file, start-up included.</summary>
internal sealed class TransformCommandBenchmark : IBenchmark
{
    private const int Lines = 1_000_000;

    public string Name => "transform";

    public async Task<IReadOnlyList<Row>> RunAsync()
    {
        using var folder = new TemporaryFolder();
        var points = Workload.Itrf.Columns;
        var lines = Enumerable.Range(0, Lines).Select(i => $"{points[0][i]:F9} {points[1][i]:F9} {points[2][i]:F4} {points[3][i]:F4}").ToList();
        await File.WriteAllLinesAsync(folder.PathOf("points.txt"), lines);
        await File.WriteAllLinesAsync(folder.PathOf("points.csv"), lines.Select(line => line.Replace(' ', ',')).Prepend("lat,lon,h,epoch"));

        Task Shell(string command) => Product.RunAsync("sh", "-c", "cd \"$1\" && " + command, Product.Command, folder.Path);
        IEnumerable<double> Latitudes(string file, int header) => File.ReadLines(folder.PathOf(file)).Skip(header).Select(line => double.Parse(line.AsSpan(0, line.IndexOfAny([',', '\t']))));

        // EPSG:7912 and 7905 are ITRF2014 and ITRF93 with heights.
        var peers = ProjRelease.All.Select(proj => new Peer(
            $"`cs2cs` {proj.Version}", () => Shell($"'{proj.Cs2cs}' -d 10 EPSG:7912 EPSG:7905 points.txt > {proj.Version}.txt")));
        var (seconds, peerSeconds) = await Timing.BesideAsync(
            5, () => Shell("\"$0\" transform --data registry --from ITRF2014 --to ITRF93 points.csv > ours.csv"), [.. peers]);
        foreach (var proj in ProjRelease.All)
        {
            Workload.Itrf.CheckAgreement(Latitudes("ours.csv", 1), Latitudes($"{proj.Version}.txt", 0));
        }

        return [Row.Faster("`grpcframes transform`, a million lines, start-up included", seconds, peerSeconds, "s", 8)];
    }
}
