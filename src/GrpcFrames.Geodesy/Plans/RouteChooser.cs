using GrpcFrames.Geodesy.Routing;

namespace GrpcFrames.Geodesy.Plans;

/// <summary>How a <see cref="RouteChooser"/> departs from the usual rules.</summary>
/// <param name="IsPinned">The one route is the caller's choice, so its period is only advice.</param>
/// <param name="NeedsHeights">Routes that leave heights as they are do not serve.</param>
internal readonly record struct ChoiceRules(bool IsPinned = false, bool AllowOutsideArea = false, bool NeedsHeights = false);

/// <summary>
/// Chooses among a plan's routes, which are in order of rank: the first of the point's own country that serves it, or
/// else the first of any other. The rules are in docs/frames-and-routes.md.
/// </summary>
internal sealed class RouteChooser(PlannedRoute[] routes, ChoiceRules rules)
{
    // NAD27 has hundreds of routes, and these rule most of them out at a glance.
    private readonly Footprint[] _footprints = Array.ConvertAll(routes, planned => Footprint.Of(planned.Route.Area));

    private enum Finding
    {
        /// <summary>The route, or every route tried, serves none of the points.</summary>
        ServesNone,
        ServesAll,

        /// <summary>The points must be taken one by one.</summary>
        PointsDiffer,
    }

    public PlannedRoute[] Routes => routes;

    /// <summary>Whether a point with no epoch would be refused wherever it lay.</summary>
    public bool NeedsEpoch => Enumerable.Range(0, routes.Length).All(NeverServesWithoutEpoch);

    /// <summary>The outcome of every point in the extent, or null if they would differ. A single point always gets one.</summary>
    /// <param name="soFar">If it names a route, that one's grid has failed and the search goes on after it.</param>
    public PackedOutcome? Choose(in Extent extent, PackedOutcome soFar)
    {
        var search = new Search(soFar.Choice);
        var finding = Find(extent, abroad: false, ref search);
        if (finding == Finding.ServesNone && search.PassedForeignRoute)
        {
            finding = Find(extent, abroad: true, ref search);
        }

        if (finding == Finding.ServesAll)
        {
            return Accept(extent, soFar, search.Choice);
        }

        // Which cause a point fails of depends on which areas hold it, so only a single place is failed.
        if (finding == Finding.PointsDiffer || !extent.IsOnePlace)
        {
            return null;
        }

        var cause = search.CauseOfFailure();
        return rules.AllowOutsideArea && cause == PointStatus.OutsideArea
            ? ChooseNearest(extent, soFar)
            : soFar with { Status = cause, Choice = search.Choice };
    }

    /// <summary>Null if the homeland may hold some of the points only.</summary>
    private static bool? IsAtHome(Route route, in Extent extent)
    {
        if (extent.IsOnePlace)
        {
            return route.Homeland.Holds(extent.Latitudes.Min, extent.Longitudes.Min);
        }

        if (route.Homeland.Covers(extent.Latitudes, extent.Longitudes))
        {
            return true;
        }

        return route.Homeland.Avoids(extent.Latitudes, extent.Longitudes) ? false : null;
    }

    private Finding Find(in Extent extent, bool abroad, ref Search search)
    {
        var footprint = Footprint.Of(extent.Latitudes, extent.Longitudes);
        for (short rank = 0; rank < routes.Length; rank++)
        {
            if (_footprints[rank].Intersect(footprint).IsEmpty
                || !routes[rank].Route.Area.Touches(extent.Latitudes, extent.Longitudes))
            {
                continue;
            }

            var route = routes[rank].Route;
            if (IsAtHome(route, extent) is not { } isAtHome)
            {
                return Finding.PointsDiffer;
            }

            search.PassedForeignRoute |= !isAtHome;
            var finding = isAtHome == abroad ? Finding.ServesNone : Try(rank, extent, abroad, ref search);
            if (finding != Finding.ServesNone)
            {
                return finding;
            }
        }

        return Finding.ServesNone;
    }

    private Finding Try(short rank, in Extent extent, bool abroad, ref Search search)
    {
        var planned = routes[rank];
        var route = planned.Route;
        if (extent.HasEpoch && !rules.IsPinned && (route.IsForUndatedPoints || !route.Period.Touches(extent.Years)))
        {
            search.PassedPeriod = true;
            return Finding.ServesNone;
        }

        if (!route.Area.Covers(extent.Latitudes, extent.Longitudes) || StraddlesPeriod(route, extent))
        {
            return Finding.PointsDiffer;
        }

        if (!extent.HasEpoch && NeedsItsEpoch(route))
        {
            search.PassForWantOfEpoch(planned);
            return Finding.ServesNone;
        }

        if (planned.HasGrids && planned.MissingGrids.Count > 0)
        {
            search.PassForWantOfGrid(BetterToAdvise(search.Choice.MissingGridRoute, rank, abroad));
            return Finding.ServesNone;
        }

        if (search.HasFailedOnGrid(rank, abroad) || (rules.NeedsHeights && planned.LeavesHeight))
        {
            return Finding.ServesNone;
        }

        if (search.PassedRates && !planned.HoldsWithoutEpoch)
        {
            return Finding.ServesNone;
        }

        search.Take(rank, abroad, route);
        return Finding.ServesAll;
    }

