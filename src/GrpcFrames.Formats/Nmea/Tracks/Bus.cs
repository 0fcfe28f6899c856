using GrpcFrames.Formats.Fixes;
using GrpcFrames.Formats.Nmea.Sentences;
using GrpcFrames.Geodesy.Space;
using GrpcFrames.Geodesy.Vessels;

namespace GrpcFrames.Formats.Nmea.Tracks;

/// <summary>
/// Sorts sentences into each receiver's measurement epochs. A position passes <see cref="EchoDetector"/> and
/// <see cref="Attribution"/>, is dated by <see cref="FixDater"/>, and leaves by <see cref="Outbox"/> once
/// <see cref="DatumJudge"/> has settled its datum.
/// </summary>
internal sealed class Bus
{
    /// <summary>Time zones differ by multiples of a quarter of an hour.</summary>
    private const double ZoneStepSeconds = 900;

    private readonly List<Talker> _talkers = [];
    private readonly List<Receiver> _receivers = [];
    private readonly SkipCounts _skipped;
    private readonly DatumJudge _datums;
    private long _sentenceNumber;
    private long _statementCount;
    private long _offset;

    public Bus(FixReaderOptions options, SkipCounts skipped)
    {
        _skipped = skipped;
        _datums = new(_receivers, skipped);
        Dater = new(_talkers, _receivers, options.Date);
        Echoes = new(options.Echoes, _receivers);
        Sensors = new(options, _talkers, _receivers);
        Outbox = new(options, skipped, _receivers, _datums);
    }

    public FixDater Dater { get; }

    public EchoDetector Echoes { get; }

    public AttitudeSensors Sensors { get; }

    public Outbox Outbox { get; }

    /// <summary>Finds or adds the sender of the next sentence.</summary>
    public Talker Hear(ReadOnlySpan<byte> source, ReadOnlySpan<byte> id, long offset)
    {
        var talker = Find(source, id);
        talker.HeardAt = ++_sentenceNumber;
        _offset = offset;
        if (Outbox.Resumption.TakePassed(talker.Name, offset) is { } last)
        {
            Dater.Resume(talker, last);
        }

        return talker;
    }

    /// <summary>A DTM that is cut short still reads as one, so any other on its line that had a checksum shows the loss.</summary>
    public bool ExpectsChecksum(Talker talker, SentenceKinds kind)
    {
        if (kind != SentenceKinds.Dtm)
        {
            return (talker.Checksummed & kind) != 0;
        }

        return _talkers.Exists(other => other.SharesSourceWith(talker) && other.Checksummed.HasFlag(SentenceKinds.Dtm));
    }

    /// <returns>Why the sentence added nothing, or null.</returns>
    public SkipCause? TakePosition(Talker talker, PositionSentence sentence, DateTime? loggedAt)
    {
        if (Echoes.IsEcho(sentence, talker))
        {
            DropHeldDatum();
            return SkipCause.Echo;
        }

        SettleHeldDatum(talker, sentence);
        Sensors.Variation = sentence.Variation ?? Sensors.Variation;
        if (talker.Receiver is { } known && (sentence.Kind == SentenceKinds.Gll || known.Open!.Has(SentenceKinds.Gll)))
        {
            CorrectLocalTime(known, ref sentence);
        }

        // The talker that was asked for by name keeps a track of its own.
        var attributed = Outbox.IsChosen(talker) ? talker.Receiver : Attribution.Of(sentence, loggedAt, talker, _receivers);
        if (attributed is null || attributed.Talker == talker)
        {
            sentence.Flaw ??= Attribution.RepeatedFlaw(sentence, talker, _receivers);
        }

        var receiver = attributed ?? Add(talker);
        talker.Receiver = receiver;

        var epoch = receiver.Open;
        var isNewEpoch = epoch is null || !Joins(epoch, sentence, loggedAt, isOwnTalker: talker == receiver.Talker);
        if (AddsNothing(receiver, talker, sentence, loggedAt, isNewEpoch))
        {
            return SkipCause.Repeated;
        }

        epoch = isNewEpoch ? Begin(receiver, talker, sentence.Time, loggedAt) : epoch!;
        var isRepeated = epoch.Has(sentence.Kind);
        receiver.HeardAt = _sentenceNumber;
        epoch.Merge(sentence, talker.Datum);
        if (sentence.Flaw is null)
        {
            Dater.Date(receiver, epoch, sentence);
        }

        if (isNewEpoch)
        {
            epoch.Attitude = receiver.Attitude.At(epoch.Time ?? epoch.AssumedTime ?? loggedAt?.TimeOfDay);
        }

        return isRepeated ? SkipCause.Repeated : null;
    }

    public void TakeErrors(Talker talker, TimeSpan time, Covariance3 covariance)
    {
        talker.Errors = (time, covariance);
        foreach (var receiver in _receivers)
        {
            if (receiver.Open!.Time == time)
            {
                GiveErrors(talker, receiver);
            }
        }
    }

