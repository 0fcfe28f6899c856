using System.Runtime.CompilerServices;
using System.Text;
using GrpcFrames.Geodesy.Refusals;
using GrpcFrames.Geodesy.Units;

namespace GrpcFrames.Formats.Tables;

/// <summary>Reads cells as numbers. Where one could mean two things, as 1,234 and 01/02/2024 can, the file's first rows decide, or nothing does.</summary>
/// <param name="sample">The cells of the first rows.</param>
internal sealed class CellValues(Func<IEnumerable<(TableColumn Column, string Text)>> sample)
{
    private const int MostCellsSampled = 5000;

    private readonly Lazy<char?> _mark = new(() => Agreed(sample().Take(MostCellsSampled).Where(cell => cell.Column.IsNumeric).Select(cell => MarkShownBy(cell.Column, cell.Text))));
    private readonly Lazy<bool?> _isDayFirst = new(() => Agreed(sample().Where(cell => cell.Column.Kind?.Quantity == Quantity.Year).Select(cell => DateText.OrderShownBy(cell.Text))));

    // Only a file that has commas in its numbers can be using points to group them.
    private readonly Lazy<bool> _hasCommas = new(() => sample().Take(MostCellsSampled).Any(cell => cell.Column.IsNumeric && cell.Text.Contains(',')));

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool TryRead(ReadOnlySpan<byte> cell, TableColumn column, out double value, out string problem)
    {
        var (quantity, scale) = (column.Kind!.Quantity, column.Scale ?? 1);
        problem = "";
        if (NumberText.TryReadPlain(cell, out value) && scale != ColumnUnits.Sexagesimal
            && (quantity == Quantity.Year ? value < 10_000 : !(cell is [.., (byte)'.', _, _, _] && _hasCommas.Value)))
        {
            value *= scale;
            return true;
        }

        return TryReadSpelled(cell, column.Kind, scale, out value, out problem);
    }

    private bool TryReadSpelled(ReadOnlySpan<byte> cell, ColumnKind kind, double scale, out double value, out string problem)
    {
        var text = TextEncodings.Plain(Encoding.UTF8.GetString(cell));
        var clause = Read(text.StartsWith('\'') ? text[1..] : text, kind.Quantity, scale, out value);
        problem = clause is null ? "" : $"{kind.Key} {UserText.Quote(text)} {clause}.";
        return clause is null;
    }

    private static T? Agreed<T>(IEnumerable<T?> votes)
        where T : struct => votes.Where(vote => vote.HasValue).Distinct().Take(2).ToArray() is [var only] ? only : null;

    // No angle reaches a thousand, so any mark in one is decimal.
    private static char? MarkShownBy(TableColumn column, string text) =>
        column.Kind!.Quantity is Quantity.Latitude or Quantity.Longitude && text.Contains('.') != text.Contains(',') ? text.Contains('.') ? '.' : ',' : NumberText.MarkShownBy(TextEncodings.Plain(text));

    /// <returns>What is wrong with the text, or null.</returns>
    private string? Read(string text, Quantity quantity, double scale, out double value)
    {
        value = double.NaN;
        if (text.ToUpperInvariant() is "" or "-" or "NA" or "N/A" or "#N/A" or "NULL" or "NONE")
        {
            return null;
        }

        return quantity switch
        {
            Quantity.Year => ReadYear(text, out value),
            Quantity.Latitude => ReadAngle(text, Axis.Latitude, scale, out value),
            Quantity.Longitude => ReadAngle(text, Axis.Longitude, scale, out value),
            _ => ReadNumber(text, quantity, scale, out value),
        };
    }

    private static string? ReadAngle(string text, Axis axis, double scale, out double degrees)
    {
        if (!double.TryParse(text.Replace(',', '.'), System.Globalization.NumberStyles.Float, null, out degrees))
        {
            return AngleText.TryRead(text, axis, out degrees) && scale >= 0 ? null
                : $"is not a {(axis == Axis.Latitude ? "latitude such as 35.6 or 35°36'00\"N" : "longitude such as 139.7 or 139°42'00\"E")}";
        }

        if (scale == ColumnUnits.Sexagesimal)
        {
            return AngleText.TryUnpack(degrees, out degrees) ? null : "is not degrees, minutes and seconds, as the header says it is";
        }

        degrees *= scale;
        return null;
    }

    private string? ReadYear(string text, out double year)
    {
        if (DateText.TryRead(text, _isDayFirst.Value, out var utc, out var problem))
        {
            year = Epoch.DecimalYear(utc);
            return null;
        }

        return (NumberText.TryRead(text, '.', out year) && year < 10_000) || (NumberText.TryRead(text, ',', out year) && year < 10_000) ? null : problem;
    }

    private string? ReadNumber(string text, Quantity quantity, double scale, out double value)
    {
        var digits = text.AsSpan().LastIndexOfAnyInRange('0', '9') + 1;
        if (digits > 0 && ColumnUnits.ScaleOf(text[digits..], quantity) is { } ownScale)
        {
            (text, scale) = (text[..digits], ownScale);
        }

        bool withPoint = NumberText.TryRead(text, '.', out var byPoint), withComma = NumberText.TryRead(text, ',', out var byComma);
        var isAmbiguous = withPoint && withComma && byPoint != byComma;
        value = scale * (withPoint && !(isAmbiguous && _mark.Value == ',') ? byPoint : byComma);
        return isAmbiguous && _mark.Value is null ? $"could be {byPoint} or {byComma}, and the file does not show which. Use one decimal mark, and no mark between thousands"
            : withPoint || withComma ? null
            : "is not a number";
    }
}
