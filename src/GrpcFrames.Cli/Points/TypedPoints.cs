using System.CommandLine;
using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;
using GrpcFrames.Cli.Shell;
using GrpcFrames.Formats.Screens;
using GrpcFrames.Formats.Tables;
using GrpcFrames.Geodesy.Countries;
using GrpcFrames.Geodesy.Refusals;
using GrpcFrames.V1;
using Form = GrpcFrames.Geodesy.Systems.CoordinateForm;

namespace GrpcFrames.Cli.Points;

/// <summary>Makes a table of the points that <c>--point</c> gives, so that they are read as a file's cells are.</summary>
internal static partial class TypedPoints
{
    public static Option<string[]> Option { get; } = new("--point")
    {
        Description = "A point, in the place of a file. In a projected system it is EASTING,NORTHING[,H], and in a "
            + "geocentric one X,Y,Z. --columns names another order. May be repeated.",
        HelpName = "LAT,LON[,H]",
    };

    /// <param name="columns">The caller's names for the values, if any.</param>
    /// <exception cref="RefusalException">A point has too few or too many values, or could be read in two ways.</exception>
    public static Stream ToTable(Invocation run, CoordinateSystem source, IReadOnlyList<string> columns)
    {
        var titles = columns.Count > 0 ? columns : TitlesIn(source);
        var minValues = source.Form == CoordinateForm.Geocentric ? 3 : 2;
        var points = Array.ConvertAll(run.Get(Option)!, text => ValuesOf(text, titles, columns.Count > 0 ? columns.Count : minValues));
        if (columns.Count == 0 && source.Form == CoordinateForm.Projected)
        {
            CheckNotDegrees(points, source, titles);
            run.Say($"{Option.Name} is read as {titles[0]}, then {titles[1]}. --columns names another order.");
        }

        if (columns.Count == 0 && run.Terminal.IsWatched && source.Form is not (CoordinateForm.Projected or CoordinateForm.Geocentric))
        {
            SayPlace(run, points[0]);
        }

        var header = titles.Take(points.Max(values => values.Length));
        var lines = points.Select(values => string.Join(',', values.Select(Quoted))).Prepend(string.Join(',', header));
        return new MemoryStream(Encoding.UTF8.GetBytes(string.Join('\n', lines) + '\n'));
    }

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

    private static string[] ValuesOf(string text, IReadOnlyList<string> titles, int minValues)
    {
        const string DecimalCommaAdvice = "With decimal commas, part the values with semicolons: '35,6;139,7'.";
        var separator = text.Contains(';') ? ';' : ',';
        if (separator == ',' && MayHaveDecimalComma(text))
        {
            throw Refuse(text, $"has a comma that could be a decimal mark. {DecimalCommaAdvice}");
        }

        var values = text.Split(separator, StringSplitOptions.TrimEntries);
        if (values.Length > titles.Count)
        {
            throw Refuse(text, $"has more values than {string.Join(',', titles)}. {DecimalCommaAdvice}");
        }

        var isMissingValue = values.Length < minValues || values.Contains("") || !values.Any(value => value.Any(char.IsDigit));
        var needed = titles.Take(Math.Max(minValues, values.Length));
        var advice = values.Length == 1 ? " Part the values with commas." : "";
        return isMissingValue ? throw Refuse(text, $"does not give {string.Join(',', needed)}.{advice}") : values;
    }

    /// <summary>Split at its commas, <c>52,5 13,4</c> would be 52° north, 5°13' east and 4 m up.</summary>
    private static bool MayHaveDecimalComma(string text) =>
        !text.Contains('.') && text.Trim().Any(char.IsWhiteSpace) && CommaBetweenDigits().IsMatch(text);

    /// <summary>Many grids have their origin on land, where a latitude and longitude would pass for metres.</summary>
    private static void CheckNotDegrees(string[][] points, CoordinateSystem source, IReadOnlyList<string> titles)
    {
        const double MaxDegrees = 180;
        if (Array.Find(points, values => values.Take(2).All(CouldBeDegrees)) is { } point)
        {
            throw Refuse(
                string.Join(',', point),
                $"looks like degrees, but {source.Name} is projected. For a latitude and longitude give --from {source.Frame.Id}. "
                + $"Otherwise add --columns {string.Join(',', titles.Take(point.Length))}.");
        }

        static bool CouldBeDegrees(string value) => NumberIn(value) is >= -MaxDegrees and <= MaxDegrees;
    }

    /// <summary>Where the other order is a place too, only the person who typed the point can tell which was meant.</summary>
    private static void SayPlace(Invocation run, string[] point)
    {
        const double MaxLatitude = 90;
        if (NumberIn(point[0]) is { } latitude && NumberIn(point[1]) is { } longitude
            && Math.Max(Math.Abs(latitude), Math.Abs(longitude)) <= MaxLatitude)
        {
            var territory = CountryMap.BuiltIn.At(latitude, longitude);
            var place = territory == Territory.HighSeas ? $"on {territory}" : $"in or off {territory}";
            run.Say($"{Option.Name} is read as latitude, then longitude: {place}.");
        }
    }

    private static double? NumberIn(string value) =>
        double.TryParse(value.Replace(',', '.'), NumberStyles.Float, null, out var number) ? number : null;

    private static string Quoted(string value) =>
        $"\"{ScreenText.Printable(value).Replace("\"", "\"\"", StringComparison.Ordinal)}\"";

    private static RefusalException Refuse(string text, string fault) =>
        Reason.InvalidRequest.Because($"{Option.Name} {UserText.Quote(text)} {fault}");

    [GeneratedRegex(@"\d,\d")]
    private static partial Regex CommaBetweenDigits();
}
