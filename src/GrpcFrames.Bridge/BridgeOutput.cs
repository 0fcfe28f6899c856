using System.Buffers;
using GrpcFrames.Bridge.Messages;
using GrpcFrames.Bridge.Outputs;
using GrpcFrames.Bridge.Records;
using GrpcFrames.Formats.Fixes;
using GrpcFrames.Geodesy.Refusals;

namespace GrpcFrames.Bridge;

/// <summary>An outlet, and the format in which fixes are written to it.</summary>
/// <param name="say">Takes a warning about the format or the outlet.</param>
public sealed class BridgeOutput(Outlet outlet, RecordFormat format, BridgeOptions options, Action<string> say)
{
    /// <summary>Records are gathered up to about this size, so that a file's fixes need few writes.</summary>
    private const int WriteBytes = 32 * 1024;

    private readonly ArrayBufferWriter<byte> _unwritten = new();
    private readonly Delivery _delivery = new(outlet, options.Flow, options.BufferSize, say);
    private FixRecords? _records;
    private int _unwrittenFixCount;

    public string Name => outlet.Name;

    /// <summary>The fixes that were meant for it. NMEA and GPX have no record for one that failed.</summary>
    public long DueCount { get; private set; }

    public long DeliveredCount => _delivery.DeliveredCount;

    /// <summary>The fixes that went out while nobody was listening.</summary>
    public long UnheardCount => _delivery.UnheardCount;

    /// <summary>The good fixes of receivers that did not have the track.</summary>
    public long StandbyCount { get; private set; }

    /// <summary>Whether the other end has all that was delivered, as far as can be known.</summary>
    public bool IsConfirmed => _delivery.IsConfirmed;

    /// <summary>Whether it is standard output or a file.</summary>
    public bool IsDocument => outlet.IsDocument;

    /// <summary>Whether it spells out each route and note for a person.</summary>
    public bool IsTable => format == RecordFormat.Table;

    internal bool IsNmea => format == RecordFormat.Nmea;

    /// <summary>A plotter draws one ship, whoever reports it.</summary>
    internal bool TakesOneTrack => format is RecordFormat.Nmea or RecordFormat.Gpx || options.Failover.Preferences.Count > 0;

    internal Task<IOException> Failure => _delivery.Failure;

    /// <summary>Is told of what this output writes. Of several NMEA outputs, one tells it.</summary>
    internal EchoFilter? Echoes { get; set; }

    private bool KeepsTags => IsNmea && options.KeepsTaggedTracks && outlet.IsDocument;

    private FixRecords Records => _records ?? throw new InvalidOperationException("The output has no target.");

    /// <exception cref="RefusalException">The format does not suit the target or the outlet.</exception>
    internal void Prepare(RecordTarget target)
    {
        target = target with { WritesNoteCodes = options.WritesNoteCodes };
        var isLive = options.Flow != Flow.Replay || options.Pace is not null;
        _records = format switch
        {
            RecordFormat.Table => new TableRecords(target, options.TableWidth, isLive),
            RecordFormat.Csv => new CsvRecords(target),
            RecordFormat.Jsonl => new JsonRecords(target),
            RecordFormat.GeoJson => new GeoJsonRecords(target, isCollection: outlet.IsDocument, say),
            RecordFormat.Nmea => new NmeaRecords(options.Talker, KeepsTags),
            RecordFormat.Gpx when options.Settings.HasTargetEpochYear => throw Reason.InvalidRequest.Because(
                "GPX cannot say that a position holds at another epoch. Leave out --to-epoch, or give another format."),
            RecordFormat.Gpx => new GpxRecords(target, outlet.IsDocument),
            _ => throw new InvalidOperationException($"The format {format} has no records."),
        };
        if (outlet.HasEarlierRecords && _records.Footer.Length > 0)
        {
            throw Reason.InvalidRequest.Because($"{Name} is not empty, and GeoJSON and GPX cannot be added to. Name a new file.");
        }
    }

    internal ValueTask BeginAsync(CancellationToken cancellation) => _delivery.BeginAsync(Records.Header, cancellation);

    internal ValueTask WriteAsync(VesselFix fix, FixAnswer answer, bool isOnTrack, CancellationToken cancellation)
    {
        var isWanted = isOnTrack || !TakesOneTrack || (KeepsTags && fix.Receiver.Contains('/'));
        if (!isWanted)
        {
            StandbyCount += answer.IsOk ? 1 : 0;
            return ValueTask.CompletedTask;
        }

        var start = _unwritten.WrittenCount;
        Records.Write(fix, answer, _unwritten);
        if (_unwritten.WrittenCount > start)
        {
            DueCount++;
            _unwrittenFixCount++;
        }

        return FlushIfDueAsync(cancellation);
    }

    internal ValueTask PassAsync(byte[] sentence, CancellationToken cancellation)
    {
        (Records as NmeaRecords)?.Pass(sentence, _unwritten);
        return FlushIfDueAsync(cancellation);
    }

    /// <summary>Any thread may call it, at any time.</summary>
    internal void SendVoid()
    {
        if (IsNmea)
        {
            var sentences = NmeaRecords.VoidFix(options.Talker ?? (_records as NmeaRecords)?.LastTalker);
            Echoes?.Sent(sentences);
            _delivery.SendIfIdle(sentences);
        }
    }

    internal async ValueTask FlushAsync(CancellationToken cancellation)
    {
        if (_unwritten.WrittenCount > 0)
        {
            Echoes?.Sent(_unwritten.WrittenSpan);
            await _delivery.SendAsync(_unwritten.WrittenMemory, _unwrittenFixCount, cancellation);
            _unwritten.ResetWrittenCount();
            _unwrittenFixCount = 0;
        }
    }

    internal Task EndAsync(CancellationToken cancellation) => _delivery.EndAsync(Records.Footer, cancellation);

    private ValueTask FlushIfDueAsync(CancellationToken cancellation) =>
        outlet.IsDatagrams || _unwritten.WrittenCount >= WriteBytes ? FlushAsync(cancellation) : ValueTask.CompletedTask;
}
