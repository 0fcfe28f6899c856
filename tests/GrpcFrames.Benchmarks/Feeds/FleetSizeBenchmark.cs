namespace GrpcFrames.Benchmarks.Feeds;

/// <summary>
/// The largest fleet that does not queue: all but one fix in a hundred is answered before the ship takes its next. The
/// fleet grows until it has queued in two runs running.
/// </summary>
internal sealed class FleetSizeBenchmark : IBenchmark
{
    private const int Step = 250, MaxShips = 6000, WarmUpSeconds = 3, Seconds = 5;
    private const double IntervalMilliseconds = 1000.0 / Fleet.Hertz;

    public string Name => "fleet-size";

    public async Task<IReadOnlyList<Row>> RunAsync()
    {
        using ServerProcess first = new(), second = new();
        using var echo = new HelperProcess(EchoServer.Role);
        var control = await LargestAsync(echo.ReadLine());
        return [Describe("one server", await LargestAsync(first.Address)), Describe("two replicas", await LargestAsync(first.Address, second.Address))];

        Row Describe(string servers, int ships) => new(
            $"The largest fleet that does not queue, {servers}",
            $"{ships:N0} ships",
            $"one empty echo: {control:N0} ships",
            $"{(double)ships / control:0.00}× as many",
            "",
            IsMet: true);
    }

    private static async Task<int> LargestAsync(params string[] addresses)
    {
        var held = 0;
        while (held < MaxShips && (await HoldsAsync(held + Step) || await HoldsAsync(held + Step)))
        {
            held += Step;
        }

        return held;

        async Task<bool> HoldsAsync(int ships) =>
            await Fleet.SailAsync(addresses, ships, WarmUpSeconds, Seconds) is { Lost: 0, P99Milliseconds: < IntervalMilliseconds };
    }
}
