namespace GrpcFrames.Benchmarks.Points;

/// <summary>One operation of PROJ's C API. It is a fixed pipeline, so PROJ spends nothing on choosing a route.</summary>
/// <param name="definition">Must take and give latitude or easting first, in degrees or metres.</param>
internal sealed unsafe class Proj(ProjRelease release, string definition) : IDisposable
{
    private const int Forward = 1;

    private readonly nint _operation = release.Create(definition) is not 0 and var operation
        ? operation
        : throw new InvalidOperationException($"PROJ {release.Version} does not accept {definition}");

    /// <summary>In place.</summary>
    public void Apply(double[] a, double[] b, double[] c, double[] epochs)
    {
        // Each of the four columns is an address, a step in bytes and a count.
        var transform = (delegate* unmanaged<
            nint, int, double*, nuint, nuint, double*, nuint, nuint, double*, nuint, nuint, double*, nuint, nuint, nuint>)
            release.Function("proj_trans_generic");
        fixed (double* pa = a, pb = b, pc = c, pt = epochs)
        {
            var (step, count) = ((nuint)sizeof(double), (nuint)a.Length);
            transform(_operation, Forward, pa, step, count, pb, step, count, pc, step, count, pt, step, count);
        }
    }

    public void Dispose() => release.Destroy(_operation);
}
