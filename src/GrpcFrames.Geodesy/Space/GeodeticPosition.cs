using GrpcFrames.Geodesy.Lanes;

namespace GrpcFrames.Geodesy.Space;

/// <summary>Latitude, longitude east of Greenwich, and height above an ellipsoid.</summary>
public readonly record struct GeodeticPosition(double LatitudeDegrees, double LongitudeDegrees, double HeightMetres)
{
    /// <summary>The rotation that takes a geocentric vector to east, north and up here. Its transpose goes back.</summary>
    public Matrix3 ToEastNorthUp() => ToEastNorthUp(SinCos(LatitudeDegrees), SinCos(LongitudeDegrees));

    internal static Matrix3 ToEastNorthUp((double Sin, double Cos) latitude, (double Sin, double Cos) longitude) => new(
        new(-longitude.Sin, longitude.Cos, 0),
        new(-latitude.Sin * longitude.Cos, -latitude.Sin * longitude.Sin, latitude.Cos),
        new(latitude.Cos * longitude.Cos, latitude.Cos * longitude.Sin, latitude.Sin));

    private static (double Sin, double Cos) SinCos(double degrees)
    {
        var (sin, cos) = Trigonometry.SinCosDegrees<OneLane>(degrees);
        return (sin.Value, cos.Value);
    }
}
