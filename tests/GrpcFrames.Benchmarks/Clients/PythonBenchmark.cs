namespace GrpcFrames.Benchmarks.Clients;

/// <summary>A million numpy points through the Python client and a server, beside pyproj in the same process.</summary>
internal sealed class PythonBenchmark : IBenchmark
{
    public string Name => "python";

    public async Task<IReadOnlyList<Row>> RunAsync()
    {
        using var server = new ServerProcess();
        var printed = await Product.RunAsync(
            "env", $"PYTHONPATH={Repository.PathOf("clients/python/src")}", "/usr/bin/python3", Repository.PathOf("tests/GrpcFrames.Benchmarks/Clients/numpy_points.py"), server.Address);
        var nanoseconds = printed.Split(' ').Select(double.Parse).ToArray();
        return [Row.Faster("A million numpy points through the Python client, on loopback", nanoseconds[0], "pyproj in process", nanoseconds[1], "ns a point", 6)];
    }
}