    /// <summary>VTG has no time, so it goes with the position before it or after it, as the first one did.</summary>
    public void TakeVelocity(Talker talker, Velocity velocity, DateTime? loggedAt)
    {
        var receiver = talker.Receiver ?? (_receivers is [var only] && talker.Informs(only) ? only : null);
        talker.VelocityTrails ??= receiver is not null;
        if (talker.VelocityTrails is false)
        {
            talker.Velocity = (velocity, loggedAt);
        }
        else if (receiver?.Open is { HasSpeed: false, Velocity: null } epoch && !(loggedAt - epoch.LoggedAt > AttitudeStore.Lifetime))
        {
            epoch.Velocity = velocity;
            epoch.Kinds |= SentenceKinds.Vtg;
        }
    }

    /// <summary>A DTM holds for the positions after it.</summary>
    /// <param name="mayBeOurs">Whether it is written as this program writes one.</param>
    public void TakeDatum(Talker talker, DatumStatement datum, bool mayBeOurs)
    {
        if (mayBeOurs)
        {
            Echoes.HeldDatum = (datum, talker);
        }
        else
        {
            State(talker, datum);
        }
    }

    /// <summary>The feed has paused or ended.</summary>
    public void ReleaseAll()
    {
        foreach (var receiver in Outbox.Waiting)
        {
            Sensors.NotePause(receiver);
            Outbox.Release(receiver, receiver.Talker.Datum ?? OtherDatumFor(receiver, receiver.Talker));
        }
    }

    private void DropHeldDatum()
    {
        if (Echoes.HeldDatum is not null)
        {
            Echoes.HeldDatum = null;
            _skipped.Add(SkipCause.Echo);
        }
    }

    /// <summary>Another talker has only the time to go by, since it may round the position.</summary>
    private static bool Joins(MeasurementEpoch epoch, in PositionSentence sentence, DateTime? loggedAt, bool isOwnTalker) =>
        epoch.Holds(sentence, loggedAt) || (!isOwnTalker && sentence.Time is { } time && epoch.IsTimed(time));

    private static bool AddsNothing(Receiver receiver, Talker talker, in PositionSentence sentence, DateTime? loggedAt, bool isNewEpoch)
    {
        var isRepeater = talker.Repeats(receiver);
        if (!isNewEpoch)
        {
            // A repeater's copy must not displace or void what the receiver itself said.
            return isRepeater && !receiver.Open!.IsAt(sentence);
        }

        if (isRepeater)
        {
            // It stands in for the receiver only with a position newer than any heard.
            return sentence.Flaw is not null || receiver.LagOf(sentence) is not < 0;
        }

        return receiver.LagOf(sentence) is >= 0 and <= Attribution.MaxLagSeconds
            && sentence.Time is { } time
            && receiver.EpochAt(time) is { } earlier
            && earlier != receiver.Open
            && !earlier.IsAnotherDay(sentence, loggedAt)
            && earlier.Holds(sentence, loggedAt);
    }

    /// <summary>Some instruments write local time in GLL. It shows as the same position, a whole time zone away.</summary>
    private static void CorrectLocalTime(Receiver receiver, ref PositionSentence sentence)
    {
        var isGll = sentence.Kind == SentenceKinds.Gll;
        var epoch = receiver.Open!;
        var hasOnlyGll = (epoch.Kinds & SentenceKinds.Positions) == SentenceKinds.Gll;
        var canBeCompared = isGll ? !epoch.Has(SentenceKinds.Gll) : hasOnlyGll;
        if (canBeCompared && receiver.LagOf(sentence) is { } lag && IsZone(lag) && sentence.Flaw is null && epoch.IsAt(sentence))
        {
            if (isGll)
            {
                receiver.GllZone = TimeSpan.FromSeconds(-lag);
            }
            else if (!epoch.IsReleased)
            {
                receiver.GllZone += TimeSpan.FromSeconds(lag);
                receiver.Retime(sentence.Time);
            }
        }

        if (isGll && receiver.GllZone != TimeSpan.Zero)
        {
            sentence.TakeOffZone(receiver.GllZone);
        }

        static bool IsZone(double seconds) =>
            Math.Abs(seconds) > ZoneStepSeconds / 2 && Math.Abs(Math.IEEERemainder(seconds, ZoneStepSeconds)) < 1;
    }

    private static void GiveErrors(Talker talker, Receiver receiver)
    {
        var epoch = receiver.Open!;
        if (talker.Informs(receiver) && epoch.Covariance?.From != receiver.Talker)
        {
            epoch.Covariance = new(talker.Errors!.Value.Covariance, talker);
            epoch.Kinds |= SentenceKinds.Gst;
        }
    }

