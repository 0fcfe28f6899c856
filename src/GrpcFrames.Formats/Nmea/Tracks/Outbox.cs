using System.Diagnostics;
using GrpcFrames.Formats.Fixes;

namespace GrpcFrames.Formats.Nmea.Tracks;

/// <summary>Decides when each receiver's open epoch is finished, and lets it out as a fix, once and in order.</summary>
internal sealed class Outbox(FixReaderOptions options, SkipCounts skipped, List<Receiver> receivers, DatumJudge datums)
{
    /// <summary>One for each coordinate, and one for the receiver's clock.</summary>
    private const int MinSatellites = 4;

    public Queue<VesselFix> Fixes { get; } = new();

    public Resumption Resumption { get; } = new(options);

    public bool HasWaitingFix => receivers.Exists(receiver => receiver.Open is { IsReleased: false });

    public bool AwaitsDatum =>
        !datums.IsNeeded && receivers.Exists(receiver => receiver is { EpochCount: 1, Open: { IsReleased: false, HasPosition: true } });

    /// <summary>The receivers whose fixes have begun and not gone out, the oldest first.</summary>
    public IEnumerable<Receiver> Waiting =>
        receivers.Where(receiver => receiver.Open is { IsReleased: false }).OrderBy(receiver => receiver.Open!.OpenedAt);

    public bool IsChosen(Talker talker) => talker.Name.Equals(options.Receiver, StringComparison.OrdinalIgnoreCase);

    public void ReleaseComplete()
    {
        foreach (var receiver in receivers)
        {
            if (receiver.IsComplete)
            {
                Release(receiver);
            }
        }
    }

    public void ReleaseOverdue(TimeSpan wait)
    {
        foreach (var receiver in receivers)
        {
            if (receiver.Open is { IsReleased: false } epoch)
            {
                epoch.AwaitedSince ??= Stopwatch.GetTimestamp();
                if (Stopwatch.GetElapsedTime(epoch.AwaitedSince.Value) >= wait)
                {
                    Release(receiver, receiver.Talker.Datum);
                }
            }
        }
    }

    /// <summary>Lets go the last fix of any receiver that has fallen silent while this one runs on, so that fixes stay in order.</summary>
    /// <param name="hasRunWholeSecond">Whether the epoch that is ending was open for a second or more.</param>
    public void ReleaseSilent(Receiver running, bool hasRunWholeSecond)
    {
        if (receivers.Count == 1)
        {
            return;
        }

        foreach (var other in receivers)
        {
            var missedThisEpoch = other.HeardAt < running.Open!.OpenedAt;
            if (other.HeardAt < running.SecondBeganAt.Previous || (missedThisEpoch && (hasRunWholeSecond || other.IsComplete)))
            {
                Release(other, other.Talker.Datum);
            }
        }
    }

    /// <param name="next">The receiver's statement of its datum since the position, if any.</param>
    public void Release(Receiver receiver, StatedDatum? next = null)
    {
        if (receiver.Open is not { IsReleased: false } epoch)
        {
            return;
        }

        // A receiver that is left out is still judged, since it is a witness to the others' datum.
        if (epoch.HasPosition)
        {
            datums.Settle(receiver, epoch, next);
            NoteFewSatellites(receiver, epoch);
        }

        epoch.IsReleased = true;
        var isWanted = options.Receiver is null || IsChosen(receiver.Talker);
        if ((isWanted ? epoch.Flaw : SkipCause.OtherReceiver) is { } cause)
        {
            skipped.Add(cause);
            return;
        }

        // A talker that seemed to speak for this receiver may since have proved to be another's.
        if (epoch.Covariance is { } covariance && !covariance.From.Informs(receiver))
        {
            epoch.Covariance = null;
        }

        if (Resumption.IfNew(epoch.ToFix()) is { } fix)
        {
            Fixes.Enqueue(fix);
        }
    }

    /// <summary>Some gateways always write a count of 0, so it means something only from one that has counted.</summary>
    private static void NoteFewSatellites(Receiver receiver, MeasurementEpoch epoch)
    {
        receiver.CountsSatellites |= epoch.SatelliteCount > 0;
        if (receiver.CountsSatellites && epoch.SatelliteCount < MinSatellites)
        {
            epoch.Notes |= FixNotes.FewSatellites;
        }
    }
}
