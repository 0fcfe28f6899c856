using GrpcFrames.Geodesy.Catalogue;
using GrpcFrames.Geodesy.Refusals;

namespace GrpcFrames.Geodesy.Routing;

/// <summary>Reads a route that the caller names.</summary>
internal static class PinnedRoute
{
    private const int MostLegs = 16;

    private static readonly Reason Mismatch = new("ROUTE_MISMATCH", RefusalKind.InvalidArgument);

    /// <summary>The links between an ensemble and its members may be left out of the id.</summary>
    public static Route Read(string id, FrameCatalogue catalogue, FrameGraph graph, Frame source, Frame target)
    {
        var ids = NameKey.Of(id) == NameKey.Of(Route.IdentityId) ? [] : id.Split('+', MostLegs + 1);
        if (ids.Length > MostLegs)
        {
            throw Reason.InvalidRequest.Because($"A pinned route may have at most {MostLegs} steps.");
        }

        var legs = new List<Leg>();
        var at = graph[source];
        foreach (var transformation in ids.Select(catalogue.GetTransformation))
        {
            if (!Reach(node => node.Edges.Exists(Is)))
            {
                throw Mismatch.Because(
                    $"{transformation.Id} joins {transformation.Source} and {transformation.Target}, so it cannot go on from {at.Frame.Id}. Pin a route that FindRoutes lists.");
            }

            Take(at.Edges.Find(Is)!);

            bool Is(FrameGraph.Edge edge) => ReferenceEquals(edge.Leg.Transformation, transformation);
        }

        return Reach(node => node == graph[target]) ? new(legs) : throw Mismatch.Because(
            $"The route {UserText.Quote(id)} ends in {at.Frame.Id}, not in {target.Id}. Pin a route that FindRoutes lists.");

        bool Reach(Func<FrameGraph.Node, bool> isThere)
        {
            if (!isThere(at) && at.Edges.Find(edge => edge.Leg.Transformation is { Method: MembershipMethod, Period.IsBounded: false } && isThere(edge.To)) is { } link)
            {
                Take(link);
            }

            return isThere(at);
        }

        void Take(FrameGraph.Edge edge)
        {
            legs.Add(edge.Leg);
            at = edge.To;
        }
    }
}
