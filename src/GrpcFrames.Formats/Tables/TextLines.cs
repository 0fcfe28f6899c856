using System.Runtime.CompilerServices;
using System.Text;
using System.Text.Unicode;
using GrpcFrames.Geodesy.Refusals;

namespace GrpcFrames.Formats.Tables;

/// <summary>The lines of a text file as UTF-8, whatever its encoding and line ends, in constant memory.</summary>
internal sealed class TextLines
{
    private const int SampleBytes = 256 * 1024;
    private const int MaxLineBytes = 1024 * 1024;

    // Text has no zero bytes, but for a stray one or padding at its end. A workbook has many at its start.
    private const int BytesSearchedForZeros = 512;
    private const int MaxStrayZeros = 2;

    // Enough to know gzip, a workbook, UTF-16 and UTF-32.
    private const int SignatureBytes = 4;

    private readonly string _name;
    private readonly Stream _file;
    private Stream _input;
    private byte[] _buffer = new byte[SampleBytes];

    // Places in the buffer: of the last line read, of the line after it, and of the end of what is held.
    private int _start, _next, _end;
    private bool _hasEnded;
    private Encoding? _codePage;

    // Null unless lines are given as they come. A file that needs a decoder is read in whole buffers.
    private Func<string, IDisposable?>? _whileWaiting;
    private int _wholeLinesEnd;

    // The first rows begin here, and end with the buffer. They are copied once it is full.
    private (int Start, long Number)? _firstRowsMark;
    private TextLines? _firstRows;

    /// <exception cref="RefusalException">The file is neither text nor a workbook, or the encoding is unknown.</exception>
    public TextLines(Stream input, string name, ReadingOptions? options = null)
    {
        options ??= new();
        _input = input;
        _file = input;
        _name = name;
        _whileWaiting = options.WhileWaiting;
        do
        {
            Fill();
        }
        while (_end < SignatureBytes && !_hasEnded);

        if (GzipInput.Recognises(Held))
        {
            Restart(rest => new GzipInput(rest, name));
        }

        var named = TextEncodings.Named(options.Encoding);
        if (Workbook.Recognises(Held))
        {
            Restart(rest =>
            {
                Workbook = Workbook.Read(rest, name, options);
                return Workbook.Text;
            });
        }
        else if (TextEncodings.Known(Held, named) is { } known)
        {
            Restart(rest => Encoding.CreateTranscodingStream(rest, known, Encoding.UTF8));
        }

        if (Held[..Math.Min(_end, BytesSearchedForZeros)].TrimEnd((byte)0).Count((byte)0) > MaxStrayZeros)
        {
            throw Reason.InvalidFile.Because($"{name} is not a text table. If it is a workbook, save it as CSV or .xlsx.");
        }
    }

    private TextLines(TextLines other, int start, long number)
    {
        _input = Stream.Null;
        _file = Stream.Null;
        _name = other._name;
        _hasEnded = true;
        _codePage = other._codePage;
        Workbook = other.Workbook;
        Number = number;

        var rest = other._buffer.AsSpan(start..other._end);
        var wholeLines = other._hasEnded ? rest : rest[..(rest.LastIndexOfAny("\r\n"u8) + 1)];
        _buffer = wholeLines.ToArray();
        _end = _buffer.Length;
    }

    /// <summary>Of the last line read, counting from 1.</summary>
    public long Number { get; private set; }

    /// <summary>The last line read has no line end.</summary>
    public bool IsUnended { get; private set; }

    /// <summary>Where the lines come from, if not from text.</summary>
    public Workbook? Workbook { get; private set; }

    /// <summary>What was guessed or passed over in the lines so far.</summary>
    public IEnumerable<Note> Notes => new[] { Workbook?.NoteOfOtherSheets(_name), NoteOfGuess() }.OfType<Note>();

    /// <summary>Whether the next line has yet to come down the pipe.</summary>
    public bool IsCaughtUp => _whileWaiting is not null && _next >= _wholeLinesEnd && !_hasEnded;

    /// <summary>Whether all the lines that a sample is to have are in memory. Those of a file always are.</summary>
    public bool IsSampleWhole => _hasEnded || _end == _buffer.Length;

    /// <summary>The same of <see cref="FirstRows"/>.</summary>
    public bool HasAllFirstRows => _firstRows is not null;

    /// <summary>The share of the file that lies before the next line. Null for a pipe.</summary>
    public double? ShareRead => (Workbook?.Text ?? _file) is { CanSeek: true, Length: > 0 } source
        ? (double)(source.Position - (source == _input ? _end - _next : 0)) / source.Length
        : null;

    private ReadOnlySpan<byte> Held => _buffer.AsSpan(0, _end);

    /// <summary>A reader of the coming lines that are already in memory. This one stays where it is.</summary>
    public TextLines Sample() => new(this, _next, Number);

