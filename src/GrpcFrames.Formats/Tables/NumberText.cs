using System.Globalization;
using System.Runtime.CompilerServices;
using System.Text.RegularExpressions;

namespace GrpcFrames.Formats.Tables;

/// <summary>Reads numbers with either decimal mark, and with digits in groups.</summary>
internal static partial class NumberText
{
    private static ReadOnlySpan<double> PowersOfTen => [1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15];

    public static double PowerOfTen(int exponent) => PowersOfTen[exponent];

    /// <summary>A number as programs write it, with a decimal point.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static bool TryReadPlain(ReadOnlySpan<byte> text, out double value)
    {
        // Up to 15 digits and their power of ten are exact, so one division rounds correctly.
        var first = text is [(byte)'-', ..] ? 1 : 0;
        var (digits, point, i) = (0L, -1, first);
        for (; i < text.Length && text.Length - first <= 16; i++)
        {
            if ((uint)(text[i] - '0') <= 9)
            {
                digits = (digits * 10) + (text[i] - '0');
            }
            else if (text[i] == '.' && point < 0)
            {
                point = i;
            }
            else
            {
                break;
            }
        }

        if (i < text.Length || text.Length - first <= (point < 0 ? 0 : 1))
        {
            return double.TryParse(text, NumberStyles.Float, null, out value);
        }

        value = (first == 0 ? 1 : -1) * (digits / PowersOfTen[point < 0 ? 0 : text.Length - 1 - point]);
        return true;
    }

    /// <summary>The decimal mark that this text can only have, or null if it shows none or could have either, as 1,234 could.</summary>
    public static char? MarkShownBy(string text) => !text.AsSpan().ContainsAny('.', ',') ? null : (TryRead(text, '.', out _), TryRead(text, ',', out _)) switch
    {
        (true, false) => '.',
        (false, true) => ',',
        _ => null,
    };

    /// <param name="mark">The decimal mark. The other of point and comma may group thousands, as may spaces and apostrophes.</param>
    public static bool TryRead(string text, char mark, out double value)
    {
        if (Grouped().Match(text) is { Success: true } match && match.Groups["by"].Value[0] is var by && by != mark)
        {
            text = match.Groups["whole"].Value.Replace(by.ToString(), "", StringComparison.Ordinal) + match.Groups["rest"].Value;
        }

        value = double.NaN;
        return !text.Contains(mark == '.' ? ',' : '.') && double.TryParse(text.Replace(',', '.'), NumberStyles.Float, null, out value);
    }

    [GeneratedRegex(@"^(?<whole>[-+]?[1-9][0-9]{0,2}(?<by>[,. '’])[0-9]{3}(\k<by>[0-9]{3})*)(?<rest>[.,][0-9]*)?$")]
    private static partial Regex Grouped();
}
