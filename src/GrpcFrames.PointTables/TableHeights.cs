using Google.Protobuf.Collections;
using GrpcFrames.Formats.Tables;
using GrpcFrames.Geodesy.Refusals;
using GrpcFrames.V1;
using Form = GrpcFrames.Geodesy.Systems.CoordinateForm;
using Note = GrpcFrames.Geodesy.Refusals.Note;

namespace GrpcFrames.PointTables;

/// <summary>How a table's third coordinate meets a system's heights or depths. Null stands for ellipsoidal heights.</summary>
internal static class TableHeights
{
    /// <summary>An older server states no unit, and has only metres.</summary>
    public static double UnitMetres(this HeightSystem? heights) => heights is { UnitM: > 0 } ? heights.UnitM : 1;

    public static string Title(this HeightSystem? heights) =>
        VerticalColumn.TitleOf(heights is { Depth: true }, heights.UnitMetres());

    /// <exception cref="RefusalException">The table has heights, and the system depths.</exception>
    public static void CheckDirection(TableReader table, PositionColumns position, CoordinateSystem source)
    {
        if (source.Heights is { Depth: true } && position.HasHeight && table.Columns[position.Third].Kind != ColumnKind.Depth)
        {
            throw Reason.InvalidFile.Because(
                $"{table.Name} has heights in {UserText.Quote(table.Columns[position.Third].Title)}, but {source.Name} has "
                + "depths. If the values are positive down, head the column depth.");
        }
    }

    /// <summary>For each row, where the table names no unit and the system's is not the metre.</summary>
    public static string? UnitNote(TableReader table, PositionColumns position, CoordinateSystem source) =>
        source.Heights.UnitMetres() != 1 && position.HasHeight && !table.Columns[position.Third].NamesUnit
            ? $"A {source.Axes[^1].Name} with no unit is read in that of {source.Heights.Name}: the {source.Axes[^1].Unit}."
            : null;

    /// <summary>For each row, where a height with no unit goes to feet: a job in feet exports its GNSS heights in feet too.</summary>
    public static Note? MetresNote(TableReader table, PositionColumns position, CoordinateSystem source, CoordinateSystem target)
    {
        var goesToFeet = position is { HasHeight: true, Form: Form.Geodetic } && source.Heights.UnitMetres() == 1
            && target.Heights.UnitMetres() != 1;
        return goesToFeet && table.Columns[position.Third] is { NamesUnit: false, Title: not "h" } column
            ? new("HEIGHT_ASSUMED_METRES", $"{UserText.Quote(column.Title)} was read as metres. Add (m), (ft) or (usft) to its title.")
            : null;
    }

    /// <summary>For the table, where heights under a title such as "elevation" are read as ellipsoidal.</summary>
    public static string? TitleNote(TableReader table, PositionColumns position, CoordinateSystem source, InputNames names) =>
        TitleInDoubt(table, position, source) is { } title
            ? $"The column {UserText.Quote(title)} is read as the height above the ellipsoid, since {names.Source} names no geoid."
            : null;

    /// <summary>The same, for each row whose answer depends on it.</summary>
    public static Note? KindNote(TableReader table, PositionColumns position, CoordinateSystem source, InputNames names) =>
        TitleInDoubt(table, position, source) is { } title
            ? new(
                "HEIGHT_ASSUMED_ELLIPSOIDAL",
                $"{UserText.Quote(title)} was read as ellipsoidal height. If it is above sea level, the answer is up to 100 m out: "
                + $"name its geoid in {names.Source}. If not, head it h.")
            : null;

    /// <summary>The column that holds such heights. Null for geocentric points.</summary>
    public static RepeatedField<double>? ColumnOf(this V1.Points points, HeightSystem? heights) => heights?.FieldName switch
    {
        "height_crs_units" => points.Geodetic?.HeightCrsUnits ?? points.Projected?.HeightCrsUnits,
        "depth_m" => points.Geodetic?.DepthM ?? points.Projected?.DepthM,
        "depth_crs_units" => points.Geodetic?.DepthCrsUnits ?? points.Projected?.DepthCrsUnits,
        _ => points.Geodetic?.HeightM ?? points.Projected?.HeightM,
    };

    /// <summary>Rows are read before the system is known, so their heights may need another column.</summary>
    public static void MoveToColumnOf(this V1.Points points, HeightSystem? heights)
    {
        var read = points.ColumnOf(heights: null);
        var own = points.ColumnOf(heights);
        if (read is not null && !ReferenceEquals(read, own))
        {
            own!.AddRange(read);
            read.Clear();
        }
    }

    /// <summary>Null if the title says which kind its heights are. One that says the wrong kind refuses the table.</summary>
    private static string? TitleInDoubt(TableReader table, PositionColumns position, CoordinateSystem source)
    {
        if (!position.HasHeight || source.Heights is not null)
        {
            return null;
        }

        var title = table.Columns[position.Third].Title;
        var saysLevelled = HeightTitles.SaysLevelled(title) || HeightTitles.NamesVerticalDatum(title);
        return saysLevelled || HeightTitles.IsEllipsoidal(title) ? null : title;
    }
}
