using System.Runtime.CompilerServices;
using System.Text;

namespace GrpcFrames.Formats.Tables;

/// <summary>The cells of one row, unquoted and trimmed. An instance is used again for each row.</summary>
/// <param name="delimiter">A space stands for any run of spaces and tabs.</param>
internal sealed class Cells(byte delimiter)
{
    private byte[] _bytes = new byte[256];
    private (int Start, int Length)[] _bounds = new (int, int)[16];

    public byte Delimiter => delimiter;

    public int Count { get; private set; }

    /// <summary>Empty beyond the row's end.</summary>
    public ReadOnlySpan<byte> this[int index]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => (uint)index < Count ? new(_bytes, _bounds[index].Start, _bounds[index].Length) : default;
    }

    public string Text(int index) => Encoding.UTF8.GetString(this[index]);

    public string[] Texts() => [.. Enumerable.Range(0, Count).Select(Text)];

    /// <summary>Quoting is RFC 4180's. Empty cells at the end are left out.</summary>
    /// <returns>False if a cell's opening quote is not closed. That quote is then kept as text.</returns>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool Split(ReadOnlySpan<byte> line)
    {
        _bytes = _bytes.Length >= line.Length ? _bytes : new byte[2 * line.Length];
        line.CopyTo(_bytes);
        var (isWhole, count) = (true, 0);
        Count = 0;
        for (var at = 0; at <= line.Length; at++)
        {
            while (at < line.Length && IsPadding(line[at]))
            {
                at++;
            }

            var (start, end) = (at, -1);
            if (at < line.Length && line[at] == '"')
            {
                isWhole &= Unquote(line, ref at, out end);
            }

            if (end < 0)
            {
                var length = delimiter == ' ' ? line[at..].IndexOfAny((byte)' ', (byte)'\t') : line[at..].IndexOf(delimiter);
                end = at = length < 0 ? line.Length : at + length;
                while (end > start && IsPadding(line[end - 1]))
                {
                    end--;
                }
            }

            if (count == _bounds.Length)
            {
                Array.Resize(ref _bounds, 2 * count);
            }

            _bounds[count++] = (start, end - start);
            Count = end > start ? count : Count;
        }

        return isWhole;
    }

    /// <summary>Makes one cell of several, with what stood between them.</summary>
    public void Join(int first, int last)
    {
        _bounds[first].Length = _bounds[last].Start + _bounds[last].Length - _bounds[first].Start;
        _bounds.AsSpan((last + 1)..Count).CopyTo(_bounds.AsSpan(first + 1));
        Count -= last - first;
    }

    // Old Windows programs end a file with 0x1A.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool IsPadding(byte c) => c <= ' ' && (c is (byte)' ' or 0x1a or 0 || (c == '\t' && delimiter != '\t'));

    /// <param name="end">Of the cell's text, or -1 if it is not a properly quoted cell and is to be read as it stands.</param>
    private bool Unquote(ReadOnlySpan<byte> line, ref int at, out int end)
    {
        var close = at + 1;
        while (close < line.Length && (line[close] != '"' || line[close..].StartsWith("\"\""u8)))
        {
            close += line[close] == '"' ? 2 : 1;
        }

        var next = close + 1;
        while (delimiter != ' ' && next < line.Length && IsPadding(line[next]))
        {
            next++;
        }

        if (close >= line.Length || (next < line.Length && line[next] != delimiter && !IsPadding(line[next])))
        {
            end = -1;
            return close < line.Length;
        }

        end = at;
        for (var i = at + 1; i < close; i += line[i] == '"' ? 2 : 1)
        {
            _bytes[end++] = line[i];
        }

        at = next;
        return true;
    }
}
