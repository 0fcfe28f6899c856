using System.Text.RegularExpressions;
using GrpcFrames.Geodesy.Refusals;
using GrpcFrames.Geodesy.Systems;

namespace GrpcFrames.Formats.Tables;

/// <summary>What a statement is about.</summary>
public enum StatementTopic
{
    /// <summary>A frame or a coordinate system.</summary>
    System,

    /// <summary>A vertical datum or a geoid.</summary>
    Heights,

    /// <summary>The unit of lengths.</summary>
    Unit,
}

/// <summary>Something that a table says of its coordinates.</summary>
/// <param name="Text">The whole of it, for a message: "Datum: NAD27".</param>
/// <param name="Value">What it names: "NAD27".</param>
public sealed record TableStatement(StatementTopic Topic, string Text, string Value);

/// <summary>
/// Finds what a table says of its system in passing: in a line above the header, or in the title of a coordinate.
/// Such words may be stale or may describe the job, so they raise a doubt and refuse nothing.
/// </summary>
public static partial class TableStatements
{
    public const string DoubtCode = "SYSTEM_IN_DOUBT";

    // Each reading of a statement may cost a call, and the file chooses how many there are.
    private const int MaxStatements = 8, MaxReadings = 8, MaxLineLength = 200;

    /// <summary>The topic of a column's title, or of the words before a colon. Null for any other.</summary>
    public static StatementTopic? TopicOf(string label) => Vocabulary.Letters(label) switch
    {
        "datum" or "horizontaldatum" or "hdatum" or "geodeticdatum" or "mapdatum" or "datumname" => StatementTopic.System,
        "frame" or "refframe" or "referenceframe" or "referencesystem" or "spatialreference" => StatementTopic.System,
        "crs" or "srs" or "csname" or "crsname" or "coordinatesystem" or "coordinatereferencesystem" => StatementTopic.System,
        "projection" or "epsg" or "epsgcode" or "srid" or "koordinatensystem" or "測地系" => StatementTopic.System,
        "verticaldatum" or "vdatum" or "heightdatum" or "heightsystem" or "heighttype" => StatementTopic.Heights,
        "geoid" or "geoidmodel" => StatementTopic.Heights,
        "unit" or "units" or "linearunit" or "linearunits" or "distanceunits" or "coordinateunits" => StatementTopic.Unit,
        _ => null,
    };

    public static IEnumerable<TableStatement> Of(TableReader table, PositionColumns position)
    {
        var inTitles =
            from column in position.Present.Take(2).Select(column => table.Columns[column])
            from remark in Vocabulary.RemarksIn(column.Title)
            where ColumnUnits.Find(remark, column.Kind!.Quantity) is null
            select new TableStatement(StatementTopic.System, column.Title, remark[1..^1]);
        var inLines = table.Preamble.Where(line => line.Length <= MaxLineLength).SelectMany(InLine);
        return inTitles.Concat(inLines).Take(MaxStatements);
    }

    /// <summary>The names that a value may begin with, longest first: "NAD 1983 (Conus)" is NAD83.</summary>
    public static IEnumerable<string> NamesIn(string value)
    {
        if (value.Length is 0 or > MaxLineLength)
        {
            return [];
        }

        if (value.All(char.IsAsciiDigit))
        {
            return [$"EPSG:{value}"];
        }

        var name = MapGridOfAustralia().Replace(
            value, grid => grid.Groups["zone"].Success ? grid.Result("GDA${year}/UTM${zone}S") : grid.Result("GDA${year}"));
        name = LongNad().Replace(name, "NAD");
        var shorter = NameBreak().Matches(name).Select(gap => name[..gap.Index]).Take(MaxReadings - 1).Reverse();
        return shorter.Prepend(name).Where(reading => reading.Any(char.IsLetter));
    }

    /// <summary>People write NAD83 for NAD83(2011), and the other way round.</summary>
    public static bool AreOfOneFamily(string frameId, string otherId) =>
        frameId.StartsWith($"{otherId}(", StringComparison.Ordinal) || otherId.StartsWith($"{frameId}(", StringComparison.Ordinal);

    /// <summary>Whether a value names heights above sea level, and the table's are read as ellipsoidal on no better ground.</summary>
    public static bool DoubtsHeights(string value, TableReader table, PositionColumns position, PositionSystem system) =>
        position.HasHeight
        && !system.HasLevelledHeights
        && !HeightTitles.SaysEllipsoidal(table.Columns[position.Third].Title)
        && (HeightTitles.SaysLevelled(value) || HeightTitles.NamesVerticalDatum(value));

    /// <summary>Whether a value names another unit than the one in which a column with no unit is read.</summary>
    public static bool DoubtsUnit(string value, TableReader table, PositionColumns position, PositionSystem system)
    {
        var isGrid = position.Form == CoordinateForm.Projected;
        var column = isGrid ? position.First : position.Third;
        if (column < 0 || table.Columns[column].NamesUnit || ColumnUnits.Find(value, Quantity.Length) is not { } unit)
        {
            return false;
        }

        // The two feet differ by 2 ppm.
        const double SameUnit = 1e-7;
        var readAs = isGrid ? system.UnitMetres : system.VerticalUnitMetres;
        return unit.IsGeneric ? !new PositionSystem(readAs).HasUnitLike(unit.Scale) : Math.Abs((unit.Scale / readAs) - 1) > SameUnit;
    }

    /// <param name="source">What the coordinates were taken to be in.</param>
    public static Note ToDoubt(this TableStatement statement, string source) => new(
        DoubtCode, $"The table says {UserText.Quote(statement.Text)}, but was read as {source}. Check which is right.");

    private static IEnumerable<TableStatement> InLine(string line)
    {
        // RTKLIB writes WGS84 whatever the base station's frame, and calls heights above the geoid "geodetic".
        if (RtklibLegend().Match(line) is { Success: true } legend)
        {
            if (legend.Groups["datum"].Value != "WGS84")
            {
                yield return new(StatementTopic.System, legend.Value, legend.Groups["datum"].Value);
            }

            if (legend.Groups["height"].Value == "geodetic")
            {
                yield return new(StatementTopic.Heights, legend.Value, "geoid");
            }
        }
        else if (LabelledValue().Match(line) is { Success: true } match && TopicOf(match.Groups["label"].Value) is { } topic)
        {
            var value = match.Groups["value"].Value.TrimEnd(' ', '\t', ',', ';', '"', '.');
            yield return new(topic, $"{match.Groups["label"].Value.Trim()}: {value}", value);
        }
    }

    // A spreadsheet puts the label and the value in two cells.
    [GeneratedRegex("""^[#%/\s"]*(?<label>\p{L}[\p{L} ._]*)[:=,;\t"][:=,;\s"]*(?<value>.+)""")]
    private static partial Regex LabelledValue();

    [GeneratedRegex(@"lat/lon/height=(?<datum>\w+)/(?<height>\w+)")]
    private static partial Regex RtklibLegend();

    [GeneratedRegex(@"^MGA ?(?<year>94|2020)(\W*(zone|z)? ?(?<zone>\d\d)\b)?", RegexOptions.IgnoreCase)]
    private static partial Regex MapGridOfAustralia();

    // Controllers write NAD 1983 for NAD83.
    [GeneratedRegex("^NAD[ _]?19(?=27|83)")]
    private static partial Regex LongNad();

    [GeneratedRegex(@"[\s,;(@]+")]
    private static partial Regex NameBreak();
}