    private void State(Talker talker, DatumStatement datum)
    {
        talker.Datum = new(datum, talker, _sentenceNumber, ++_statementCount);
        _datums.IsNeeded = true;
    }

    private void SettleHeldDatum(Talker talker, in PositionSentence next)
    {
        if (Echoes.HeldDatum is not { } held)
        {
            return;
        }

        var isOfAnotherTalker = held.From != talker && held.Statement.HasOffsets && _receivers.Count > 0;
        if (isOfAnotherTalker && held.From.Datum is null)
        {
            return;
        }

        if (Echoes.IsStray(held.Statement, next, held.From))
        {
            DropHeldDatum();
        }
        else
        {
            State(held.From, held.Statement);
            Echoes.HeldDatum = null;
        }
    }

    /// <summary>The latest statement by another talker that informs the receiver, if it is newer than this talker's own.</summary>
    private StatedDatum? OtherDatumFor(Receiver receiver, Talker talker)
    {
        StatedDatum? latest = null;
        foreach (var other in _talkers)
        {
            // One that gives no positions does not overrule a receiver that speaks for itself.
            var mayOverrule = talker.Datum is null || other.Receiver == receiver;
            if (other.Datum?.Number > ((latest ?? talker.Datum)?.Number ?? 0) && mayOverrule && other.Informs(receiver))
            {
                latest = other.Datum;
            }
        }

        return latest;
    }

    private StatedDatum? LatestDatumBeside(Talker talker) =>
        _talkers.Where(talker.SharesSourceWith).Select(other => other.Datum).MaxBy(datum => datum?.Number);

    private Talker Find(ReadOnlySpan<byte> source, ReadOnlySpan<byte> id)
    {
        foreach (var known in _talkers)
        {
            if (known.Is(source, id))
            {
                return known;
            }
        }

        if (_talkers.Count == FixReaderOptions.MaxReceivers)
        {
            Forget(_talkers.MinBy(talker => talker.HeardAt)!);
        }

        _talkers.Add(new(source, id));
        return _talkers[^1];
    }

    private void Forget(Talker quietest)
    {
        _talkers.Remove(quietest);
        if (_receivers.Find(receiver => receiver.Talker == quietest) is { } named)
        {
            Outbox.Release(named);
            _receivers.Remove(named);
            _talkers.FindAll(talker => talker.Receiver == named).ForEach(talker => talker.Receiver = null);
        }
    }

    private Receiver Add(Talker talker)
    {
        _receivers.Add(new(talker, Sensors.Store.Watch()));
        return _receivers[^1];
    }

    private MeasurementEpoch Begin(Receiver receiver, Talker talker, TimeSpan? time, DateTime? loggedAt)
    {
        var epoch = new MeasurementEpoch(receiver.Talker.Name, _offset, _sentenceNumber, loggedAt)
        {
            IsFromRepeater = talker.Repeats(receiver),
            OwnDatum = talker.Datum,
            OtherDatum = _datums.IsNeeded ? OtherDatumFor(receiver, talker) : null,
            LatestOnLine = _datums.IsNeeded && talker.Datum is null ? LatestDatumBeside(talker) : null,
            Velocity = loggedAt - talker.Velocity?.LoggedAt > AttitudeStore.Lifetime ? null : talker.Velocity?.Value,
        };
        talker.Velocity = null;
        if (receiver.Open is { } last)
        {
            End(receiver, last, time, epoch.OtherDatum ?? epoch.OwnDatum);
        }

        receiver.Begin(epoch, time);
        foreach (var other in _talkers)
        {
            if (other.Errors is { } errors && errors.Time == time)
            {
                GiveErrors(other, receiver);
            }
        }

        return epoch;
    }

    private void End(Receiver receiver, MeasurementEpoch last, TimeSpan? nextTime, StatedDatum? nextDatum)
    {
        if (nextTime is null || nextTime.Value.Seconds != last.Time?.Seconds)
        {
            receiver.SecondBeganAt = (_sentenceNumber, receiver.SecondBeganAt.Current);
        }

        // A reading in a long gap may have come at its far end.
        var gapSeconds = last.SecondsFrom(nextTime);
        if (gapSeconds > AttitudeStore.Lifetime.TotalSeconds)
        {
            last.LaterAttitude = default;
        }

        // A second position for the same time is another receiver's, and the statement between them may be too.
        if (nextTime is { } time && last.IsTimed(time) && nextDatum is { Statement.IsWgs84: false })
        {
            nextDatum = nextDatum with { Statement = DatumStatement.InDoubt };
        }

        Outbox.ReleaseSilent(receiver, hasRunWholeSecond: gapSeconds >= 1);
        Outbox.Release(receiver, nextDatum);
        if (last is { Flaw: null, Time: { } lastTime })
        {
            receiver.Cycle.Learn(last.Kinds, lastTime);
        }
    }
}
