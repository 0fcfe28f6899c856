using System.Buffers.Text;
using System.Runtime.CompilerServices;
using System.Text;

namespace GrpcFrames.Formats.Tables;

/// <summary>Builds CSV in memory, as UTF-8 with LF line ends. Text that a spreadsheet would run as a formula is kept text by a leading apostrophe.</summary>
public sealed class CsvWriter
{
    public const int DegreeDecimals = 10, MetreDecimals = 5;

    private byte[] _bytes = new byte[256];
    private int _length;
    private bool _isInRow;

    public ReadOnlySpan<byte> Written => _bytes.AsSpan(0, _length);

    public CsvWriter Text(string text)
    {
        Span<byte> brief = stackalloc byte[64];
        return Text(Encoding.UTF8.TryGetBytes(text, brief, out var length) ? brief[..length] : Encoding.UTF8.GetBytes(text));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public CsvWriter Text(scoped ReadOnlySpan<byte> text)
    {
        if (text is [> (byte)'/' and not ((byte)'=' or (byte)'@'), ..] && IsBare(text))
        {
            return Cells(text);
        }

        var room = BeginCell((2 * text.Length) + 3);
        var isFormula = text.TrimStart(" \r\n\t"u8) is [(byte)'=' or (byte)'+' or (byte)'-' or (byte)'@', _, ..] && !(NumberText.TryReadPlain(text, out var number) && double.IsFinite(number));
        var isQuoted = !IsBare(text) || (!_isInRow && TableHeader.IsComment(text));
        var count = 0;
        Put(room, ref count, (byte)'"', isQuoted);
        Put(room, ref count, (byte)'\'', isFormula);
        foreach (var c in text)
        {
            room[count++] = c;
            Put(room, ref count, c, c == '"');
        }

        Put(room, ref count, (byte)'"', isQuoted);
        return EndCell(count);

        static void Put(Span<byte> room, ref int count, byte c, bool isWanted)
        {
            if (isWanted)
            {
                room[count++] = c;
            }
        }
    }

    /// <summary>With a fixed number of decimals, up to 15. NaN and null leave the cell empty.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public CsvWriter Number(double? value, int decimals)
    {
        var scaled = Math.Round(Math.Abs(value ?? double.NaN) * NumberText.PowerOfTen(decimals));
        if (!(scaled < 9e15))
        {
            return Number(value);
        }

        // Written from the last digit backwards, the decimals in pairs. What rounds to zero has no sign.
        Span<byte> text = stackalloc byte[20];
        var (digits, at) = ((ulong)(long)scaled, text.Length);
        for (var left = decimals; left > 1; left -= 2)
        {
            (digits, var pair) = Math.DivRem(digits, 100);
            (text[at - 2], text[at - 1]) = ((byte)('0' + ((uint)pair / 10)), (byte)('0' + ((uint)pair % 10)));
            at -= 2;
        }

        if (decimals % 2 == 1)
        {
            (digits, var digit) = Math.DivRem(digits, 10);
            text[--at] = (byte)('0' + digit);
        }

        if (decimals > 0)
        {
            text[--at] = (byte)'.';
        }

        do
        {
            (digits, var digit) = Math.DivRem(digits, 10);
            text[--at] = (byte)('0' + digit);
        }
        while (digits > 0);

        if (value < 0 && scaled > 0)
        {
            text[--at] = (byte)'-';
        }

        return Cells(text[at..]);
    }

    /// <summary>With the fewest digits that read back the same. NaN and null leave the cell empty.</summary>
    public CsvWriter Number(double? value)
    {
        var count = 0;
        Span<byte> text = stackalloc byte[32];
        return Cells(value is { } number && double.IsFinite(number) && Utf8Formatter.TryFormat(number, text, out count) ? text[..count] : default);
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

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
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

    private CsvWriter EndCell(int size)
    {
        (_length, _isInRow) = (_length + size, true);
        return this;
    }
}
