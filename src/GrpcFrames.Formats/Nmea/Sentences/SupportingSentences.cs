using System.Text;
using GrpcFrames.Geodesy.Space;
using GrpcFrames.Geodesy.Vessels;

namespace GrpcFrames.Formats.Nmea.Sentences;

/// <summary>The sentences that carry no position. Each method gives null for one that says nothing usable.</summary>
internal static class SupportingSentences
{
    private const int LongestDatumCode = 8;

    /// <summary>The time is UTC already, so the zone that follows it is left alone.</summary>
    public static (DateOnly Date, TimeSpan Time)? ParseZda(FieldReader fields)
    {
        var (time, day, month) = (Field.Time(fields.Next()), Field.Integer(fields.Next()), Field.Integer(fields.Next()));
        return fields.Next() is { Length: 2 or 4 } year && Field.Date(Field.Integer(year), month, day) is { } date && time is not null
            ? (date, time.Value)
            : null;
    }

    public static double? ParseHdt(FieldReader fields) => Field.Bearing(fields.Next()) is { } heading && fields.Next() is [(byte)'T'] ? heading : null;

    /// <summary>The covariance is on the east, north and up axes, with 0 up if no vertical error is given.</summary>
    public static (TimeSpan Time, Covariance3 Covariance)? ParseGst(FieldReader fields)
    {
        var time = Field.Time(fields.Next());
        fields.Next();
        var (major, minor, azimuth) = (Field.NonNegative(fields.Next()), Field.NonNegative(fields.Next()), Field.Number(fields.Next()));
        var (north, east, up) = (Field.NonNegative(fields.Next()), Field.NonNegative(fields.Next()), Field.NonNegative(fields.Next()) ?? 0);
        Covariance3? fromSigmas = north > 0 && east > 0 ? Covariance3.FromSigmas(new(east.Value, north.Value, up)) : null;
        Covariance3? fromEllipse = major > 0 && minor > 0 && azimuth is not null ? OfEllipse(major.Value, minor.Value, azimuth.Value, up) : null;
        var covariance = (fromEllipse, fromSigmas) is ({ } ellipse, { } sigmas) ? Reconcile(ellipse, sigmas) : fromEllipse ?? fromSigmas;
        return time is null || covariance is null ? null : (time.Value, covariance.Value);
    }

    public static DatumStatement? ParseDtm(FieldReader fields)
    {
        var local = fields.Next();
        fields.Next();
        var (north, east) = (Offset(fields.Next(), fields.Next(), "NS"u8), Offset(fields.Next(), fields.Next(), "EW"u8));
        var up = Field.Number(fields.Next()) ?? 0;
        var reference = fields.Next();

        // An offset that cannot be read spoils the pair, but the datum's name still stands.
        return local.Length > LongestDatumCode || reference.Length > LongestDatumCode ? null
            : north is null || east is null ? new(Encoding.ASCII.GetString(local), Encoding.ASCII.GetString(reference))
            : new(Encoding.ASCII.GetString(local), Encoding.ASCII.GetString(reference), north.Value, east.Value, up);
    }

    private static double? Offset(ReadOnlySpan<byte> minutes, ReadOnlySpan<byte> hemisphere, ReadOnlySpan<byte> letters) =>
        Field.NonNegative(minutes) is var size && size == 0 ? 0 : size * Field.Sign(hemisphere, letters) / 60;

    private static Covariance3 OfEllipse(double major, double minor, double azimuthDegrees, double up)
    {
        var (sin, cos) = double.SinCosPi(azimuthDegrees / 180);
        return Covariance3.Outer(new(major * sin, major * cos, 0)) + Covariance3.Outer(new(minor * cos, -minor * sin, 0)) + Covariance3.Outer(new(0, 0, up));
    }

    /// <summary>Some receivers (u-blox) scale the ellipse beyond one sigma. Then the sigmas give the size, and the ellipse only the correlation.</summary>
    private static Covariance3 Reconcile(Covariance3 ellipse, Covariance3 sigmas) =>
        (ellipse.XX + ellipse.YY) / (sigmas.XX + sigmas.YY) is > 0.8 and < 1.25
            ? ellipse
            : sigmas with { XY = ellipse.XY * Math.Sqrt(sigmas.XX * sigmas.YY / (ellipse.XX * ellipse.YY)) };
}
