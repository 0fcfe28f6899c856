using GrpcFrames.Geodesy.Lanes;

namespace GrpcFrames.Geodesy.Space;

/// <summary>Latitude, longitude east of Greenwich, and height above an ellipsoid.</summary>
public readonly record struct GeodeticPosition(double LatitudeDegrees, double LongitudeDegrees, double HeightMetres)
{
    /// <summary>The rotation that takes a geocentric vector to east, north and up here. Its transpose goes back.</summary>
    public Matrix3 ToEastNorthUp()
    {
        var (sinLat, cosLat) = Trigonometry.SinCosDegrees<OneLane>(LatitudeDegrees);
        var (sinLon, cosLon) = Trigonometry.SinCosDegrees<OneLane>(LongitudeDegrees);
        return new(
            new(-sinLon.Value, cosLon.Value, 0),
            new(-sinLat.Value * cosLon.Value, -sinLat.Value * sinLon.Value, cosLat.Value),
            new(cosLat.Value * cosLon.Value, cosLat.Value * sinLon.Value, sinLat.Value));
    }
}
