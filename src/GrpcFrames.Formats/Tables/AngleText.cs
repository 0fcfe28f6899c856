using System.Text.RegularExpressions;

namespace GrpcFrames.Formats.Tables;

public enum Axis
{
    Latitude,
    Longitude,
}

/// <summary>Reads angles in degrees, degrees and minutes, or degrees, minutes and seconds, with a sign or a hemisphere.</summary>
public static partial class AngleText
{
    /// <summary>A hemisphere of the other axis is not read, since the columns are then probably swapped.</summary>
    public static bool TryRead(string text, Axis axis, out double degrees)
    {
        degrees = double.NaN;
        var match = Sexagesimal().Match(TextEncodings.Plain(text).Replace(',', '.'));
        if (!match.Success)
        {
            return false;
        }

        var parts = match.Groups["part"].Captures.Select(part => double.Parse(part.ValueSpan)).ToArray();
        var (sides, isNegative) = (match.Groups["side"].Captures, match.Groups["sign"].Value == "-");
        var side = sides.Count == 0 ? -1 : (axis == Axis.Latitude ? "NSns北南" : "EWew東西").IndexOf(sides[0].Value[0], StringComparison.Ordinal);
        if (sides.Count > 1 || (sides.Count == 1 && (side < 0 || isNegative)) || parts[..^1].Any(part => !double.IsInteger(part)) || parts[1..].Any(part => part > 60))
        {
            return false;
        }

        degrees = (isNegative || side % 2 == 1 ? -1 : 1) * parts.Reverse().Aggregate((finer, part) => part + (finer / 60));
        return true;
    }

    /// <summary>Degrees, minutes and seconds written without a break, as the Japanese survey does: 360613.58925.</summary>
    internal static bool TryUnpack(double packed, out double degrees)
    {
        var size = Math.Abs(packed);
        var (minutes, seconds) = (Math.Floor(size / 100) % 100, size % 100);
        degrees = Math.CopySign(Math.Floor(size / 10_000) + ((minutes + (seconds / 60)) / 60), packed);
        return size >= 10_000 && minutes < 60 && seconds < 60;
    }

    // A small s straight after the seconds is their unit only if the minutes had an m; otherwise it is south.
    [GeneratedRegex("""
        ^(?<side>[NSEWnsew]|[北南]緯|[東西]経)?\s*(?<sign>[-+])?
        (?<part>[0-9]{1,3}(\.[0-9]+)?)
        ( (\s*(deg|[°º˚d度:-])\s*|\s+) (?<part>[0-9]{1,2}(\.[0-9]+)?)
          ( (\s*((?<letters>m)|['′’‘´分:-])\s*|\s+) (?<part>[0-9]{1,2}(\.[0-9]+)?) \s*(["″”“秒]|''|′′|’’|(?(letters)s|(?!)))?
          | \s*['′’‘´m分]? )
        | \s*(deg|[°º˚d度])? )
        \s*(?<side>[NSEWnsew])?$
        """, RegexOptions.IgnorePatternWhitespace | RegexOptions.ExplicitCapture)]
    private static partial Regex Sexagesimal();
}
