using System.Buffers;
using System.Text;
using GrpcFrames.Formats.Detection;
using GrpcFrames.Formats.Fixes;
using GrpcFrames.Formats.Nmea;
using GrpcFrames.Tests.Nmea2000;

namespace GrpcFrames.Fuzz.Targets;

/// <summary>NMEA 0183, the five forms of NMEA 2000 log and gpsd's reports, which one reader tells apart.</summary>
internal sealed class FeedsTarget : Target
{
    private const int PieceBytes = 7;

    [Flags]
    private enum Variant
    {
        None = 0,
        KeepsChecksums = 1,
        HasDate = 2,
        IgnoresDtm = 4,
        PassesThrough = 8,
        IsLive = 16,
        IsAlsoReadInPieces = 32,
        HasEllipsoidalAltitude = 64,
    }

    public override string Name => "feeds";

    public override string[] Sources => ["Formats/Nmea", "Formats/Nmea2000", "Formats/Gpsd", "Formats/Fixes"];

    public override IEnumerable<byte[]> Seeds()
    {
        Variant[] variants = [Variant.IsAlsoReadInPieces, Variant.HasDate | Variant.PassesThrough, Variant.IsLive];
        var cases = Files("tests/GrpcFrames.Tests/Nmea/Cases", "*.nmea").Index()
            .Select(file => Input((int)variants[file.Index % variants.Length], file.Item));
        var others = OwnFiles("*").Concat(BusLogs()).SelectMany(log => variants.Select(variant => Input((int)variant, log)));
        return cases.Concat(others);
    }

    public override void Read(byte variant, byte[] content)
    {
        var choices = (Variant)variant;
        if (!choices.HasFlag(Variant.KeepsChecksums))
        {
            RepairChecksums(content);
        }

        if (choices.HasFlag(Variant.IsLive))
        {
            FixesOf(content.Chunk(PieceBytes * PieceBytes), choices).ForEach(Check);
            return;
        }

        var fixes = FixesOf([content], choices);
        fixes.ForEach(Check);
        if (choices.HasFlag(Variant.IsAlsoReadInPieces))
        {
            Promise(fixes.SequenceEqual(FixesOf(content.Chunk(PieceBytes), choices)), "the fixes do not depend on the cuts");
        }
    }

    private static List<VesselFix> FixesOf(IEnumerable<byte[]> pieces, Variant choices)
    {
        var reader = new DetectingReader(new()
        {
            Date = choices.HasFlag(Variant.HasDate) ? new(2024, 12, 31) : null,
            IgnoreDtm = choices.HasFlag(Variant.IgnoresDtm),
            PassThrough = choices.HasFlag(Variant.PassesThrough) ? CheckPassed : null,
            Nmea2000Altitude = choices.HasFlag(Variant.HasEllipsoidalAltitude) ? AltitudeReference.Ellipsoid : null,
        });
        List<VesselFix> fixes = [];
        foreach (var piece in pieces)
        {
            reader.Read(piece);
            if (choices.HasFlag(Variant.IsLive))
            {
                Pause(reader, isConnectionLost: piece.Contains((byte)0));
            }

            TakeFixes();
        }

        reader.Finish();
        TakeFixes();
        return fixes;

        void TakeFixes()
        {
            while (reader.TryTake(out var fix))
            {
                fixes.Add(fix);
            }
        }
    }

    private static void Pause(DetectingReader reader, bool isConnectionLost)
    {
        reader.ReleaseComplete();
        if (isConnectionLost)
        {
            reader.Interrupt();
            reader.ReleaseAll();
        }
    }

    private static void CheckPassed(ReadOnlySpan<byte> tagBlocks, ReadOnlySpan<byte> sentence) =>
        Promise(!sentence.ContainsAny("\r\n"u8) && !tagBlocks.ContainsAny("\r\n"u8));

    private static void Check(VesselFix fix)
    {
        Promise(Math.Abs(fix.LatitudeDegrees) <= 90 && Math.Abs(fix.LongitudeDegrees) <= 180);
        Promise(AreFinite(fix.HeightMetres, fix.AltitudeMetres, fix.EpochYear));
        Promise(AreFinite(fix.Hdop, fix.SpeedMetresPerSecond, fix.CourseDegrees));
        Promise(fix.HeadingDegrees is null or (>= 0 and <= 360));
        Promise(Math.Abs(fix.RollDegrees ?? 0) <= 180 && Math.Abs(fix.PitchDegrees ?? 0) <= 180);
        Promise(fix.TimeOfDay?.TotalSeconds is null or (>= 0 and < 86_401));
        Promise(fix.Covariance is not { IsValid: false });
        new NmeaWriter(new ArrayBufferWriter<byte>(), tagsSources: true).Write(fix);
    }

    /// <summary>Of sentences and TAG blocks. Otherwise hardly any mutation would get past them.</summary>
    private static void RepairChecksums(byte[] feed)
    {
        byte sum = 0;
        for (var i = 0; i + 2 < feed.Length; i++)
        {
            if (feed[i] == '*')
            {
                sum.TryFormat(feed.AsSpan(i + 1, 2), out _, "X2");
            }

            sum = feed[i] is (byte)'$' or (byte)'!' or (byte)'\\' ? (byte)0 : (byte)(sum ^ feed[i]);
        }
    }

    private static IEnumerable<byte[]> BusLogs()
    {
        const int GnssPosition = 129029, Datum = 129044;
        (double Second, int Pgn, byte[] Data)[] messages =
        [
            (9, 60928, [1, 2, 3, 4, 5, 6, 7, 8]), (9, Datum, MadeUpBus.Tokyo()), (9, 126992, MadeUpBus.SystemTime(9)),
            (9, 127258, [0, 0xF1, 0, 0, 0x10, 0, 0xFF, 0xFF]), (9, 127250, MadeUpBus.Heading(10_000, isMagnetic: true)),
            (9, 127257, [0, 0, 1, 0, 1, 0, 1, 0xFF]), (9, GnssPosition, MadeUpBus.Full(9)), (9.5, 129025, MadeUpBus.Rapid(9.5)),
            (9.5, 129026, [0, 0xFC, 0, 1, 0, 1, 0xFF, 0xFF]), (10, GnssPosition, MadeUpBus.Full(10, method: 4)),
        ];
        var frames = messages.SelectMany((message, counter) => message.Pgn is GnssPosition or Datum
            ? MadeUpBus.Frames(message.Data, counter).Select(frame => message with { Data = frame })
            : [message]).ToList();
        IEnumerable<string>[] logs =
        [
            messages.Select(message => MadeUpBus.Plain(message.Second, message.Pgn, message.Data)),
            messages.Select(message => MadeUpBus.Ascii(message.Second, message.Pgn, message.Data)),
            frames.Select(frame => MadeUpBus.Raw(frame.Second, frame.Pgn, frame.Data)),
            frames.Select(frame => MadeUpBus.Candump(frame.Pgn, frame.Data)),
            frames.Select(frame => MadeUpBus.CandumpLog(frame.Second, frame.Pgn, frame.Data)),
        ];
        return logs.Select(lines => Encoding.ASCII.GetBytes(string.Join('\n', lines) + "\n"));
    }
}
