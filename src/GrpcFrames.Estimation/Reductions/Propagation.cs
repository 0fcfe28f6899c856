using GrpcFrames.Estimation.Motion;
using GrpcFrames.Estimation.Stations;
using GrpcFrames.Geodesy.Plans;
using GrpcFrames.Geodesy.Refusals;
using GrpcFrames.Geodesy.Units;

namespace GrpcFrames.Estimation.Reductions;

/// <summary>A set as it stands at its destination.</summary>
/// <param name="Moved">What was done to each station of the set, in its order.</param>
/// <param name="Notes">About the set as a whole.</param>
public sealed record PropagatedSet(
    StationSet Set,
    IReadOnlyList<ReducedStation> Moved,
    IReadOnlyList<ReducedStation> LeftOut,
    IReadOnlyList<Note> Notes);

/// <summary>Where to take a set. Whatever is not given stays as it is.</summary>
public sealed record Propagation
{
    /// <summary>If given, each point is reduced to the one solution that is valid then.</summary>
    public Epoch? Epoch { get; init; }

    public string Frame { get; init; } = "";

    /// <summary>Pins the route to the frame.</summary>
    public string RouteId { get; init; } = "";

    public bool AllowOutsideArea { get; init; }

    public TideSystem TideSystem { get; init; }

    /// <summary>
    /// Moves each station in time within its own frame, then changes its tide system, and then its frame.
    /// </summary>
    /// <exception cref="RefusalException">
    /// The set does not say where it starts from, or no route reaches the frame.
    /// </exception>
    public PropagatedSet Apply(StationSet set, Transformer transformer, CancellationToken cancellation = default)
    {
        Check(set);
        var reducer = new StationReducer(set, skipped: []);
        var change = Frame.Length > 0 ? new FrameChange(set, Frame, RouteId, AllowOutsideArea, transformer) : null;
        var starts = Epoch is null
            ? set.Stations.Select((_, index) => Solutions.Take(set, index))
            : Solutions.At(set, Epoch);
        var ends = starts.Select(station =>
        {
            cancellation.ThrowIfCancellationRequested();
            station = reducer.ToTideSystem(Epoch is null ? station : reducer.ToEpoch(station, Epoch), TideSystem);
            return change?.Apply(station) ?? station;
        }).ToList();
        var moved = ends.FindAll(station => station.LeftOut is null);
        var leftOut = ends.FindAll(station => station.LeftOut is not null);
        var epoch = change?.FixedEpochOf(moved) ?? Epoch ?? set.Epoch;
        var result = set with
        {
            Frame = change?.Target.Id ?? set.Frame,
            Ellipsoid = change?.Target.Ellipsoid ?? set.Ellipsoid,
            FrameDrift = change is null ? set.FrameDrift : null,
            GroundMotion = change is null ? set.GroundMotion : null,
            Epoch = epoch,
            TideSystem = TideSystem == TideSystem.Unknown ? set.TideSystem : TideSystem,
            Stations = moved.ConvertAll(
                end => end.Station.Epoch == epoch ? end.Station with { Epoch = null } : end.Station),
            FullCovariance = reducer.CovarianceOf(moved),
        };
        var hasMoved = Epoch is not null || change is not null || result.TideSystem != set.TideSystem;
        result = hasMoved ? result.WithoutApriori() : result;
        return new(result, moved, leftOut, [.. set.Notes, .. NotesOn(set, result)]);
    }

    private IEnumerable<Note> NotesOn(StationSet start, StationSet result)
    {
        if (result.Frame != start.Frame && TideSystem == TideSystem.Unknown && result.TideSystem == TideSystem.MeanTide)
        {
            yield return new(
                "TIDE_INCLUDED",
                "The positions still include the permanent tide (up to 12 cm), which most frames leave out. "
                + "Ask for tide-free ones.");
        }

        if (Epoch is null && result.Frame != start.Frame && result.Epoch == start.Epoch && StationReducer.CanMove(start))
        {
            yield return new(
                "EPOCH_UNCHANGED",
                "The frame changed and the epoch did not. Give an epoch to move the stations in time.");
        }
    }

    private void Check(StationSet set)
    {
        if (Epoch is not null && set.Stations.FirstOrDefault(station => set.EpochOf(station) is null) is { } undated)
        {
            throw Reason.EpochRequired.Because(
                $"{undated.Mention} has no epoch to move from. Give the epoch at which the set's positions hold.");
        }

        if (TideSystem != TideSystem.Unknown && set.TideSystem == TideSystem.Unknown)
        {
            throw Reason.InvalidRequest.Because(
                $"The set {UserText.Quote(set.Id)} does not say whether it includes the permanent tide. "
                + "Give its tide system.");
        }

        if (TideSystem != TideSystem.Unknown || (Epoch is not null && set.PlateModel is not null))
        {
            StationSetRules.CheckOnEarth(set);
        }

        if (Frame.Length == 0 && RouteId.Length > 0)
        {
            throw Reason.InvalidRequest.Because("A route is pinned, and no frame is named for it to reach.");
        }
    }
}
