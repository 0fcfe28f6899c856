using GrpcFrames.Formats.Fixes;
using GrpcFrames.Geodesy.Vessels;

namespace GrpcFrames.Formats.Nmea.Tracks;

/// <summary>One DTM or PGRMM sentence.</summary>
/// <param name="Number">The sentence's number, counting through the feed.</param>
/// <param name="Count">How many the feed has had, with this one.</param>
internal sealed record StatedDatum(DatumStatement Statement, Talker From, long Number, long Count);

/// <summary>What is known of one receiver's datum from its earlier fixes.</summary>
internal sealed class DatumHistory
{
    /// <summary>The last fix whose datum was not in doubt.</summary>
    public MeasurementEpoch? Trusted { get; set; }

    /// <summary>The statement in force when a doubt arose. Only a later one ends it.</summary>
    public StatedDatum? Doubted { get; set; }

    /// <summary>Whether its datum was worked out from another's. That holds until its track jumps.</summary>
    public bool IsInferred { get; set; }

    /// <summary>How many fixes went out before any datum was known.</summary>
    public long UnstatedFixes { get; set; }

    /// <summary>The last fix that showed two receivers under this one's name.</summary>
    public MeasurementEpoch? LastTwin { get; set; }

    /// <summary>The one of those two that the stated offsets show to be in the stated datum, if they show that.</summary>
    public MeasurementEpoch? LocalTwin { get; set; }

    public StatementAge Age { get; } = new();
}

/// <summary>
/// Settles the datum of each fix. A statement can be lost, late or another receiver's, so it is checked against where the
/// ship is known to be. A fix that cannot be settled gets <see cref="DatumStatement.InDoubt"/>, and so fails.
/// </summary>
internal sealed class DatumJudge(List<Receiver> receivers, SkipCounts skipped)
{
    /// <summary>A track that moves this much further than the ship can has changed datum. Noise and rounding are less.</summary>
    private const double JumpMetres = 50;

    /// <summary>Most ships' antennas are closer together than this, and most old datums further from WGS 84.</summary>
    private const double AntennaSpreadMetres = 100;

    /// <summary>Two antennas further apart than this are hardly on one ship, in one datum.</summary>
    private const double MaxShipMetres = 250;

    /// <summary>Few datums lie further from WGS 84. A receiver further off than this is on another ship.</summary>
    private const double MaxShiftMetres = 1500;

    /// <summary>Another receiver's fix tells where the ship is for this many seconds.</summary>
    private const double WitnessSeconds = 10;

    /// <summary>A bus that has stated a datum this often will do so again, so a doubt about it ends soon.</summary>
    private const int RegularCount = 3;

    /// <summary>Whether anything on the bus has named a datum. Until then there is nothing to judge.</summary>
    public bool IsNeeded { get; set; }

    /// <param name="next">The receiver's statement since the position, if any.</param>
    public void Settle(Receiver receiver, MeasurementEpoch epoch, StatedDatum? next)
    {
        var history = receiver.Datums;
        epoch.Datum = IsNeeded ? Judge(receiver, epoch, next) : null;
        if (IsNeeded && ReturnsElsewhere(receiver, epoch))
        {
            history.Doubted = StatedFor(receiver, epoch);
            epoch.Datum = DatumStatement.InDoubt;
        }

        if (IsNeeded && MayBeOfTwin(receiver, epoch))
        {
            epoch.Datum = DatumStatement.InDoubt;
        }

        if (epoch.Datum == DatumStatement.InDoubt)
        {
            return;
        }

        if (epoch.Datum is null)
        {
            history.UnstatedFixes++;
        }
        else if (history.UnstatedFixes > 0)
        {
            CountSuspects(history, epoch);
        }

        if (IsNeeded && StatedFor(receiver, epoch) is { } stated)
        {
            history.Age.See(stated, history.Trusted, epoch);
            epoch.Notes |= history.Age.IsUnconfirmed ? FixNotes.DatumUnconfirmed : FixNotes.None;
        }

        history.Trusted = epoch;
        history.Doubted = null;
    }

