using System.Runtime.InteropServices;

namespace GrpcFrames.Geodesy.Routing;

/// <summary>
/// The partial routes that a search has kept at one frame. Every new one is compared with them all, and most are for
/// other places, so their footprints lie in a list of their own that is quick to scan.
/// </summary>
internal sealed class RouteList
{
    private readonly List<PartialRoute> _routes = [];
    private readonly List<Footprint> _footprints = [];
    private readonly List<PartialRoute> _found = [];

    public bool HasOneThatNeedsEpoch { get; private set; }

    public void Add(PartialRoute route)
    {
        _routes.Add(route);
        _footprints.Add(route.Footprint);
        HasOneThatNeedsEpoch |= route.NeedsEpoch;
    }

    /// <summary>Those whose footprints hold the other's. No others can replace it. Valid until the next call.</summary>
    public ReadOnlySpan<PartialRoute> MayHoldAllOf(PartialRoute other)
    {
        _found.Clear();
        var footprints = CollectionsMarshal.AsSpan(_footprints);
        for (var i = 0; i < footprints.Length; i++)
        {
            if (other.Footprint.IsWithin(footprints[i]))
            {
                _found.Add(_routes[i]);
            }
        }

        return CollectionsMarshal.AsSpan(_found);
    }

    public List<Route> ToRoutes() => _routes.ConvertAll(route => route.ToRoute());
}
