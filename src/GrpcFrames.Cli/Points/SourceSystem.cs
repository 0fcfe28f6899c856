using GrpcFrames.Geodesy.Catalogue;
using GrpcFrames.Geodesy.Refusals;
using GrpcFrames.Geodesy.Systems;

namespace GrpcFrames.Cli.Points;

/// <summary>What reading a table needs to know of <c>--from</c>. Built-in systems are the same on every server; of others, nothing is known here.</summary>
internal sealed class SourceSystem(string name)
{
    private const int MostNamesKept = 1000;

    private readonly Lazy<CoordinateSystem?> _system = new(() => Find(name) ?? Find(name[..Math.Max(name.LastIndexOf('+'), 0)]));
    private readonly Dictionary<string, string?> _conflicts = [];

    /// <summary>Of eastings and northings. Only EPSG's own systems have a unit other than the metre.</summary>
    public double UnitMetres => _system.Value?.UnitMetres ?? 1;

    /// <summary>Why a row that names its own frame cannot be in the source system. Null if it can, or if the name is not known.</summary>
    public string? ConflictWith(string rowFrame)
    {
        if (!_conflicts.TryGetValue(rowFrame, out var conflict) && _conflicts.Count < MostNamesKept)
        {
            _conflicts[rowFrame] = conflict = (_system.Value?.Frame, Find(rowFrame)?.Frame) is ({ } source, { } own) && !AreAlike(source.Id, own.Id)
                ? $"The row says that it is in {own.Id}, but --from says {source.Id}. Correct one of them."
                : null;
        }

        return conflict;
    }

    private static bool AreAlike(string a, string b) =>
        a == b || FrameCatalogue.BuiltIn.Transformations.Any(link => link.Method is MembershipMethod && ((link.Source, link.Target) == (a, b) || (link.Source, link.Target) == (b, a)));

    private static CoordinateSystem? Find(string name)
    {
        try
        {
            return new CoordinateSystemReader(FrameCatalogue.BuiltIn).Read(name);
        }
        catch (RefusalException)
        {
            return null;
        }
    }
}
