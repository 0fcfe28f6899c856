namespace GrpcFrames.Formats.Tables;

/// <summary>A unit that a header, a row under it or a cell names.</summary>
/// <param name="Scale">Its size in the quantity's own unit. Negative for degrees south or west.</param>
internal sealed record ColumnUnit(double Scale)
{
    /// <summary>The word names a family of units, as "ft" does the international, US survey and Clarke's feet.</summary>
    public bool IsGeneric { get; init; }

    /// <summary>Of an angle that no header explains, and whose cell is written as NMEA writes it.</summary>
    public static ColumnUnit SeenAsNmea { get; } = new(1) { Form = AngleForm.DegreesMinutes };

    /// <summary>How a bare number gives an angle.</summary>
    public AngleForm Form { get; init; }

    /// <summary>The header says south or west, and nothing of the angle's unit.</summary>
    public bool IsDirectionOnly { get; init; }

    /// <summary>Of a date that is a count of days: when the count begins.</summary>
    public DateTime? DayZero { get; init; }
}

/// <summary>Reads the names of units.</summary>
internal static class ColumnUnits
{
    // Both feet are exact by definition.
    public const double InternationalFootMetres = 0.3048;
    private const double UsSurveyFootMetres = 1200 / 3937.0;

    private static readonly char[] Separators = [' ', '_', '/', '(', ')', '[', ']', ',', ';', '.', '-'];

    // The point of DD.MMSS is all that tells it from DDMMSS.
    private static readonly char[] AngleSeparators = Array.FindAll(Separators, separator => separator != '.');

    private static readonly string[] ClockUnits =
    [
        "s", "sec", "secs", "second", "seconds", "秒", "ms", "msec", "millisecond", "milliseconds", "us", "µs", "μs", "ns",
        "min", "mins", "minute", "minutes", "h", "hr", "hrs", "hour", "hours", "d", "day", "days", "week", "weeks",
        "sod", "sow", "tow", "doy", "hh", "hhmm", "hhmmss", "elapsed",
    ];

    private static readonly string[] RemarksThatAreNoUnit =
        ["ell", "ortho", "geo", "msl", "sea", "ecef", "utm", "grid", "east", "north", "up", "local", "sigma"];

    private static readonly string[] KindsOfFoot = ["us", "u.s.", "survey", "int", "int.", "intl", "international"];

    /// <summary>Null if the text is no unit of that quantity.</summary>
    public static ColumnUnit? Find(string text, Quantity quantity)
    {
        var words = WordsOf(text);
        return quantity switch
        {
            Quantity.Length => OfLength(words),
            Quantity.Speed => OfSpeed(words),
            Quantity.Latitude or Quantity.Longitude => OfAngle(text, quantity),
            Quantity.Year when words is ["yr" or "year" or "years" or "a" or "utc" or "年"] => new(1),
            Quantity.Year when words is ["excel"] or ["serial"] => new(1) { DayZero = DayCounts.SpreadsheetDayZero },
            Quantity.Year when words is ["mjd"] => new(1) { DayZero = DayCounts.ModifiedJulianDayZero },
            _ => null,
        };
    }

    /// <summary>As <see cref="Find"/>, where the unit may stand among other words: "(NAD83, ft)", "(positive west)".</summary>
    public static ColumnUnit? FindInRemark(string remark, Quantity quantity)
    {
        if (Find(remark, quantity) is { } unit)
        {
            return unit;
        }

        var words = remark.Split([' ', '_', '(', ')', '[', ']', ',', ';', '+'], StringSplitOptions.RemoveEmptyEntries);
        if (quantity is Quantity.Latitude or Quantity.Longitude)
        {
            return Find(string.Join(' ', words.Where(word => IsUnit(word) || !IsAsideOnAngle(word))), quantity);
        }

        // "(0.1 mm)" is a multiple of a unit, and a remark that may be an unknown unit is refused.
        var isMultiple = words is [var first, _] && !first.Any(char.IsLetter);
        if (quantity is not (Quantity.Length or Quantity.Speed) || isMultiple || MayBeUnit(remark))
        {
            return null;
        }

        return Find(string.Join(' ', words.Where(word => IsUnit(word) || KindsOfFoot.Contains(word.ToLowerInvariant()))), quantity);

        bool IsUnit(string word) => Find(word, quantity) is not null;
    }

    /// <summary>A datum's name, or a word that only confirms a direction.</summary>
    private static bool IsAsideOnAngle(string word) =>
        word.Any(char.IsDigit)
        || word.ToLowerInvariant() is "positive" or "pos" or "ve" or "wgs" or "nad" or "gda" or "etrs" or "itrf";

