namespace GrpcFrames.Formats.Tables;

/// <summary>The units that a header, a row under it or a cell may name.</summary>
internal static class ColumnUnits
{
    /// <summary>Stands for the unit of a column of degrees, minutes and seconds, whose bare numbers are not decimal degrees.</summary>
    public const double Sexagesimal = 0;

    /// <summary>The unit in the quantity's own, or null if the text is no unit of that quantity.</summary>
    public static double? ScaleOf(string text, Quantity quantity)
    {
        var words = TextEncodings.Plain(text).ToLowerInvariant().Replace("°", " deg ", StringComparison.Ordinal)
            .Split([' ', '_', '/', '(', ')', '[', ']', ',', '.', '-'], StringSplitOptions.RemoveEmptyEntries)
            .Where(word => word is not ("in" or "per" or "decimal")).ToArray();
        return (quantity, words) switch
        {
            (Quantity.Length, _) => Metres(string.Concat(words)) ?? (words is [var unit, "above" or "msl" or "amsl" or "ellipsoidal", ..] ? Metres(unit) : null),
            (Quantity.Speed, [var length]) => Metres(length) ?? (length.EndsWith("yr", StringComparison.Ordinal) ? Metres(length[..^2]) : null),
            (Quantity.Speed, [var length, "yr" or "year" or "y" or "a" or "年", ..]) => Metres(length),
            (Quantity.Latitude, [.. var angle, "s" or "south"]) when angle is [] or ["deg" or "degrees"] => -1,
            (Quantity.Longitude, [.. var angle, "w" or "west"]) when angle is [] or ["deg" or "degrees"] => -1,
            (Quantity.Latitude or Quantity.Longitude, [_, ..]) => Degrees(string.Concat(words is [_, .., "n" or "north" or "e" or "east"] ? words[..^1] : words)),
            (Quantity.Year, ["yr" or "year" or "years" or "a" or "utc" or "年"]) => 1,
            _ => null,
        };
    }

    /// <summary>False for a remark that is plainly something else: "(WGS84)", "(MSL)", "(ellipsoidal)".</summary>
    public static bool MayBeUnit(string remark) => remark.Any(char.IsAsciiLetterLower) && !remark.Any(char.IsDigit)
        && !Array.Exists(["ell", "ortho", "geo", "msl", "sea", "ecef", "utm", "grid", "east", "north", "up", "local", "sigma"], word => remark.Contains(word, StringComparison.OrdinalIgnoreCase));

    private static double? Metres(string unit) => unit switch
    {
        "m" or "metre" or "metres" or "meter" or "meters" or "メートル" => 1,
        "mm" or "millimetres" or "millimeters" => 0.001,
        "cm" or "centimetres" or "centimeters" => 0.01,
        "km" or "kilometres" or "kilometers" => 1000,
        "ft" or "ift" or "intft" or "foot" or "feet" => 0.3048,
        "usft" or "ftus" or "sft" or "usfeet" or "surveyfeet" or "ussurveyfeet" or "ussurveyfoot" => 1200 / 3937.0,
        _ => null,
    };

    private static double? Degrees(string unit) => unit switch
    {
        "deg" or "degree" or "degrees" or "dd" or "度" => 1,
        "rad" or "radian" or "radians" => 180 / Math.PI,
        "gon" or "grads" => 0.9,
        "arcsec" or "秒" => 1 / 3600.0,
        "dms" or "ddmmss" or "dddmmss" or "度分秒" => Sexagesimal,
        _ => null,
    };
}
