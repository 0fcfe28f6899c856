namespace GrpcFrames.Benchmarks.Feeds;

/// <summary>
/// A hundred ships on a server with a heap of 512 MB, alone and then beside each of the <see cref="Loads"/>. A load begins
/// with the timed part, so its first rush counts.
/// </summary>
internal sealed class PressureBenchmark : IBenchmark
{
    private const int Ships = 100, WarmUpSeconds = 3, Seconds = 15;
    private const double Target = 5;

    public string Name => "pressure";

    public async Task<IReadOnlyList<Row>> RunAsync()
    {
        using var server = new ServerProcess(Product.Command, [], heapBytes: 512 << 20);
        await Loads.StoreSetAsync(server.Address);
        await Fleet.SailAsync([server.Address], Ships, warmUpSeconds: 0, WarmUpSeconds);
        var idle = await Fleet.SailAsync([server.Address], Ships, WarmUpSeconds, Seconds);
        var rows = new List<Row>();
        foreach (var (name, description) in Loads.Descriptions)
        {
            using var load = new HelperProcess(Loads.Role, name, server.Address);
            load.ReadLine();
            var loaded = await Fleet.SailAsync([server.Address], Ships, WarmUpSeconds, Seconds, whenWarm: load.SendLine);
            load.SendLine();
            var ratio = loaded.P99Milliseconds / idle.P99Milliseconds;
            rows.Add(new(
                $"{Ships} ships beside {description}",
                $"{loaded}; {load.ReadLine()}",
                $"alone: {idle}",
                $"p99 {ratio:0.0}× as long",
                $"within {Target}×",
                loaded.Lost == 0 && ratio <= Target));
        }

        return rows;
    }
}
