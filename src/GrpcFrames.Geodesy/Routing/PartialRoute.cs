using System.Runtime.CompilerServices;
using GrpcFrames.Geodesy.Catalogue;
using GrpcFrames.Geodesy.Units;

namespace GrpcFrames.Geodesy.Routing;

/// <summary>What partial routes share when they differ in nothing but cost. Areas and lists are compared by reference.</summary>
internal readonly record struct Likeness(
    FrameNode At,
    RouteHistory History,
    UndatedFooting Footing,
    Area Area,
    Homeland Homeland,
    Period Period,
    string[] Grids,
    string? SystemLeftLoosely)
{
    public override int GetHashCode() => HashCode.Combine(At.Index, (int)History, Area.Size, RuntimeHelpers.GetHashCode(Grids));
}

/// <summary>A route under construction: a label of the search. It knows when it is no better than another.</summary>
internal sealed class PartialRoute
{
    private const RouteHistory LimitsOnPoints = RouteHistory.NeedsEpoch | RouteHistory.IsForUndatedPoints;

    private readonly string[] _grids = [];
    private readonly int _supersededGrids;
    private readonly int _supersededLegs;
    private readonly long _sumOfCodes;

    public PartialRoute(FrameNode start)
    {
        At = start;
        History = RouteRules.HistoryAt(start);
    }

    private PartialRoute(PartialRoute previous, FrameEdge edge, RouteHistory history)
    {
        var link = edge.Transformation;
        Previous = previous;
        LastEdge = edge;
        At = edge.To;
        History = history;
        Footing = NeedsEpoch ? UndatedFooting.None : previous.Footing.After(edge.Leg, edge.From, edge.To);
        Area = previous.Area.Intersect(edge.Leg.Area);
        Footprint = previous.Footprint.Intersect(edge.Footprint);
        Homeland = previous.Homeland.Intersect(edge.Leg.Area.Homeland);
        Period = previous.Period.Intersect(link.Period);
        SystemLeftLoosely = edge.To.IsLoose ? previous.LastSystem : previous.SystemLeftLoosely;
        Cost = previous.Cost + edge.Cost;
        if (RouteRules.EndsDetourThroughOldDatum(previous, edge))
        {
            Cost += RouteCost.LastResort;
        }

        _grids = link.Method.GridName is { } grid && !previous._grids.Contains(grid) ? [.. previous._grids, grid] : previous._grids;
        HasBuiltInGrid = previous.HasBuiltInGrid || link is { IsBuiltIn: true, Method.GridName: not null };
        TookNadcon5 = previous.TookNadcon5 || link.Method is Methods.GridMethod { IsNadcon5: true };
        _supersededGrids = previous._supersededGrids + (link is { IsSuperseded: true, Method.GridName: not null } ? 1 : 0);
        _supersededLegs = previous._supersededLegs + (link.IsSuperseded ? 1 : 0);
        _sumOfCodes = previous._sumOfCodes + CodeOf(link);
    }

    public FrameNode At { get; }

    public PartialRoute? Previous { get; }

    public FrameEdge? LastEdge { get; }

    public RouteCost Cost { get; }

    public RouteHistory History { get; }

    public UndatedFooting Footing { get; } = UndatedFootings.AtStart;

    public bool NeedsEpoch => History.HasFlag(RouteHistory.NeedsEpoch);

    public Area Area { get; } = Area.World;

    public Footprint Footprint { get; } = Footprint.World;

    public Homeland Homeland { get; } = Homeland.Everywhere;

    public Period Period { get; } = Period.Always;

    public bool HasBuiltInGrid { get; }

    public bool TookNadcon5 { get; }

    /// <summary>The files that it needs.</summary>
    public IReadOnlyList<string> Grids => _grids;

    /// <summary>The <see cref="Frame.System"/> that it left for plain WGS 84, if it did.</summary>
    public string? SystemLeftLoosely { get; }

    public Likeness Likeness => new(At, History, Footing, Area, Homeland, Period, _grids, SystemLeftLoosely);

    private string? LastSystem => At.Frame.System ?? Previous?.LastSystem;

    /// <summary>
    /// Between routes of equal cost: fewer superseded grids, the smaller area, fewer superseded links, the newer codes.
    /// A grid's successor often reaches further, with no loss of detail. Parameters for a wider area do lose detail.
    /// </summary>
    public static int BreakTie(PartialRoute a, PartialRoute b)
    {
        if (a._supersededGrids != b._supersededGrids)
        {
            return a._supersededGrids.CompareTo(b._supersededGrids);
        }

        if (a.Area.Size != b.Area.Size)
        {
            return a.Area.Size.CompareTo(b.Area.Size);
        }

        if (a._supersededLegs != b._supersededLegs)
        {
            return a._supersededLegs.CompareTo(b._supersededLegs);
        }

        return b._sumOfCodes.CompareTo(a._sumOfCodes);
    }

    /// <summary>The route one leg longer, or null where the rules forbid it or it would hold nowhere or never.</summary>
    public PartialRoute? Along(FrameEdge edge)
    {
        if (!Area.Touches(edge.Leg.Area) || Period.Intersect(edge.Transformation.Period).IsEmpty)
        {
            return null;
        }

        var history = RouteRules.HistoryAfter(History, edge);
        if (RouteRules.Forbid(this, edge, history))
        {
            return null;
        }

        var longer = new PartialRoute(this, edge, history);
        return longer.Area.IsEmpty ? null : longer;
    }

    public bool HasVisited(FrameNode node) => At == node || (Previous?.HasVisited(node) ?? false);

    /// <summary>Whether no way of going on from the frame that both are at could make the other the better route.</summary>
    public bool Dominates(PartialRoute other)
    {
        var isAsFree = (History & ~other.History) == RouteHistory.None
            && Footing >= other.Footing
            && (SystemLeftLoosely is null || SystemLeftLoosely == other.SystemLeftLoosely);
        return isAsFree && Replaces(other, other.Cost);
    }

    /// <summary>Whether this route ranks first and serves every point that the other does.</summary>
    /// <param name="otherCost">The least that the other will cost.</param>
    public bool Replaces(PartialRoute other, RouteCost otherCost)
    {
        var order = Cost.CompareTo(otherCost);
        if (order > 0 || !ServesAllOf(other))
        {
            return false;
        }

        // At equal cost the smaller area ranks first, unless it has more superseded grids.
        return order < 0 || (Area.IsWithin(other.Area) && _supersededGrids <= other._supersededGrids);
    }

    public Route ToRoute()
    {
        var legs = new Leg[Cost.Legs];
        for (var part = this; part.LastEdge is { } edge; part = part.Previous!)
        {
            legs[part.Cost.Legs - 1] = edge.Leg;
        }

        return new(legs);
    }

    private static int CodeOf(Transformation link) =>
        int.TryParse(link.Id.AsSpan(link.Id.IndexOf(':') + 1), out var code) ? code : 0;

    private bool ServesAllOf(PartialRoute other) =>
        other.Footprint.IsWithin(Footprint)
        && (History & ~other.History & LimitsOnPoints) == RouteHistory.None
        && NeedsNoGridBeyond(other)
        && other.Area.IsWithin(Area)
        && other.Period.IsWithin(Period)
        && other.Homeland.IsWithin(Homeland);

    private bool NeedsNoGridBeyond(PartialRoute other)
    {
        foreach (var grid in _grids)
        {
            if (Array.IndexOf(other._grids, grid) < 0)
            {
                return false;
            }
        }

        return true;
    }
}
