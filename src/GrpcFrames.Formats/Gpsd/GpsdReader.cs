using System.Buffers;
using System.Diagnostics.CodeAnalysis;
using System.Text;
using System.Text.Json;
using GrpcFrames.Formats.Fixes;
using GrpcFrames.Formats.Nmea;
using GrpcFrames.Formats.Nmea.Sentences;
using GrpcFrames.Formats.Nmea.Tracks;

namespace GrpcFrames.Formats.Gpsd;

/// <summary>
/// Reads what gpsd sends a watcher. A device that speaks NMEA 0183 is read from its own sentences, because gpsd's JSON
/// drops their DTM, invents a missing geoid separation and moves old dates by 1024 weeks. Any other is read from the JSON.
/// Sentences name no device: they are taken as those of the device in the latest WATCH report, or of the only one.
/// </summary>
public sealed class GpsdReader : IFixReader
{
    /// <summary>The talker of the sentences that gpsd makes up for a binary receiver.</summary>
    private const string GpsdTalker = "GP";

    /// <summary>What a TAG block's source may hold.</summary>
    private const int MaxLabelLength = 32;

    private static readonly SearchValues<byte> HexDigits = SearchValues.Create("0123456789abcdef"u8);

    private readonly List<GpsdDevice> _devices = [];
    private readonly Queue<VesselFix> _fixes = new();
    private readonly FixReaderOptions _options;
    private readonly AttitudeStore _attitude;
    private readonly NmeaReader _sentences;
    private readonly LineSplitter _lines;
    private readonly MessageDater _dater;
    private readonly PacketHistory _unnamedPackets = new();
    private Watch _watch;
    private bool _watchesEveryDevice;
    private bool _isTagged;

    public GpsdReader(FixReaderOptions options)
    {
        _options = options;
        _attitude = options.Attitude ?? new();
        _dater = new(DateSource.Gpsd, options.Date);
        _sentences = new(options with
        {
            Receiver = null,
            Attitude = _attitude,
            PassThrough = options.PassThrough is { } pass ? (tags, sentence) => pass(_isTagged ? [] : tags, sentence) : null,
        });
        _lines = new(Math.Max(options.MaxLineBytes, Report.MaxBytes), Skipped, TakeLine);
    }

    public SkipCounts Skipped => _sentences.Skipped;

    public bool HasFix => _fixes.Count > 0;

    public bool IsWaiting => _sentences.IsWaiting || _devices.Exists(device => device.IsWaiting);

    public bool AwaitsDatum => _sentences.AwaitsDatum;

    private GpsdDevice? Speaker => _watch.Device ?? (_devices is [var only] ? only : null);

    private PacketHistory Packets => Speaker?.Packets ?? _unnamedPackets;

    /// <summary>
    /// What to send gpsd. "raw":1 gives a device's own sentences, AIS among them, and its binary packets in hexadecimal.
    /// "nmea":true would mix in sentences that gpsd made up.
    /// </summary>
    public static string WatchCommand(string? device)
    {
        var only = device is null ? "" : $",\"device\":\"{JsonEncodedText.Encode(device)}\"";
        return $"?WATCH={{\"enable\":true,\"json\":true,\"raw\":1{only}}};\n";
    }

    /// <summary>The devices that a DEVICES or DEVICE report names. Any other line names none.</summary>
    public static IEnumerable<string> DevicesIn(ReadOnlySpan<byte> line) =>
        line.StartsWith("{\"class\":\"DEVICE"u8) && Report.Parse(line) is { } report
            ? report.List("devices").Append(report).Select(device => device.Text("path")).OfType<string>()
            : [];

    public void Read(ReadOnlySpan<byte> bytes) => _lines.Read(bytes);

    public bool TryTake([NotNullWhen(true)] out VesselFix? fix) => _fixes.TryDequeue(out fix);

    public void Finish()
    {
        _lines.EndLine();
        _sentences.Finish();
        ReleaseAll();
    }

