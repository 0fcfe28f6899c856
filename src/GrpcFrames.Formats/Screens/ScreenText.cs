using System.Globalization;
using System.Text;

namespace GrpcFrames.Formats.Screens;

/// <summary>Measures, shortens and wraps text by the columns that it takes on a terminal.</summary>
public static class ScreenText
{
    // Messages end with a command after these words, so that it can be copied.
    private const string BeforeCommand = "Run: ";

    /// <summary>The text with no character that a terminal would obey.</summary>
    public static string Printable(string text) =>
        text.Any(char.IsControl) ? string.Concat(text.Select(c => char.IsControl(c) ? ' ' : c)) : text;

    public static int WidthOf(string text) => Ascii.IsValid(text) ? text.Length : text.EnumerateRunes().Sum(WidthOf);

    /// <summary>The text, or its beginning and an ellipsis.</summary>
    public static string Shortened(string text, int width) =>
        WidthOf(text) <= width ? text : text[..LengthWithin(text, width - 1)].TrimEnd() + "…";

    /// <summary>The text after a label, in as many lines as it needs. Nothing is left out.</summary>
    /// <param name="width">Null for one line of any length.</param>
    /// <param name="indent">Of the later lines. By default they begin under the text of the first.</param>
    public static IEnumerable<string> Wrapped(string label, string text, int? width, int? indent = null)
    {
        var margin = new string(' ', indent ?? WidthOf(label));
        while (width is { } columns && text.Length > 0 && WidthOf(label) + WidthOf(text) > columns)
        {
            var end = BreakIn(text, LengthWithin(text, Math.Max(2, columns - WidthOf(label))));
            yield return label + text[..end].TrimEnd();
            label = margin;
            text = text[end..].TrimStart();
        }

        if (text.Length > 0 || label != margin || margin.Length == 0)
        {
            yield return label + text;
        }
    }

    /// <summary>Before a command, else at a space, else between the parts of a route, list or path, else anywhere.</summary>
    private static int BreakIn(string text, int fitting)
    {
        if (fitting == text.Length)
        {
            return fitting;
        }

        var beforeCommand = text.AsSpan(0, fitting).IndexOf(BeforeCommand);
        if (beforeCommand >= 0)
        {
            return beforeCommand + BeforeCommand.Length;
        }

        var space = text.LastIndexOf(' ', fitting);
        if (space > 0)
        {
            return BeforeOpenPhrase(text[..space]) ?? space;
        }

        var afterPart = text.AsSpan(0, fitting).LastIndexOfAny('+', ',', '/') + 1;
        return afterPart > 0 ? afterPart : fitting;
    }

    /// <summary>Where a bracket or a quoted command begins that the line does not close. Those are kept whole.</summary>
    private static int? BeforeOpenPhrase(string line)
    {
        foreach (var (opening, closing) in new[] { (" [", ']'), (" 'grpcframes", '\'') })
        {
            var start = line.LastIndexOf(opening, StringComparison.Ordinal);
            if (start > 0 && line.IndexOf(closing, start + opening.Length) < 0)
            {
                return start;
            }
        }

        return null;
    }

    /// <summary>The length of the longest beginning that fits.</summary>
    private static int LengthWithin(string text, int width)
    {
        var length = 0;
        foreach (var rune in text.EnumerateRunes())
        {
            width -= WidthOf(rune);
            if (width < 0)
            {
                break;
            }

            length += rune.Utf16SequenceLength;
        }

        return length;
    }

    /// <summary>Chinese, Japanese and Korean characters, full-width forms and emoji take two columns (Unicode's UAX 11).</summary>
    private static int WidthOf(Rune rune) => rune.Value switch
    {
        _ when Rune.GetUnicodeCategory(rune) is UnicodeCategory.NonSpacingMark or UnicodeCategory.Format => 0,
        (>= 0x1100 and <= 0x115f) or (>= 0x2e80 and <= 0xa4cf) or (>= 0xac00 and <= 0xd7a3) or (>= 0xf900 and <= 0xfaff) => 2,
        (>= 0xfe30 and <= 0xfe6f) or (>= 0xff01 and <= 0xff60) or (>= 0xffe0 and <= 0xffe6) => 2,
        (>= 0x1f300 and <= 0x1faff) or (>= 0x20000 and <= 0x3fffd) => 2,
        _ => 1,
    };
}
