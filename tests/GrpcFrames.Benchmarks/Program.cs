using GrpcFrames.Benchmarks.Clients;
using GrpcFrames.Benchmarks.Feeds;
using GrpcFrames.Benchmarks.Fits;
using GrpcFrames.Benchmarks.Points;
using GrpcFrames.Geodesy.Lanes;

if (HelperProcess.Play(args) is { } role)
{
    await role;
    return 0;
}

// With no arguments every benchmark runs; otherwise those named.
IBenchmark[] all =
[
    new OnePointBenchmark(),
    new EngineBenchmark(),
    new ProjectionBenchmark(),
    new MotionBenchmark(),
    new RouteSearchBenchmark(),
    new TransformCommandBenchmark(),
    new StreamPointsBenchmark(),
    new PythonBenchmark(),
    new PrivateServerBenchmark(),
    new ReplayBenchmark(),
    new RoundTripBenchmark(),
    new FleetBenchmark(),
    new FleetSizeBenchmark(),
    new PressureBenchmark(),
    new FitBenchmark(),
];
if (args.Except(all.Select(benchmark => benchmark.Name)).FirstOrDefault() is { } unknown)
{
    Console.Error.WriteLine($"There is no benchmark '{unknown}'. Choose from: {string.Join(", ", all.Select(benchmark => benchmark.Name))}.");
    return 2;
}

Console.WriteLine($"{Environment.ProcessorCount} processors, {64 * LaneWidth.Widest.Count}-bit vectors, .NET {Environment.Version}\n");
Console.WriteLine("| Work | GrpcFrames | Peer | Result | Target | Met |\n| --- | --- | --- | --- | --- | --- |");
foreach (var benchmark in all.Where(benchmark => args.Length == 0 || args.Contains(benchmark.Name)))
{
    foreach (var row in await benchmark.RunAsync())
    {
        Console.WriteLine($"| {row.Work} | {row.Ours} | {row.Peer} | {row.Result} | {row.Target} | {(row.IsMet ? "yes" : "no")} |");
    }
}

return 0;
