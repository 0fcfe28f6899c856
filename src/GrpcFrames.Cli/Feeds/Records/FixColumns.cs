using System.Collections.Concurrent;
using System.Text.Json;
using GrpcFrames.Cli.Points;
using GrpcFrames.Formats.Nmea;
using GrpcFrames.Formats.Tables;
using GrpcFrames.V1;

namespace GrpcFrames.Cli.Feeds.Records;

/// <summary>Takes the named values of a record. An absent number is null, and absent text is empty.</summary>
internal interface ICells
{
    void Number(string name, double? value, int decimals);

    void Text(string name, string value);
}

/// <summary>The values that CSV, JSON Lines and GeoJSON give for a fix, in order.</summary>
internal static class FixColumns
{
    private const int Degrees = CsvWriter.DegreeDecimals, Metres = CsvWriter.MetreDecimals;

    /// <summary>The contract's name in lower case, without its prefix; nothing for an unspecified value.</summary>
    public static string NameOf<T>(T value)
        where T : struct, Enum =>
        Names<T>.Known.GetOrAdd(value, static known => known.Equals(default(T)) ? "" : JsonNamingPolicy.SnakeCaseLower.ConvertName(known.ToString()));

    /// <param name="form">Unspecified leaves the coordinates out.</param>
    public static void Write(ICells cells, CoordinateForm form, NmeaFix fix, TransformedFix result)
    {
        var outcome = result.Outcome;
        cells.Text("time", TimeOf(fix));
        WritePosition(cells, form, result);
        cells.Number("accuracy_m", outcome.HasAccuracyM ? outcome.AccuracyM : null, Metres);
        cells.Text("route", outcome.RouteId);
        cells.Text("status", NameOf(outcome.Status));
        cells.Text("notes", fix.Notes == NmeaNotes.None ? outcome.ToWords() : string.Join(' ', fix.Notes.Spell().Select(note => note.Text).Prepend(outcome.ToWords())).TrimStart());

        var (covariance, ellipse) = (result.Covariance, result.ErrorEllipse);
        cells.Number("sigma_east_m", Root(covariance?.EastEastM2), Metres);
        cells.Number("sigma_north_m", Root(covariance?.NorthNorthM2), Metres);
        cells.Number("sigma_up_m", fix.Notes.HasFlag(NmeaNotes.NoVerticalSigma) ? null : Root(covariance?.UpUpM2), Metres);
        cells.Number("ellipse_major_m", ellipse?.SemiMajorM, Metres);
        cells.Number("ellipse_minor_m", ellipse?.SemiMinorM, Metres);
        cells.Number("ellipse_azimuth_deg", ellipse?.AzimuthDeg, 2);

        cells.Text("receiver", fix.Receiver);
        cells.Text("date_source", NameOf(fix.DateSource));
        cells.Text("quality", NameOf(fix.Quality));
        cells.Number("satellites", fix.SatelliteCount, 0);
        cells.Number("hdop", fix.Hdop, 2);
        cells.Number("antenna_altitude_m", fix.AltitudeMetres, 3);
        cells.Number("speed_m_per_s", fix.SpeedMetresPerSecond, 3);
        cells.Number("course_deg", fix.CourseDegrees, 2);
        cells.Number("heading_deg", fix.HeadingDegrees, 2);
    }

    private static void WritePosition(ICells cells, CoordinateForm form, TransformedFix result)
    {
        switch (form)
        {
            case CoordinateForm.Geodetic:
                var geodetic = result.Position?.Geodetic;
                cells.Number("lat", geodetic?.LatitudeDeg, Degrees);
                cells.Number("lon", geodetic?.LongitudeDeg, Degrees);
                cells.Number("h", geodetic is { HasHeightM: true } ? geodetic.HeightM : null, Metres);
                break;
            case CoordinateForm.Geocentric:
                var geocentric = result.Position?.Geocentric;
                cells.Number("x", geocentric?.XM, Metres);
                cells.Number("y", geocentric?.YM, Metres);
                cells.Number("z", geocentric?.ZM, Metres);
                break;
            case CoordinateForm.Projected:
                var projected = result.Position?.Projected;
                cells.Number("easting", projected?.EastingCrsUnits, Metres);
                cells.Number("northing", projected?.NorthingCrsUnits, Metres);
                cells.Number("h", projected is { HasHeightM: true } ? projected.HeightM : null, Metres);
                cells.Text("zone", result.Outcome.Zone);
                break;
        }
    }

    private static double? Root(double? variance) => variance is { } known ? Math.Sqrt(known) : null;

    /// <summary>ISO 8601 to the millisecond, with whichever of the date and the time is known. A leap second is 23:59:60.</summary>
    private static string TimeOf(NmeaFix fix)
    {
        if (fix.TimeOfDay is not { } time)
        {
            return $"{fix.Date:O}";
        }

        var clock = fix.IsLeapSecond ? time - TimeSpan.FromSeconds(1) : time;
        Span<char> text = stackalloc char[32];
        (fix.Date ?? default).ToDateTime(TimeOnly.FromTimeSpan(clock)).TryFormat(text, out _, "O");
        text[23] = 'Z';
        if (fix.IsLeapSecond)
        {
            "60".CopyTo(text[17..]);
        }

        return new(text[(fix.Date is null ? 11 : 0)..24]);
    }

    private static class Names<T>
        where T : struct, Enum
    {
        public static readonly ConcurrentDictionary<T, string> Known = new();
    }
}
