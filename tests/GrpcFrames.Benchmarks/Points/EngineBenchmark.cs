using GrpcFrames.Formats.Grids;
using GrpcFrames.Geodesy.Catalogue;
using GrpcFrames.Geodesy.Lanes;
using GrpcFrames.Geodesy.Plans;
using GrpcFrames.Geodesy.Systems;

namespace GrpcFrames.Benchmarks.Points;

/// <summary>The engine on one thread, checking and routing every point, beside PROJ's C API.</summary>
internal sealed class EngineBenchmark : IBenchmark
{
    public string Name => "engine";

    public async Task<IReadOnlyList<Row>> RunAsync() =>
    [
        await MeasureAsync("Engine: geodetic, 14 parameters, an epoch per point", Workload.Itrf, LaneWidth.Widest.Count == 8 ? 40 : 15),
        await MeasureAsync("Engine: a datum change ending in UTM", Workload.Utm, 15),
        await MeasureAsync("Engine: an NTv2 shift", Workload.Ntv2, 10),
    ];

    public static async Task<Row> MeasureAsync(string work, Workload load, double target, string grids = ProjRelease.DebianData)
    {
        var plan = new Transformer(FrameCatalogue.BuiltIn, new GridFolders([grids])).Resolve(new(load.Source, load.Target));
        var (points, ours, outcomes) = (load.Columns, Workload.Room(load.Size), new BatchOutcomes());
        return await load.CompareAsync(work, turns: 9, RunOurs, ours[0], target);

        Task RunOurs()
        {
            plan.Apply(new() { Form = CoordinateForm.Geodetic, A = points[0], B = points[1], C = points[2], Epochs = points[3] }, new() { A = ours[0], B = ours[1], C = ours[2] }, outcomes);
            return Task.CompletedTask;
        }
    }
}
