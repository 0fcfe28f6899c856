using GrpcFrames.Geodesy.Space;
using GrpcFrames.Geodesy.Vessels;

namespace GrpcFrames.Formats.Nmea.Tracks;

/// <summary>A latitude and longitude in degrees, for telling near from far. Distances are on a sphere, and good to 1%.</summary>
internal readonly record struct Place(double Latitude, double Longitude)
{
    public double MetresTo(Place other) => Ellipsoid.MeanMetresPerDegree * double.Hypot(
        other.Latitude - Latitude,
        Math.IEEERemainder(other.Longitude - Longitude, 360) * double.CosPi(Latitude / 180));

    /// <summary>The place in WGS 84, if it is in this datum. Null if the datum is another and gives no offsets.</summary>
    public Place? WithoutOffsetsOf(DatumStatement? datum)
    {
        if (datum is null || datum.IsWgs84)
        {
            return this;
        }

        return datum.HasOffsets ? new(Latitude - datum.LatitudeOffsetDegrees, Longitude - datum.LongitudeOffsetDegrees) : null;
    }
}
