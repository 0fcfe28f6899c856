using System.Buffers;
using System.Text;
using GrpcFrames.Formats.Nmea.Sentences;
using GrpcFrames.Geodesy.Space;
using GrpcFrames.Geodesy.Vessels;

namespace GrpcFrames.Formats.Nmea;

/// <summary>Writes a fix as DTM, GGA, RMC, GST and HDT, leaving out the sentences for which it has nothing.</summary>
/// <param name="tagsSources">Whether a receiver that was named by a TAG block is named by one again.</param>
public sealed class NmeaWriter(IBufferWriter<byte> output, bool tagsSources)
{
    /// <summary>Of a minute. The last is 0.2 mm.</summary>
    private const int Decimals = 7;

    private readonly StringBuilder _text = new();

    /// <summary>Degrees and minutes. The angle is rounded as a whole, so 59.999 minutes carries into the degrees.</summary>
    public static string DegreesAndMinutes(double degrees, int degreeDigits, int decimals)
    {
        var perMinute = (long)Math.Pow(10, decimals);
        var (minutes, fraction) = Math.DivRem((long)Math.Round(Math.Abs(degrees) * 60 * perMinute), perMinute);
        return $"{((minutes / 60 * 100) + (minutes % 60)).ToString().PadLeft(degreeDigits + 2, '0')}.{fraction.ToString().PadLeft(decimals, '0')}";
    }

    public void Write(NmeaFix fix)
    {
        var slash = fix.Receiver.LastIndexOf('/');
        var talker = fix.Receiver.Length - slash == 3 ? fix.Receiver[(slash + 1)..] : "GP";
        var tag = tagsSources && slash > 0 ? $"\\{WithChecksum($"s:{fix.Receiver[..slash]}")}\\" : "";
        var time = Time(fix.TimeOfDay);
        var place = $"{DegreesAndMinutes(fix.LatitudeDegrees, 2, Decimals)},{(fix.LatitudeDegrees < 0 ? 'S' : 'N')},"
            + $"{DegreesAndMinutes(fix.LongitudeDegrees, 3, Decimals)},{(fix.LongitudeDegrees < 0 ? 'W' : 'E')}";
        var quality = Math.Max((int)fix.Quality, (int)FixQuality.Autonomous);

        _text.Clear();
        if (fix.Datum is { } datum)
        {
            Add($"DTM,{datum.LocalCode},,{Offsets(datum)},{datum.ReferenceCode}");
        }

        Add($"GGA,{time},{place},{quality},{fix.SatelliteCount:00},{fix.Hdop:0.0#},{Heights(fix)},,");
        if (fix.Date is { } date)
        {
            Add($"RMC,{time},A,{place},{fix.SpeedMetresPerSecond / Field.MetresPerSecondPerKnot:0.0#},{fix.CourseDegrees:0.0#},{date:ddMMyy},,,{"ADPRF"[quality - 1]}");
        }

        if (fix.Covariance is { XX: > 0, YY: > 0 } covariance)
        {
            var (ellipse, sigmas) = (ErrorEllipse.Of(1 / ErrorEllipse.ChiSquare * covariance), covariance.Sigmas);
            Add($"GST,{time},,{ellipse.SemiMajorMetres:0.000#},{ellipse.SemiMinorMetres:0.000#},{ellipse.AzimuthDegrees:0.0},"
                + $"{sigmas.Y:0.000#},{sigmas.X:0.000#},{(sigmas.Z > 0 ? sigmas.Z : (double?)null):0.000#}");
        }

        if (fix.HeadingDegrees is { } heading)
        {
            Add($"HDT,{heading:0.0##},T");
        }

        Encoding.ASCII.GetBytes(_text.ToString(), output);

        void Add(string sentence) => _text.Append(tag).Append('$').Append(WithChecksum(talker + sentence)).Append("\r\n");
    }

    private static string WithChecksum(string body)
    {
        var sum = 0;
        foreach (var letter in body)
        {
            sum ^= letter;
        }

        return $"{body}*{sum:X2}";
    }

    /// <summary>A leap second is 23:59:60.</summary>
    private static string Time(TimeSpan? timeOfDay)
    {
        if (timeOfDay is not { } time)
        {
            return "";
        }

        var clock = NmeaFix.WithoutLeap(time);
        return $"{clock.Hours:00}{clock.Minutes:00}{clock.Seconds + (clock == time ? 0 : 1):00}{clock.Milliseconds / 1000.0:.00#}";
    }

    private static string Offsets(DatumStatement datum) => datum.ReferenceCode.Length == 0
        ? ",,,,"
        : $"{Math.Abs(datum.LatitudeOffsetDegrees) * 60:0.0######},{(datum.LatitudeOffsetDegrees < 0 ? 'S' : 'N')},"
            + $"{Math.Abs(datum.LongitudeOffsetDegrees) * 60:0.0######},{(datum.LongitudeOffsetDegrees < 0 ? 'W' : 'E')},{Metres(datum.HeightOffsetMetres)}";

    /// <summary>The two fields add up to the ellipsoidal height. With no altitude, it stands alone beside a separation of 0.</summary>
    private static string Heights(NmeaFix fix)
    {
        var altitude = (fix.AltitudeMetres ?? fix.HeightMetres) is { } metres ? Math.Round(metres, 3) : (double?)null;
        return $"{Metres(altitude)},M,{Metres(fix.HeightMetres - altitude)},M";
    }

    /// <summary>Adding 0 turns a negative zero into a plain one.</summary>
    private static string Metres(double? metres) => metres is null ? "" : $"{Math.Round(metres.Value, 3) + 0:0.0##}";
}
