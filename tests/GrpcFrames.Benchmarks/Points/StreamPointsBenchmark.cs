using Grpc.Core;
using GrpcFrames.Client;
using GrpcFrames.V1;

namespace GrpcFrames.Benchmarks.Points;

/// <summary>Batches through a server in another process, beside PROJ in this one.</summary>
internal sealed class StreamPointsBenchmark : IBenchmark
{
    private const int BatchSize = 4096, WarmUps = 40;

    public string Name => "stream-points";

    public async Task<IReadOnlyList<Row>> RunAsync()
    {
        var (load, latitudes) = (Workload.Itrf, new double[Workload.Count]);
        using var server = new ServerProcess();
        using var client = new GrpcFramesClient(server.Address);
        var batches = Enumerable.Range(0, Workload.Count / BatchSize).Select(batch =>
        {
            double[] Part(int column) => load.Columns[column].AsSpan(batch * BatchSize, BatchSize).ToArray();
            var points = new V1.Points { Geodetic = new() { LatitudeDeg = { Part(0) }, LongitudeDeg = { Part(1) }, HeightM = { Part(2) } }, EpochYear = { Part(3) } };
            return new StreamPointsRequest { Sequence = (ulong)batch, Points = points };
        }).ToList();

        // Both ends are compiled fully only once they have been busy for a while.
        for (var i = 0; i < WarmUps; i++)
        {
            await RunOursAsync();
        }

        const string Work = "The 14 parameters through `StreamPoints` on loopback, beside PROJ in process";
        return [await load.CompareAsync(Work, turns: 15, RunOursAsync, latitudes, target: 6)];

        async Task RunOursAsync()
        {
            using var call = client.Transforms.StreamPoints();
            var sending = Task.Run(async () =>
            {
                await call.RequestStream.WriteAsync(new() { Settings = new() { SourceCrs = load.Source, TargetCrs = load.Target } });
                foreach (var batch in batches)
                {
                    await call.RequestStream.WriteAsync(batch);
                }

                await call.RequestStream.CompleteAsync();
            });
            await foreach (var answer in call.ResponseStream.ReadAllAsync())
            {
                answer.Result.Points.Geodetic.LatitudeDeg.CopyTo(latitudes, (int)answer.Sequence * BatchSize);
            }

            await sending;
        }
    }
}
