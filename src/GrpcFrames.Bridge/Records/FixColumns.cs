using GrpcFrames.Bridge.Messages;
using GrpcFrames.Formats.Fixes;
using GrpcFrames.Formats.Tables;
using GrpcFrames.Geodesy.Refusals;
using CoordinateForm = GrpcFrames.V1.CoordinateForm;

namespace GrpcFrames.Bridge.Records;

/// <summary>Takes the named values of a record. An absent number is null, and absent text is empty.</summary>
internal interface ICells
{
    void Number(string name, double? value, int decimals);

    void Text(string name, string value);
}

/// <summary>The values that CSV, JSON Lines and GeoJSON give for a fix, in order.</summary>
/// <param name="target">An unspecified form leaves the coordinates out, but for a depth or a height in feet.</param>
internal sealed class FixColumns(RecordTarget target)
{
    private const int DegreeDecimals = CsvWriter.DegreeDecimals;
    private const int MetreDecimals = CsvWriter.MetreDecimals;

    private readonly string _verticalTitle = target.System.Heights is { UnitM: > 0 } heights
        ? VerticalColumn.TitleOf(heights.Depth, heights.UnitM)
        : ColumnKind.Height.Key;

    /// <summary>Most rows have the notes of the row before.</summary>
    private (V1.Outcome? Outcome, FixNotes Notes, string Text) _lastNotes;

    /// <summary>False for depths and for feet, which must not stand where a format expects a height in metres.</summary>
    public bool HasHeightsInMetres => _verticalTitle == ColumnKind.Height.Key;

    /// <summary>The names of the columns, found by writing a blank fix.</summary>
    public List<string> Names()
    {
        var blank = new V1.TransformedPoints { Points = new() { Geodetic = new() }, Outcomes = { new V1.Outcome() } };
        var names = new NameList();
        Write(names, new(), new(new() { Result = blank }, row: 0));
        return names;
    }

    public void Write(ICells cells, VesselFix fix, FixAnswer answer)
    {
        var outcome = answer.Outcome;
        cells.Text("time", TimeOf(fix));
        WritePosition(cells, answer);
        cells.Number("accuracy_m", outcome.HasAccuracyM ? outcome.AccuracyM : null, MetreDecimals);
        cells.Text("route", outcome.RouteId);
        cells.Text("status", outcome.Status.ToWord(ifUndefined: "failed"));
        cells.Text("notes", NotesOf(outcome, fix.Notes));

        var sigmas = answer.Covariance?.Sigmas;
        var ellipse = answer.Ellipse;
        cells.Number("sigma_east_m", sigmas?.X, MetreDecimals);
        cells.Number("sigma_north_m", sigmas?.Y, MetreDecimals);
        cells.Number("sigma_up_m", fix.Notes.HasFlag(FixNotes.NoVerticalSigma) ? null : sigmas?.Z, MetreDecimals);
        cells.Number("ellipse_major_m", ellipse?.SemiMajorMetres, MetreDecimals);
        cells.Number("ellipse_minor_m", ellipse?.SemiMinorMetres, MetreDecimals);
        cells.Number("ellipse_azimuth_deg", ellipse?.AzimuthDegrees, 2);

        cells.Text("receiver", fix.Receiver);
        cells.Text("date_source", fix.DateSource == DateSource.None ? "" : fix.DateSource.ToWord());
        cells.Text("quality", fix.Quality == FixQuality.Unknown ? "" : fix.Quality.ToWord());
        cells.Number("satellites", fix.SatelliteCount, 0);
        cells.Number("hdop", fix.Hdop, 2);
        cells.Number("antenna_altitude_m", fix.AltitudeMetres, 3);
        cells.Number("speed_m_per_s", fix.SpeedMetresPerSecond, 3);
        cells.Number("course_deg", fix.CourseDegrees, 2);
        cells.Number("heading_deg", fix.HeadingDegrees, 2);
        cells.Number("total_uncertainty_m", answer.TotalUncertaintyMetres, MetreDecimals);
        if (target.EpochCanChange)
        {
            cells.Number("new_epoch", outcome.HasEpochYear ? outcome.EpochYear : null, CsvWriter.YearDecimals);
        }
    }

    /// <summary>
    /// ISO 8601 to the millisecond, with whichever of the date and the time is known. A leap second is 23:59:60.
    /// </summary>
    public static string TimeOf(VesselFix fix)
    {
        if (fix.TimeOfDay is not { } time)
        {
            return $"{fix.Date:O}";
        }

        // The round-trip format, 2025-03-14T23:59:59.0000000, is far quicker than a custom one. These are places in it.
        const int HoursAt = 11, SecondsAt = 17, MicrosecondsAt = 23;
        var clock = fix.IsLeapSecond ? time - TimeSpan.FromSeconds(1) : time;
        Span<char> text = stackalloc char[32];
        (fix.Date ?? default).ToDateTime(TimeOnly.FromTimeSpan(clock)).TryFormat(text, out _, "O");
        if (fix.IsLeapSecond)
        {
            "60".CopyTo(text[SecondsAt..]);
        }

        var start = fix.Date is null ? HoursAt : 0;
        return string.Concat(text[start..MicrosecondsAt], "Z");
    }

    public void WritePosition(ICells cells, FixAnswer answer)
    {
        var (a, b, c) = answer.Coordinates;
        c = HasHeightsInMetres ? c : answer.HeightOrDepth(target.System.Heights);
        switch (target.Form)
        {
            case CoordinateForm.Unspecified when !HasHeightsInMetres:
                cells.Number(_verticalTitle, c, MetreDecimals);
                break;
            case CoordinateForm.Geodetic:
                cells.Number("lat", a, DegreeDecimals);
                cells.Number("lon", b, DegreeDecimals);
                cells.Number(_verticalTitle, c, MetreDecimals);
                break;
            case CoordinateForm.Geocentric:
                cells.Number("x", a, MetreDecimals);
                cells.Number("y", b, MetreDecimals);
                cells.Number("z", c, MetreDecimals);
                break;
            case CoordinateForm.Projected:
                cells.Number(target.Axes.IsWesting ? "westing" : "easting", a, MetreDecimals);
                cells.Number(target.Axes.IsSouthing ? "southing" : "northing", b, MetreDecimals);
                cells.Number(_verticalTitle, c, MetreDecimals);
                cells.Text("zone", answer.Outcome.Zone);
                break;
        }
    }

    /// <summary>Why the fix failed or what the service assumed, and then what was assumed in reading it.</summary>
    private string NotesOf(V1.Outcome outcome, FixNotes notes)
    {
        if (!ReferenceEquals(outcome, _lastNotes.Outcome) || notes != _lastNotes.Notes)
        {
            var ofService = outcome.Message.Length > 0
                ? [outcome.Message]
                : outcome.Notes.Select(note => Spelled(note.Code, note.Text));
            var ofReading = notes.ToNotes().Select(note => Spelled(note.Code, note.Text));
            _lastNotes = (outcome, notes, string.Join(' ', ofService.Concat(ofReading)));
        }

        return _lastNotes.Text;

        string Spelled(string code, string text) => target.WritesNoteCodes ? code : text;
    }

    private sealed class NameList : List<string>, ICells
    {
        public void Number(string name, double? value, int decimals) => Add(name);

        public void Text(string name, string value) => Add(name);
    }
}
