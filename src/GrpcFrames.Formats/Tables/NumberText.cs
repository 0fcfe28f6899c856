using System.Globalization;
using System.Runtime.CompilerServices;
using System.Text.RegularExpressions;

namespace GrpcFrames.Formats.Tables;

/// <summary>Reads numbers with either decimal mark, and with digits in groups.</summary>
internal static partial class NumberText
{
    // A point and 15 digits. Those and their power of ten are exact doubles, so one division rounds correctly.
    private const int MaxShortLength = 16;

    private static ReadOnlySpan<double> PowersOfTen =>
        [1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15];

    public static double PowerOfTen(int exponent) => PowersOfTen[exponent];

    /// <summary>A number as programs write it, with a decimal point.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static bool TryReadPlain(ReadOnlySpan<byte> text, out double value)
    {
        var isNegative = text is [(byte)'-', ..];
        var unsigned = isNegative ? text[1..] : text;
        if (unsigned.Length > MaxShortLength || unsigned is [] or [(byte)'.'])
        {
            return double.TryParse(text, NumberStyles.Float, null, out value);
        }

        var digits = 0L;
        var rest = AfterDigits(unsigned, ref digits);
        var decimals = 0;
        if (rest is [(byte)'.', .. var fraction])
        {
            decimals = fraction.Length;
            if (DigitBlocks.TryRead(fraction, out var block))
            {
                digits = (digits * DigitBlocks.Limit) + block;
                fraction = fraction[DigitBlocks.Length..];
            }

            rest = AfterDigits(fraction, ref digits);
        }

        if (!rest.IsEmpty)
        {
            return double.TryParse(text, NumberStyles.Float, null, out value);
        }

        var size = digits / PowersOfTen[decimals];
        value = isNegative ? -size : size;
        return true;
    }

    /// <summary>The decimal mark that this text can only have. Null if it shows none, or could have either, as 1,234 could.</summary>
    public static char? MarkShownBy(string text)
    {
        var readsWithPoint = TryRead(text, '.', out _);
        var readsWithComma = TryRead(text, ',', out _);
        if (readsWithPoint == readsWithComma)
        {
            return null;
        }

        return readsWithPoint ? '.' : ',';
    }

    /// <summary>Whether the text is a finite number with either decimal mark.</summary>
    public static bool IsNumber(string text) =>
        (TryRead(text, '.', out var value) || TryRead(text, ',', out value)) && double.IsFinite(value);

    /// <summary>The length of a number from its decimal point on.</summary>
    public static int Decimals(string number)
    {
        var point = number.IndexOf('.', StringComparison.Ordinal);
        return point < 0 ? 0 : number.Length - point;
    }

    /// <param name="mark">The decimal mark. The other of point and comma may group thousands, as may spaces and apostrophes.</param>
    public static bool TryRead(string text, char mark, out double value)
    {
        var grouped = Grouped().Match(text);
        var separator = grouped.Groups["by"].Value;
        if (grouped.Success && separator[0] != mark)
        {
            text = grouped.Groups["whole"].Value.Replace(separator, "", StringComparison.Ordinal) + grouped.Groups["rest"].Value;
        }

        value = double.NaN;
        var otherMark = mark == '.' ? ',' : '.';
        return !text.Contains(otherMark) && double.TryParse(text.Replace(',', '.'), NumberStyles.Float, null, out value);
    }

    /// <summary>Appends the digits with which the text begins to a number.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ReadOnlySpan<byte> AfterDigits(ReadOnlySpan<byte> text, scoped ref long number)
    {
        var count = 0;
        while (count < text.Length && char.IsAsciiDigit((char)text[count]))
        {
            number = (number * 10) + (text[count] - '0');
            count++;
        }

        return text[count..];
    }

    [GeneratedRegex(@"^(?<whole>[-+]?[1-9][0-9]{0,2}(?<by>[,. '’])[0-9]{3}(\k<by>[0-9]{3})*)(?<rest>[.,][0-9]*)?$")]
    private static partial Regex Grouped();
}
