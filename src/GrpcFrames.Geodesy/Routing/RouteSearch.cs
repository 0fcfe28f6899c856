using GrpcFrames.Geodesy.Catalogue;
using GrpcFrames.Geodesy.Refusals;

namespace GrpcFrames.Geodesy.Routing;

/// <summary>
/// Finds every route that is the best for some place, epoch and set of grid files. It is a shortest-path search with
/// several labels a node (Martins 1984, European Journal of Operational Research 16, 236): a partial route is dropped
/// only when a better one serves all that it could. As in A*, labels are taken in the order of the least that they will
/// cost on arrival, so good routes arrive early and put an end to most others.
/// </summary>
internal sealed class RouteSearch
{
    // The search draws memory for so many labels at a time, which is also when it learns that it is no longer wanted.
    private const int LabelsPerDraw = 256, LabelBytes = 512;

    // The first route of a likeness stands for it as a key, in a tenth of the room.
    private static readonly EqualityComparer<PartialRoute> ByLikeness =
        EqualityComparer<PartialRoute>.Create((a, b) => a!.Likeness == b!.Likeness, route => route.Likeness.GetHashCode());

    private readonly FrameNode _start;
    private readonly FrameNode _goal;
    private readonly Func<Leg, bool>? _isAllowed;
    private readonly FrameGraph _graph;
    private readonly GoalBounds?[] _boundsByHistory = new GoalBounds?[(int)RouteRules.ClosingHistory + 1];
    private readonly RouteList?[] _settled;
    private readonly RouteList _arrived = new();
    private readonly Dictionary<PartialRoute, RouteCost> _leastCostOffered = new(ByLikeness);
    private readonly PriorityQueue<PartialRoute, Rank> _queue = new();
    private int _labels;

    private RouteSearch(FrameGraph graph, Frame source, Frame target, Func<Leg, bool>? isAllowed)
    {
        _start = graph[source];
        _goal = graph[target];
        _isAllowed = isAllowed;
        _graph = graph;
        _settled = new RouteList?[graph.Count];
    }

    /// <summary>Best first. Direct links are kept even where they are never best, so that callers can see and pin them.</summary>
    /// <param name="isAllowed">Limits the legs that routes may have.</param>
    public static List<Route> Between(FrameGraph graph, Frame source, Frame target, Func<Leg, bool>? isAllowed = null)
    {
        var search = new RouteSearch(graph, source, target, isAllowed);
        search.Run();
        return search._arrived.ToRoutes();
    }

    private void Run()
    {
        Offer(new(_start));
        while (_queue.TryDequeue(out var route, out _))
        {
            if (IsDominated(route))
            {
                continue;
            }

            if (route.At == _goal)
            {
                _arrived.Add(route);
            }
            else
            {
                Expand(route);
            }
        }
    }

    private void Expand(PartialRoute route)
    {
        SettledAt(route.At).Add(route);
        foreach (var edge in route.At.Edges)
        {
            if (MayLeadToGoal(route, edge) && route.Along(edge) is { } longer)
            {
                Offer(longer);
            }
        }
    }

    private bool MayLeadToGoal(PartialRoute route, FrameEdge edge)
    {
        var isDeadEnd = edge.To != _goal && edge.To.Edges.Count == 1;
        return !isDeadEnd && BoundsOf(route).MayReachGoal(edge.To, route.Footprint.Intersect(edge.Footprint)) && IsOpen(edge);
    }

    private bool IsOpen(FrameEdge edge) => edge.IsOpen(_start, _goal) && (_isAllowed?.Invoke(edge.Leg) ?? true);

    /// <summary>The rules close so many ways on that bounds which ignored them would drop few routes.</summary>
    private GoalBounds BoundsOf(PartialRoute route)
    {
        var history = route.History & RouteRules.ClosingHistory;
        return _boundsByHistory[(int)history] ??= FindBounds(history);
    }

    private GoalBounds FindBounds(RouteHistory history) =>
        new(_graph, _goal, edge => IsOpen(edge) && !RouteRules.Close(history, edge));

    private void Offer(PartialRoute route)
    {
        if (!BoundsOf(route).MayReachGoal(route.At, route.Footprint))
        {
            return;
        }

        // Most candidates are another way round among the ITRFs, which one look-up shows to be dearer.
        var isDearer = _leastCostOffered.TryGetValue(route, out var least) && least.CompareTo(route.Cost) < 0;
        if ((isDearer && !IsDirectLink(route)) || RouteRules.BypassesDirectLink(route))
        {
            return;
        }

        if (++_labels % LabelsPerDraw == 0)
        {
            Allowance.Draw(LabelsPerDraw * LabelBytes);
        }

        _leastCostOffered[route] = isDearer ? least : route.Cost;
        _queue.Enqueue(route, new(LeastCostOnArrival(route), route));
    }

    private bool IsDirectLink(PartialRoute route) => route.At == _goal && route.Cost.Legs == 1;

    private bool IsDominated(PartialRoute route)
    {
        if (IsDirectLink(route))
        {
            return false;
        }

        var leastCost = LeastCostOnArrival(route);
        foreach (var arrived in _arrived.MayHoldAllOf(route))
        {
            // A route that is still on its way may yet win a tie, by ending in a smaller area.
            var mayWinTie = route.At != _goal && arrived.Cost == leastCost;
            if (!mayWinTie && !MayServeUndatedInPlaceOf(arrived, route) && arrived.Replaces(route, leastCost))
            {
                return true;
            }
        }

        foreach (var settled in SettledAt(route.At).MayHoldAllOf(route))
        {
            if (settled.Dominates(route))
            {
                return true;
            }
        }

        return false;
    }

    private RouteList SettledAt(FrameNode node) => _settled[node.Index] ??= new();

    /// <summary>Behind a route with rates, one with no footing serves no undated point, and leaves those to a worse one.</summary>
    private bool MayServeUndatedInPlaceOf(PartialRoute arrived, PartialRoute route)
    {
        var mayHaveFooting = route.At == _goal ? route.Footing != UndatedFooting.None : !route.NeedsEpoch;
        return mayHaveFooting && arrived.Footing == UndatedFooting.None && _arrived.HasOneThatNeedsEpoch;
    }

    private RouteCost LeastCostOnArrival(PartialRoute route) => route.Cost + BoundsOf(route).LeastCostFrom(route.At);

    private readonly record struct Rank(RouteCost LeastCost, PartialRoute Route) : IComparable<Rank>
    {
        public int CompareTo(Rank other)
        {
            if (LeastCost != other.LeastCost)
            {
                return LeastCost.CompareTo(other.LeastCost);
            }

            // Shorter ones go first, so that routes of equal cost all reach a frame before the first of them leaves it.
            var byLegs = Route.Cost.Legs.CompareTo(other.Route.Cost.Legs);
            return byLegs != 0 ? byLegs : PartialRoute.BreakTie(Route, other.Route);
        }
    }
}
