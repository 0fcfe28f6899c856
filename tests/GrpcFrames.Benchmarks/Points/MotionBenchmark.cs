namespace GrpcFrames.Benchmarks.Points;

/// <summary>
/// The published models of the ground's motion, measured as <see cref="EngineBenchmark"/> does. Their files are in the
/// reference data, without which there are no rows.
/// </summary>
internal sealed class MotionBenchmark : IBenchmark
{
    private const string ReferenceVariable = "GRPCFRAMES_REFERENCE_DATA";

    // PROJ takes seconds over a million.
    private const int Points = 1 << 16;

    public string Name => "motion";

    public async Task<IReadOnlyList<Row>> RunAsync()
    {
        if (Environment.GetEnvironmentVariable(ReferenceVariable) is not { Length: > 0 } root)
        {
            await Console.Error.WriteLineAsync($"Set {ReferenceVariable} to measure the models of motion.");
            return [];
        }

        var folder = Path.Combine(root, "models", "grids");
        foreach (var proj in ProjRelease.All)
        {
            proj.SearchIn(folder);
        }

        var deformation = Workload.Deformation with { Size = Points };
        var velocities = Workload.Velocities with { Size = Points };
        return
        [
            await EngineBenchmark.MeasureAsync("Engine: the NZGD2000 deformation model", deformation, 5, folder),
            await EngineBenchmark.MeasureAsync("Engine: the Nordic velocity grid", velocities, 10, folder),
        ];
    }
}