    /// <summary>Whether a time counts seconds, hours or days. The layout of a date, such as "d/m/yyyy h:mm", does not.</summary>
    public static bool IsClockUnit(string remark)
    {
        var words = WordsOf(remark);
        var namesYears = Array.Exists(words, word => word.StartsWith('y'));
        return !namesYears && Array.Exists(words, word => ClockUnits.Contains(word));
    }

    /// <summary>False for a remark that is plainly something else: "(WGS84)", "(MSL)", "(ellipsoidal)".</summary>
    public static bool MayBeUnit(string remark)
    {
        if (!remark.Any(char.IsAsciiLetterLower) || remark.Any(char.IsDigit) || HeightTitles.NamesVerticalDatum(remark))
        {
            return false;
        }

        return !Array.Exists(RemarksThatAreNoUnit, word => remark.Contains(word, StringComparison.OrdinalIgnoreCase));
    }

    private static string[] WordsOf(string text) => WordsOf(text, Separators);

    private static string[] WordsOf(string text, char[] separators)
    {
        var spelled = TextEncodings.Plain(text).ToLowerInvariant().Replace("°", " deg ", StringComparison.Ordinal);
        var words = spelled.Split(separators, StringSplitOptions.RemoveEmptyEntries);
        return Array.FindAll(words, word => word is not ("in" or "per" or "decimal"));
    }

    private static ColumnUnit? OfLength(string[] words) => words switch
    {
        [var unit, "above" or "msl" or "amsl" or "ellipsoidal", ..] => Length(unit),
        _ => Length(string.Concat(words.Select(word => word is "feet" or "foot" ? "ft" : word))),
    };

    private static ColumnUnit? OfSpeed(string[] words) => words switch
    {
        [var joined] when joined.EndsWith("yr", StringComparison.Ordinal) => Length(joined[..^2]),
        [var length] => Length(length),
        [var length, "yr" or "year" or "y" or "a" or "年", ..] => Length(length),
        _ => null,
    };

    /// <summary>A unit, a direction, or the two in either order.</summary>
    private static ColumnUnit? OfAngle(string text, Quantity quantity)
    {
        var words = WordsOf(text, AngleSeparators);
        return WithDirection(words, quantity) ?? Angle(words);
    }

    private static ColumnUnit? WithDirection(string[] words, Quantity quantity)
    {
        string[] backwards = quantity == Quantity.Latitude ? ["s", "south"] : ["w", "west"];
        string[] forwards = ["n", "north", "e", "east"];
        var directions = Array.FindAll(words, word => backwards.Concat(forwards).Contains(word.Trim('.')));
        if (directions is not [var direction])
        {
            return null;
        }

        var rest = Array.FindAll(words, word => word != direction);
        if (forwards.Contains(direction.Trim('.')))
        {
            return Angle(rest);
        }

        if (rest.Length == 0)
        {
            return new(-1) { IsDirectionOnly = true };
        }

        return Angle(rest) is { } unit ? unit with { Scale = -unit.Scale } : null;
    }

    private static ColumnUnit? Length(string name) => name switch
    {
        "m" or "metre" or "metres" or "meter" or "meters" or "メートル" => new(1) { IsGeneric = true },
        "mm" or "millimetres" or "millimeters" => new(0.001),
        "cm" or "centimetres" or "centimeters" => new(0.01),
        "km" or "kilometres" or "kilometers" => new(1000),
        "ft" or "foot" or "feet" => new(InternationalFootMetres) { IsGeneric = true },
        "ift" or "intft" or "intlft" or "internationalft" or "ftintl" => new(InternationalFootMetres),
        "usft" or "ftus" or "sft" or "surveyft" or "ussurveyft" or "ftussurvey" => new(UsSurveyFootMetres),
        "usfeet" or "surveyfeet" or "ussurveyfeet" or "ussurveyfoot" => new(UsSurveyFootMetres),
        _ => null,
    };

    private static ColumnUnit? Angle(string[] words)
    {
        var name = string.Concat(words);
        return PackedAngles.FormNamed(name.Trim('.')) is { } form
            ? new(1) { Form = form }
            : Angle(name.Replace(".", "", StringComparison.Ordinal));
    }

    private static ColumnUnit? Angle(string name) => name switch
    {
        "deg" or "degree" or "degrees" or "dd" or "度" => new(1),
        "rad" or "radian" or "radians" => new(180 / Math.PI),
        "gon" or "grads" => new(360 / 400.0),
        "arcsec" or "秒" => new(1 / 3600.0),
        "hp" => new(1) { Form = AngleForm.DegreesPointMinutesSeconds },
        "dms" or "ddmmss" or "dddmmss" or "度分秒" => new(1) { Form = AngleForm.DegreesMinutesSeconds },
        _ => null,
    };
}