    public void Interrupt()
    {
        _lines.Interrupt();
        _sentences.Interrupt();
        ReleaseAll();
        _devices.ForEach(device => _attitude.Forget(SensorName(device)));
    }

    public void ReleaseComplete()
    {
        _sentences.ReleaseComplete();
        CollectSentenceFixes();
        _devices.ForEach(device => device.ReleaseIfComplete());
    }

    public void ReleaseOverdue(TimeSpan wait)
    {
        _sentences.ReleaseOverdue(wait);
        CollectSentenceFixes();
        _devices.ForEach(device => device.ReleaseIfOverdue(wait));
    }

    public void ReleaseAll()
    {
        _sentences.ReleaseAll();
        CollectSentenceFixes();
        _devices.ForEach(device => device.Release());
    }

    internal static bool IsReport(ReadOnlySpan<byte> line) =>
        Report.Parse(line)?.Class is "VERSION" or "DEVICES" or "DEVICE" or "WATCH" or "TPV" or "SKY" or "GST" or "ATT";

    /// <summary>The end of the path, which tells devices apart, in characters that a TAG block allows.</summary>
    private static string LabelOf(GpsdDevice device) => string.Concat(device.Path.TakeLast(MaxLabelLength)
        .Select(letter => char.IsAsciiLetterOrDigit(letter) ? letter : '_')).TrimStart('_');

    private void TakeLine(ReadOnlySpan<byte> line)
    {
        if (Report.Parse(line) is { } report)
        {
            TakeReport(report);
        }
        else if (line[0] == '{')
        {
            Skipped.Add(SkipCause.Malformed);
        }
        else if (!line.ContainsAnyExcept(HexDigits))
        {
            Packets.Last = Packet.Binary;
            if (line.StartsWith("b5620107"u8))
            {
                Speaker?.Carrier = CarrierSolution.Parse(line);
            }
        }
        else
        {
            TakeSentence(line);
        }
    }

    private void TakeSentence(ReadOnlySpan<byte> line)
    {
        var speaker = Speaker;
        if (!_options.IgnoreDtm && DeviceSentence.Datum(line) is { } datum)
        {
            speaker?.Datum = datum;
        }

        if (_watch.HasMadeUpSentences && speaker is { IsBinary: true } && line[0] == '$')
        {
            Packets.Last = Packet.Binary;
            Skipped.Add(SkipCause.OtherSentence);
            return;
        }

        Packets.Last = Packet.Sentence;
        if (DeviceSentence.IsPosition(line))
        {
            Packets.HasPositionSentences = true;
            speaker?.HearPositionSentence();
        }

        _isTagged = speaker is not null && line[0] == '$' && !IsSole(speaker);
        if (_isTagged)
        {
            _sentences.Read(Encoding.ASCII.GetBytes($"\\{Checksum.AppendTo($"s:{LabelOf(speaker!)}")}\\"));
        }

        _sentences.Read(line);
        _sentences.Read("\n"u8);
        CollectSentenceFixes();
    }

    private void TakeReport(Report report)
    {
        var isOfSentence = Packets.Last == Packet.Sentence;
        switch (report.Class)
        {
            case "WATCH":
                _watch = new(
                    report.Device is { } path ? Find(path) : null,
                    HasPackets: report.IsOn("nmea") || report.Number("raw") > 0,
                    HasMadeUpSentences: report.IsOn("nmea") && report.IsOn("json"));
                _watchesEveryDevice |= _watch.Device is null;
                break;
            case "DEVICES" or "DEVICE":
                TakeDevices(report);
                break;
            case "TPV" when !(isOfSentence && Packets.HasPositionSentences):
                var device = Find(report.Device);
                var isWhole = device.IsBinary || Packets.Last == Packet.Binary;
                device.TakePosition(report, isWhole ? FixNotes.None : FixNotes.GpsdWithoutSentences, _lines.Offset);
                break;
            case "GST":
                Find(report.Device).TakeErrors(report);
                break;
            case "SKY":
                Find(report.Device).TakeSky(report);
                break;
            case "ATT" when !isOfSentence:
                TakeAttitude(Find(report.Device), report);
                break;
            case "TPV" or "ATT" or "AIS" when isOfSentence:
                break;
            default:
                Skipped.Add(report.Class == "AIS" ? SkipCause.Ais : SkipCause.OtherSentence);
                break;
        }
    }

