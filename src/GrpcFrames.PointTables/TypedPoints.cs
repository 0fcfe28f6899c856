using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;
using GrpcFrames.Formats.Screens;
using GrpcFrames.Formats.Tables;
using GrpcFrames.Geodesy.Refusals;
using GrpcFrames.V1;
using Form = GrpcFrames.Geodesy.Systems.CoordinateForm;

namespace GrpcFrames.PointTables;

/// <summary>Makes a table of points that are typed with no header, so that they are read as a file's cells are.</summary>
internal sealed partial class TypedPoints
{
    private const string DecimalCommaAdvice = "With decimal commas, part the values with semicolons: '35,6;139,7'.";

    private readonly InputNames _names;
    private readonly string[][] _points;

    /// <param name="columns">The caller's names for the values, if any.</param>
    /// <exception cref="RefusalException">A point has too few or too many values, or could be read in two ways.</exception>
    public TypedPoints(string[] points, CoordinateSystem source, IReadOnlyList<string> columns, InputNames names)
    {
        _names = names;
        var titles = columns.Count > 0 ? columns : TitlesIn(source);
        var minValues = source.Form == CoordinateForm.Geocentric ? 3 : 2;
        _points = Array.ConvertAll(points, text => ValuesOf(text, titles, columns.Count > 0 ? columns.Count : minValues));
        Titles = [.. titles.Take(_points.Max(values => values.Length))];
        if (columns.Count == 0 && source.Form == CoordinateForm.Projected)
        {
            CheckNotDegrees(source);
        }
    }

    /// <summary>What the values are read as.</summary>
    public IReadOnlyList<string> Titles { get; }

    /// <summary>The first two values of the first point. Null for one that is not a plain number.</summary>
    public (double? First, double? Second) FirstNumbers => (NumberIn(_points[0][0]), NumberIn(_points[0][1]));

    /// <summary>Whether a line is a point, and no header or title: it has a digit, and no word.</summary>
    public static bool IsPoint(string line) => line.Any(char.IsDigit) && !Word().IsMatch(line);

    public Stream ToTable()
    {
        var lines = _points.Select(values => string.Join(',', values.Select(Quoted))).Prepend(string.Join(',', Titles));
        return new MemoryStream(Encoding.UTF8.GetBytes(string.Join('\n', lines) + '\n'));
    }

    /// <summary>Lines that are pasted from a list often begin with the point's number, as in <c>7,35.45,139.66</c>.</summary>
    /// <exception cref="RefusalException">A line has three values, of which the first could be such a number.</exception>
    public void CheckNotNumbered()
    {
        var point = Array.Find(
            _points,
            values => values is [var first, var second, var third] && CouldBePointNumber(first, second, third));
        if (point is not null)
        {
            throw Refuse(
                string.Join(',', point),
                $"may begin with the point's number. Add {_names.Columns} "
                + $"id,{Titles[0]},{Titles[1]} or {string.Join(',', Titles)}.");
        }
    }

    /// <summary>One longitude in the place of a latitude shows the order of a whole list, whose other lines would pass.</summary>
    /// <exception cref="RefusalException">A line can only be read with its longitude first.</exception>
    public void CheckLatitudeFirst()
    {
        var point = Array.Find(
            _points,
            values => NumberIn(values[0]) is < -90 or > 90 and <= 360 && NumberIn(values[1]) is >= -90 and <= 90);
        if (point is not null)
        {
            throw Refuse(
                string.Join(',', point),
                $"cannot begin with a latitude. If longitudes come first, add {_names.Columns} "
                + $"{string.Join(',', Titles.Skip(2).Prepend(Titles[0]).Prepend(Titles[1]))}.");
        }
    }

    /// <summary>
    /// A short whole number or a name such as N35, which is a latitude too; a longer one before a value with decimals; or
    /// one such as 1.2 where the last value is too fine for a height.
    /// </summary>
    private static bool CouldBePointNumber(string first, string second, string third) =>
        ShortPointName().IsMatch(first)
        || (first.All(char.IsAsciiDigit) && second.AsSpan().ContainsAny('.', ','))
        || (DottedPointNumber().IsMatch(first) && FinerThanMillimetres().IsMatch(third));

    /// <summary>A bare frame takes x, y and z too, but an easting, northing and height could pass for those.</summary>
    private static string[] TitlesIn(CoordinateSystem source)
    {
        var form = source.Form switch
        {
            CoordinateForm.Projected => Form.Projected,
            CoordinateForm.Geocentric => Form.Geocentric,
            _ => Form.Geodetic,
        };
        var vertical = source.Heights is { Depth: true } ? ColumnKind.Depth : ColumnKind.Height;
        var kinds = PositionColumns.KindsOf(form, new(source.UsesWesting, source.UsesSouthing));
        return Array.ConvertAll(kinds, kind => kind == ColumnKind.Height ? vertical.Key : kind.Key);
    }

