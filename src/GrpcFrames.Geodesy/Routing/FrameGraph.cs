using GrpcFrames.Geodesy.Catalogue;

namespace GrpcFrames.Geodesy.Routing;

/// <summary>The catalogue as a graph: each frame with the legs that leave it.</summary>
internal sealed class FrameGraph
{
    private readonly Dictionary<string, Node> _nodes;

    public FrameGraph(FrameCatalogue catalogue)
    {
        _nodes = catalogue.Frames.ToDictionary(frame => frame.Id, frame => new Node(frame));
        foreach (var transformation in catalogue.Transformations)
        {
            Node source = _nodes[transformation.Source], target = _nodes[transformation.Target];
            source.Edges.Add(new(new(transformation, IsInverse: false, source.Frame, target.Frame), target));
            target.Edges.Add(new(new(transformation, IsInverse: true, target.Frame, source.Frame), source));
            if (transformation.Method is MembershipMethod membership)
            {
                source.IsEnsemble = target.IsRealization = true;
                source.IsRealization |= membership.IsMeant && !transformation.Period.IsBounded;
            }
            else if (transformation.HasRates && transformation.IsBuiltIn)
            {
                source.IsRealization = target.IsRealization = true;
            }
        }
    }

    public Node this[Frame frame] => _nodes[frame.Id];

    /// <summary>Whether the route uses an ensemble as the loose thing that it is. ETRS89 in its meaning of ETRF2000 does not count.</summary>
    public bool TouchesEnsemble(Route route) => route.Legs.Any(leg => leg.Transformation.Method is MembershipMethod { IsMeant: false }
        || this[leg.From].IsLoose || this[leg.To].IsLoose);

    internal sealed record Edge(Leg Leg, Node To);

    internal sealed class Node(Frame frame)
    {
        public Frame Frame => frame;

        public List<Edge> Edges { get; } = [];

        public bool IsEnsemble { get; set; }

        /// <summary>Defined finely enough for time to matter. ETRS89 is both this and an ensemble, since it always means ETRF2000.</summary>
        public bool IsRealization { get; set; }

        public bool IsLoose => IsEnsemble && !IsRealization;
    }
}
