using GrpcFrames.Geodesy.Space;

namespace GrpcFrames.Formats.Screens;

/// <summary>A cell, with the title of its column.</summary>
public readonly record struct TitledCell(string Title, string Text);

/// <summary>A transformed point or fix, as an <see cref="AnswerTable"/> shows it. All of a table's rows have the same titles.</summary>
/// <param name="Label">What tells it from the others, if anything.</param>
/// <param name="Position">Its coordinates, with any zone.</param>
/// <param name="AccuracyMetres">Null if it is not stated, or the point failed.</param>
/// <param name="Notes">Its route and what was assumed, or why it failed.</param>
public sealed record AnswerRow(
    TitledCell? Label, IReadOnlyList<TitledCell> Position, double? AccuracyMetres, string Status, IReadOnlyList<string> Notes)
{
    /// <summary>A line above the row, unless the row before has the same.</summary>
    public string Section { get; init; } = "";

    /// <summary>Null where the table has no shifts, and NaN for a row that has none.</summary>
    public double? ShiftMetres { get; init; }

    /// <summary>Further results. Those that have no room in the line go under it.</summary>
    public IReadOnlyList<TitledCell> Results { get; init; } = [];

    /// <summary>The input's other cells, which are shown if there is room.</summary>
    public IReadOnlyList<TitledCell> Others { get; init; } = [];

    /// <summary>How far apart two latitudes and longitudes would plot on one chart. Longitudes are from Greenwich.</summary>
    public static double ShiftBetween((double Latitude, double Longitude) from, (double Latitude, double Longitude) to)
    {
        // The chord is within a millimetre of the arc up to 10 km.
        var start = Ellipsoid.Grs80.ToGeocentric(new(from.Latitude, from.Longitude, 0));
        var end = Ellipsoid.Grs80.ToGeocentric(new(to.Latitude, to.Longitude, 0));
        return (end - start).Length;
    }
}
