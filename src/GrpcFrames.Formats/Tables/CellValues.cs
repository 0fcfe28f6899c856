using System.Globalization;
using System.Runtime.CompilerServices;
using System.Text;
using GrpcFrames.Geodesy.Refusals;
using GrpcFrames.Geodesy.Units;

namespace GrpcFrames.Formats.Tables;

/// <summary>
/// Reads cells as numbers, and finds their units without converting them. Where a cell could mean two things, as 1,234
/// and 01/02/2024 can, the file's first rows decide, or nothing does.
/// </summary>
/// <param name="hasTypedNumbers">The numbers come from a workbook, so that a point in one is always decimal.</param>
internal sealed class CellValues(RowEvidence firstRows, bool hasTypedNumbers)
{
    // A larger number among epochs is a date, such as 20240702.
    private const double YearLimit = 10_000;

    /// <param name="number">Null if the cell says that there is none, as "NA" does.</param>
    /// <param name="unit">The cell's own, or else the column's. Null if neither names one.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool TryRead(ReadOnlySpan<byte> cell, TableColumn column, out double? number, out ColumnUnit? unit, out string problem)
    {
        unit = column.Unit;
        if (NumberText.TryReadPlain(cell, out var plain) && MeansWhatItSays(cell, plain, column))
        {
            number = plain;
            problem = "";
            return true;
        }

        return TryReadSpelled(cell, column, out number, ref unit, out problem);
    }

    private static bool SaysAbsent(string text) => text.ToUpperInvariant() is "" or "-" or "NA" or "N/A" or "#N/A" or "NULL" or "NONE";

    private static bool TryReadDecimal(string text, out double number) =>
        double.TryParse(text.Replace(',', '.'), NumberStyles.Float, null, out number);

    /// <summary>Reads "0.62 S" and "S 0.62", whose number is in the column's unit like a bare one.</summary>
    private static bool TryReadWithHemisphere(string text, Axis axis, out double number)
    {
        var isLetterFirst = char.IsLetter(text[0]);
        var sign = AngleText.SignOf(isLetterFirst ? text[0] : text[^1], axis);
        if (!TryReadDecimal(isLetterFirst ? text[1..] : text[..^1], out number) || double.IsNegative(number) || sign is null)
        {
            return false;
        }

        number *= sign.Value;
        return true;
    }

    // Each of the Read methods returns what is wrong with the text, or null.
    private static string? ReadAngle(string text, Axis axis, ref ColumnUnit? unit, out double number)
    {
        if (unit is null && PackedAngles.LooksLikeNmea(text, axis))
        {
            unit = ColumnUnit.SeenAsNmea;
        }

        // Under "lon (W)", a hemisphere in the cell either repeats the header or contradicts it.
        var countsBackwards = unit is { Scale: < 0 };
        var form = unit?.Form ?? AngleForm.Plain;
        var isInOtherUnit = !countsBackwards && (form != AngleForm.Plain || unit is { Scale: not 1 });
        if (TryReadDecimal(text, out number) || (isInOtherUnit && TryReadWithHemisphere(text, axis, out number)))
        {
            if (countsBackwards && number < 0)
            {
                var side = axis == Axis.Latitude ? "south" : "west";
                return $"is negative under a header that says {side}, and could mean either side. "
                    + $"If the minus means {side}, take the direction out of the header";
            }

            var isRead = form == AngleForm.Plain || PackedAngles.TryUnpack(number, form, out number);
            return isRead ? null : $"is not {PackedAngles.Describe(form)}, as the column is said to be";
        }

        // A degree sign after 35.2704 may be decoration, or may mean decimal degrees.
        var isInDoubt = form == AngleForm.DegreesPointMinutesSeconds && PackedAngles.IsOneNumber(text);
        if (!countsBackwards && !isInDoubt && AngleText.TryRead(text, axis, out number))
        {
            unit = null;
            return null;
        }

        return axis == Axis.Latitude
            ? "is not a latitude such as 35.6 or 35°36'00\"N"
            : "is not a longitude such as 139.7 or 139°42'00\"E";
    }

    private static string? ReadDayCount(double days, DateTime dayZero, out double year)
    {
        var utc = DayCounts.ToUtc(days, dayZero);
        year = utc is null ? double.NaN : Epoch.DecimalYear(utc.Value);
        return utc is null ? "is not a count of days, as the header says it is" : null;
    }

