using System.Diagnostics.CodeAnalysis;
using System.Text;
using GrpcFrames.Formats.Fixes;
using GrpcFrames.Formats.Nmea.Sentences;
using GrpcFrames.Formats.Nmea.Tracks;
using GrpcFrames.Geodesy.Vessels;

namespace GrpcFrames.Formats.Nmea;

/// <summary>
/// Reads fixes from NMEA 0183, in bounded memory. <see cref="Read"/> and <see cref="Finish"/> alone give the same fixes
/// however the bytes are cut; a fix then comes out when the next begins. <see cref="LiveReading"/> lets it out sooner.
/// </summary>
public sealed class NmeaReader : IFixReader
{
    /// <summary>A number is Unix time if it is this near to a sentence's own time. By chance, one in 144 is.</summary>
    private static readonly TimeSpan LoggerLag = TimeSpan.FromMinutes(5);

    private readonly SentenceFramer _framer;
    private readonly Bus _bus;
    private readonly bool _ignoreDtm;
    private readonly PassThroughHandler? _passThrough;
    private readonly OwnShipAis _ownShip;
    private bool _doNumbersTellTime = true;
    private bool _isDayFirst;
    private byte[] _group = [];
    private byte[] _groupSource = [];

    public NmeaReader(FixReaderOptions options)
    {
        _framer = new(options.MaxLineBytes, options.StartOffset, Skipped, Take);
        _bus = new(options, Skipped);
        _ignoreDtm = options.IgnoreDtm;
        _passThrough = options.PassThrough;
        _ownShip = options.OwnShip;
    }

    public SkipCounts Skipped { get; } = new();

    public bool HasFix => _bus.Outbox.Fixes.Count > 0;

    public bool IsWaiting => _bus.Outbox.HasWaitingFix && !_framer.IsInsideSentence;

    public bool AwaitsDatum => !_ignoreDtm && _bus.Outbox.AwaitsDatum;

    public void Read(ReadOnlySpan<byte> bytes) => _framer.Read(bytes);

    public bool TryTake([NotNullWhen(true)] out VesselFix? fix) => _bus.Outbox.Fixes.TryDequeue(out fix);

    public void Finish()
    {
        _framer.End();
        _bus.ReleaseAll();
    }

    public void Interrupt()
    {
        _framer.Interrupt();
        _bus.ReleaseAll();
        _bus.Sensors.ForgetAll();
    }

    public void ReleaseComplete() => _bus.Outbox.ReleaseComplete();

    public void ReleaseOverdue(TimeSpan wait) => _bus.Outbox.ReleaseOverdue(wait);

    public void ReleaseAll() => _bus.ReleaseAll();

    private void Take(ReadOnlySpan<byte> prefixText, ReadOnlySpan<byte> body, bool hasChecksum)
    {
        var fields = new FieldReader(body);
        ReadOnlySpan<byte> id = [];
        var kind = _framer.IsAis ? SentenceKinds.None : Address.Read(ref fields, out id);
        if (_bus.Echoes.WasSent(kind, body))
        {
            // Its talker is noted, so that an echo which is cut short does not pass for a sentence without a checksum.
            if (kind != SentenceKinds.None && hasChecksum)
            {
                _bus.Hear([], id, _framer.Offset).Checksummed |= kind;
            }

            Skipped.Add(SkipCause.Echo);
            return;
        }

        if (_passThrough is not null && MayPass(body))
        {
            _framer.Forward(_passThrough, hasChecksum);
        }

        if ((_framer.IsAis ? SkipCause.Ais : Use(prefixText, new(kind, id, body, fields, hasChecksum))) is { } cause)
        {
            Skipped.Add(cause);
        }
    }

    private bool MayPass(ReadOnlySpan<byte> body)
    {
        var isOwnPosition = _framer.IsAis && _ownShip.IsOwnPosition(body);
        return !isOwnPosition && PassableSentences.Includes(body);
    }

    /// <returns>Why the sentence was of no use, or null if it was used.</returns>
    private SkipCause? Use(ReadOnlySpan<byte> prefixText, Sentence sentence)
    {
        var kind = sentence.Kind;
        var isIgnoredDatum = _ignoreDtm && kind is SentenceKinds.Dtm or SentenceKinds.Pgrmm;
        var isWanted = kind != SentenceKinds.None && !isIgnoredDatum;

        // An unwanted sentence matters only if its TAG block starts a group.
        if (!isWanted && !prefixText.EndsWith((byte)'\\'))
        {
            return SkipCause.OtherSentence;
        }

        if (!LinePrefix.TryParse(prefixText, _bus.Dater.LoggerOrder, out var prefix))
        {
            return SkipCause.BadChecksum;
        }

        var source = SourceOf(prefix);
        if (!isWanted)
        {
            return SkipCause.OtherSentence;
        }

        var talker = _bus.Hear(source, sentence.TalkerId, _framer.Offset);
        if (!sentence.HasChecksum && _bus.ExpectsChecksum(talker, kind))
        {
            return SkipCause.MissingChecksum;
        }

        talker.Checksummed |= sentence.HasChecksum ? kind : SentenceKinds.None;
        return Dispatch(sentence, talker, prefix);
    }

