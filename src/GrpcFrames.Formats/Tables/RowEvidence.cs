namespace GrpcFrames.Formats.Tables;

/// <summary>
/// What a table's first rows show of cells that could mean two things, as 1,234 and 01/02/2024 can. In a pipe, a
/// question waits until those rows have all come, so that its answer is the same as for a file. There is one exception:
/// see <see cref="HasCommas"/>.
/// </summary>
internal sealed class RowEvidence
{
    private const int MaxCellsSampled = 5000;

    private const string NumberInDoubt = "A number could be read in two ways, and later rows may show which.";
    private const string DateInDoubt = "A date could be read in two ways, and later rows may show which.";

    private readonly TextLines _lines;
    private readonly bool _isPartedByCommas;
    private readonly Func<IEnumerable<(TableColumn Column, string Text)>> _cellsSoFar;
    private readonly Lazy<char?> _decimalMark;
    private readonly Lazy<bool?> _isDayFirst;
    private readonly Lazy<bool> _hasSerialDates;
    private bool? _hasCommas;

    /// <param name="cellsSoFar">The cells of those of the first rows that have come.</param>
    public RowEvidence(TextLines lines, byte delimiter, Func<IEnumerable<(TableColumn Column, string Text)>> cellsSoFar)
    {
        _lines = lines;
        _isPartedByCommas = delimiter == ',';
        _cellsSoFar = cellsSoFar;

        // A workbook's numbers have points in every country, so they show nothing of what a comma means in its text.
        _decimalMark = new(() => Agreed(Numeric(AllCells(NumberInDoubt))
            .Where(cell => lines.Workbook is null || cell.Text.Contains(','))
            .Select(MarkShownBy)));
        _isDayFirst = new(() => Agreed(AllCells(DateInDoubt)
            .Where(cell => cell.Column.Kind?.Quantity == Quantity.Year)
            .Select(cell => DateText.OrderShownBy(cell.Text))));
        _hasSerialDates = new(() => Numeric(AllCells(DateInDoubt))
            .Any(cell => DayCounts.MayBeSerial(cell.Text, cell.Column, out var days) && !DayCounts.MayBeRunTogether(days)));
    }

    public char? DecimalMark => _decimalMark.Value;

    public bool? IsDayFirst => _isDayFirst.Value;

    public bool HasSerialDates => _hasSerialDates.Value;

    /// <summary>
    /// Whether any number has a comma. Where commas part the cells, a decimal comma is rare and a height such as 43.276
    /// too common to wait, so there this is false as soon as other numbers show a decimal point and none has a comma.
    /// </summary>
    public bool HasCommas => _hasCommas ??= FindCommas();

    /// <summary>Whether rows were read by a decimal point before the first rows had all come.</summary>
    public bool IsPointTrusted { get; private set; }

    private static IEnumerable<(TableColumn Column, string Text)> Numeric(IEnumerable<(TableColumn Column, string Text)> cells) =>
        cells.Take(MaxCellsSampled).Where(cell => cell.Column.IsNumeric);

    /// <summary>What all the cells that show anything show. Null if none does, or they disagree.</summary>
    private static T? Agreed<T>(IEnumerable<T?> shown)
        where T : struct
    {
        var distinct = shown.Where(value => value.HasValue).Distinct().Take(2).ToArray();
        return distinct.Length == 1 ? distinct[0] : null;
    }

    private static char? MarkShownBy((TableColumn Column, string Text) cell)
    {
        // No angle reaches a thousand, so any mark in one is decimal.
        var hasPoint = cell.Text.Contains('.');
        if (cell.Column.Kind!.IsAngle && hasPoint != cell.Text.Contains(','))
        {
            return hasPoint ? '.' : ',';
        }

        return NumberText.MarkShownBy(TextEncodings.Plain(cell.Text));
    }

    private static bool HasComma((TableColumn Column, string Text) cell) => cell.Text.Contains(',');

    private bool FindCommas()
    {
        if (_lines.Workbook is not null)
        {
            return false;
        }

        var soFar = Numeric(_cellsSoFar()).ToList();
        var hasMoreToCome = !_lines.HasAllFirstRows && !_cellsSoFar().Skip(MaxCellsSampled).Any();
        if (!hasMoreToCome)
        {
            return soFar.Exists(HasComma);
        }

        IsPointTrusted = _isPartedByCommas && !soFar.Exists(HasComma) && soFar.Exists(cell => MarkShownBy(cell) == '.');
        return !IsPointTrusted && Numeric(AllCells(NumberInDoubt)).Any(HasComma);
    }

    private IEnumerable<(TableColumn Column, string Text)> AllCells(string doubt)
    {
        if (!_lines.HasAllFirstRows)
        {
            _lines.WaitForWholeSample(doubt);
        }

        return _cellsSoFar();
    }
}