    /// <summary>Whether the second position follows from the first without a jump, as they are written.</summary>
    public static bool Continues(MeasurementEpoch epoch, Place place, TimeSpan? time) =>
        epoch.Place.MetresTo(place) <= JumpMetres + epoch.ReachBy(time);

    /// <summary>Whether the track runs on smoothly, once each position's offsets are taken off.</summary>
    public static bool FitsTrack(MeasurementEpoch last, MeasurementEpoch epoch, DatumStatement? datum)
    {
        if (last.IsDaysFrom(epoch))
        {
            return true;
        }

        if (last.Place.WithoutOffsetsOf(last.Datum) is { } from && epoch.Place.WithoutOffsetsOf(datum) is { } to)
        {
            return from.MetresTo(to) <= JumpMetres + last.ReachBy(epoch.Time);
        }

        return last.Datum?.LocalCode != datum?.LocalCode || Continues(last, epoch.Place, epoch.Time);
    }

    private static StatedDatum? StatedFor(Receiver receiver, MeasurementEpoch epoch)
    {
        if (epoch.OtherDatum is not { } other || !other.From.Informs(receiver))
        {
            return epoch.OwnDatum;
        }

        // Beside a receiver that states its datum, a new talker's DTM is more likely that one's.
        return other.From.Receiver is null && receiver.Datums.IsInferred ? epoch.OwnDatum : other;
    }

    /// <summary>
    /// Two positions from one talker for one time, a datum's shift apart, are two receivers'. If one local datum is stated
    /// for both, only its offsets can show whose it is.
    /// </summary>
    private static bool MayBeOfTwin(Receiver receiver, MeasurementEpoch epoch)
    {
        if (StatedFor(receiver, epoch)?.Statement is not { IsWgs84: false } stated)
        {
            return false;
        }

        var history = receiver.Datums;
        if (receiver.Previous is { HasPosition: true, Time: { } time } twin
            && epoch.IsTimed(time)
            && !twin.IsDaysFrom(epoch)
            && (StatedFor(receiver, twin)?.Statement ?? twin.Datum) is { } ofTwin
            && (ofTwin.LocalCode == stated.LocalCode || ofTwin == DatumStatement.InDoubt)
            && twin.Place.MetresTo(epoch.Place) is > AntennaSpreadMetres and < MaxShiftMetres)
        {
            history.LastTwin = epoch;
            history.LocalTwin = ShiftedFrom(twin, epoch) ?? ShiftedFrom(epoch, twin);
        }

        var isOfLocalTwin = history.LocalTwin is { } local && Continues(local, epoch.Place, epoch.Time);
        return history.LastTwin?.SecondsFrom(epoch.Time) <= Attribution.MaxLagSeconds && !isOfLocalTwin;

        MeasurementEpoch? ShiftedFrom(MeasurementEpoch inWgs84, MeasurementEpoch other) =>
            other.Place.WithoutOffsetsOf(stated)?.MetresTo(inWgs84.Place) <= AntennaSpreadMetres ? other : null;
    }

    /// <summary>The datum in which the position agrees with another receiver's: the same, its newest, or WGS 84.</summary>
    private static DatumStatement? ByWitness(Receiver receiver, MeasurementEpoch epoch, MeasurementEpoch witness, StatedDatum stated)
    {
        var datum = witness.IsReleased ? witness.Datum : stated.Statement;
        var newest = stated.From.Datum!.Statement;
        var isAtSamePlace = witness.Place.MetresTo(epoch.Place) <= AntennaSpreadMetres + witness.ReachBy(epoch.Time);
        if (witness.Place.WithoutOffsetsOf(datum) is not { } ship)
        {
            if (!isAtSamePlace)
            {
                return newest == datum ? null : DatumStatement.InDoubt;
            }

            return DatumCodes.IsNearWgs84(datum!.LocalCode) ? null : datum;
        }

        if (!isAtSamePlace && epoch.Place.WithoutOffsetsOf(newest) is null)
        {
            return DatumStatement.InDoubt;
        }

        DatumStatement? best = null;
        foreach (var candidate in (ReadOnlySpan<DatumStatement?>)[datum, newest])
        {
            var offsetMetres = epoch.Place.WithoutOffsetsOf(candidate)?.MetresTo(epoch.Place);
            var canBeTold = offsetMetres > AntennaSpreadMetres || receiver.Talker.IsInstrument;
            if (canBeTold && MissOf(candidate) < MissOf(best))
            {
                best = candidate;
            }
        }

        return best;

        double? MissOf(DatumStatement? candidate) => epoch.Place.WithoutOffsetsOf(candidate)?.MetresTo(ship);
    }

