using GrpcFrames.Geodesy.Catalogue;
using GrpcFrames.Geodesy.Refusals;

namespace GrpcFrames.Geodesy.Routing;

/// <summary>
/// Says whether a damaged transformation could have been part of a route. A route visits no frame twice, and never comes
/// back to the built-in frames once it has left them. So they count here as one frame, and a link matters if it lies on
/// some path that repeats none.
/// </summary>
internal sealed class LostLinks
{
    // No frame has an empty id.
    private const string BuiltInFrames = "";

    private readonly IReadOnlyList<LostLink> _lost;
    private readonly IReadOnlySet<string> _savedFrames;
    private readonly Dictionary<string, HashSet<string>> _neighbours = [];

    public LostLinks(FrameCatalogue catalogue)
    {
        _lost = catalogue.Gaps.Links;
        _savedFrames = catalogue.Gaps.SavedFrames;
        if (_lost.Count == 0)
        {
            return;
        }

        var nodes = catalogue.Frames.ToDictionary(frame => frame.Id, NodeOf);
        foreach (var link in catalogue.Transformations.Where(link => !link.IsBuiltIn))
        {
            Join(nodes[link.Source], nodes[link.Target]);
        }

        foreach (var (first, second) in _lost.Where(link => link.SavedEnds is not null).Select(EndsOf))
        {
            Join(first, second);
        }
    }

    /// <exception cref="RefusalException">A route between the frames might have taken a lost link.</exception>
    public void CheckRoutes(Frame source, Frame target)
    {
        if (_lost.Count == 0 || NodeOf(source) == NodeOf(target))
        {
            return;
        }

        string[] goals = [NodeOf(source), NodeOf(target)];
        if (_lost.FirstOrDefault(MayBeTaken) is { } lost)
        {
            throw RegistryDamage.Refusal($"{lost.Cause} The best route from {source.Id} to {target.Id} may need it.");
        }

        bool MayBeTaken(LostLink link) => link.SavedEnds is null ? goals.Any(StandsOnSavedFrame) : LiesOnPath(EndsOf(link), goals);
    }

    /// <summary>Any link of a saved frame may be the model of its motion, whether or not a route takes it.</summary>
    /// <exception cref="RefusalException">The frame may have lost a link.</exception>
    public void CheckMotion(Frame frame)
    {
        var node = NodeOf(frame);
        if (_savedFrames.Contains(node) && _lost.FirstOrDefault(link => link.SavedEnds?.Contains(node) ?? true) is { } lost)
        {
            throw RegistryDamage.Refusal($"{lost.Cause} It may say how the ground moves in {frame.Id}.");
        }
    }

    private static string NodeOf(Frame frame) => frame.IsBuiltIn ? BuiltInFrames : NameKey.Of(frame.Id);

    private static (string, string) EndsOf(LostLink link) =>
        (link.SavedEnds!.ElementAtOrDefault(0) ?? BuiltInFrames, link.SavedEnds!.ElementAtOrDefault(1) ?? BuiltInFrames);

    /// <summary>It is one, or is a definition's own frame that is tied to one.</summary>
    private bool StandsOnSavedFrame(string node) =>
        _savedFrames.Contains(node) || (node != BuiltInFrames && _neighbours.GetValueOrDefault(node, []).Overlaps(_savedFrames));

    private void Join(string first, string second)
    {
        _neighbours.TryAdd(first, []);
        _neighbours.TryAdd(second, []);
        _neighbours[first].Add(second);
        _neighbours[second].Add(first);
    }

    /// <summary>
    /// By Menger's theorem, the link's ends have separate ways to the two goals unless one frame cuts them off from both.
    /// Such a frame lies on every way, so only those of one way need be tried.
    /// </summary>
    private bool LiesOnPath((string First, string Second) link, string[] goals)
    {
        string[] ends = [link.First, link.Second];
        return link.First != link.Second
            && FindWay(ends, goals, avoided: null) is { } way
            && way.TrueForAll(frame => FindWay(ends, goals, avoided: frame) is not null);
    }

    /// <summary>The frames of a way from any start to any goal, or null.</summary>
    private List<string>? FindWay(string[] starts, string[] goals, string? avoided)
    {
        var cameFrom = starts.Where(start => start != avoided).ToDictionary(start => start, string? (_) => null);
        var queue = new Queue<string>(cameFrom.Keys);
        while (queue.TryDequeue(out var at))
        {
            if (goals.Contains(at))
            {
                var way = new List<string>();
                for (var frame = at; frame is not null; frame = cameFrom[frame])
                {
                    way.Add(frame);
                }

                return way;
            }

            foreach (var next in _neighbours[at])
            {
                if (next != avoided && cameFrom.TryAdd(next, at))
                {
                    queue.Enqueue(next);
                }
            }
        }

        return null;
    }
}
