using GrpcFrames.Estimation.Motion;
using GrpcFrames.Estimation.Reductions;
using GrpcFrames.Estimation.Stations;
using GrpcFrames.Geodesy.Refusals;
using GrpcFrames.Geodesy.Units;

namespace GrpcFrames.Estimation.Pairing;

/// <summary>
/// Makes two sets comparable as Sengoku (1992) does: each shared station is brought to the same point, the same time
/// and the same model of the tide.
/// </summary>
public static class SetPairer
{
    /// <exception cref="RefusalException">
    /// No pair is left, an epoch is lacking, or a given pair names no station.
    /// </exception>
    public static PairedSets Pair(StationSet source, StationSet target, PairingOptions options)
    {
        var notes = new List<Note>();
        var epoch = CommonEpoch(source, target, options, notes);
        var tideSystem = options.SkippedCorrections.Contains(Correction.Tide)
            ? TideSystem.Unknown
            : CommonTideSystem(source, target, notes);
        var sourceReducer = new StationReducer(source, options.SkippedCorrections) { MaxUnmovedYears = NearEpochs.MaxYears };
        var targetReducer = new StationReducer(target, options.SkippedCorrections) { MaxUnmovedYears = NearEpochs.MaxYears };
        List<ReducedStation> sourceLeftOut = [], targetLeftOut = [];
        var pairs = new List<StationPair>(Math.Min(source.Stations.Count, target.Stations.Count));
        var candidates = options.Pairs.Count > 0
            ? Given(source, target, options, epoch)
            : Found(source, target, epoch, sourceLeftOut, targetLeftOut);
        Exclusion? firstLoss = null;
        var unmovedYears = 0.0;
        foreach (var candidate in candidates)
        {
            var from = Reduce(sourceReducer, candidate.Source, candidate.Target.Station, epoch, tideSystem);
            var to = Reduce(targetReducer, candidate.Target, candidate.Source.Station, epoch, tideSystem);
            if ((from.LeftOut ?? to.LeftOut) is { } cause)
            {
                var lost = from.LeftOut is null ? to : from;
                firstLoss ??= cause with { Message = $"{lost.Station.Mention}: {cause.Message}" };
                sourceLeftOut.Add(
                    from.LeaveOut(LeftOutReason.PartnerLeftOut, $"Its partner was left out. {cause.Message}"));
                targetLeftOut.Add(
                    to.LeaveOut(LeftOutReason.PartnerLeftOut, $"Its partner was left out. {cause.Message}"));
            }
            else
            {
                pairs.Add(new(from, to));
                unmovedYears = Math.Max(unmovedYears, Math.Abs(UnmovedYears(candidate.Source, from) - UnmovedYears(candidate.Target, to)));
            }
        }

        if (pairs.Count == 0)
        {
            throw NothingInCommon(source, target, firstLoss, sourceLeftOut);
        }

        return new()
        {
            Pairs = pairs,
            Epoch = epoch,
            TideSystem = tideSystem,
            SourceLeftOut = [.. sourceLeftOut.OrderBy(station => station.Index)],
            TargetLeftOut = [.. targetLeftOut.OrderBy(station => station.Index)],
            SourceCovariance = sourceReducer.CovarianceOf(pairs.Select(pair => pair.Source)),
            TargetCovariance = targetReducer.CovarianceOf(pairs.Select(pair => pair.Target)),
            Notes =
            [
                .. notes,
                .. NearEpochs.Notes(unmovedYears),
                .. EarthquakeCaveats.Among(pairs.Select(pair => pair.Source).Concat(pairs.Select(pair => pair.Target))),
            ],
        };
    }

    /// <summary>
    /// A set with no epoch is compared as it stands, unless any of the sets says that its stations move.
    /// </summary>
    internal static Note AssumeEpoch(StationSet undated, IEnumerable<StationSet> sets) => sets.Any(StationReducer.CanMove)
        ? throw Reason.EpochRequired.Because(
            $"The set {UserText.Quote(undated.Id)} does not say when its positions hold, and the stations move. "
            + "Give its epoch, or switch the epoch correction off.")
        : new("EPOCH_ASSUMED", $"The set {UserText.Quote(undated.Id)} has no epoch, and is compared as it stands.");

    /// <summary>How far a station's epoch changed while it stood still.</summary>
    private static double UnmovedYears(ReducedStation before, ReducedStation after) =>
        after.Corrections.Any(applied => applied.Correction == Correction.Epoch) ? 0 : after.Station.Epoch - before.Station.Epoch ?? 0;

    private static ReducedStation Reduce(
        StationReducer reducer, ReducedStation own, Station partner, Epoch? epoch, TideSystem tideSystem)
    {
        if (own.Station.Monument == Monument.Marker && partner.Monument == Monument.Instrument)
        {
            own = reducer.ToInstrument(own, partner.ObservedEpoch ?? epoch);
        }
        else if (partner.Monument == Monument.Unknown
            && own.Station.Eccentricities.Count > 0
            && own.Station.EccentricitiesAt(partner.ObservedEpoch ?? epoch).Any(e => e.Offset != default))
        {
            own = own.WithNote(
                "MONUMENT_ASSUMED",
                "Its partner does not say whether it is the marker or the instrument, so no eccentricity was applied.");
        }

        return reducer.ToTideSystem(reducer.ToEpoch(own, epoch), tideSystem);
    }