    /// <summary>Whether the receiver's earlier fixes went out with nothing known of their datum.</summary>
    private static bool IsFirstWord(DatumHistory history) => history is { Trusted.Datum: null, IsInferred: false };

    /// <summary>Whether a doubt has ended. A repeater lags, so a later statement may not be about its position.</summary>
    private static bool IsRestated(DatumHistory history, MeasurementEpoch epoch, StatedDatum? stated) =>
        stated?.Number > history.Doubted?.Number && !epoch.IsFromRepeater;

    private static DatumStatement? Checked(DatumHistory history, MeasurementEpoch epoch, StatedDatum stated)
    {
        if (ByRival(epoch, stated.Statement) is { } shown)
        {
            return shown;
        }

        if (IsRestated(history, epoch, stated) || history.Trusted is not { } last || IsFirstWord(history))
        {
            return stated.Statement;
        }

        // In time the ship could have gone anywhere, but that does not explain the jump that raised the doubt.
        var isStillInDoubt = history.Doubted == stated && last.SecondsFrom(epoch.Time) > Attribution.MaxLagSeconds;
        if (!isStillInDoubt && !IsBelied(stated, last, epoch))
        {
            return stated.Statement;
        }

        history.Doubted = stated;
        return DatumStatement.InDoubt;
    }

    /// <summary>Any jump counts once DTMs are regular. Before that, only one that undoes the stated offsets does.</summary>
    private static bool IsBelied(StatedDatum stated, MeasurementEpoch last, MeasurementEpoch epoch)
    {
        if (FitsTrack(last, epoch, stated.Statement))
        {
            return false;
        }

        return stated.Count >= RegularCount || (last.Datum is { HasOffsets: true } && FitsTrack(last, epoch, datum: null));
    }

    /// <summary>A receiver may keep GGA in WGS 84 and give GLL or RMC in the stated datum, so that they disagree by its shift.</summary>
    /// <returns>The datum of the position that stands, or null if there is no reason to doubt the statement.</returns>
    private static DatumStatement? ByRival(MeasurementEpoch epoch, DatumStatement stated)
    {
        if (stated.IsWgs84 || epoch.RivalPlace is not { } rival || rival.MetresTo(epoch.Place) <= JumpMetres)
        {
            return null;
        }

        if (rival.WithoutOffsetsOf(stated) is not { } unshifted)
        {
            return DatumCodes.IsNearWgs84(stated.LocalCode) ? null : DatumStatement.InDoubt;
        }

        return unshifted.MetresTo(epoch.Place) <= JumpMetres / 2 ? new(DatumCodes.Wgs84, DatumCodes.Wgs84) : null;
    }

    private DatumStatement? Judge(Receiver receiver, MeasurementEpoch epoch, StatedDatum? next)
    {
        if (StatedFor(receiver, epoch) is { } stated)
        {
            return Checked(receiver.Datums, epoch, stated);
        }

        // A feed may start in the middle of a cycle, so its first fix takes the statement after it.
        if (next is not null && receiver.EpochCount == 1 && next.Count == 1)
        {
            return ByRival(epoch, next.Statement) ?? next.Statement;
        }

        return Inferred(receiver, epoch);
    }

