using System.Diagnostics;
using GrpcFrames.Formats.Grids;
using GrpcFrames.Geodesy.Catalogue;
using GrpcFrames.Geodesy.Plans;
using GrpcFrames.Geodesy.Refusals;

namespace GrpcFrames.Benchmarks.Points;

/// <summary>Resolving a pair of frames for the first time, beside PROJ's <c>proj_create_crs_to_crs</c>.</summary>
internal sealed class RouteSearchBenchmark : IBenchmark
{
    private const int Pairs = 500;

    // Every pair among the frames with the most links is taken, since those are the slowest. The rest are random.
    private const int BusiestFrames = 15;

    public string Name => "routes";

    public Task<IReadOnlyList<Row>> RunAsync()
    {
        var transformer = new Transformer(FrameCatalogue.BuiltIn, new GridFolders([]));
        Action<string, string> ours = (source, target) => Resolve(transformer, source, target);

        // Both read their databases first, and a transformer that is then thrown away has our code compiled.
        var pairs = ChoosePairs();
        var warmUp = new Transformer(FrameCatalogue.BuiltIn, new GridFolders([]));
        pairs.ForEach(pair => Resolve(warmUp, CodeOf(pair.Source), CodeOf(pair.Target)));
        foreach (var proj in ProjRelease.All)
        {
            proj.Resolve("EPSG:4301", "EPSG:6668");
        }

        var times = pairs.ConvertAll(pair => (
            Pair: pair,
            Ours: Milliseconds(ours, pair),
            Peers: ProjRelease.All.ToDictionary(proj => proj, proj => Milliseconds(proj.Resolve, pair))));
        var slowest = times.MaxBy(time => time.Ours);
        var names = $"{slowest.Pair.Source.Id} to {slowest.Pair.Target.Id}";
        return Task.FromResult<IReadOnlyList<Row>>(
        [
            Compare($"each one's slowest of {Pairs} pairs", slowest.Ours, proj => times.Max(time => time.Peers[proj])),
            Compare($"our slowest pair, {names}", slowest.Ours, proj => slowest.Peers[proj]),
            Compare("the mean", times.Average(time => time.Ours), proj => times.Average(time => time.Peers[proj])),
        ]);
    }

    private static Row Compare(string figure, double ours, Func<ProjRelease, double> timeOf) => Row.Faster(
        $"Routes: {figure}", ours, [.. ProjRelease.All.Select(proj => new PeerTime($"PROJ {proj.Version}", timeOf(proj)))], "ms", 1);

    private static List<(Frame Source, Frame Target)> ChoosePairs()
    {
        var catalogue = FrameCatalogue.BuiltIn;
        var links = catalogue.Transformations.SelectMany(link => new[] { link.Source, link.Target }).ToLookup(id => id);
        var frames = catalogue.Frames
            .Where(frame => frame.GeodeticCodes.Count > 0 && links.Contains(frame.Id))
            .Where(frame => ProjRelease.All.All(proj => proj.Knows(CodeOf(frame))))
            .OrderByDescending(frame => links[frame.Id].Count())
            .ToList();
        var busiest = frames.Take(BusiestFrames).Append(catalogue.GetFrame("ITRF2020")).ToList();
        var pairs = busiest.SelectMany(source => busiest.Select(target => (source, target))).Where(pair => pair.source != pair.target).ToHashSet();
        var random = new Random(1992);
        while (pairs.Count < Pairs)
        {
            pairs.Add((frames[random.Next(frames.Count)], busiest[random.Next(busiest.Count)]));
        }

        return [.. pairs];
    }

    private static string CodeOf(Frame frame) => $"EPSG:{frame.GeodeticCodes[0]}";

    private static double Milliseconds(Action<string, string> resolve, (Frame Source, Frame Target) pair)
    {
        var start = Stopwatch.GetTimestamp();
        resolve(CodeOf(pair.Source), CodeOf(pair.Target));
        return Stopwatch.GetElapsedTime(start).TotalMilliseconds;
    }

    private static void Resolve(Transformer transformer, string source, string target)
    {
        try
        {
            transformer.Resolve(new(source, target));
        }
        catch (RefusalException refusal) when (refusal.Reason == Transformer.NoRoute || refusal.Reason == Transformer.GridUnavailable)
        {
            // Finding that there is no route takes a whole search too.
        }
    }
}
