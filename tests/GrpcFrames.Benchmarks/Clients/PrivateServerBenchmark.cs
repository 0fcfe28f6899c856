namespace GrpcFrames.Benchmarks.Clients;

/// <summary>The work of <see cref="PythonBenchmark"/>, through the server that the package starts for itself.</summary>
internal sealed class PrivateServerBenchmark : IBenchmark
{
    public string Name => "private";

    public async Task<IReadOnlyList<Row>> RunAsync()
    {
        using var data = new TemporaryFolder();
        var programFolder = Path.GetDirectoryName(Path.GetFullPath(Product.Command));
        var printed = await Product.RunAsync(
            "env",
            $"PYTHONPATH={Repository.PathOf("clients/python/src")}",
            $"PATH={programFolder}:{Environment.GetEnvironmentVariable("PATH")}",
            $"GRPCFRAMES_DATA={data.Path}",
            "/usr/bin/python3",
            Repository.PathOf("tests/GrpcFrames.Benchmarks/Clients/numpy_points.py"));
        var nanoseconds = printed.Split(' ').Select(double.Parse).ToArray();
        var work = "A million numpy points through Python's private server";
        return [Row.Faster(work, nanoseconds[0], "pyproj in process", nanoseconds[1], "ns a point", 6)];
    }
}
