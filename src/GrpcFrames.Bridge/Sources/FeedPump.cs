using System.Runtime.CompilerServices;
using GrpcFrames.Bridge.Messages;
using GrpcFrames.Bridge.Network;
using GrpcFrames.Formats.Fixes;
using GrpcFrames.Formats.Nmea.Tracks;

namespace GrpcFrames.Bridge.Sources;

/// <summary>Runs one source's bytes through its reader, and gives the fixes and passed sentences in batches.</summary>
public sealed class FeedPump
{
    /// <summary>Holds the largest datagram.</summary>
    private readonly byte[] _buffer = new byte[64 * 1024];
    private readonly FeedSource _source;
    private readonly IFixReader _reader;
    private readonly PassedSentences? _passed;
    private readonly Reconnection _reconnection;
    private readonly Action<string> _say;
    private readonly string _prefix;
    private List<FeedItem> _batch = [];
    private VesselFix? _nextFix;
    private Feed? _feed;
    private bool _wasOpened;

    /// <param name="label">Goes before the names of its receivers and sensors, with a slash. Empty for the only source.</param>
    public FeedPump(FeedSource source, string label, FixReaderOptions options, bool passesThrough, Action<string> say)
    {
        Label = label;
        _source = source;
        _say = say;
        _prefix = label.Length > 0 ? label + "/" : "";
        _passed = passesThrough ? new() : null;
        _reconnection = new(source.Name, say);
        _reader = SourceReaders.Create(
            options with { SensorPrefix = _prefix, PassThrough = _passed is null ? null : _passed.Add });
    }

    public SkipCounts Skipped => _reader.Skipped;

    internal string Label { get; }

    internal string Name => _source.Name == "-" ? "on standard input" : _source.Name;

    internal SourceKind Kind => _source.Kind;

    internal bool HasEnded { get; private set; }

    /// <summary>Whether it is waiting for room, and so is not reading.</summary>
    internal bool IsHeldUp { get; private set; } = true;

    internal long ByteCount { get; private set; }

    /// <summary>The fixes that have been read.</summary>
    public long FixCount { get; private set; }

    /// <summary>Whether no fix that has begun can belong before the sentences that are held.</summary>
    private bool CanPassAhead => HasEnded || (Kind != SourceKind.File && !_reader.IsWaiting) || _passed is { IsOverfull: true };

    /// <summary>A file fills each batch. A live source gives what it has at once, which is usually one fix.</summary>
    /// <param name="stop">Ends the source, without losing a fix that has begun.</param>
    /// <param name="abandon">Ends the batches, because nobody will take them.</param>
    internal async IAsyncEnumerable<List<FeedItem>> ReadAsync(
        int maxBatchSize,
        CancellationToken stop,
        [EnumeratorCancellation] CancellationToken abandon = default)
    {
        while (!HasEnded)
        {
            abandon.ThrowIfCancellationRequested();
            IsHeldUp = false;
            var reading = ReadBytesAsync(stop);
            while (Kind != SourceKind.File && await _reader.ReleaseWhileAwaitingAsync(reading))
            {
                while (TakeBatch(maxBatchSize) is { } early)
                {
                    IsHeldUp = true;
                    yield return early;
                    IsHeldUp = false;
                }
            }

            // A pause that let out no fix, as after a void one, still frees the sentences behind it.
            while (Kind != SourceKind.File && !reading.IsCompleted && TakeBatch(maxBatchSize) is { } sentences)
            {
                yield return sentences;
            }

            PassToReader(await reading, stop);
            while (TakeBatch(maxBatchSize) is { } batch)
            {
                IsHeldUp = true;
                yield return batch;
            }
        }

        Close();
    }

    private void PassToReader(int length, CancellationToken stop)
    {
        ByteCount += length;
        if (_passed is null)
        {
            _reader.Read(_buffer.AsSpan(0, length));
        }
        else
        {
            _passed.Read(_reader, _buffer.AsSpan(0, length));
        }

        if (stop.IsCancellationRequested)
        {
            _reader.Interrupt();
            HasEnded = true;
        }
        else if (length == 0 && Kind == SourceKind.Instrument)
        {
            _reader.Interrupt();
        }
        else if (length == 0)
        {
            _reader.Finish();
            HasEnded = true;
        }
    }

    /// <returns>Null if no batch is ready.</returns>
    private List<FeedItem>? TakeBatch(int maxSize)
    {
        while (_batch.Count < maxSize && TakeItem() is { } item)
        {
            if (item.Fix is { } fix && (fix.Notes & FixNotes.LateDatum) != 0)
            {
                LateDatum.CarryBack(fix, _batch.Select(earlier => earlier.Fix).OfType<VesselFix>().Reverse());
            }

            _batch.Add(item);
        }

        var canWaitForMore = Kind == SourceKind.File && !HasEnded && _batch.Count < maxSize;
        if (_batch.Count == 0 || canWaitForMore)
        {
            return null;
        }

        var ready = _batch;
        _batch = new(ready.Count);
        return ready;
    }

    /// <returns>The next in the feed's order, or null if none is ready.</returns>
    private FeedItem? TakeItem()
    {
        if (_nextFix is null && _reader.TryTake(out _nextFix))
        {
            _nextFix.Receiver = _prefix + _nextFix.Receiver;
            FixCount++;
        }

        var nextFixOffset = _nextFix?.Offset ?? (CanPassAhead ? long.MaxValue : 0);
        if (_passed is not null && _passed.TryTakeBefore(nextFixOffset, out var sentence))
        {
            return new(Fix: null, Sentence: sentence);
        }

        var fix = _nextFix;
        _nextFix = null;
        return fix is null ? null : new(fix);
    }

    /// <returns>The number of bytes, or 0 if the source has ended, was lost, or is to be read no more.</returns>
    private async Task<int> ReadBytesAsync(CancellationToken stop)
    {
        try
        {
            return Kind == SourceKind.Instrument ? await ReadInstrumentAsync(stop) : await OpenAndReadAsync(stop);
        }
        catch (OperationCanceledException) when (stop.IsCancellationRequested)
        {
            // Closing it could block on the read that was left behind.
            _feed = null;
            return 0;
        }
    }

    /// <summary>An instrument has no end. One that is lost is closed, and opened again by the next read.</summary>
    private async Task<int> ReadInstrumentAsync(CancellationToken stop)
    {
        var cause = "the other end closed it";
        try
        {
            var length = await OpenAndReadAsync(stop);
            if (length > 0)
            {
                _reconnection.Succeeded();
                return length;
            }
        }
        catch (Exception failure) when (Reconnection.IsFailure(failure, stop))
        {
            cause = failure.Message;
        }

        Close();
        await _reconnection.WaitToRetryAsync(cause, stop);
        return 0;
    }

    private async Task<int> OpenAndReadAsync(CancellationToken stop)
    {
        _feed ??= await _source.OpenAsync(stop);
        if (Kind == SourceKind.Instrument && !_wasOpened)
        {
            _say($"Reading {_source.Name}{(Label.Length > 0 ? $" as source {Label}" : "")}. Ctrl-C ends it.");
            _wasOpened = true;
        }

        // A read from a terminal, pipe or serial device cannot be cancelled, only left behind.
        return await _feed.ReadAsync(_buffer, stop).AsTask().WaitAsync(stop);
    }

    private void Close()
    {
        _feed?.Close?.Invoke();
        _feed = null;
    }
}
