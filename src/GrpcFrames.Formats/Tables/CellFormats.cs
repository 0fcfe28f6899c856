using System.Text.RegularExpressions;

namespace GrpcFrames.Formats.Tables;

/// <summary>A workbook's number formats can show a unit or a hemisphere that the cell's value lacks: 0.00" ft", 0.0000"°W".</summary>
internal sealed partial class CellFormats
{
    // Excel takes no longer one, and the patterns below may cost the square of a format's length.
    private const int MaxFormatLength = 255;

    private readonly Dictionary<(string Format, bool IsNegative), string> _meanings = [];

    /// <summary>The number with all its digits, and any unit, south or west that its format shows.</summary>
    public string TextOf(double number, string? format)
    {
        if (format?.Length > MaxFormatLength)
        {
            throw new InvalidDataException("A number format is too long.");
        }

        var key = (Format: format ?? "", IsNegative: number < 0);
        if (!_meanings.TryGetValue(key, out var meaning))
        {
            _meanings[key] = meaning = MeaningOf(key.Format, key.IsNegative);
        }

        return meaning.Length == 0 ? $"{number}" : $"{number:0.#################} {meaning}";
    }

    private static string MeaningOf(string format, bool isNegative)
    {
        // A second section is for negative numbers, and shows them without their minus.
        var sections = format.Split(';');
        var replacesMinus = isNegative && sections.Length > 1;
        var match = WordsRoundDigits().Match(Decoration().Replace(sections[replacesMinus ? 1 : 0], ""));
        var words = match.Groups["before"].Value + match.Groups["after"].Value;
        var isHemisphere = words is "S" or "W" && !replacesMinus;
        var isUnit = match.Groups["after"].Length > 0
            && (ColumnUnits.Find(words, Quantity.Length) ?? ColumnUnits.Find(words, Quantity.Speed)) is not null;
        return isHemisphere || isUnit ? words : "";
    }

    // Colours and locales, padding, quoting, spaces, signs and degree signs.
    [GeneratedRegex(@"\[[^\]]*\]|[_*].|[""\\ °º()+-]")]
    private static partial Regex Decoration();

    // A comma after the last digit divides what is shown by 1,000, so its unit is not the value's, and it does not match.
    [GeneratedRegex(@"^(?<before>[SW]?)(General|[0#?,.]*[0#?]\.?)(?<after>[A-Za-z/]*)$")]
    private static partial Regex WordsRoundDigits();
}
