using GrpcFrames.Geodesy.Catalogue;
using GrpcFrames.Geodesy.Grids;
using GrpcFrames.Geodesy.Refusals;
using GrpcFrames.Geodesy.Routing;
using GrpcFrames.Geodesy.Space;
using GrpcFrames.Geodesy.Steps;

namespace GrpcFrames.Geodesy.Plans;

/// <summary>A route with its grids, and the steps that carry it out. Both are made on first use.</summary>
public sealed class PlannedRoute
{
    private readonly Ellipsoid _start;
    private readonly NeededGrid?[] _grids;

    // By whether the input and the output are geocentric. Two threads may both fill a slot, with equal steps.
    private readonly IStep[]?[] _steps = new IStep[4][];

    internal PlannedRoute(Route route, Frame source, IGridSource grids, bool touchesEnsemble)
    {
        (Route, _start, TouchesEnsemble) = (route, source.Ellipsoid, touchesEnsemble);
        _grids = [.. route.Legs.Select(leg => leg.Transformation.Method is GridMethod method ? new NeededGrid(method.Files, grids, ofHeights: false) : null)];
        HasGrids = _grids.Any(grid => grid is not null);
        AreGridsAtHand = _grids.All(grid => grid?.IsAtHand ?? true);
        HasCovariance = route.Legs.Any(leg => leg.Transformation.Method is HelmertMethod { Parameters.CovarianceOrder: > 0 });
    }

    public Route Route { get; }

    /// <summary>The grid files that are missing or unreadable. Asking loads the others if none is missing.</summary>
    public IReadOnlyList<string> MissingGrids =>
        field ??= [.. _grids.Where(grid => AreGridsAtHand || grid?.IsAtHand == false).Select(grid => grid?.Problem).OfType<string>()];

    /// <summary>What the route assumes, wherever it is used.</summary>
    public IReadOnlyList<Note> Notes => field ??= [.. Route.Legs.Select(NoteOn).OfType<Note>()];

    internal bool HasGrids { get; }

    internal bool AreGridsAtHand { get; }

    internal bool HasCovariance { get; }

    internal bool TouchesEnsemble { get; }

    internal string GridNames => string.Join(" or ", _grids.Select(grid => grid?.File.Name).OfType<string>());

    /// <summary>Whether a leg shifts latitude and longitude alone, so that the height is not the target frame's.</summary>
    internal bool LeavesHeight => _grids.Any(grid => grid?.Grid?.Kind == GridKind.Shifts)
        || Route.Legs.Any(leg => leg.Transformation.Method is OffsetMethod && leg.From.PrimeMeridian == leg.To.PrimeMeridian);

    /// <summary>Longitudes are from Greenwich at both ends. A point that a grid does not cover gets NaN.</summary>
    internal void Apply(Tile tile, bool fromGeocentric, bool toGeocentric)
    {
        foreach (var step in _steps[(fromGeocentric ? 2 : 0) + (toGeocentric ? 1 : 0)] ??= Compile(fromGeocentric, toGeocentric))
        {
            step.Apply(tile);
        }
    }

    private static Note? NoteOn(Leg leg) => leg.Transformation switch
    {
        { Caveat.Length: > 0 } t => new("CAVEAT", t.Caveat),
        { Method: MembershipMethod { IsMeant: true } } t => new("REALIZATION", $"{t.Source} is taken as {t.Target}."),
        _ => null,
    };

    private static bool IsZeroShift(Leg leg) =>
        leg.Transformation.Method is MembershipMethod || (leg.Transformation.Method is HelmertMethod { Parameters: { HasRates: false } parameters } && parameters.Terms == default);

    // WGS 84 and GRS 1980 differ by 0.1 mm at the poles. Whoever publishes a zero shift between them means the same numbers, as PROJ gives.
    private static bool AreTwins(Ellipsoid a, Ellipsoid b) =>
        a.SemiMajorAxisMetres == b.SemiMajorAxisMetres && Math.Abs(a.Flattening - b.Flattening) * a.SemiMajorAxisMetres < 0.00011;

    private IStep[] Compile(bool fromGeocentric, bool toGeocentric)
    {
        if (!fromGeocentric && !toGeocentric && Route.Legs.All(leg => IsZeroShift(leg) && AreTwins(leg.To.Ellipsoid, _start)))
        {
            return [];
        }

        var steps = new List<IStep>();
        var (isGeocentric, ellipsoid) = (fromGeocentric, _start);
        foreach (var (leg, needed) in Route.Legs.Zip(_grids))
        {
            switch (leg.Transformation.Method)
            {
                case HelmertMethod { Parameters: var parameters } when !IsZeroShift(leg):
                    Become(geocentric: true);
                    steps.Add(new HelmertStep(parameters, leg.IsInverse));
                    break;
                case OffsetMethod offset:
                    Become(geocentric: false);
                    steps.Add(new GeodeticOffsetStep(offset.Latitude, offset.Longitude, leg.IsInverse));
                    break;
                case GridMethod:
                    Become(geocentric: false);
                    steps.Add(new GridShiftStep(needed!.Grid!, leg.IsInverse != needed.File.IsReversed));
                    break;
                default:
                    // A zero shift moves geodetic coordinates only if the ellipsoid changes.
                    Become(isGeocentric || ellipsoid with { Name = "" } != leg.To.Ellipsoid with { Name = "" });
                    break;
            }

            ellipsoid = leg.To.Ellipsoid;
        }

        Become(toGeocentric);
        return [.. steps];

        void Become(bool geocentric)
        {
            if (geocentric != isGeocentric)
            {
                steps.Add(geocentric ? new ToGeocentricStep(ellipsoid) : new ToGeodeticStep(ellipsoid));
                isGeocentric = geocentric;
            }
        }
    }
}
