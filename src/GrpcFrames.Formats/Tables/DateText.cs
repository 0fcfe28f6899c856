using System.Globalization;
using System.Text.RegularExpressions;
using GrpcFrames.Geodesy.Units;

namespace GrpcFrames.Formats.Tables;

/// <summary>Reads dates and times as people write them. A time with no zone is UTC.</summary>
public static partial class DateText
{
    private static readonly string[] Months = ["jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec"];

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
        (utc, problem) = (default, "is not a decimal year or a date, such as 2024.5 or 2024-07-01T12:00:00Z");
        text = TextEncodings.Plain(text);
        if ((Compact().Match(text) is { Success: true } compact ? compact : Spelled().Match(text)) is not { Success: true } match)
        {
            return false;
        }

        int Number(string group) => match.Groups[group].Success ? int.Parse(match.Groups[group].ValueSpan) : 0;
        var (year, month, day) = (Number("year"), Number("month"), Number("day"));
        if (match.Groups["name"].Success)
        {
            month = Array.IndexOf(Months, match.Groups["name"].Value.ToLowerInvariant()) + 1;
        }
        else if (match.Groups["first"].Success)
        {
            if ((OrderShownBy(match) ?? isDayFirst) is not { } dayFirst && Number("first") != Number("second"))
            {
                problem = "could be day then month, or month then day. Write dates as 2024-07-01";
                return false;
            }

            (day, month) = (OrderShownBy(match) ?? isDayFirst ?? true) ? (Number("first"), Number("second")) : (Number("second"), Number("first"));
        }

        // Two-digit years turn at 1980, when GPS time began.
        year += match.Groups["year"].Length > 2 ? 0 : year < 80 ? 2000 : 1900;
        var (hour, half) = (Number("hour"), match.Groups["half"].Value.ToLowerInvariant());
        var seconds = match.Groups["seconds"].Success ? double.Parse(match.Groups["seconds"].Value.Replace(',', '.')) : 0;
        if (year is < 2 or > 9998 || month is < 1 or > 12 || day < 1 || day > DateTime.DaysInMonth(year, month) || hour > (half.Length > 0 ? 12 : 24) || Number("minute") > 59 || seconds >= 61)
        {
            problem = "is not a date of the calendar";
            return false;
        }

        var zoneMinutes = match.Groups["japan"].Success ? 540 : (match.Groups["sign"].Value == "-" ? -1 : 1) * ((Number("zoneHours") * 60) + Number("zoneMinutes"));
        hour = half.Length == 0 ? hour : (hour % 12) + (half == "p" ? 12 : 0);
        utc = new DateTime(year, month, day, 0, 0, 0, DateTimeKind.Utc).AddMinutes((hour * 60) + Number("minute") - zoneMinutes).AddTicks((long)Math.Round(seconds * TimeSpan.TicksPerSecond));
        return true;
    }

    /// <summary>Whether the day comes first, if this date can be read only one way.</summary>
    internal static bool? OrderShownBy(string text) => Spelled().Match(TextEncodings.Plain(text)) is { Success: true } match && match.Groups["first"].Success ? OrderShownBy(match) : null;

    // Nobody who writes dates with points puts the month first.
    private static bool? OrderShownBy(Match match) =>
        match.Groups["by"].Value == "." || int.Parse(match.Groups["first"].ValueSpan) > 12 ? true : int.Parse(match.Groups["second"].ValueSpan) > 12 ? false : null;

    [GeneratedRegex(@"^(?<year>[12][0-9]{3})(?<month>[01][0-9])(?<day>[0-3][0-9])(T(?<hour>[0-9]{2})(?<minute>[0-9]{2})(?<seconds>[0-9]{2}(\.[0-9]+)?)?Z?)?$", RegexOptions.ExplicitCapture)]
    private static partial Regex Compact();

    [GeneratedRegex("""
        ^((mon|tue|wed|thu|fri|sat|sun)[a-z]*,?\s+)?
        ( (?<year>[0-9]{4}) [-/.年] (?<month>[0-9]{1,2}) [-/.月] (?<day>[0-9]{1,2}) 日?
        | (?<first>[0-9]{1,2}) (?<by>[-/.]) (?<second>[0-9]{1,2}) \k<by> (?<year>[0-9]{4}|(?<!-)[0-9]{2})
        | (?<day>[0-9]{1,2}) (st|nd|rd|th|\.)? [-\s/]? (?<name>[a-z]{3})[a-z]*\.? ,? [-\s/]? (?<year>[0-9]{4}|[0-9]{2})
        | (?<name>[a-z]{3})[a-z]*\.? \s+ (?<day>[0-9]{1,2}) (st|nd|rd|th)? ,? \s+ (?<year>[0-9]{4}) )
        ( (T|,?\s+|(?<=日)) (?<hour>[0-9]{1,2}) [:時] (?<minute>[0-9]{2}) 分? (:? (?<seconds>[0-9]{2}([.,][0-9]+)?) 秒?)? \s* ((?<half>[ap])\.?m\.?)? )?
        \s* (Z|UTC|GMT|(?<japan>JST))? (?(hour)((?<sign>[-+]) (?<zoneHours>[01]?[0-9]) (:?(?<zoneMinutes>[0-5][0-9]))?)?)$
        """, RegexOptions.IgnorePatternWhitespace | RegexOptions.ExplicitCapture | RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex Spelled();
}