    private void TakeDevices(Report report)
    {
        foreach (var listed in report.List("devices").Append(report))
        {
            if (listed.Text("path") is { } path)
            {
                // gpsd calls AIS native, though it comes as sentences.
                Find(path).IsBinary = listed.Number("native") == 1 && listed.Text("driver") != "AIVDM";
            }
        }
    }

    private void TakeAttitude(GpsdDevice device, Report report)
    {
        var sensor = SensorName(device);
        if (report.TrueHeadingDegrees is { } heading)
        {
            _attitude.ReportHeading(sensor, heading);
        }

        if (report.RollAndPitch is { } tilt)
        {
            _attitude.ReportRollAndPitch(sensor, tilt.Roll, tilt.Pitch);
        }

        device.TakeAttitude(report, sensor);
    }

    private string SensorName(GpsdDevice device) => _options.SensorPrefix + device.Path;

    private bool IsSole(GpsdDevice device)
    {
        device.IsSole ??= _devices.Count == 1 || (!_watchesEveryDevice && _watch.Device == device);
        return device.IsSole.Value;
    }

    private GpsdDevice Find(string? path)
    {
        path ??= _watch.Device?.Path ?? GpsdTalker;
        if (_devices.Find(known => known.Path == path) is { } found)
        {
            return found;
        }

        if (_devices.Count == FixReaderOptions.MaxReceivers)
        {
            _devices[0].Release();
            _devices.RemoveAt(0);
        }

        _devices.Add(new(path, _attitude.Watch(), _dater, Skipped, TakeReportedFix));
        return _devices[^1];
    }

    private void TakeReportedFix(GpsdDevice device, VesselFix fix)
    {
        if (device.MayHaveOpenSentences)
        {
            // It has turned from sentences to binary, and their last fix comes first.
            device.MayHaveOpenSentences = false;
            _sentences.ReleaseAll();
            CollectSentenceFixes();
        }

        fix.Receiver = _watch.HasPackets && IsSole(device) ? GpsdTalker : device.Path;
        fix.Datum = _options.IgnoreDtm ? null : fix.Datum;
        Offer(fix, device, GpsdTalker);
    }

    private void CollectSentenceFixes()
    {
        while (_sentences.TryTake(out var fix))
        {
            var split = fix.Receiver.LastIndexOf('/');
            var label = split < 0 ? null : fix.Receiver[..split];
            var device = _devices.Find(known => label is null ? known.IsSole is true : LabelOf(known) == label);
            if (device?.IsNewInSentences(fix) is false)
            {
                Skipped.Add(SkipCause.Repeated);
            }
            else
            {
                var talker = fix.Receiver[(split + 1)..];
                fix.Receiver = label is null || device is null ? fix.Receiver : $"{device.Path}/{talker}";
                Offer(fix, device, talker);
            }
        }
    }

    private void Offer(VesselFix fix, GpsdDevice? device, string talker)
    {
        string?[] names = [fix.Receiver, device?.Path, talker];
        if (_options.Receiver is null || names.Contains(_options.Receiver, StringComparer.OrdinalIgnoreCase))
        {
            _fixes.Enqueue(fix);
        }
        else
        {
            Skipped.Add(SkipCause.OtherReceiver);
        }
    }

    /// <summary>What gpsd says that it is sending.</summary>
    private readonly record struct Watch(GpsdDevice? Device, bool HasPackets, bool HasMadeUpSentences);
}