    private SkipCause? Dispatch(Sentence sentence, Talker talker, LinePrefix prefix)
    {
        var kind = sentence.Kind;
        var fields = sentence.Fields;
        switch (kind)
        {
            case var _ when (kind & SentenceKinds.Positions) != 0:
                return PositionSentence.Parse(kind, fields, sentence.HasChecksum, out var position)
                    ?? _bus.TakePosition(talker, position, LoggedAt(prefix, position.Date, position.Time));
            case var _ when (kind & SentenceKinds.Attitudes) != 0 && AttitudeSentence.Parse(kind, fields) is { } attitude:
                _bus.Sensors.Take(talker, attitude);
                return null;
            case SentenceKinds.Psxn20:
                talker.Invalid = AttitudeSentence.ParseInvalid(fields);
                return null;
            case SentenceKinds.Zda when SupportingSentences.ParseZda(fields) is { } zda:
                _bus.Dater.TakeZda(talker, zda.Date, zda.Time, LoggedAt(prefix, zda.Date, zda.Time));
                return null;
            case SentenceKinds.Gst when SupportingSentences.ParseGst(fields) is { } gst:
                _bus.TakeErrors(talker, gst.Time, gst.Covariance);
                return null;
            case SentenceKinds.Vtg when SupportingSentences.ParseVtg(fields) is { } velocity:
                _bus.TakeVelocity(talker, velocity, prefix.LoggedAt);
                return null;
            case SentenceKinds.Dtm:
                return TakeDtm(talker, SupportingSentences.ParseDtm(fields), sentence.Body);
            case SentenceKinds.Pgrmm when GarminDatums.ParsePgrmm(fields) is { } named:
                _bus.TakeDatum(talker, named, mayBeOurs: false);
                return null;
            case SentenceKinds.Vtg or SentenceKinds.Hdg or SentenceKinds.Pashr or SentenceKinds.Psxn23:
                // These are sent empty until there is something to say.
                return SkipCause.OtherSentence;
            default:
                return SkipCause.Malformed;
        }
    }

    private SkipCause? TakeDtm(Talker talker, DatumStatement datum, ReadOnlySpan<byte> body)
    {
        var mayBeOurs = EchoDetector.IsDistinctive(datum) && Ascii.Equals(body[2..], NmeaWriter.Dtm(datum));
        if (mayBeOurs && _bus.Echoes.WasEverSent(body))
        {
            return SkipCause.Echo;
        }

        _bus.TakeDatum(talker, datum, mayBeOurs);
        return null;
    }

    /// <summary>The logger's time, once it has been checked against what the sentence itself says.</summary>
    private DateTime? LoggedAt(LinePrefix prefix, DateOnly? statedDate, TimeSpan? statedTime)
    {
        if (prefix.LoggedAt is not { } logged)
        {
            return null;
        }

        if (prefix.IsBareNumber)
        {
            if (statedTime is { } time)
            {
                _doNumbersTellTime = ReceiverClock.Difference(time, logged.TimeOfDay).Duration() <= LoggerLag;
            }

            return _doNumbersTellTime ? logged : null;
        }

        var order = _bus.Dater.LoggerOrder;
        if (order.IsAssumed && statedDate is { } date)
        {
            order.Compare(date);
            logged = order.IsDayFirst is true ? DateOrder.Swapped(logged) ?? logged : logged;
        }

        if (!_isDayFirst && order.IsDayFirst is true)
        {
            _isDayFirst = true;
            _bus.Dater.TakeDayFirst();
        }

        return logged;
    }

    private ReadOnlySpan<byte> SourceOf(LinePrefix prefix)
    {
        if (!prefix.Group.IsEmpty && !prefix.Source.IsEmpty)
        {
            (_group, _groupSource) = (prefix.Group.ToArray(), prefix.Source.ToArray());
        }

        return !prefix.Group.IsEmpty && prefix.Group.SequenceEqual(_group) ? _groupSource : prefix.Source;
    }

    /// <summary>A sentence whose address has been read.</summary>
    private readonly ref struct Sentence(
        SentenceKinds kind, ReadOnlySpan<byte> talkerId, ReadOnlySpan<byte> body, FieldReader fields, bool hasChecksum)
    {
        public SentenceKinds Kind { get; } = kind;

        public ReadOnlySpan<byte> TalkerId { get; } = talkerId;

        public ReadOnlySpan<byte> Body { get; } = body;

        public FieldReader Fields { get; } = fields;

        public bool HasChecksum { get; } = hasChecksum;
    }
}
