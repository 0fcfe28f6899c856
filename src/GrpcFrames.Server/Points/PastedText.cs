using System.Text;
using GrpcFrames.Formats.Tables;
using GrpcFrames.Geodesy.Countries;
using GrpcFrames.Geodesy.Refusals;
using GrpcFrames.PointTables;
using GrpcFrames.Server.Stations;

namespace GrpcFrames.Server.Points;

/// <summary>
/// The text of TransformTable. It is mostly copied from elsewhere, and not written for us, so an order or a unit that it
/// leaves in doubt is asked for.
/// </summary>
internal sealed class PastedText
{
    private readonly V1.CoordinateSystem _source;

    // Null if a header or the caller names the columns.
    private readonly TypedPoints? _typed;

    /// <exception cref="RefusalException">The text cannot be read, or could be read in two ways.</exception>
    public PastedText(string text, V1.ReadingOptions reading, V1.CoordinateSystem source)
    {
        if (reading.Encoding.Length > 0 || reading.Sheet.Length > 0)
        {
            throw Reason.InvalidRequest.Because("The text is Unicode and no workbook, so it takes no encoding or sheet.");
        }

        var lines = Array.FindAll(text.Split(['\r', '\n']), line => !string.IsNullOrWhiteSpace(line));
        if (lines.Length == 0)
        {
            throw Reason.InvalidRequest.Because("The text has no points.");
        }

        _source = source;
        var namesColumns = reading.Columns.Count > 0 || reading.FallbackColumns.Count > 0;
        _typed = namesColumns || !TypedPoints.IsPoint(lines[0]) ? null : ReadWithNoHeader(lines);

        var input = _typed?.ToTable() ?? new MemoryStream(Encoding.UTF8.GetBytes(text));
        var options = reading.ToDomain() with { Encoding = "utf-8", MaxWorkbookBytes = 0 };
        Table = TableReader.Open(input, "The text", PointLayout.Vocabulary, options);
    }

    public TableReader Table { get; }

    /// <summary>Empty if the columns are named.</summary>
    public IReadOnlyList<string> AssumedColumns => _typed?.Titles ?? [];

    /// <summary>50 grads and 50 degrees are both in France. "Grad" is no help, since it is German for degree.</summary>
    /// <exception cref="RefusalException">The source is defined in grads, and the angles name no unit.</exception>
    public void CheckAngleUnit(PositionColumns position)
    {
        var isInGrads = _source.Notes.Any(note => note.Code == "ANGLES_IN_DEGREES");
        var nameUnits = Table.Columns[position.First].NamesUnit && Table.Columns[position.Second].NamesUnit;
        if (isInGrads && !nameUnits)
        {
            throw Reason.InvalidRequest.Because(
                $"{_source.Name} is not defined in degrees, so the header must give the unit: "
                + "lat (gon),lon (gon) for grads, or lat (deg),lon (deg).");
        }
    }

    /// <summary>Where the other order is a place too, only the person who pasted it can tell which was meant.</summary>
    /// <param name="first">The place of the first row that has one.</param>
    /// <returns>Null if the columns are named.</returns>
    public Note? NoteOfOrder(V1.GeodeticPosition? first)
    {
        if (_typed is null)
        {
            return null;
        }

        var text = $"With no header, each line is read as {string.Join(", ", _typed.Titles)}.";
        if (first is not null)
        {
            var territory = CountryMap.BuiltIn.At(first.LatitudeDeg, first.LongitudeDeg);
            text += $" That puts the first point {(territory == Territory.HighSeas ? "on" : "in or off")} {territory}.";
        }

        return new("COLUMNS_ASSUMED", text);
    }

    private TypedPoints ReadWithNoHeader(string[] lines)
    {
        // Poland, Japan and most surveyors put the northing first, and the other order is often on the grid too.
        if (_source.Form == V1.CoordinateForm.Projected)
        {
            var east = _source.UsesWesting ? "westing" : "easting";
            var north = _source.UsesSouthing ? "southing" : "northing";
            throw Reason.InvalidRequest.Because(
                $"Grid coordinates are listed in either order, so they need a header, such as {east},{north} or "
                + $"id,{north},{east},h. For latitudes and longitudes, make the source {_source.Frame.Id}.");
        }

        var typed = new TypedPoints(lines, _source, columns: [], InputNames.OfService);
        if (_source.Form != V1.CoordinateForm.Geocentric)
        {
            typed.CheckNotNumbered();
            typed.CheckLatitudeFirst();
        }

        return typed;
    }
}
