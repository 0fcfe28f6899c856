using GrpcFrames.Formats.Nmea;

namespace GrpcFrames.Cli.Feeds.Sources;

/// <summary>Runs a source's bytes through the reader until the source ends or <paramref name="stop"/> is set. No fix that has begun is lost then.</summary>
internal sealed class FeedPump(FeedSource source, NmeaReader reader, TextWriter messages, CancellationToken stop)
{
    /// <summary>Holds the largest datagram.</summary>
    private readonly byte[] _buffer = new byte[64 * 1024];
    private readonly Link _link = new(source.Name, messages);
    private Feed? _feed;
    private bool _wasOpened;

    public SourceKind Kind => source.Kind;

    public bool HasEnded { get; private set; }

    public long FixCount { get; private set; }

    public async IAsyncEnumerable<NmeaFix> ReadAsync()
    {
        while (!HasEnded)
        {
            var reading = ReadOnceAsync();
            while (source.Kind != SourceKind.File && await reader.ReleaseWhileAwaitingAsync(reading))
            {
                while (reader.TryTake(out var early))
                {
                    FixCount++;
                    yield return early;
                }
            }

            var length = await reading;
            HasEnded = stop.IsCancellationRequested || (length == 0 && source.Kind != SourceKind.Instrument);
            reader.Read(_buffer.AsSpan(0, length));
            if (stop.IsCancellationRequested || (length == 0 && !HasEnded))
            {
                reader.Interrupt();
            }
            else if (HasEnded)
            {
                reader.End();
            }

            while (reader.TryTake(out var fix))
            {
                FixCount++;
                yield return fix;
            }
        }

        _feed?.Handle?.Dispose();
    }

    /// <returns>The number of bytes, or 0 if the source has ended, was lost, or is to be read no more.</returns>
    private async Task<int> ReadOnceAsync()
    {
        try
        {
            string cause;
            try
            {
                _feed ??= await source.OpenAsync(stop);
                if (source.Kind == SourceKind.Instrument && !_wasOpened)
                {
                    messages.WriteLine($"Reading {source.Name}. Ctrl-C ends it.");
                    _wasOpened = true;
                }

                // A read from a terminal, pipe or serial device cannot be cancelled, only left behind.
                var length = await _feed.ReadAsync(_buffer, stop).AsTask().WaitAsync(stop);
                if (length > 0 || source.Kind != SourceKind.Instrument)
                {
                    _link.Works();
                    return length;
                }

                cause = "the other end closed it";
            }
            catch (Exception failure) when (source.Kind == SourceKind.Instrument && Link.IsFailure(failure))
            {
                cause = failure.Message;
            }

            _feed?.Handle?.Dispose();
            _feed = null;
            await _link.WaitToRetryAsync(cause, stop);
        }
        catch (OperationCanceledException) when (stop.IsCancellationRequested)
        {
            _feed = null;
        }

        return 0;
    }
}