    /// <summary>Whether a cell that reads as a plain number is that number.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool MeansWhatItSays(ReadOnlySpan<byte> cell, double number, TableColumn column)
    {
        if (column.Kind!.Quantity == Quantity.Year)
        {
            return number < YearLimit && column.Unit?.DayZero is null;
        }

        // Only a file that has commas in its numbers can be using points to group them, and never in an angle.
        var mayBeGrouped = cell is [.., (byte)'.', _, _, _] && !column.Kind.IsAngle && firstRows.HasCommas;
        var needsCloserLook = column.Unit is { } unit && (unit.Form != AngleForm.Plain || (unit.Scale < 0 && number < 0));
        return !mayBeGrouped && !needsCloserLook;
    }

    private bool TryReadSpelled(ReadOnlySpan<byte> cell, TableColumn column, out double? number, ref ColumnUnit? unit, out string problem)
    {
        var kind = column.Kind!;
        number = null;
        problem = "";

        // Spreadsheets mark text with a leading apostrophe.
        var written = TextEncodings.Plain(Encoding.UTF8.GetString(cell));
        var text = written.StartsWith('\'') ? written[1..] : written;
        if (SaysAbsent(text))
        {
            return true;
        }

        double read;
        var fault = kind.Quantity switch
        {
            Quantity.Year => ReadYear(text, column, out read),
            Quantity.Latitude => ReadAngle(text, Axis.Latitude, ref unit, out read),
            Quantity.Longitude => ReadAngle(text, Axis.Longitude, ref unit, out read),
            _ => ReadNumber(text, kind.Quantity, ref unit, out read),
        };
        if (fault is not null)
        {
            problem = $"{kind.Key} {UserText.Quote(written)} {fault}.";
            return false;
        }

        number = read;
        return true;
    }

    private string? ReadYear(string text, TableColumn column, out double year)
    {
        if (column.Unit?.DayZero is { } dayZero && TryReadDecimal(text, out var days))
        {
            return ReadDayCount(days, dayZero, out year);
        }

        if (DayCounts.MayBeSerial(text, column, out days))
        {
            year = double.NaN;
            return DayCounts.MayBeRunTogether(days) && !firstRows.HasSerialDates
                ? "could be a spreadsheet's count of days, or a day, month and year run together. "
                    + "Head the column date (excel), or write dates as 2024-07-01"
                : ReadDayCount(days, DayCounts.SpreadsheetDayZero, out year);
        }

        if (TryReadDate(text, out var utc, out var problem))
        {
            year = Epoch.DecimalYear(utc);
            return null;
        }

        var isYear = (NumberText.TryRead(text, '.', out year) && year < YearLimit)
            || (NumberText.TryRead(text, ',', out year) && year < YearLimit);
        return isYear ? null : problem;
    }

    /// <summary>Other rows are asked only about a date whose reading depends on the order of day and month.</summary>
    private bool TryReadDate(string text, out DateTime utc, out string problem)
    {
        if (DateText.TryRead(text, isDayFirst: null, out utc, out problem))
        {
            return true;
        }

        var isInDoubt = DateText.TryRead(text, isDayFirst: true, out _, out var problemIfDayFirst) || problemIfDayFirst != problem;
        return isInDoubt && DateText.TryRead(text, firstRows.IsDayFirst, out utc, out problem);
    }

    private string? ReadNumber(string text, Quantity quantity, ref ColumnUnit? unit, out double number)
    {
        var afterDigits = text.AsSpan().LastIndexOfAnyInRange('0', '9') + 1;
        if (afterDigits > 0 && ColumnUnits.Find(text[afterDigits..], quantity) is { } ownUnit)
        {
            text = text[..afterDigits];
            unit = ownUnit;
        }

        var readsWithPoint = NumberText.TryRead(text, '.', out var withPoint);
        var readsWithComma = NumberText.TryRead(text, ',', out var withComma);
        number = readsWithPoint ? withPoint : withComma;
        if (!readsWithPoint && !readsWithComma)
        {
            return "is not a number";
        }

        if (!readsWithPoint && firstRows.IsPointTrusted)
        {
            return "has a decimal comma, but the rows before it were read with decimal points. Check those, and use one decimal mark";
        }

        var isAmbiguous = readsWithPoint && readsWithComma && !withPoint.Equals(withComma);
        if (!isAmbiguous || (hasTypedNumbers && !text.Contains(',')))
        {
            return null;
        }

        if (firstRows.DecimalMark is not { } mark)
        {
            return $"could be {withPoint} or {withComma}, and the file does not show which. "
                + "Use one decimal mark, and no mark between thousands";
        }

        number = mark == ',' ? withComma : withPoint;
        return null;
    }
}
