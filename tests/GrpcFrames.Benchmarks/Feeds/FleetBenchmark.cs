namespace GrpcFrames.Benchmarks.Feeds;

/// <summary>
/// A thousand ships, beside the same load generator against a service that does nothing. The generator shares the
/// machine, so the two take turns, and each has the median of its turns.
/// </summary>
internal sealed class FleetBenchmark : IBenchmark
{
    private const int Ships = 1000, Turns = 3, WarmUpSeconds = 6, Seconds = 10;
    private const double Target = 1.5;

    public string Name => "fleet";

    public async Task<IReadOnlyList<Row>> RunAsync()
    {
        using var server = new ServerProcess();
        using var echo = new HelperProcess(EchoServer.Role);
        var echoAddress = echo.ReadLine();
        List<Voyage> ours = [], control = [];
        for (var turn = 0; turn < Turns; turn++)
        {
            control.Add(await Fleet.SailAsync([echoAddress], Ships, WarmUpSeconds, Seconds));
            ours.Add(await Fleet.SailAsync([server.Address], Ships, WarmUpSeconds, Seconds));
        }

        server.Process.Refresh();
        var (our, its) = (Middle(ours), Middle(control));
        var ratio = our.P99Milliseconds / its.P99Milliseconds;
        return
        [
            new(
                $"{Ships:N0} ships at {Fleet.Hertz} Hz",
                $"{our}, {server.Process.PeakWorkingSet64 / 1e6:0} MB",
                $"empty echo: {its}",
                $"p99 {ratio:0.00}× as long",
                $"none lost, within {Target}×",
                our.Lost == 0 && ratio <= Target),
        ];
    }

    private static Voyage Middle(List<Voyage> turns) =>
        turns.OrderBy(turn => turn.P99Milliseconds).ElementAt(turns.Count / 2) with { Lost = turns.Sum(turn => turn.Lost) };
}
