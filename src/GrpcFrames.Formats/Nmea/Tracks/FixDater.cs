using GrpcFrames.Formats.Nmea.Sentences;

namespace GrpcFrames.Formats.Nmea.Tracks;

/// <summary>Dates instants: by the receiver if it has ever stated a date, else by the logger, else by the date supplied.</summary>
internal sealed class FixDater(IReadOnlyList<Talker> talkers, DateOnly? suppliedDate)
{
    private static readonly TimeSpan Second = TimeSpan.FromSeconds(1);

    /// <summary>Runs from the supplied date for the whole bus, so that a receiver first heard after midnight gets the new day.</summary>
    private readonly ReceiverClock _supplied = new();

    /// <summary>Dates an instant by one of its position sentences.</summary>
    public void Date(Talker receiver, Instant instant, in PositionSentence sentence)
    {
        if (instant.Time is not { } time)
        {
            DateTimeless(receiver, instant);
        }
        else if (sentence.Date is { } date && (sentence.Kind == SentenceKinds.Rmc || !instant.IsDateStated))
        {
            var source = sentence.Kind == SentenceKinds.Rmc ? DateSource.Rmc : DateSource.Ggk;
            (instant.Dating, instant.IsDateStated) = (receiver.Clock.Set(date, time, source, instant.LoggedAt, Supplied(time, instant.LoggedAt)), true);
        }
        else if (instant.Dating is null || instant.AssumedTime is not null)
        {
            Carry(receiver, instant, time);
        }
    }

    public void TakeZda(Talker talker, DateOnly date, TimeSpan time, DateTime? loggedAt)
    {
        var dating = talker.Clock.Set(date, time, DateSource.Zda, loggedAt, Supplied(time, loggedAt));
        var zda = talker.Clock.Now!.Value;
        talker.HasFreshDate = true;
        for (var i = 0; i < talkers.Count; i++)
        {
            if (talkers[i].Open is { IsDateStated: false, Time: { } fixTime } instant && talker.Informs(talkers[i]))
            {
                var gap = ReceiverClock.Difference(time, fixTime).Duration();
                if (gap < Second || (gap < 60 * Second && instant.Dating?.Source is null or DateSource.Logger or DateSource.Supplied))
                {
                    (instant.Dating, instant.IsDateStated) = (Dating.Of(ReceiverClock.Nearest(zda, fixTime), DateSource.Zda, dating.Notes), true);
                }

                if (gap < Second)
                {
                    instant.Kinds |= SentenceKinds.Zda;
                    talker.HasFreshDate = false;
                }
            }
        }
    }

    /// <summary>Sets the clocks as they stood at a fix that an earlier reader gave.</summary>
    public void Resume(Talker receiver, NmeaFix last)
    {
        if (last.Date is not { } date)
        {
            return;
        }

        var utc = last.Utc ?? date.ToDateTime(new(12, 0), DateTimeKind.Utc);
        if (last.DateSource is DateSource.Rmc or DateSource.Zda or DateSource.Ggk)
        {
            ClockKeeper(receiver).Clock.Resume(utc, last.DateSource, last.Notes & (NmeaNotes.WeekRollover | NmeaNotes.DateConflict));
        }

        if (suppliedDate is not null && last.DateSource != DateSource.Logger && !last.Notes.HasFlag(NmeaNotes.DateConflict))
        {
            _supplied.Resume(utc, DateSource.Supplied, NmeaNotes.None);
        }
    }

    private void Carry(Talker receiver, Instant instant, TimeSpan time)
    {
        var supplied = Supplied(time, instant.LoggedAt);
        var keeper = ClockKeeper(receiver);
        instant.AssumedTime = null;
        instant.IsDateStated = keeper.HasFreshDate && ReceiverClock.Difference(time, keeper.Clock.Now!.Value.TimeOfDay).Duration() < Second;
        keeper.HasFreshDate = false;
        instant.Dating = keeper.Clock.Advance(time, instant.LoggedAt)
            ?? (instant.LoggedAt is { } logged ? Dating.Of(ReceiverClock.Nearest(logged, time), DateSource.Logger)
                : supplied is not null ? Dating.Of(supplied.Value, DateSource.Supplied)
                : null);
    }

    private void DateTimeless(Talker receiver, Instant instant)
    {
        var keeper = ClockKeeper(receiver);
        (instant.Dating, instant.AssumedTime) = instant.LoggedAt is { } logged
            ? (Dating.Of(logged, DateSource.Logger), logged.TimeOfDay)
            : (keeper.Clock.Advance(null, null) ?? _supplied.Advance(null, null) ?? (suppliedDate is { } date ? new Dating(date, DateSource.Supplied) : null),
                keeper.HasFreshDate ? keeper.Clock.Now?.TimeOfDay : null);
        keeper.HasFreshDate = false;
    }

    private Talker ClockKeeper(Talker receiver)
    {
        for (var i = 0; receiver.Clock.Now is null && i < talkers.Count; i++)
        {
            if (talkers[i].Clock.Now is not null && talkers[i].Informs(receiver))
            {
                return talkers[i];
            }
        }

        return receiver;
    }

    private DateTime? Supplied(TimeSpan time, DateTime? loggedAt)
    {
        if (suppliedDate is { } date && _supplied.Advance(time, loggedAt) is null)
        {
            _supplied.Set(date, time, DateSource.Supplied);
        }

        return _supplied.Now;
    }
}
