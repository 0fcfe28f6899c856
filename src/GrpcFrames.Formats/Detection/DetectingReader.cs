using System.Diagnostics.CodeAnalysis;
using GrpcFrames.Formats.Fixes;
using GrpcFrames.Formats.Gpsd;
using GrpcFrames.Formats.Nmea;
using GrpcFrames.Formats.Nmea2000;

namespace GrpcFrames.Formats.Detection;

/// <summary>
/// Tells NMEA 0183, NMEA 2000 and gpsd apart by content. The two NMEA readers both get every byte as it comes, so nothing
/// is delayed or lost, until one finds a position. A report of gpsd's before that settles it for gpsd.
/// </summary>
public sealed class DetectingReader : IFixReader
{
    private readonly FixReaderOptions _options;
    private readonly NmeaReader _nmea;
    private readonly Nmea2000Reader _nmea2000;
    private readonly LineSplitter _lines;
    private IFixReader? _chosen;

    public DetectingReader(FixReaderOptions options)
    {
        _options = options;
        _nmea = new(options);
        _nmea2000 = new(options);
        _lines = new(Report.MaxBytes, new(), Inspect);
    }

    public SkipCounts Skipped => Likeliest.Skipped;

    public bool HasFix => Likeliest.HasFix;

    public bool IsWaiting => Likeliest.IsWaiting;

    public bool AwaitsDatum => Likeliest.AwaitsDatum;

    private IFixReader Likeliest => _chosen ?? (_nmea2000.KnowsMostLines ? _nmea2000 : _nmea);

    public void Read(ReadOnlySpan<byte> bytes)
    {
        // A line at a time, so that the choice is the same however the bytes are cut.
        while (_chosen is null && !bytes.IsEmpty)
        {
            var end = bytes.IndexOfAny("\r\n"u8);
            var piece = end < 0 ? bytes : bytes[..(end + 1)];
            _nmea.Read(piece);
            _nmea2000.Read(piece);
            ChooseByFix();
            _lines.Read(piece);
            bytes = bytes[piece.Length..];
        }

        _chosen?.Read(bytes);
    }

    public bool TryTake([NotNullWhen(true)] out VesselFix? fix) => Likeliest.TryTake(out fix);

    public void Finish()
    {
        if (_chosen is null)
        {
            _lines.EndLine();
        }

        Tell(reader => reader.Finish());
    }

    public void Interrupt()
    {
        _lines.Interrupt();
        Tell(reader => reader.Interrupt());
    }

    public void ReleaseComplete() => _chosen?.ReleaseComplete();

    public void ReleaseOverdue(TimeSpan wait) => _chosen?.ReleaseOverdue(wait);

    public void ReleaseAll() => Tell(reader => reader.ReleaseAll());

    private void Tell(Action<IFixReader> action)
    {
        if (_chosen is not null)
        {
            action(_chosen);
            return;
        }

        action(_nmea);
        action(_nmea2000);
        ChooseByFix();
    }

    private void ChooseByFix()
    {
        if (_nmea.HasFix || _nmea.IsWaiting)
        {
            _chosen = _nmea;
        }
        else if (_nmea2000.HasFix)
        {
            _chosen = _nmea2000;
        }
    }

    private void Inspect(ReadOnlySpan<byte> line)
    {
        if (_chosen is null && GpsdReader.IsReport(line))
        {
            _chosen = new GpsdReader(_options);
            _chosen.Read([.. line, (byte)'\n']);
        }
        else if (DeviceSentence.Datum(line) is not null)
        {
            // No other reader would know of this datum.
            _chosen ??= _nmea;
        }
    }
}
