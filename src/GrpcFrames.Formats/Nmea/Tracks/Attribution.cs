using GrpcFrames.Formats.Fixes;
using GrpcFrames.Formats.Nmea.Sentences;

namespace GrpcFrames.Formats.Nmea.Tracks;

/// <summary>Decides whose position a sentence gives. The talker does not settle it: a receiver may use several, and be repeated.</summary>
internal static class Attribution
{
    /// <summary>The longest that a multiplexer or repeater is taken to hold a sentence, in seconds.</summary>
    public const double MaxLagSeconds = 5;

    /// <summary>A repeater may round to 0.01 minute, which is 18 m on each axis.</summary>
    private const double RepeatToleranceMetres = 30;

    /// <returns>Null if the position is that of a receiver not heard before.</returns>
    public static Receiver? Of(in PositionSentence sentence, DateTime? loggedAt, Talker talker, List<Receiver> receivers)
    {
        var known = talker.Receiver;
        var isOwn = known?.Talker == talker;
        if (isOwn && (receivers.Count == 1 || known!.Open!.Holds(sentence, loggedAt)))
        {
            return known;
        }

        foreach (var other in receivers)
        {
            if (other.Talker != talker && GivesSameFix(sentence, talker, other))
            {
                return other;
            }
        }

        if (known is not null && !isOwn && StillSpeaksFor(sentence, talker, known))
        {
            return known;
        }

        return Repeated(sentence, talker, receivers) ?? OwnOf(talker, receivers);
    }

    /// <summary>
    /// A repeater, or a sentence with no mode, passes on a simulated or estimated position as if it were measured. It shows
    /// as the very position that another talker has just called so.
    /// </summary>
    public static SkipCause? RepeatedFlaw(in PositionSentence sentence, Talker talker, List<Receiver> receivers)
    {
        if (!talker.IsInstrument && sentence.Quality != FixQuality.Unknown)
        {
            return null;
        }

        foreach (var other in receivers)
        {
            var isBesideIt = other.Talker != talker && talker.SharesSourceWith(other.Talker);
            if (isBesideIt && other.Open!.SecondsFrom(sentence.Time) <= MaxLagSeconds
                && (other.Open.FlawRepeatedBy(sentence) ?? other.Previous?.FlawRepeatedBy(sentence)) is { } flaw)
            {
                return flaw;
            }
        }

        return null;
    }

    /// <summary>The same place at the same time, as when one device sends GPGGA, GLGGA and GNRMC.</summary>
    private static bool GivesSameFix(in PositionSentence sentence, Talker talker, Receiver receiver) =>
        sentence is { Flaw: null, Time: { } time }
        && talker.SharesSourceWith(receiver.Talker)
        && receiver.LagOf(sentence) is > -0.01 and <= MaxLagSeconds
        && receiver.EpochAt(time)?.IsAt(sentence) is true;

    /// <summary>A second talker stays with its receiver until it contradicts it.</summary>
    private static bool StillSpeaksFor(in PositionSentence sentence, Talker talker, Receiver receiver)
    {
        if (sentence.Flaw is not null)
        {
            return true;
        }

        if (sentence.Time is not { } time || receiver.EpochAt(time) is not { HasPosition: true } epoch)
        {
            // A repeater that jumps has not become a receiver: it has passed on a change of datum without the DTM.
            return talker.IsInstrument || (receiver.Nearest(sentence.Time) is { } nearest && IsNear(sentence, nearest));
        }

        return (talker.IsInstrument || !epoch.Has(sentence.Kind)) && IsNear(sentence, epoch);
    }

    /// <summary>An instrument system gives a receiver's position again, rounded and a little late.</summary>
    private static Receiver? Repeated(in PositionSentence sentence, Talker talker, List<Receiver> receivers)
    {
        if (!talker.IsInstrument || sentence.Flaw is not null)
        {
            return null;
        }

        (Receiver? Receiver, double Metres) nearest = (null, double.PositiveInfinity);
        foreach (var other in receivers)
        {
            var isOnItsLine = other.Talker != talker && talker.SharesSourceWith(other.Talker);
            var epoch = isOnItsLine ? other.Nearest(sentence.Time) : null;
            if (epoch?.SecondsFrom(sentence.Time) <= MaxLagSeconds && IsNear(sentence, epoch))
            {
                var metres = epoch.Place.MetresTo(new(sentence.Latitude, sentence.Longitude));
                nearest = metres < nearest.Metres ? (other, metres) : nearest;
            }
        }

        return nearest.Receiver;
    }

    private static Receiver? OwnOf(Talker talker, List<Receiver> receivers) => receivers.Find(receiver => receiver.Talker == talker);

    private static bool IsNear(in PositionSentence sentence, MeasurementEpoch epoch) =>
        epoch.Place.MetresTo(new(sentence.Latitude, sentence.Longitude)) <= RepeatToleranceMetres + epoch.ReachBy(sentence.Time);
}
