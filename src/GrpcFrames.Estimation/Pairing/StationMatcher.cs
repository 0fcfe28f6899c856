using GrpcFrames.Estimation.Reductions;
using GrpcFrames.Estimation.Stations;
using GrpcFrames.Geodesy.Refusals;
using GrpcFrames.Geodesy.Units;

namespace GrpcFrames.Estimation.Pairing;

/// <summary>What one station found in the other list: the index of its partner, or else why it has none.</summary>
public readonly record struct Match(int? Partner, Exclusion? LeftOut);

/// <summary>Finds the stations that two lists share, by identifier alone. Where two would do, it takes neither.</summary>
public static class StationMatcher
{
    private const int NoChoice = -1;

    // The identifiers to match by, surest first. A station that one pass pairs is not offered to the next.
    private static readonly Func<Station, string>[][] Passes =
    [
        [station => station.Domes.Length > 0 && station.Id.Length > 0 ? station.Label : ""],
        [station => station.Domes],
        [station => station.Cdp],
        [station => station.Id],
        Station.KindsOfIdentifier,
    ];

    /// <param name="source">
    /// One solution for each point, with its epoch filled in, as <see cref="Solutions.At"/> gives them.
    /// </param>
    /// <param name="epoch">Between namesakes, one that is valid then is preferred.</param>
    public static (Match[] Source, Match[] Target) Match(
        IReadOnlyList<Station> source, IReadOnlyList<Station> target, Epoch? epoch)
    {
        Match[] forward = new Match[source.Count], backward = new Match[target.Count];
        foreach (var keys in Passes)
        {
            var freeTargets = new Namesakes(target, Free(backward), keys);
            if (freeTargets.IsEmpty)
            {
                continue;
            }

            var wanted = Choose(source, forward, target, freeTargets, epoch);
            var wantedBack = Choose(target, backward, source, new(source, Free(forward), keys), epoch);
            foreach (var (i, j) in wanted.Index().Where(choice => choice.Item != NoChoice && wantedBack[choice.Item] == choice.Index))
            {
                forward[i] = new(Partner: j, LeftOut: null);
                backward[j] = new(Partner: i, LeftOut: null);
            }
        }

        Explain(source, forward, target, backward);
        Explain(target, backward, source, forward);
        return (forward, backward);
    }

    /// <summary>For each station that is still free, the one free station that it would take.</summary>
    private static int[] Choose(IReadOnlyList<Station> own, Match[] ownMatches, IReadOnlyList<Station> others, Namesakes free, Epoch? epoch)
    {
        var choices = new int[own.Count];
        Array.Fill(choices, NoChoice);
        List<int> namesakes = [];
        foreach (var i in Free(ownMatches))
        {
            free.Find(own[i], namesakes);
            if (namesakes is [var only])
            {
                choices[i] = Difference(own[i], others[only]) is null ? only : NoChoice;
            }
            else
            {
                choices[i] = ChooseAmong(own[i], namesakes, others, epoch);
            }
        }

        return choices;
    }

    private static int ChooseAmong(Station station, List<int> candidates, IReadOnlyList<Station> others, Epoch? epoch)
    {
        candidates.RemoveAll(j => Difference(station, others[j]) is not null);
        foreach (var preferred in candidates.Count > 1 ? Preferences(station, epoch) : [])
        {
            var kept = candidates.FindAll(j => preferred(others[j]));
            candidates = kept.Count > 0 ? kept : candidates;
        }

        return candidates is [var only] ? only : NoChoice;
    }

    private static IEnumerable<Func<Station, bool>> Preferences(Station station, Epoch? epoch)
    {
        yield return other => epoch is not { } at || other.Validity.Holds(at);
        yield return other => station.Technique == Technique.Unknown || other.Technique == station.Technique;
        yield return other => station.ObservedEpoch is not { } at || other.Observed.Holds(at);

        // Instruments come and go under one CDP number. A dated eccentricity says where the one of that time stood.
        yield return other => station.Monument == Monument.Instrument && other.Monument == Monument.Marker
            && other.EccentricitiesAt(station.ObservedEpoch).Any();
        yield return other => other.Monument == station.Monument;
    }

    /// <summary>Why two namesakes are not one station, or null if they may be.</summary>
    private static string? Difference(Station a, Station b)
    {
        static bool Same(string first, string second) =>
            first.Length > 0 && first.Equals(second, StringComparison.OrdinalIgnoreCase);
        static bool Differ(string first, string second) => first.Length > 0 && second.Length > 0 && !Same(first, second);

        if (Same(a.Domes, b.Domes))
        {
            return null;
        }

        var bothStateTechnique = a.Technique != Technique.Unknown && b.Technique != Technique.Unknown;
        if (bothStateTechnique && a.Technique != b.Technique)
        {
            return "technique";
        }

        // A marker and the instrument over it share a CDP number, and each has a DOMES number of its own.
        var overOneAnother = Same(a.Cdp, b.Cdp) && a.Monument != b.Monument;
        if (Differ(a.Domes, b.Domes) && !overOneAnother)
        {
            return "DOMES number";
        }

        if (Differ(a.Cdp, b.Cdp))
        {
            return "CDP number";
        }

        if (Differ(a.Id, b.Id) && !Same(a.Cdp, b.Cdp))
        {
            return "id";
        }

        return Differ(a.PointCode, b.PointCode) ? "point code" : null;
    }

    /// <summary>Gives each station that found no partner its reason.</summary>
    private static void Explain(
        IReadOnlyList<Station> own, Match[] ownMatches, IReadOnlyList<Station> others, Match[] otherMatches)
    {
        if (!Free(ownMatches).Any())
        {
            return;
        }

        var all = new Namesakes(others, Enumerable.Range(0, others.Count), Passes[^1]);
        foreach (var i in Free(ownMatches))
        {
            ownMatches[i] = new(Partner: null, WhyUnpaired(own[i]));
        }

        string Quote(int index) => UserText.Quote(others[index].Label);

        Exclusion WhyUnpaired(Station station)
        {
            List<int> namesakes = [];
            all.Find(station, namesakes);
            if (namesakes.Count == 0)
            {
                return new(
                    LeftOutReason.NoPartner,
                    "The other set has no station that its DOMES number, CDP number, id or name picks out.");
            }

            var alike = namesakes.FindAll(j => Difference(station, others[j]) is null);
            if (alike.Count == 0)
            {
                var difference = Difference(station, others[namesakes[0]]);
                return new(
                    LeftOutReason.DifferentPoint, $"The other set's {Quote(namesakes[0])} has another {difference}.");
            }

            var free = alike.FindAll(j => otherMatches[j].Partner is null);
            if (free.Count == 0)
            {
                var rival = UserText.Quote(own[otherMatches[alike[0]].Partner!.Value].Label);
                return new(LeftOutReason.NoPartner, $"The other set's {Quote(alike[0])} is paired with {rival}.");
            }

            var message = free.Count == 1
                ? $"The other set's {Quote(free[0])} fits several stations of this set. Give the pairs."
                : $"It fits {string.Join(" and ", free.Take(4).Select(Quote))}. State its monument, or give the pairs.";
            return new(LeftOutReason.Ambiguous, message);
        }
    }

    private static IEnumerable<int> Free(Match[] matches) =>
        Enumerable.Range(0, matches.Length).Where(i => matches[i].Partner is null);
}
