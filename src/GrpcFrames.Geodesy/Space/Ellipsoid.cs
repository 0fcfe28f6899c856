using System.Runtime.CompilerServices;
using GrpcFrames.Geodesy.Lanes;

namespace GrpcFrames.Geodesy.Space;

/// <summary>An ellipsoid of revolution, and the conversions between geodetic and geocentric coordinates on it.</summary>
/// <param name="InverseFlattening">1/f, or 0 for a sphere.</param>
public sealed record Ellipsoid(string Name, double SemiMajorAxisMetres, double InverseFlattening)
{
    /// <summary>A degree of a great circle on the mean sphere, of 6,371 km. It serves for tolerances.</summary>
    public const double MeanMetresPerDegree = 111_195;

    public static Ellipsoid Grs80 { get; } = new("GRS 1980", 6_378_137, 298.257222101);

    public double Flattening => InverseFlattening == 0 ? 0 : 1 / InverseFlattening;

    public double EccentricitySquared => Flattening * (2 - Flattening);

    /// <summary>The distance of a parallel from the axis.</summary>
    public double ParallelRadiusMetres(double latitudeDegrees) => ToGeocentric(new(latitudeDegrees, 0, 0)).X;

    public Vector3d ToGeocentric(GeodeticPosition position)
    {
        var (x, y, z) = new EllipsoidFormulas(this).ToGeocentric(
            Trigonometry.SinCosDegrees<OneLane>(position.LatitudeDegrees),
            Trigonometry.SinCosDegrees<OneLane>(position.LongitudeDegrees),
            position.HeightMetres);
        return new(x.Value, y.Value, z.Value);
    }

    /// <summary>Within 1 µm from 1,000 km below the surface outwards; meaningless near the geocentre.</summary>
    public GeodeticPosition ToGeodetic(Vector3d position)
    {
        var (sinLat, cosLat, height) = new EllipsoidFormulas(this).ToNormal<OneLane>(position.X, position.Y, position.Z);
        return new(
            Trigonometry.Atan2Degrees(sinLat, cosLat).Value,
            Trigonometry.Atan2Degrees<OneLane>(position.Y, position.X).Value,
            height.Value);
    }

    /// <summary>
    /// The same as <see cref="GeodeticPosition.ToEastNorthUp()"/> of <see cref="ToGeodetic"/>, without going through
    /// angles.
    /// </summary>
    public Matrix3 EastNorthUpAt(Vector3d position)
    {
        var (sinLat, cosLat, _) = new EllipsoidFormulas(this).ToNormal<OneLane>(position.X, position.Y, position.Z);
        return GeodeticPosition.ToEastNorthUp(Direction(sinLat.Value, cosLat.Value), Direction(position.Y, position.X));

        // On the axis, where longitude has no meaning, it is taken as zero.
        static (double Sin, double Cos) Direction(double y, double x)
        {
            var length = Math.Sqrt((x * x) + (y * y));
            return length == 0 ? (0, 1) : (y / length, x / length);
        }
    }
}

/// <summary>The conversions of <see cref="Ellipsoid"/> for any number of lanes.</summary>
internal readonly struct EllipsoidFormulas(Ellipsoid ellipsoid)
{
    private readonly double _a = ellipsoid.SemiMajorAxisMetres;
    private readonly double _inverseA = 1 / ellipsoid.SemiMajorAxisMetres;
    private readonly double _e2 = ellipsoid.EccentricitySquared;
    private readonly double _bOverA = 1 - ellipsoid.Flattening;
    private readonly double _e2AOverB = ellipsoid.EccentricitySquared / (1 - ellipsoid.Flattening);

    /// <summary>IOGP Guidance Note 7-2, method 9602. Exact but for rounding.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public (T X, T Y, T Z) ToGeocentric<T>((T Sin, T Cos) latitude, (T Sin, T Cos) longitude, T height)
        where T : struct, ILanes<T>
    {
        var primeVerticalRadius = _a / T.Sqrt(T.MultiplyAdd(-_e2 * latitude.Sin, latitude.Sin, 1));
        var fromAxis = (primeVerticalRadius + height) * latitude.Cos;
        return (fromAxis * longitude.Cos, fromAxis * longitude.Sin, T.MultiplyAdd(primeVerticalRadius, 1 - _e2, height) * latitude.Sin);
    }

    /// <summary>
    /// The direction of the ellipsoid's normal through a point, as a multiple of (sin φ, cos φ), and the height along it.
    /// Bowring (1976), in the division-free form of Fukushima (1999). One iteration is good to 1 µm only within
    /// 10 km of the surface; the second squares the error, which leaves rounding alone at any height.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public (T Sin, T Cos, T Height) ToNormal<T>(T x, T y, T z)
        where T : struct, ILanes<T>
    {
        // In units of a, so that the unnormalised sines and cosines stay far from overflow.
        var p = T.Sqrt(T.MultiplyAdd(x, x, y * y)) * _inverseA;
        z *= _inverseA;
        var (sin, cos) = BowringStep(p, z, z, p * _bOverA);
        (sin, cos) = BowringStep(p, z, sin * _bOverA, cos);

        // h = p cos φ + z sin φ − a √(1 − e² sin² φ) holds at the poles too, and is insensitive to an error in φ.
        var normSquared = T.MultiplyAdd(sin, sin, cos * cos);
        var surface = T.Sqrt(T.MultiplyAdd(-_e2 * sin, sin, normSquared));
        return (sin, cos, (T.MultiplyAdd(p, cos, z * sin) - surface) * _a / T.Sqrt(normSquared));
    }

    /// <summary>
    /// From a multiple of the sine and cosine of the parametric latitude to one of the geodetic latitude's.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private (T Sin, T Cos) BowringStep<T>(T p, T z, T sin, T cos)
        where T : struct, ILanes<T>
    {
        T sin2 = sin * sin, cos2 = cos * cos;
        var norm3 = (sin2 + cos2) * T.Sqrt(sin2 + cos2);
        return (T.MultiplyAdd(z, norm3, _e2AOverB * sin * sin2), T.MultiplyAdd(p, norm3, -_e2 * cos * cos2));
    }
}
