using GrpcFrames.Geodesy.Accuracy;
using GrpcFrames.Geodesy.Catalogue;
using GrpcFrames.Geodesy.Grids;
using GrpcFrames.Geodesy.Refusals;
using GrpcFrames.Geodesy.Routing;

namespace GrpcFrames.Geodesy.Plans;

/// <summary>Gives the routes between two frames of one catalogue, and searches once for each pair. Shared between threads.</summary>
internal sealed class RoutePlanner
{
    // More than the catalogue has pairs of frames that a grid links.
    private const int MaxGridPairs = 1024;

    // A route with its legs, areas and compiled steps.
    private const int RouteBytes = 2 << 10;

    private readonly BoundedCache<Query, PlannedRoute[]> _routes;
    private readonly BoundedCache<(string From, string To), PublishedShifts?> _publishedShifts;

    /// <param name="cacheBytes">How much memory the routes that it remembers may take.</param>
    public RoutePlanner(FrameCatalogue catalogue, IGridSource grids, long cacheBytes)
    {
        Catalogue = catalogue;
        Grids = grids;
        Graph = new(catalogue);
        LostLinks = new(catalogue);
        HeightAgreement = new(Graph);
        _routes = new(cacheBytes, Search, (_, routes) => BytesOf(routes));
        _publishedShifts = new(MaxGridPairs, pair => FindPublishedShifts(catalogue.GetFrame(pair.From), catalogue.GetFrame(pair.To)));
    }

    public FrameCatalogue Catalogue { get; }

    public IGridSource Grids { get; }

    public FrameGraph Graph { get; }

    public LostLinks LostLinks { get; }

    public HeightAgreement HeightAgreement { get; }

    /// <summary>A list that is empty takes some room too.</summary>
    public static long BytesOf(IReadOnlyList<PlannedRoute> routes) => (routes.Count + 1L) * RouteBytes;

    /// <summary>Best first.</summary>
    public PlannedRoute[] Between(Frame source, Frame target) => _routes.Get(new(source.Id, target.Id, IsForHeights: false));

    /// <summary>
    /// Best first, with no set that is no good for heights. Which grids hold heights is known only once they are read.
    /// </summary>
    public PlannedRoute[] ForHeights(Frame source, Frame target)
    {
        var all = Between(source, target);
        var areAllFit = Array.TrueForAll(all, route => route.HasGrids || (!route.LeavesHeight && route.HorizontalSets.Count == 0));
        return areAllFit ? all : _routes.Get(new(source.Id, target.Id, IsForHeights: true));
    }

    /// <exception cref="RefusalException">The id does not name a chain from the source to the target.</exception>
    public PlannedRoute Pinned(string id, Frame source, Frame target) =>
        new(PinnedRoute.Read(id, Catalogue, Graph, source, target), source, this, isPinned: true);

    /// <summary>What a leg's grid is checked against. Null if it is a user's, or no parameters link its frames.</summary>
    public PublishedShifts? PublishedShiftsFor(Leg leg) =>
        leg.Transformation.IsBuiltIn ? _publishedShifts.Get((leg.From.Id, leg.To.Id)) : null;

    private PlannedRoute[] Search(Query query)
    {
        var source = Catalogue.GetFrame(query.Source);
        LostLinks.CheckRoutes(source, Catalogue.GetFrame(query.Target));
        var routes = RouteSearch.Between(Graph, source, Catalogue.GetFrame(query.Target), query.IsForHeights ? MayCarryHeights : null);

        // An outcome holds a route's rank in 16 bits.
        return [.. routes.Take(short.MaxValue).Select(route => new PlannedRoute(route, source, this, isPinned: false))];
    }

    private bool MayCarryHeights(Leg leg)
    {
        var method = leg.Transformation.Method;
        var changesMeridian = leg.From.PrimeMeridian != leg.To.PrimeMeridian;
        var leavesHeight = method.GridName is null && !changesMeridian && method.Prepare(leg.IsInverse, Grids).LeavesHeight;
        return !leavesHeight && !HeightAgreement.IsDoubtful(leg);
    }

    private PublishedShifts? FindPublishedShifts(Frame source, Frame target)
    {
        var parameters = Array.FindAll(
            Between(source, target), route => route is { HasGrids: false, Route: { NeedsEpoch: false, AccuracyMetres: not null } });
        return parameters.Length > 0 ? new(new(source, new(parameters, default))) : null;
    }

    private sealed record Query(string Source, string Target, bool IsForHeights);
}