    /// <summary>
    /// A talker that is new, or back from a gap, has no track to check it by. So its fix is checked against the others on
    /// its line, until its datum is stated again.
    /// </summary>
    private bool ReturnsElsewhere(Receiver receiver, MeasurementEpoch epoch)
    {
        var history = receiver.Datums;
        var hasTrack = history.Trusted?.SecondsFrom(epoch.Time) <= Attribution.MaxLagSeconds;
        if (hasTrack || IsRestated(history, epoch, StatedFor(receiver, epoch)) || epoch.Place.WithoutOffsetsOf(epoch.Datum) is not { } place)
        {
            return false;
        }

        foreach (var other in receivers.Where(other => other != receiver && other.Talker.SharesSourceWith(receiver.Talker)))
        {
            var isSettled = other.Datums.Trusted?.Datum is not null || other.Datums.IsInferred;
            if (isSettled && other.Datums.Trusted is { } fix && fix.Place.WithoutOffsetsOf(fix.Datum) is { } ship)
            {
                var missMetres = ship.MetresTo(place) - fix.ReachBy(epoch.Time);
                if (missMetres is > MaxShipMetres and < MaxShiftMetres)
                {
                    return true;
                }
            }
        }

        return false;
    }

    /// <summary>The datum of a receiver that states none, on a bus where something else does.</summary>
    private DatumStatement? Inferred(Receiver receiver, MeasurementEpoch epoch)
    {
        var history = receiver.Datums;
        var last = history.Trusted;
        var hasJumped = last is not null && !Continues(last, epoch.Place, epoch.Time);
        if (history.IsInferred && last is not null && !hasJumped)
        {
            return last.Datum;
        }

        if (FindWitness(receiver, epoch) is var (witness, ofWitness))
        {
            var shared = ByWitness(receiver, epoch, witness, ofWitness);
            history.IsInferred |= shared != DatumStatement.InDoubt;
            var isUnexplained = hasJumped && witness.SecondsFrom(epoch.Time) >= 1 && !FitsTrack(last!, epoch, shared);
            return isUnexplained ? DatumStatement.InDoubt : shared;
        }

        if (epoch.LatestOnLine is not { } latest)
        {
            return last?.Datum;
        }

        if (last is null)
        {
            return OfNewcomer(history, latest);
        }

        if (!hasJumped || latest.Count < RegularCount)
        {
            return last.Datum;
        }

        return FitsTrack(last, epoch, latest.Statement) ? latest.Statement : DatumStatement.InDoubt;
    }

    /// <summary>A new talker with no witness is a receiver back from a dropout, if no position has followed the last DTM.</summary>
    private static DatumStatement? OfNewcomer(DatumHistory history, StatedDatum latest)
    {
        if (latest.Number > latest.From.Receiver?.HeardAt)
        {
            history.IsInferred = true;
            return latest.Statement;
        }

        return latest.Statement.IsWgs84 && latest.Count < RegularCount ? null : DatumStatement.InDoubt;
    }

    /// <summary>Another receiver's fix of about the same time, whose datum was stated and is not in doubt.</summary>
    private (MeasurementEpoch Witness, StatedDatum Stated)? FindWitness(Receiver receiver, MeasurementEpoch epoch)
    {
        foreach (var other in receivers)
        {
            if (other == receiver || other.Open is not { } open || (StatedFor(other, open) ?? other.Talker.Datum) is null)
            {
                continue;
            }

            var witness = other.Nearest(epoch.Time, each => each.IsReleased && each.Datum is { } datum && datum != DatumStatement.InDoubt)
                ?? (open is { IsReleased: false, HasPosition: true } ? open : null);
            if (witness?.SecondsFrom(epoch.Time) <= WitnessSeconds && (StatedFor(other, witness) ?? other.Talker.Datum) is { } stated)
            {
                return (witness, stated);
            }
        }

        return null;
    }

    /// <summary>A first statement that comes without a jump was true of the fixes before it, which went out without it.</summary>
    private void CountSuspects(DatumHistory history, MeasurementEpoch epoch)
    {
        if (!epoch.Datum!.IsWgs84 && Continues(history.Trusted!, epoch.Place, epoch.Time))
        {
            skipped.Add(SkipCause.SuspectDatum, history.UnstatedFixes);
            epoch.Notes |= FixNotes.LateDatum;
        }

        history.UnstatedFixes = 0;
    }
}
