using GrpcFrames.Geodesy.Accuracy;
using GrpcFrames.Geodesy.Catalogue;
using GrpcFrames.Geodesy.Grids;
using GrpcFrames.Geodesy.Methods;
using GrpcFrames.Geodesy.Refusals;
using GrpcFrames.Geodesy.Routing;
using GrpcFrames.Geodesy.Space;
using GrpcFrames.Geodesy.Steps;
using GrpcFrames.Geodesy.Units;

namespace GrpcFrames.Geodesy.Plans;

/// <summary>The coordinates in which points enter a route and leave it.</summary>
internal readonly record struct RouteEnds(StepDomain From, StepDomain To)
{
    public static RouteEnds Geodetic => new(StepDomain.Geodetic, StepDomain.Geodetic);
}

/// <summary>A route with its grids, what is known against it, and the steps that carry it out, which are made on first use.</summary>
public sealed class PlannedRoute
{
    private readonly Frame _source;
    private readonly RoutePlanner _planner;
    private readonly bool _isPinned;
    private readonly Operation[] _operations;
    private readonly NeededGrid[] _grids;
    private readonly Epoch?[] _fixedEpochs;

    // By the domains of the two ends. Two threads may both fill a slot, with equal steps.
    private readonly IStep[]?[,] _steps = new IStep[2, 2][];

    private bool? _canFetchGrids;

    internal PlannedRoute(Route route, Frame source, RoutePlanner planner, bool isPinned)
    {
        Route = route;
        _source = source;
        _planner = planner;
        _isPinned = isPinned;
        _operations = [.. route.Legs.Select(leg => leg.Transformation.Method.PrepareWithMaps(leg.IsInverse, planner.Grids))];
        _grids = [.. _operations.SelectMany(operation => operation.Grids)];
        _fixedEpochs = [.. route.Legs.Select((leg, index) => leg.Transformation.HasRates ? route.EpochOnLeg(index) : null)];
        AreGridsAtHand = Array.TrueForAll(_grids, grid => grid.IsAtHand);
        HasCovariance = Array.Exists(_operations, operation => operation.HasCovariance);
        HoldsWithoutEpoch = planner.Graph.HoldsWithoutEpoch(route);
        Drift = PlateDrift.Of(route, planner.Graph);
    }

    public Route Route { get; }

    /// <summary>The grid files that are missing or unreadable. Asking loads the others if none is missing.</summary>
    public IReadOnlyList<string> MissingGrids =>
        field ??= [.. _grids.Where(grid => AreGridsAtHand || !grid.IsAtHand).Select(grid => grid.Problem).OfType<string>().Distinct()];

    /// <summary>What the route assumes, wherever it is used.</summary>
    public IReadOnlyList<Note> Notes => field ??= [.. Route.Legs.Select(NoteOn).OfType<Note>()];

    internal IReadOnlyList<NeededGrid> Grids => _grids;

    internal bool HasGrids => _grids.Length > 0;

    internal bool AreGridsAtHand { get; }

    /// <summary>Whether <c>grids fetch</c> can get every grid that it lacks.</summary>
    internal bool CanFetchGrids =>
        _canFetchGrids ??= Array.TrueForAll(_grids, grid => grid.IsAtHand || GridAdvice.IsInCollection(grid));

    internal bool HasCovariance { get; }

    /// <summary>See <see cref="FrameGraph.HoldsWithoutEpoch"/>.</summary>
    internal bool HoldsWithoutEpoch { get; }

    internal PlateDrift? Drift { get; }

    internal PlaceCaveat[] Caveats => field ??= PlaceCaveat.On(Route, _planner.Graph);

    internal string GridNames => string.Join(" or ", _operations.SelectMany(NamesOfGrids).Distinct());

    /// <summary>Whether a leg shifts latitude and longitude alone, so that the height is not the target frame's.</summary>
    internal bool LeavesHeight
    {
        get
        {
            for (var i = 0; i < _operations.Length; i++)
            {
                // Between two meridians of one datum, the height is right as it is.
                if (_operations[i].LeavesHeight && Route.Legs[i].From.PrimeMeridian == Route.Legs[i].To.PrimeMeridian)
                {
                    return true;
                }
            }

            return false;
        }
    }

    /// <summary>The ids of its sets that are no good for heights. See <see cref="HeightAgreement"/>.</summary>
    internal IReadOnlyList<string> HorizontalSets =>
        field ??= [.. Route.Legs.Where(_planner.HeightAgreement.IsDoubtful).Select(leg => leg.Transformation.Id)];

    /// <param name="bits">See <see cref="RouteChoice.Caveats"/>.</param>
    internal List<PlaceCaveat> CaveatsOf(byte bits) => [.. Caveats.Where((_, index) => (bits & (1 << index)) != 0)];

    /// <summary>Longitudes are from Greenwich at both ends. A point that a grid does not serve gets NaN.</summary>
    internal void Apply(Tile tile, RouteEnds ends)
    {
        ref var steps = ref _steps[(int)ends.From, (int)ends.To];
        steps ??= StepCompiler.Compile(Route, _source.Ellipsoid, ends, index => (_operations[index].Domain, CreateStep(index)));
        foreach (var step in steps)
        {
            step.Apply(tile);
        }
    }

    /// <summary>Carries a geocentric velocity, and a covariance on the point's east, north and up axes, along the route.</summary>
    internal (Vector3d Velocity, Covariance3 Covariance) Propagate(
        Vector3d position, Vector3d velocity, Covariance3 covariance, Epoch? epoch)
    {
        if (Route.Legs.Count == 0)
        {
            return (velocity, covariance);
        }

        var point = new PointState(position, velocity, covariance.Through(_source.Ellipsoid.EastNorthUpAt(position).Transposed));
        for (var i = 0; i < _operations.Length; i++)
        {
            point = _operations[i].Propagate(point, _fixedEpochs[i] ?? epoch);
        }

        // Rounding may leave a variance of zero just below it.
        var local = point.Covariance.Through(Route.Legs[^1].To.Ellipsoid.EastNorthUpAt(point.Position));
        return (point.Velocity, local with { XX = Math.Max(local.XX, 0), YY = Math.Max(local.YY, 0), ZZ = Math.Max(local.ZZ, 0) });
    }

    /// <summary>A deformation model goes by its master file.</summary>
    private static IEnumerable<string> NamesOfGrids(Operation operation) => operation.Grids.Take(1).Select(grid => grid.File.Name);

    private static Note? NoteOn(Leg leg) => leg.Transformation switch
    {
        { Caveat.Length: > 0 } link => new("CAVEAT", link.Caveat),
        { Method: MembershipMethod { IsMeant: true } } link => new("REALIZATION", $"{link.Source} is taken as {link.Target}."),
        _ => null,
    };

    /// <summary>A caller who pins a grid gets its values as they are.</summary>
    private IStep CreateStep(int index)
    {
        var operation = _operations[index];
        var step = operation.CreateStep();
        if (_fixedEpochs[index] is { } epoch)
        {
            return new AtEpochStep(step, epoch.Year);
        }

        var isChecked = !_isPinned && !Route.Legs[index].IsMotion && operation is { Domain: StepDomain.Geodetic, Grids.Count: > 0 };
        return isChecked && _planner.PublishedShiftsFor(Route.Legs[index]) is { } published
            ? new CheckedGridStep(step, published)
            : step;
    }
}