    private string[] ValuesOf(string text, IReadOnlyList<string> titles, int minValues)
    {
        var values = Split(text);
        if (values.Length > titles.Count)
        {
            throw Refuse(text, $"has more values than {string.Join(',', titles)}. Name them in {_names.Columns}. {DecimalCommaAdvice}");
        }

        var isMissingValue = values.Length < minValues || values.Contains("") || !values.Any(value => value.Any(char.IsDigit));
        var needed = titles.Take(Math.Max(minValues, values.Length));
        var advice = values.Length == 1 ? " Part the values with commas." : "";
        return isMissingValue ? throw Refuse(text, $"does not give {string.Join(',', needed)}.{advice}") : values;
    }

    private string[] Split(string text)
    {
        if (text.Contains(';'))
        {
            return text.Split(';', StringSplitOptions.TrimEntries);
        }

        // Cells that are copied from a spreadsheet.
        if (text.Trim().Contains('\t') && !CommaAndBlank().IsMatch(text))
        {
            return text.TrimEnd().Split('\t', StringSplitOptions.TrimEntries);
        }

        if (DecimalsBetweenSpaces().IsMatch(text))
        {
            return text.Split(' ', StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries);
        }

        if (CopiedPlace().Match(text.Trim()) is { Success: true } place)
        {
            return [place.Groups["lat"].Value, place.Groups["lon"].Value];
        }

        return MayHaveDecimalComma(text)
            ? throw Refuse(text, $"has a comma that could be a decimal mark. {DecimalCommaAdvice}")
            : text.Split(',', StringSplitOptions.TrimEntries);
    }

    /// <summary>Split at its commas, <c>52,5 13,4</c> would be 52° north, 5°13' east and 4 m up.</summary>
    private static bool MayHaveDecimalComma(string text) =>
        !text.Contains('.') && text.Trim().Any(char.IsWhiteSpace) && CommaBetweenDigits().IsMatch(text);

    /// <summary>Many grids have their origin on land, where a latitude and longitude would pass for metres.</summary>
    private void CheckNotDegrees(CoordinateSystem source)
    {
        const double MaxDegrees = 180;
        if (Array.Find(_points, values => values.Take(2).All(CouldBeDegrees)) is { } point)
        {
            throw Refuse(
                string.Join(',', point),
                $"looks like degrees, but {source.Name} is projected. "
                + $"For a latitude and longitude give {_names.Source} {source.Frame.Id}. "
                + $"Otherwise add {_names.Columns} {string.Join(',', Titles.Take(point.Length))}.");
        }

        static bool CouldBeDegrees(string value) => NumberIn(value) is >= -MaxDegrees and <= MaxDegrees;
    }

    private static double? NumberIn(string value) =>
        double.TryParse(value.Replace(',', '.'), NumberStyles.Float, null, out var number) ? number : null;

    private static string Quoted(string value) =>
        $"\"{ScreenText.Printable(value).Replace("\"", "\"\"", StringComparison.Ordinal)}\"";

    private RefusalException Refuse(string text, string fault) =>
        Reason.InvalidRequest.Because($"{_names.Point} {UserText.Quote(text)} {fault}");

    [GeneratedRegex(@"\d,\d")]
    private static partial Regex CommaBetweenDigits();

    [GeneratedRegex(@",\s|\s,")]
    private static partial Regex CommaAndBlank();

    // Whole numbers between spaces may be the degrees and minutes of one angle, or the thousands of one easting.
    [GeneratedRegex(@"^\s*[-+]?\d+\.\d+ +[-+]?\d+\.\d+( +[-+]?[\d.]+)?\s*$")]
    private static partial Regex DecimalsBetweenSpaces();

    // As web maps and plotters show a place: 35°27'04.3"N 139°39'48.2"E, N 35°27.072' E 139°39.803' or 35,451200, 139,663400.
    [GeneratedRegex(
        @"^(?<lat>\d[^,NSEW]*[NS]) +(?<lon>\d[^,NSEW]*[EW])$"
        + @"|^(?<lat>[NS] ?\d[^,NSEW]*) (?<lon>[EW] ?\d[^,NSEW]*)$"
        + @"|^(?<lat>-?\d{1,2},\d{4,}), (?<lon>-?\d{1,3},\d{4,})$")]
    private static partial Regex CopiedPlace();

    [GeneratedRegex(@"^\p{L}?\d{1,4}$")]
    private static partial Regex ShortPointName();

    [GeneratedRegex(@"^\d{1,3}\.\d{1,2}$")]
    private static partial Regex DottedPointNumber();

    [GeneratedRegex(@"[.,]\d{4}")]
    private static partial Regex FinerThanMillimetres();

    [GeneratedRegex(@"\p{L}{2}")]
    private static partial Regex Word();
}
