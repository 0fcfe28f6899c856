using System.Text;
using GrpcFrames.Geodesy.Space;
using GrpcFrames.Geodesy.Vessels;

namespace GrpcFrames.Formats.Nmea.Sentences;

/// <summary>Speed and course over the ground.</summary>
internal readonly record struct Velocity(double MetresPerSecond, double? CourseDegrees);

/// <summary>The sentences that carry no position. A method gives null for one that says nothing usable.</summary>
internal static class SupportingSentences
{
    /// <summary>A code is quoted in messages, so it is cut to this many characters. No known code is as long.</summary>
    private const int MaxDatumCodeLength = 8;

    /// <summary>The time is UTC already, so the zone that follows it is left alone.</summary>
    public static (DateOnly Date, TimeSpan Time)? ParseZda(FieldReader fields)
    {
        var time = Field.Time(fields.Next());
        var day = Field.Integer(fields.Next());
        var month = Field.Integer(fields.Next());
        var year = fields.Next();
        if (time is null || year.Length is not (2 or 4) || Field.Date(Field.Integer(year), month, day) is not { } date)
        {
            return null;
        }

        return (date, time.Value);
    }

    /// <summary>The course is from true north. A mode other than a measured one makes the sentence void.</summary>
    public static Velocity? ParseVtg(FieldReader fields)
    {
        var course = Field.Bearing(fields.Next());
        var isTrue = fields.Next() is [(byte)'T'];
        fields.Next();
        fields.Next();
        var knots = Field.NonNegative(fields.Next());
        var isInKnots = fields.Next() is [(byte)'N'];
        fields.Next();
        fields.Next();
        var isMeasured = !fields.Next().ContainsAny("EMSN"u8);
        if (knots is null || !isInKnots || !isMeasured)
        {
            return null;
        }

        return new(knots.Value * Field.MetresPerSecondPerKnot, isTrue ? course : null);
    }

    /// <summary>The covariance is on the east, north and up axes, with 0 up if no vertical error is given.</summary>
    public static (TimeSpan Time, Covariance3 Covariance)? ParseGst(FieldReader fields)
    {
        var time = Field.Time(fields.Next());
        fields.Next();
        var major = Field.NonNegative(fields.Next());
        var minor = Field.NonNegative(fields.Next());
        var azimuth = Field.Number(fields.Next());
        var north = Field.NonNegative(fields.Next());
        var east = Field.NonNegative(fields.Next());
        var up = Field.NonNegative(fields.Next()) ?? 0;
        var covariance = CovarianceOf(major, minor, azimuth, north, east, up);
        return time is null || covariance is null ? null : (time.Value, covariance.Value);
    }

    /// <summary>From GST's error ellipse and sigmas, in metres and degrees.</summary>
    public static Covariance3? CovarianceOf(double? major, double? minor, double? azimuth, double? north, double? east, double up)
    {
        Covariance3? fromSigmas = north > 0 && east > 0 ? Covariance3.FromSigmas(new(east.Value, north.Value, up)) : null;
        Covariance3? fromEllipse = major > 0 && minor > 0 && azimuth is not null
            ? OfEllipse(major.Value, minor.Value, azimuth.Value, up)
            : null;
        return (fromEllipse, fromSigmas) is ({ } ellipse, { } sigmas)
            ? Reconcile(ellipse, sigmas)
            : fromEllipse ?? fromSigmas;
    }

    public static DatumStatement ParseDtm(FieldReader fields)
    {
        var local = DatumCode(fields.Next());
        fields.Next();
        var northText = fields.Next();
        var north = OffsetDegrees(northText, fields.Next(), "NS"u8);
        var eastText = fields.Next();
        var east = OffsetDegrees(eastText, fields.Next(), "EW"u8);
        var up = Field.Number(fields.Next()) ?? 0;
        var named = new DatumStatement(local, DatumCode(fields.Next()));

        // An offset that cannot be read spoils the pair. The datum's name still stands, and so does the word of a shift.
        if (north is null || east is null)
        {
            var isShifted = northText.ContainsAnyInRange((byte)'1', (byte)'9') || eastText.ContainsAnyInRange((byte)'1', (byte)'9');
            return isShifted && local.Length == 0 ? named with { LocalCode = DatumCodes.UserDefined } : named;
        }

        return named with { LatitudeOffsetDegrees = north.Value, LongitudeOffsetDegrees = east.Value, HeightOffsetMetres = up };
    }

    /// <summary>Some receivers spell out WGS 84, or give NIMA's code for it.</summary>
    private static string DatumCode(ReadOnlySpan<byte> text)
    {
        var code = Encoding.ASCII.GetString(text[..Math.Min(text.Length, MaxDatumCodeLength)]);
        return code.ToUpperInvariant() is "WGS-84" or "WGS 84" or "WGS_84" or "WGS 1984" or "WGE" ? DatumCodes.Wgs84 : code;
    }

    /// <summary>An offset of zero needs no hemisphere.</summary>
    private static double? OffsetDegrees(ReadOnlySpan<byte> minutesText, ReadOnlySpan<byte> hemisphere, ReadOnlySpan<byte> letters)
    {
        var minutes = Field.NonNegative(minutesText);
        return minutes == 0 ? 0 : minutes * Field.Sign(hemisphere, letters) / 60;
    }

    private static Covariance3 OfEllipse(double major, double minor, double azimuthDegrees, double up)
    {
        var (sin, cos) = double.SinCosPi(azimuthDegrees / 180);
        return Covariance3.Outer(new(major * sin, major * cos, 0))
            + Covariance3.Outer(new(minor * cos, -minor * sin, 0))
            + Covariance3.Outer(new(0, 0, up));
    }

    /// <summary>
    /// Some receivers (u-blox) scale the ellipse beyond one sigma. Then the sigmas give the size, and the ellipse only
    /// the correlation.
    /// </summary>
    private static Covariance3 Reconcile(Covariance3 ellipse, Covariance3 sigmas)
    {
        // The band allows for rounding: about a tenth in the sigmas.
        var varianceRatio = (ellipse.XX + ellipse.YY) / (sigmas.XX + sigmas.YY);
        if (varianceRatio is > 0.8 and < 1.25)
        {
            return ellipse;
        }

        return sigmas with { XY = ellipse.XY * Math.Sqrt(sigmas.XX * sigmas.YY / (ellipse.XX * ellipse.YY)) };
    }
}
