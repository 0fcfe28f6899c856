using GrpcFrames.Estimation.Stations;
using GrpcFrames.Geodesy.Units;

namespace GrpcFrames.Estimation.Reductions;

/// <summary>
/// Chooses among the solutions of each point by their validity, since their numbers mean nothing outside one set.
/// </summary>
public static class Solutions
{
    /// <summary>One entry for each point of the set, in order: its solution at the epoch, or why it has none.</summary>
    /// <param name="epoch">If null, a point with several solutions is left out.</param>
    public static IReadOnlyList<ReducedStation> At(StationSet set, Epoch? epoch)
    {
        var points = new List<ReducedStation>(set.Stations.Count);
        points.AddRange(StationPoints.Of(set.Stations).Select(point => Choose(set, point, epoch)));
        return points;
    }

    /// <summary>One solution, whatever its validity, ready to be reduced.</summary>
    public static ReducedStation Take(StationSet set, int index)
    {
        var station = set.Stations[index];
        return new(index, station.Epoch is null && set.Epoch is { } epoch ? station with { Epoch = epoch } : station);
    }

    private static ReducedStation Choose(StationSet set, ArraySegment<int> solutions, Epoch? epoch)
    {
        int? firstValid = null;
        var valid = 0;
        foreach (var index in solutions)
        {
            if (epoch is not { } at || set.Stations[index].Validity.Holds(at))
            {
                firstValid ??= index;
                valid++;
            }
        }

        if (firstValid is null)
        {
            return WithNoneValid(set, solutions, epoch);
        }

        var chosen = Take(set, firstValid.Value);
        if (valid > 1)
        {
            return chosen.LeaveOut(LeftOutReason.Ambiguous, epoch is null
                ? $"It has {valid} solutions, and there is no epoch to choose by."
                : $"{valid} of its solutions are valid at {epoch}. "
                    + "Give their validity periods or a file of discontinuities.");
        }

        var changesWithTime = solutions.Count > 1 || chosen.Station.Velocity is not null;
        return changesWithTime && epoch is { } when && !chosen.Station.Observed.Holds(when)
            ? chosen.WithNote(
                "EXTRAPOLATED",
                $"It was observed {chosen.Station.Observed}. Any break between then and {when} is unknown.")
            : chosen;
    }

    private static ReducedStation WithNoneValid(StationSet set, ArraySegment<int> solutions, Epoch? epoch)
    {
        var periods = string.Join(", ", solutions.Take(4).Select(index => set.Stations[index].Validity));
        return Take(set, solutions[^1]).LeaveOut(
            LeftOutReason.OutsidePeriod,
            $"No solution is valid at {epoch}. It is valid {periods}{(solutions.Count > 4 ? " and more" : "")}.");
    }
}