    /// <summary>Of two routes that lack grids: the earlier, unless the later is as good and only its grids can be fetched.</summary>
    /// <param name="earlier">−1 for none.</param>
    private short BetterToAdvise(short earlier, short later, bool isLaterAbroad)
    {
        if (earlier < 0)
        {
            return later;
        }

        var isAsGood = !isLaterAbroad && routes[later].Route.AccuracyMetres <= routes[earlier].Route.AccuracyMetres;
        return isAsGood && !routes[earlier].CanFetchGrids && routes[later].CanFetchGrids ? later : earlier;
    }

    private static bool StraddlesPeriod(Route route, in Extent extent) =>
        extent.HasEpoch && route.Period.Touches(extent.Years) && !route.Period.Covers(extent.Years);

    private bool NeedsItsEpoch(Route route) => rules.IsPinned ? route.HasRates : route.NeedsEpoch;

    private bool NeverServesWithoutEpoch(int rank)
    {
        var route = routes[rank].Route;
        return NeedsItsEpoch(route) || (!routes[rank].HoldsWithoutEpoch && routes.Take(rank).Any(HasRatesThroughout));

        bool HasRatesThroughout(PlannedRoute better) =>
            better.Route.HasRates && better.AreGridsAtHand && route.Area.IsWithin(better.Route.Area);
    }

    private PackedOutcome? Accept(in Extent extent, PackedOutcome soFar, RouteChoice choice) =>
        RouteAssessment.Of(routes[choice.Route], extent, choice) is { } assessed ? soFar with { Choice = assessed } : null;

    private PackedOutcome? ChooseNearest(in Extent place, PackedOutcome soFar)
    {
        short nearest = -1;
        var leastDistance = double.PositiveInfinity;
        for (short rank = 0; rank < routes.Length; rank++)
        {
            var route = routes[rank].Route;
            if (!rules.IsPinned && StraddlesPeriod(route, place))
            {
                return null;
            }

            if (routes[rank].HasGrids || !HoldsThen(route, place) || (rules.NeedsHeights && routes[rank].LeavesHeight))
            {
                continue;
            }

            var distance = route.Area.DistanceTo(place.Latitudes.Min, place.Longitudes.Min);
            if (distance < leastDistance)
            {
                nearest = rank;
                leastDistance = distance;
            }
        }

        if (nearest >= 0)
        {
            return Accept(place, soFar, RouteChoice.None with { Route = nearest, Notes = NoteFlags.OutsideArea });
        }

        return soFar with { Status = !place.HasEpoch && NeedsEpoch ? PointStatus.EpochRequired : PointStatus.OutsideArea };
    }

    private bool HoldsThen(Route route, in Extent extent)
    {
        if (!extent.HasEpoch)
        {
            return !NeedsItsEpoch(route);
        }

        return rules.IsPinned || (route.Period.Covers(extent.Years) && !route.IsForUndatedPoints);
    }

    /// <summary>What has been met on the way down the ranks.</summary>
    /// <param name="failed">The choice whose grid has just failed the point, if any.</param>
    private struct Search(RouteChoice failed)
    {
        private bool _passedEpoch;
        private double? _accuracyWithEpoch;

        public RouteChoice Choice { get; private set; } =
            RouteChoice.None with { OffGridRoute = failed.OffGridRoute >= 0 ? failed.OffGridRoute : failed.Route };

        public bool PassedRates { get; private set; }

        public bool PassedPeriod { get; set; }

        public bool PassedForeignRoute { get; set; }

        /// <summary>Routes are tried in a fixed order, so all that could serve up to the failed one have failed too.</summary>
        public readonly bool HasFailedOnGrid(short rank, bool abroad) =>
            abroad == failed.IsAbroad ? rank <= failed.Route : failed.IsAbroad;

        public void PassForWantOfEpoch(PlannedRoute planned)
        {
            if (!planned.AreGridsAtHand)
            {
                return;
            }

            _passedEpoch = true;
            PassedRates |= planned.Route.HasRates;

            // A link that holds for one past year only is no reason to ask for an epoch.
            var years = planned.Route.Period.UntilYear - planned.Route.Period.FromYear;
            if (planned.HasGrids || years > 1)
            {
                _accuracyWithEpoch ??= planned.Route.AccuracyMetres;
            }
        }

        public void PassForWantOfGrid(short advised) => Choice = Choice with { MissingGridRoute = advised };

        public void Take(short rank, bool abroad, Route route)
        {
            var epochWouldHelp = _accuracyWithEpoch < (route.AccuracyMetres ?? double.PositiveInfinity);
            var notes = epochWouldHelp ? NoteFlags.EpochWouldHelp : NoteFlags.None;
            Choice = Choice with { Route = rank, IsAbroad = abroad, Notes = notes };
        }

        public readonly PointStatus CauseOfFailure() => this switch
        {
            { _passedEpoch: true } => PointStatus.EpochRequired,
            { Choice.OffGridRoute: >= 0 } => PointStatus.OutsideGrid,
            { Choice.MissingGridRoute: >= 0 } => PointStatus.GridUnavailable,
            { PassedPeriod: true } => PointStatus.OutsidePeriod,
            _ => PointStatus.OutsideArea,
        };
    }
}