    /// <summary>Makes the coming lines those of <see cref="FirstRows"/>.</summary>
    public void MarkFirstRows()
    {
        _firstRowsMark = (_next, Number);
        KeepFirstRows();
    }

    /// <summary>A reader of the lines from the mark, as far as they have come.</summary>
    public TextLines FirstRows() => _firstRows?.Sample() ?? new(this, _firstRowsMark!.Value.Start, _firstRowsMark.Value.Number);

    /// <summary>Waits until the sample has grown. Lines that were read stay good.</summary>
    /// <param name="reason">For whoever is waiting too. Null if the wait is no surprise.</param>
    public void WaitForMore(string? reason)
    {
        using var waiting = reason is null ? null : _whileWaiting?.Invoke(reason);
        Fill();
    }

    /// <inheritdoc cref="WaitForMore"/>
    public void WaitForWholeSample(string reason)
    {
        using var waiting = IsSampleWhole ? null : _whileWaiting?.Invoke(reason);
        while (!IsSampleWhole)
        {
            Fill();
        }
    }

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
        var length = HoldNextLine();
        if (_next == _end)
        {
            line = default;
            return false;
        }

        IsUnended = length < 0;
        var lineEnd = IsUnended ? _end : _next + length;
        var lineEndBytes = _buffer.AsSpan(lineEnd.._end).StartsWith("\r\n"u8) ? 2 : 1;
        _next = Math.Min(lineEnd + lineEndBytes, _end);
        Number++;
        line = _buffer.AsSpan(_start..lineEnd);
        line = Ascii.IsValid(line) ? line : Decoded(line);
        return true;
    }

    /// <summary>Goes back to the start of the last line read, undoing each <see cref="Extend"/> since.</summary>
    public void Rewind(long toNumber) => (_next, Number) = (_start, toNumber - 1);

    /// <summary>Reads on until the buffer holds the next line.</summary>
    /// <returns>Its length, or -1 if the file stops without ending it.</returns>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int HoldNextLine()
    {
        while (true)
        {
            var length = _buffer.AsSpan(_next.._end).IndexOfAny((byte)'\n', (byte)'\r');

            // The byte after a CR must be held too, since it may be an LF.
            if (_hasEnded || (length >= 0 && (_next + length + 1 < _end || _buffer[_next + length] == '\n')))
            {
                return length;
            }

            Fill();
        }
    }

    private Note? NoteOfGuess() => _codePage is null
        ? null
        : new(
            "ENCODING_GUESSED",
            $"{_name} is not sound UTF-8, and was read as {_codePage.WebName}. "
            + "If names look wrong, give --encoding (the reading option encoding).");

    private Span<byte> Decoded(Span<byte> line)
    {
        // Files that were joined have a byte-order mark at each join.
        var mark = "\uFEFF"u8;
        while (line.StartsWith(mark))
        {
            line = line[mark.Length..];
        }

        if (_codePage is null && Utf8.IsValid(line))
        {
            return line;
        }

        if (_codePage is null)
        {
            WaitForWholeSample($"Line {Number} is not UTF-8, and later rows may show its encoding.");
            _codePage = TextEncodings.CodePageOf(Held);
        }

        return Encoding.Convert(_codePage, Encoding.UTF8, line.ToArray());
    }

    /// <summary>Fills the buffer from a file, or adds what a pipe has.</summary>
    private void Fill()
    {
        if (_end == _buffer.Length)
        {
            MakeRoom();
        }

        var room = _buffer.AsSpan(_end);
        var wanted = _whileWaiting is null ? room.Length : 1;
        var count = _input.ReadAtLeast(room, wanted, throwOnEndOfStream: false);
        _end += count;
        _hasEnded = count < wanted;
        _wholeLinesEnd = (Held.EndsWith("\r"u8) ? Held[..^1] : Held).LastIndexOfAny("\r\n"u8) + 1;
        KeepFirstRows();
    }

    private void KeepFirstRows()
    {
        if (_firstRows is null && _firstRowsMark is var (start, number) && IsSampleWhole)
        {
            _firstRows = new(this, start, number);
        }
    }

    /// <summary>Drops the lines that are done with.</summary>
    private void MakeRoom()
    {
        _buffer.AsSpan(_start.._end).CopyTo(_buffer);
        _next -= _start;
        _end -= _start;
        _start = 0;
        if (_end >= MaxLineBytes)
        {
            throw Reason.InvalidFile.Because($"{_name}, line {Number + 1} is over 1 MB long, so this is not a table.");
        }

        if (_end == _buffer.Length)
        {
            Array.Resize(ref _buffer, 2 * _end);
        }
    }

    /// <summary>Reads the file again from its first byte, through a decoder.</summary>
    private void Restart(Func<Stream, Stream> decoder)
    {
        var unread = _hasEnded ? Stream.Null : _input;
        _input = decoder(new JoinedInput(new MemoryStream(Held.ToArray()), unread));
        _end = 0;
        _whileWaiting = null;
        Fill();
    }
}
