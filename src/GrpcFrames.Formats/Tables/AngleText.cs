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
        var hasFractionBeforeLastPart = parts[..^1].Any(part => !double.IsInteger(part));

        // 60 itself is allowed, since programs round 59.9999 up to it.
        var hasPartOverSixty = parts[1..].Any(part => part > 60);
        if (hasFractionBeforeLastPart || hasPartOverSixty || SignOf(match, axis) is not { } sign)
        {
            return false;
        }

        degrees = sign * parts.Reverse().Aggregate((finer, part) => part + (finer / 60));
        return true;
    }

    /// <summary>1 for north or east, -1 for south or west, and null for any other letter or one of the other axis.</summary>
    internal static int? SignOf(char hemisphere, Axis axis) => (axis, char.ToUpperInvariant(hemisphere)) switch
    {
        (Axis.Latitude, 'N' or '北') or (Axis.Longitude, 'E' or '東') => 1,
        (Axis.Latitude, 'S' or '南') or (Axis.Longitude, 'W' or '西') => -1,
        _ => null,
    };

    /// <summary>Null if the angle has two hemispheres, or one and a minus sign.</summary>
    private static int? SignOf(Match angle, Axis axis)
    {
        var hemispheres = angle.Groups["side"].Captures;
        var hasMinus = angle.Groups["sign"].Value == "-";
        return hemispheres.Count switch
        {
            0 => hasMinus ? -1 : 1,
            1 when !hasMinus => SignOf(hemispheres[0].Value[0], axis),
            _ => null,
        };
    }

    // A small s straight after the seconds is their unit only if the minutes had an m; otherwise it is south.
    // (?>) gives no spaces back: to share a gap with the spaces after it would take the square of its length.
    [GeneratedRegex("""
        ^(?<side>[NSEWnsew]|[北南]緯|[東西]経)?\s*(?<sign>[-+])?
        (?<part>[0-9]{1,3}(\.[0-9]+)?)
        ( (\s*(deg|[°º˚d度:-])\s*|\s+) (?<part>[0-9]{1,2}(\.[0-9]+)?)
          ( (\s*((?<letters>m)|['′’‘´分:-])\s*|\s+) (?<part>[0-9]{1,2}(\.[0-9]+)?) (?>\s*)(["″”“秒]|''|′′|’’|(?(letters)s|(?!)))?
          | (?>\s*)['′’‘´m分]? )
        | (?>\s*)(deg|[°º˚d度])? )
        \s*(?<side>[NSEWnsew])?$
        """, RegexOptions.IgnorePatternWhitespace | RegexOptions.ExplicitCapture)]
    private static partial Regex Sexagesimal();
}
