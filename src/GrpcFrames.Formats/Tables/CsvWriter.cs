using System.Buffers.Text;
using System.Runtime.CompilerServices;
using System.Text;

namespace GrpcFrames.Formats.Tables;

/// <summary>
/// Builds CSV in memory, as UTF-8 with LF line ends. Text that a spreadsheet would run as a formula is kept text by a
/// leading apostrophe.
/// </summary>
public sealed class CsvWriter
{
    // Both are about 0.01 mm on the ground.
    public const int DegreeDecimals = 10, MetreDecimals = 5;

    /// <summary>Under an hour.</summary>
    public const int YearDecimals = 4;

    // Just under 2^53, up to which a double holds every whole number.
    private const double MaxExactInteger = 9e15;

    // A sign, 16 digits, a point, and what a block of digits overwrites after them.
    private const int MaxNumberBytes = 18 + DigitBlocks.Length;

    private byte[] _bytes = new byte[256];
    private int _length;
    private bool _isInRow;

    public ReadOnlySpan<byte> Written => _bytes.AsSpan(0, _length);

    private static ReadOnlySpan<ulong> WholePowersOfTen =>
    [
        1, 10, 100, 1000, 10_000, 100_000, 1_000_000, 10_000_000, 100_000_000, 1_000_000_000, 10_000_000_000, 100_000_000_000,
        1_000_000_000_000, 10_000_000_000_000, 100_000_000_000_000, 1_000_000_000_000_000, 10_000_000_000_000_000,
    ];

    /// <summary>The cells of a row that a writer has written, without any empty ones at its end.</summary>
    public static string[] CellsOf(ReadOnlySpan<byte> row)
    {
        var cells = new Cells((byte)',');
        cells.Split(row.TrimEnd((byte)'\n'));
        return cells.Texts();
    }

    /// <summary>A cell without the apostrophe that keeps it from being a formula.</summary>
    public static string Unguarded(string cell) => cell is ['\'', .. var text] && IsFormula(Encoding.UTF8.GetBytes(text)) ? text : cell;

    public CsvWriter Text(string text)
    {
        Span<byte> brief = stackalloc byte[64];
        return Text(Encoding.UTF8.TryGetBytes(text, brief, out var length) ? brief[..length] : Encoding.UTF8.GetBytes(text));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public CsvWriter Text(scoped ReadOnlySpan<byte> text)
    {
        // Every sign of a formula or a comment but = and @ comes before the digits in ASCII.
        var startsPlainly = text is [>= (byte)'0' and not ((byte)'=' or (byte)'@'), ..];
        return startsPlainly && IsBare(text) ? Cells(text) : GuardedText(text);
    }

    /// <summary>With a fixed number of decimals, up to 15. NaN and null leave the cell empty.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public CsvWriter Number(double? value, int decimals)
    {
        var size = Math.Abs(value ?? double.NaN);
        var scaled = Math.Round(size * NumberText.PowerOfTen(decimals));
        if (double.IsNaN(scaled) || scaled >= MaxExactInteger)
        {
            return Number(value);
        }

        // What rounds to zero has no sign.
        var room = BeginCell(MaxNumberBytes);
        var length = 0;
        if (value < 0 && scaled > 0)
        {
            room[length++] = (byte)'-';
        }

        // Dividing would take longer than all the rest. The fraction may have been rounded up to one.
        var one = WholePowersOfTen[decimals];
        var whole = (ulong)(long)size;
        var fraction = (ulong)(long)scaled - (whole * one);
        if (fraction == one)
        {
            whole++;
            fraction = 0;
        }

        var wholeDigits = 1;
        while (whole >= WholePowersOfTen[wholeDigits])
        {
            wholeDigits++;
        }

        DigitBlocks.Write(whole, wholeDigits, room[length..]);
        length += wholeDigits;
        if (decimals > 0)
        {
            room[length++] = (byte)'.';
            DigitBlocks.Write(fraction, decimals, room[length..]);
            length += decimals;
        }

        return EndCell(length);
    }

    /// <summary>With the fewest digits that read back the same. NaN and null leave the cell empty.</summary>
    public CsvWriter Number(double? value)
    {
        Span<byte> text = stackalloc byte[32];
        if (value is { } number && double.IsFinite(number) && Utf8Formatter.TryFormat(number, text, out var length))
        {
            return Cells(text[..length]);
        }

        return Cells([]);
    }

    /// <summary>Cells that another writer has written, so that a part which many rows share is formatted once.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public CsvWriter Cells(scoped ReadOnlySpan<byte> written)
    {
        written.CopyTo(BeginCell(written.Length));
        return EndCell(written.Length);
    }

    public CsvWriter Row(params IEnumerable<string> texts)
    {
        foreach (var text in texts)
        {
            Text(text);
        }

        return EndRow();
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public CsvWriter EndRow()
    {
        _isInRow = false;
        BeginCell(1)[0] = (byte)'\n';
        _length++;
        return this;
    }

    /// <summary>Passes on what is written, and starts afresh.</summary>
    public void MoveTo(Stream output)
    {
        output.Write(Written);
        Clear();
    }

    public void Clear() => (_length, _isInRow) = (0, false);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool IsBare(ReadOnlySpan<byte> text)
    {
        foreach (var c in text)
        {
            if (c is (byte)',' or (byte)';' or (byte)'"' or < (byte)' ')
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>A signed number is no formula, however its decimals and thousands are marked: -12.5, -12,5, +1 234, -5%.</summary>
    private static bool IsFormula(ReadOnlySpan<byte> text)
    {
        if (text.TrimStart(" \r\n\t"u8) is not [(byte)'=' or (byte)'+' or (byte)'-' or (byte)'@', _, ..])
        {
            return false;
        }

        if (NumberText.TryReadPlain(text, out var number))
        {
            return !double.IsFinite(number);
        }

        var spelled = TextEncodings.Plain(Encoding.UTF8.GetString(text));
        return !NumberText.IsNumber(spelled.TrimEnd('%', ' '));
    }

    /// <summary>With the quotes and the apostrophe that it needs.</summary>
    private CsvWriter GuardedText(scoped ReadOnlySpan<byte> text)
    {
        var wouldBeComment = !_isInRow && TableHeader.IsComment(text);
        var quote = !IsBare(text) || wouldBeComment ? "\""u8 : [];

        // At worst every byte is doubled, and there are two quotes and an apostrophe.
        var room = BeginCell((2 * text.Length) + 3);
        quote.CopyTo(room);
        var length = quote.Length;
        if (IsFormula(text))
        {
            room[length++] = (byte)'\'';
        }

        foreach (var c in text)
        {
            room[length++] = c;
            if (c == '"')
            {
                room[length++] = c;
            }
        }

        quote.CopyTo(room[length..]);
        return EndCell(length + quote.Length);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Span<byte> BeginCell(int size)
    {
        if (_length + size + 1 > _bytes.Length)
        {
            Array.Resize(ref _bytes, 2 * (_length + size + 1));
        }

        if (_isInRow)
        {
            _bytes[_length++] = (byte)',';
        }

        return _bytes.AsSpan(_length);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private CsvWriter EndCell(int size)
    {
        _length += size;
        _isInRow = true;
        return this;
    }
}
