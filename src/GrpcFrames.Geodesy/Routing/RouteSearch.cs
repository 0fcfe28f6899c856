using GrpcFrames.Geodesy.Catalogue;

namespace GrpcFrames.Geodesy.Routing;

/// <summary>
/// Finds every route that is the best for some place, epoch and set of grid files. It is Dijkstra's search with several
/// labels a node (Martins, 1984): a trail is dropped only when a better one serves all that it could.
/// </summary>
internal static class RouteSearch
{
    /// <summary>Best first. Direct links are kept even where they are never best, so that callers can see and pin them.</summary>
    public static List<Route> Between(FrameGraph graph, Frame source, Frame target)
    {
        var goal = graph[target];
        var goalAreas = goal.Edges.Select(edge => edge.Leg.Transformation.Area).Distinct().ToList();
        var arrived = new List<Trail>();
        var settled = new Dictionary<FrameGraph.Node, List<Trail>>();
        var queue = new PriorityQueue<Trail, Trail>();
        Offer(new(graph[source]));
        while (queue.TryDequeue(out var trail, out _))
        {
            if (IsBeaten(trail) || trail.IsDetour())
            {
                continue;
            }

            if (trail.At == goal)
            {
                arrived.Add(trail);
                continue;
            }

            settled.TryAdd(trail.At, []);
            settled[trail.At].Add(trail);
            foreach (var edge in trail.At.Edges)
            {
                if ((edge.To == goal || edge.To.Edges.Count > 1) && trail.Along(edge, goal) is { } longer && goalAreas.Exists(longer.Touches))
                {
                    Offer(longer);
                }
            }
        }

        return arrived.ConvertAll(trail => trail.ToRoute());

        void Offer(Trail trail)
        {
            if (!IsBeaten(trail))
            {
                queue.Enqueue(trail, trail);
            }
        }

        bool IsBeaten(Trail trail) => !(trail.At == goal && trail.IsDirect)
            && (arrived.Exists(best => best.Shadows(trail)) || (settled.TryGetValue(trail.At, out var here) && here.Exists(best => best.Outdoes(trail))));
    }
}
