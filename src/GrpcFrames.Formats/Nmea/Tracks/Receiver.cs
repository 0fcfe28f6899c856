using GrpcFrames.Formats.Fixes;
using GrpcFrames.Formats.Nmea.Sentences;

namespace GrpcFrames.Formats.Nmea.Tracks;

/// <summary>One antenna's track, under however many talkers it is heard.</summary>
/// <param name="talker">The first to give its positions, which names it.</param>
internal sealed class Receiver(Talker talker, AttitudeWatch attitude)
{
    /// <summary>Over six seconds at 10 Hz.</summary>
    private const int RememberedEpochs = 64;

    private readonly MeasurementEpoch?[] _recent = new MeasurementEpoch?[RememberedEpochs];
    private TimeSpan? _newest;

    public Talker Talker => talker;

    public AttitudeWatch Attitude => attitude;

    public Cycle Cycle { get; } = new();

    public DatumHistory Datums { get; } = new();

    public long EpochCount { get; private set; }

    public MeasurementEpoch? Open { get; private set; }

    public MeasurementEpoch? Previous { get; private set; }

    /// <summary>The number of the latest sentence that added to its fixes.</summary>
    public long HeardAt { get; set; }

    /// <summary>The numbers of the sentences that began its current second and the one before.</summary>
    public (long Current, long Previous) SecondBeganAt { get; set; }

    /// <summary>Whether it has ever given a count of satellites other than 0.</summary>
    public bool CountsSatellites { get; set; }

    /// <summary>How far its GLL runs ahead of its other sentences, if it writes local time there.</summary>
    public TimeSpan GllZone { get; set; }

    /// <summary>Whether the open epoch has all that is usually sent. A cycle is trusted only after a whole measured epoch.</summary>
    public bool IsComplete
    {
        get
        {
            if (Open is not { IsReleased: false } epoch || Previous is not { Flaw: null } previous)
            {
                return false;
            }

            if (epoch.Time is { } time)
            {
                return Cycle.IsComplete(epoch.Kinds, time);
            }

            return previous.Time is null && (previous.Kinds & ~epoch.Kinds) == 0;
        }
    }

    public void Begin(MeasurementEpoch epoch, TimeSpan? time)
    {
        var lagSeconds = _newest is { } newest && time is { } own ? ReceiverClock.Difference(newest, own).TotalSeconds : 0;
        var isLate = lagSeconds is > 0 and <= Attribution.MaxLagSeconds;
        _newest = isLate ? _newest : time;
        Previous = Open;
        Open = epoch;
        _recent[EpochCount++ % RememberedEpochs] = epoch;
    }

    /// <summary>The open epoch's time was a GLL's, and in local time.</summary>
    public void Retime(TimeSpan? time)
    {
        Open!.ForgetTime();
        _newest = time;
    }

    /// <summary>The latest remembered epoch with this time.</summary>
    public MeasurementEpoch? EpochAt(TimeSpan time)
    {
        for (var i = EpochCount - 1; i >= 0 && i >= EpochCount - RememberedEpochs; i--)
        {
            if (_recent[i % RememberedEpochs] is { } epoch && epoch.IsTimed(time))
            {
                return epoch;
            }
        }

        return null;
    }

    /// <summary>The remembered position nearest in time, or the latest if times are not known.</summary>
    public MeasurementEpoch? Nearest(TimeSpan? time, Func<MeasurementEpoch, bool>? condition = null)
    {
        MeasurementEpoch? nearest = null;
        for (var i = EpochCount - 1; i >= 0 && i >= EpochCount - RememberedEpochs; i--)
        {
            var epoch = _recent[i % RememberedEpochs]!;
            var isNearer = nearest is null || epoch.SecondsFrom(time) < nearest.SecondsFrom(time);
            if (isNearer && epoch.HasPosition && condition?.Invoke(epoch) is not false)
            {
                nearest = epoch;
            }
        }

        return nearest;
    }

    /// <summary>How many seconds the sentence is behind the newest epoch. Negative if ahead, and null if either has no time.</summary>
    public double? LagOf(in PositionSentence sentence) =>
        _newest is { } latest && sentence.Time is { } time ? ReceiverClock.Difference(latest, time).TotalSeconds : null;
}
