using System.Runtime.CompilerServices;
using GrpcFrames.Geodesy.Lanes;
using GrpcFrames.Geodesy.Space;

namespace GrpcFrames.Geodesy.Steps;

/// <summary>Geodetic to geocentric.</summary>
internal sealed class ToGeocentricStep(Ellipsoid ellipsoid) : VectorStep
{
    private readonly EllipsoidFormulas _formulas = new(ellipsoid);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    protected override void Apply<T>(TileLanes tile, int count)
    {
        for (var i = 0; i < count; i += T.Count)
        {
            var (latitude, longitude, height) = tile.Load<T>(i);
            tile.Store(i, _formulas.ToGeocentric(Trigonometry.SinCosDegrees(latitude), Trigonometry.SinCosDegrees(longitude), height));
        }
    }
}

/// <summary>Geocentric to geodetic. A point too deep to have a meaningful latitude gets NaN.</summary>
internal sealed class ToGeodeticStep(Ellipsoid ellipsoid) : VectorStep
{
    private const double DeepestMetres = -1_000_000;

    private readonly EllipsoidFormulas _formulas = new(ellipsoid);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    [SkipLocalsInit]
    protected override void Apply<T>(TileLanes tile, int count)
    {
        // Short loops let the processor overlap neighbouring vectors; one long chain of square roots would stall it.
        Span<double> scratch = stackalloc double[3 * Tile.Capacity];
        var normals = new TileLanes(ref scratch[0], Tile.Capacity);
        for (var i = 0; i < count; i += T.Count)
        {
            var (x, y, z) = tile.Load<T>(i);
            normals.Store(i, _formulas.ToNormal(x, y, z));
        }

        for (var i = 0; i < count; i += T.Count)
        {
            Trigonometry.Atan2Degrees(T.Load(ref tile.B, i), T.Load(ref tile.A, i)).Store(ref tile.B, i);
        }

        for (var i = 0; i < count; i += T.Count)
        {
            var (sin, cos, height) = normals.Load<T>(i);
            Trigonometry.Atan2Degrees(sin, cos).Store(ref tile.A, i);
            (height | T.LessThan(height, DeepestMetres)).Store(ref tile.C, i);
        }
    }
}
