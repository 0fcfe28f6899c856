using System.Numerics;
using GrpcFrames.Geodesy.Projections;
using GrpcFrames.Geodesy.Refusals;

namespace GrpcFrames.Estimation.Calibration;

/// <summary>A site's control points, in metres, and how their table wrote them.</summary>
/// <param name="UnitMetres">The length of one unit of the table's eastings and northings.</param>
/// <param name="HeightUnitMetres">The same for its heights.</param>
public sealed record SiteControl(
    string Name, IReadOnlyList<ControlPoint> Points, double UnitMetres = 1, double HeightUnitMetres = 1, GridAxes Axes = default)
{
    /// <summary>Whether the table left the unit of its heights unsaid.</summary>
    public bool IsHeightUnitAssumed { get; init; }

    /// <summary>What was assumed in reading it.</summary>
    public IReadOnlyList<Note> Notes { get; init; } = [];

    /// <summary>The control less some points, with a note that names them.</summary>
    /// <exception cref="RefusalException">It has no point of one of the ids.</exception>
    public SiteControl Without(IReadOnlyCollection<string> ids)
    {
        if (ids.Count == 0)
        {
            return this;
        }

        var excluded = ids.ToHashSet(StringComparer.OrdinalIgnoreCase);
        if (excluded.Except(Points.Select(point => point.Id), excluded.Comparer).FirstOrDefault() is { } unknown)
        {
            throw Reason.InvalidRequest.Because($"The control has no point {UserText.Quote(unknown)} to leave out.");
        }

        var names = string.Join(", ", excluded.Select(id => UserText.Quote(id)));
        return this with
        {
            Points = [.. Points.Where(point => !excluded.Contains(point.Id))],
            Notes = [.. Notes, new("POINTS_EXCLUDED", $"Control points that were left out on request: {names}.")],
        };
    }
}

/// <param name="Position">Metres east + i north. Null if the point controls only height.</param>
/// <param name="HeightMetres">Null if it controls only position.</param>
public sealed record ControlPoint(string Id, Complex? Position, double? HeightMetres)
{
    /// <summary>Of one horizontal component, in square metres.</summary>
    public double? PositionVariance { get; init; }

    public double? HeightVariance { get; init; }
}
