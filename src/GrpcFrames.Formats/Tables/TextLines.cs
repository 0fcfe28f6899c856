using System.IO.Compression;
using System.Runtime.CompilerServices;
using System.Text;
using System.Text.Unicode;
using GrpcFrames.Geodesy.Refusals;

namespace GrpcFrames.Formats.Tables;

/// <summary>The lines of a text file as UTF-8, whatever its encoding and line ends, in constant memory.</summary>
internal sealed class TextLines
{
    private const int SampleBytes = 1 << 18, LongestLine = 1 << 20;

    private readonly string _name;
    private Stream _input;
    private byte[] _buffer = new byte[SampleBytes];
    private int _start, _next, _end;
    private bool _hasEnded;
    private Encoding? _codePage;

    /// <exception cref="RefusalException">The file is not text.</exception>
    public TextLines(Stream input, string name)
    {
        (_input, _name) = (input, name);
        Fill();
        if (Held.StartsWith((ReadOnlySpan<byte>)[0x1f, 0x8b]))
        {
            Restart(rest => new GZipStream(rest, CompressionMode.Decompress));
        }

        if (TextEncodings.WideOf(Held) is { } wide)
        {
            Restart(rest => Encoding.CreateTranscodingStream(rest, wide, Encoding.UTF8));
        }

        if (Held[..Math.Min(_end, 512)].TrimEnd((byte)0).Count((byte)0) > 2)
        {
            throw Reason.InvalidFile.Because($"{name} is not a text table. If it is a workbook, save it as CSV.");
        }
    }

    private TextLines(TextLines other)
    {
        (_input, _name, _hasEnded, _codePage, Number) = (Stream.Null, other._name, true, other._codePage, other.Number);
        var rest = other._buffer.AsSpan(other._next..other._end);
        _buffer = rest[..(other._hasEnded ? rest.Length : rest.LastIndexOfAny("\r\n"u8) + 1)].ToArray();
        _end = _buffer.Length;
    }

    /// <summary>Of the last line read, counting from 1.</summary>
    public long Number { get; private set; }

    /// <summary>The last line read has no line end.</summary>
    public bool IsUnended { get; private set; }

    private ReadOnlySpan<byte> Held => _buffer.AsSpan(0, _end);

    /// <summary>A reader of the coming lines that are already in memory. This one stays where it is.</summary>
    public TextLines Sample() => new(this);

    /// <summary>The line is good until the next call.</summary>
    public bool Read(out Span<byte> line)
    {
        _start = _next;
        return Extend(out line);
    }

    /// <summary>The last line read together with the next one, for a quoted cell that holds a line end.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool Extend(out Span<byte> line)
    {
        int length;
        while (((length = _buffer.AsSpan(_next.._end).IndexOfAny((byte)'\n', (byte)'\r')) < 0 || _next + length + 1 == _end) && !_hasEnded)
        {
            Fill();
        }

        if (_next == _end)
        {
            line = default;
            return false;
        }

        IsUnended = length < 0;
        var lineEnd = IsUnended ? _end : _next + length;
        _next = IsUnended ? _end : lineEnd + (_buffer.AsSpan(lineEnd.._end).StartsWith("\r\n"u8) ? 2 : 1);
        Number++;
        line = _buffer.AsSpan(_start..lineEnd);
        line = Ascii.IsValid(line) ? line : Decoded(line);
        return true;
    }

    /// <summary>Goes back to the start of the last line read, undoing each <see cref="Extend"/> since.</summary>
    public void Rewind(long toNumber) => (_next, Number) = (_start, toNumber - 1);

    private Span<byte> Decoded(Span<byte> line)
    {
        // Files that were joined have a byte-order mark at each join.
        while (line.StartsWith("\uFEFF"u8))
        {
            line = line[3..];
        }

        return _codePage is null && Utf8.IsValid(line) ? line : Encoding.Convert(_codePage ??= TextEncodings.CodePageOf(Held), Encoding.UTF8, line.ToArray());
    }

    private void Fill()
    {
        _buffer.AsSpan(_start.._end).CopyTo(_buffer);
        (_next, _end, _start) = (_next - _start, _end - _start, 0);
        if (_end == _buffer.Length)
        {
            Array.Resize(ref _buffer, _end < LongestLine ? 2 * _end : throw Reason.InvalidFile.Because($"{_name}, line {Number + 1} is over 1 MB long, so this is not a table."));
        }

        try
        {
            _end += _input.ReadAtLeast(_buffer.AsSpan(_end), _buffer.Length - _end, throwOnEndOfStream: false);
            _hasEnded = _end < _buffer.Length;
        }
        catch (InvalidDataException)
        {
            throw Reason.InvalidFile.Because($"{_name} is a damaged gzip file.");
        }
    }

    private void Restart(Func<Stream, Stream> decoder)
    {
        (_input, _end) = (decoder(new RejoinedStream(Held.ToArray(), _hasEnded ? Stream.Null : _input)), 0);
        Fill();
    }

    /// <summary>Bytes that were read to recognise a file, and then the rest of it.</summary>
    private sealed class RejoinedStream(byte[] head, Stream rest) : MemoryStream(head)
    {
        public override int Read(byte[] buffer, int offset, int count) => base.Read(buffer, offset, count) is > 0 and var read ? read : rest.Read(buffer, offset, count);
    }
}
