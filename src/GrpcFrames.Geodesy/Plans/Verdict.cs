using GrpcFrames.Geodesy.Projections;
using GrpcFrames.Geodesy.Steps;

namespace GrpcFrames.Geodesy.Plans;

[Flags]
internal enum Remarks : byte
{
    None = 0,
    EpochWouldHelp = 1,
    OutsideArea = 2,
    OutsidePeriod = 4,
    OutsideSourceZone = 8,
    OutsideTargetZone = 16,
    HeightAssumed = 32,
    HeightUnchanged = 64,
    CovarianceUnknown = 128,
}

/// <summary>An <see cref="Outcome"/> in a few bytes. Routes and height models are indexes into the plan's, or −1.</summary>
/// <param name="Lacking">The best route that would have served but for a grid file.</param>
/// <param name="Missed">The best route whose grid did not cover the point.</param>
internal readonly record struct Verdict(
    PointStatus Status, Remarks Remarks, short Route, short Lacking, short Missed, sbyte SourceHeights, sbyte TargetHeights, UtmZone Zone)
{
    public static Verdict Fresh => new(PointStatus.Ok, Remarks.None, -1, -1, -1, -1, -1, default);

    public bool IsOk => Status == PointStatus.Ok;

    public Verdict With(Remarks remarks) => this with { Remarks = Remarks | remarks };
}

/// <summary>The verdicts of a tile's points: one for all, until they part.</summary>
internal sealed class TileVerdicts(Tile tile)
{
    private readonly Verdict[] _each = new Verdict[Tile.Capacity];

    public bool IsShared { get; private set; }

    /// <summary>Meaningful only while <see cref="IsShared"/>.</summary>
    public Verdict Shared { get; private set; }

    public Verdict this[int point] => IsShared ? Shared : _each[point];

    public void Share(Verdict verdict) => (IsShared, Shared) = (true, verdict);

    public Span<Verdict> Each()
    {
        var each = _each.AsSpan(0, tile.Count);
        if (IsShared)
        {
            each.Fill(Shared);
            IsShared = false;
        }

        return each;
    }

    /// <summary>Takes away the point's coordinates. Its first cause of failure stands.</summary>
    public void Fail(int point, PointStatus status)
    {
        ref var verdict = ref Each()[point];
        verdict = verdict.IsOk ? verdict with { Status = status } : verdict;
        tile.A[point] = tile.B[point] = tile.C[point] = double.NaN;
    }

    /// <summary>Fails the points to which a step gave NaN.</summary>
    public void FailUnserved(PointStatus status)
    {
        for (var i = TileExtent.IsFinite(tile) ? tile.Count : 0; i < tile.Count; i++)
        {
            if (!tile.IsFinite(i))
            {
                Fail(i, status);
            }
        }
    }
}