    private static Epoch? CommonEpoch(StationSet source, StationSet target, PairingOptions options, List<Note> notes)
    {
        var onlySourceCanMove = StationReducer.CanMove(source) && !StationReducer.CanMove(target);
        var preferred = onlySourceCanMove ? target : source;
        var epoch = options.Epoch ?? preferred.Epoch ?? source.Epoch ?? target.Epoch;
        if (epoch is null || options.SkippedCorrections.Contains(Correction.Epoch))
        {
            return epoch;
        }

        StationSet[] sets = [source, target];
        if (sets.FirstOrDefault(set => set.Stations.Any(station => set.EpochOf(station) is null)) is { } undated)
        {
            notes.Add(AssumeEpoch(undated, sets));
        }

        return epoch;
    }

    private static TideSystem CommonTideSystem(StationSet source, StationSet target, List<Note> notes)
    {
        if (source.TideSystem == target.TideSystem)
        {
            return source.TideSystem;
        }

        var (unknown, known) = source.TideSystem == TideSystem.Unknown ? (source, target) : (target, source);
        if (unknown.TideSystem != TideSystem.Unknown)
        {
            return TideSystem.TideFree;
        }

        if (known.TideSystem == TideSystem.MeanTide)
        {
            notes.Add(new(
                "TIDE_SYSTEM_ASSUMED",
                $"The set {UserText.Quote(known.Id)} includes the permanent tide and {UserText.Quote(unknown.Id)} "
                + "does not say, so no tide correction (up to 12 cm) was applied."));
        }

        return TideSystem.Unknown;
    }

    private static IEnumerable<StationPair> Found(
        StationSet source,
        StationSet target,
        Epoch? epoch,
        List<ReducedStation> sourceLeftOut,
        List<ReducedStation> targetLeftOut)
    {
        static IEnumerable<ReducedStation> Unmatched(IReadOnlyList<ReducedStation> points, Match[] matches) =>
            points.Zip(matches)
            .Where(entry => entry.Second.Partner is null)
            .Select(entry => entry.First with { LeftOut = entry.Second.LeftOut });

        var from = Solutions.At(source, epoch);
        var to = Solutions.At(target, epoch);
        var (forward, backward) = StationMatcher.Match(
            from.Select(point => point.Station).ToArray(), to.Select(point => point.Station).ToArray(), epoch);
        sourceLeftOut.AddRange(Unmatched(from, forward));
        targetLeftOut.AddRange(Unmatched(to, backward));
        return from.Zip(forward).Where(entry => entry.Second.Partner is not null)
            .Select(entry => new StationPair(entry.First, to[entry.Second.Partner!.Value]));
    }

    private static List<StationPair> Given(StationSet source, StationSet target, PairingOptions options, Epoch? epoch)
    {
        var sourceFinder = new StationFinder(source, epoch);
        var targetFinder = new StationFinder(target, epoch);
        HashSet<int> sourceUsed = [], targetUsed = [];
        return [.. options.Pairs.Select(keys => new StationPair(
            Once(sourceFinder.Find(keys.Source), sourceUsed), Once(targetFinder.Find(keys.Target), targetUsed)))];

        static ReducedStation Once(ReducedStation found, HashSet<int> used) => used.Add(found.Index)
            ? found
            : throw StationReasons.DuplicateStation.Because(
                $"{found.Station.Mention} is in more than one of the given pairs.");
    }

    private static RefusalException NothingInCommon(
        StationSet source, StationSet target, Exclusion? firstLoss, List<ReducedStation> sourceLeftOut)
    {
        static string Examples(StationSet set) =>
            string.Join(", ", set.Stations.Select(s => UserText.Quote(s.Label)).Distinct().Take(3));

        var sets = $"The sets {UserText.Quote(source.Id)} and {UserText.Quote(target.Id)}";
        var nearMiss = sourceLeftOut.Find(station => station.LeftOut!.Reason != LeftOutReason.NoPartner);
        return StationReasons.NoCommonStations.Because(firstLoss switch
        {
            { Reason: LeftOutReason.NoMotion } =>
                $"{sets} share stations, but none can be brought to one epoch. {firstLoss.Message} "
                + "Give velocities, or plates and a plate model, or switch the epoch correction off.",
            not null => $"{sets} share stations, but none can be compared. {firstLoss.Message}",
            _ when nearMiss is not null =>
                $"{sets} have no station in common. {nearMiss.Station.Mention}: {nearMiss.LeftOut!.Message}",
            _ => $"{sets} have no station in common: one has {Examples(source)} and the other {Examples(target)}. "
                + "Give shared stations the same id, DOMES number or CDP number, or give the pairs.",
        });
    }
}
