using System.Globalization;
using System.Text.RegularExpressions;
using GrpcFrames.Geodesy.Units;

namespace GrpcFrames.Formats.Tables;

/// <summary>Reads dates and times as people write them. A time with no zone is UTC.</summary>
public static partial class DateText
{
    // When GPS time began.
    private const int FirstTwoDigitYear = 1980;
    private const int JapanOffsetHours = 9;

    private static readonly string[] Months =
        ["jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec"];

    /// <summary>A decimal year, or a date as one.</summary>
    /// <param name="problem">What follows the quoted text in a message.</param>
    public static bool TryReadYear(string text, out double year, out string problem)
    {
        if (!Compact().IsMatch(text) && double.TryParse(text.Replace(',', '.'), NumberStyles.Float, null, out year))
        {
            problem = "";
            return true;
        }

        var isDate = TryRead(text, null, out var utc, out problem);
        year = isDate ? Epoch.DecimalYear(utc) : double.NaN;
        return isDate;
    }

    /// <param name="isDayFirst">How to read 01/02/2024, if other dates in the file have shown it.</param>
    public static bool TryRead(string text, bool? isDayFirst, out DateTime utc, out string problem)
    {
        utc = default;
        text = TextEncodings.Plain(text);
        var match = Compact().IsMatch(text) ? Compact().Match(text) : Spelled().Match(text);
        if (!match.Success)
        {
            problem = "is not a decimal year or a date, such as 2024.5 or 2024-07-01T12:00:00Z";
            return false;
        }

        if (MonthAndDay(match, isDayFirst) is not var (month, day))
        {
            problem = "could be day then month, or month then day. Write dates as 2024-07-01";
            return false;
        }

        var year = FullYear(match);
        if (!IsInCalendar(year, month, day) || TimeOfDay(match) is not { } time)
        {
            problem = "is not a date of the calendar";
            return false;
        }

        utc = new DateTime(year, month, day, 0, 0, 0, DateTimeKind.Utc) + time - ZoneOffset(match);
        problem = "";
        return true;
    }

    /// <summary>Whether the day comes first, if this date can be read only one way.</summary>
    internal static bool? OrderShownBy(string text)
    {
        var match = Spelled().Match(TextEncodings.Plain(text));
        return match.Groups["first"].Success ? OrderShownBy(match) : null;
    }

    private static bool? OrderShownBy(Match date)
    {
        // Nobody who writes dates with points puts the month first.
        if (date.Groups["by"].Value == "." || Number(date, "first") > 12)
        {
            return true;
        }

        return Number(date, "second") > 12 ? false : null;
    }

    private static int Number(Match date, string group) => date.Groups[group].Success ? int.Parse(date.Groups[group].ValueSpan) : 0;

    /// <summary>Null if either number could be the month.</summary>
    private static (int Month, int Day)? MonthAndDay(Match date, bool? isDayFirst)
    {
        if (date.Groups["name"].Success)
        {
            return (Array.IndexOf(Months, date.Groups["name"].Value.ToLowerInvariant()) + 1, Number(date, "day"));
        }

        if (!date.Groups["first"].Success)
        {
            return (Number(date, "month"), Number(date, "day"));
        }

        var first = Number(date, "first");
        var second = Number(date, "second");
        return (OrderShownBy(date) ?? isDayFirst) switch
        {
            true => (second, first),
            false => (first, second),
            null when first == second => (first, second),
            null => null,
        };
    }

    private static int FullYear(Match date)
    {
        var year = Number(date, "year");
        if (date.Groups["year"].Length > 2)
        {
            return year;
        }

        return 1900 + year >= FirstTwoDigitYear ? 1900 + year : 2000 + year;
    }

    /// <summary>The calendar's first and last years are left out, so that a zone cannot carry a time beyond it.</summary>
    private static bool IsInCalendar(int year, int month, int day) =>
        year is > 1 and < 9999 && month is >= 1 and <= 12 && day >= 1 && day <= DateTime.DaysInMonth(year, month);

    /// <summary>Null if no clock shows it. 24:00 and a leap second are allowed.</summary>
    private static TimeSpan? TimeOfDay(Match date)
    {
        var hour = Number(date, "hour");
        var minute = Number(date, "minute");
        var seconds = date.Groups["seconds"].Success ? double.Parse(date.Groups["seconds"].Value.Replace(',', '.')) : 0;
        var halfOfDay = date.Groups["half"];
        var maxHour = halfOfDay.Success ? 12 : 24;
        if (hour > maxHour || minute > 59 || seconds >= 61)
        {
            return null;
        }

        if (halfOfDay.Success)
        {
            hour = (hour % 12) + (halfOfDay.Value is "p" or "P" ? 12 : 0);
        }

        return new TimeSpan(hour, minute, 0) + TimeSpan.FromTicks((long)Math.Round(seconds * TimeSpan.TicksPerSecond));
    }

    private static TimeSpan ZoneOffset(Match date)
    {
        if (date.Groups["japan"].Success)
        {
            return TimeSpan.FromHours(JapanOffsetHours);
        }

        var offset = new TimeSpan(Number(date, "zoneHours"), Number(date, "zoneMinutes"), 0);
        return date.Groups["sign"].Value == "-" ? -offset : offset;
    }

    [GeneratedRegex("""
        ^(?<year>[12][0-9]{3}) (?<month>[01][0-9]) (?<day>[0-3][0-9])
        ( T (?<hour>[0-9]{2}) (?<minute>[0-9]{2}) (?<seconds>[0-9]{2}(\.[0-9]+)?)? Z? )?$
        """, RegexOptions.IgnorePatternWhitespace | RegexOptions.ExplicitCapture)]
    private static partial Regex Compact();

    // (?>) gives no spaces back, as in AngleText.
    [GeneratedRegex("""
        ^((mon|tue|wed|thu|fri|sat|sun)[a-z]*,?\s+)?
        ( (?<year>[0-9]{4}) [-/.年] (?<month>[0-9]{1,2}) [-/.月] (?<day>[0-9]{1,2}) 日?
        | (?<first>[0-9]{1,2}) (?<by>[-/.]) (?<second>[0-9]{1,2}) \k<by> (?<year>[0-9]{4}|(?<!-)[0-9]{2})
        | (?<day>[0-9]{1,2}) (st|nd|rd|th|\.)? [-\s/]? (?<name>[a-z]{3})[a-z]*\.? ,? [-\s/]? (?<year>[0-9]{4}|[0-9]{2})
        | (?<name>[a-z]{3})[a-z]*\.? \s+ (?<day>[0-9]{1,2}) (st|nd|rd|th)? ,? \s+ (?<year>[0-9]{4}) )
        ( (T|,?\s+|(?<=日)) (?<hour>[0-9]{1,2}) [:時] (?<minute>[0-9]{2}) 分?
          (:? (?<seconds>[0-9]{2}([.,][0-9]+)?) 秒?)? (?>\s*) ((?<half>[ap])\.?m\.?)? )?
        \s* (Z|UTC|GMT|(?<japan>JST))?
        (?(hour)((?<sign>[-+]) (?<zoneHours>[01]?[0-9]) (:?(?<zoneMinutes>[0-5][0-9]))?)?)$
        """, RegexOptions.IgnorePatternWhitespace | RegexOptions.ExplicitCapture | RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex Spelled();
}
