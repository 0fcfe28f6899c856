using System.Runtime.CompilerServices;
using Google.Protobuf;
using Google.Protobuf.Collections;
using GrpcFrames.Formats.Tables;
using GrpcFrames.V1;

namespace GrpcFrames.Cli.Points;

/// <summary>What a row has besides its first two coordinates. A message's columns are whole, so each mix travels in a message of its own.</summary>
[Flags]
internal enum RowParts
{
    None = 0,
    Third = 1,
    Velocity = 2,
    Sigmas = 4,
    SigmaUp = 8,
}

/// <summary>Some rows of a table between being read and being written: their points, and the cells that wait for them.</summary>
internal sealed class RowBatch(CoordinateForm form)
{
    // Few enough to keep the list of rows off the large-object heap.
    public const int MostRows = 3072, MostPassingBytes = 1 << 20;

    public List<Row> Rows { get; } = new(MostRows);

    /// <summary>Each row's cells before the coordinates and after them, as CSV, each part ended like a row.</summary>
    public CsvWriter Passing { get; } = new();

    public List<PointGroup> Groups { get; } = [];

    /// <summary>Why each row that could not be read failed.</summary>
    public List<(string Status, string Message)> Problems { get; } = [];

    public bool IsFull => Rows.Count == MostRows || Passing.Written.Length > MostPassingBytes;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int GroupFor(RowParts parts)
    {
        for (var i = 0; i < Groups.Count; i++)
        {
            if (Groups[i].Parts == parts)
            {
                return i;
            }
        }

        Groups.Add(new(parts, form switch
        {
            CoordinateForm.Geodetic => new() { Geodetic = new() },
            CoordinateForm.Geocentric => new() { Geocentric = new() },
            _ => new() { Projected = new() },
        }));
        return Groups.Count - 1;
    }

    /// <param name="Group">-1 for a row that could not be read.</param>
    /// <param name="Index">Its place in its group, or among the problems.</param>
    /// <param name="BeforeEnd">Where its two parts of <see cref="Passing"/> end.</param>
    internal readonly record struct Row(long Line, int Group, int Index, int BeforeEnd, int AfterEnd);
}

/// <summary>The points of one message, going or coming.</summary>
internal sealed class PointGroup
{
    private readonly List<RepeatedField<double>> _filled = [];

    public PointGroup(RowParts parts, V1.Points points)
    {
        (Parts, Points) = (parts, points);
        (Form, A, B, C) = points switch
        {
            { Geodetic: { } columns } => (CoordinateForm.Geodetic, columns.LatitudeDeg, columns.LongitudeDeg, columns.HeightM),
            { Geocentric: { } columns } => (CoordinateForm.Geocentric, columns.XM, columns.YM, columns.ZM),
            _ => (CoordinateForm.Projected, points.Projected.EastingCrsUnits, points.Projected.NorthingCrsUnits, points.Projected.HeightM),
        };
    }

    public RowParts Parts { get; }

    /// <summary>How many points have been put in.</summary>
    public int Count { get; set; }

    public V1.Points Points { get; }

    public CoordinateForm Form { get; }

    public RepeatedField<double> A { get; }

    public RepeatedField<double> B { get; }

    public RepeatedField<double> C { get; }

    /// <summary>Writes to the place of the next point. A column has room for a whole batch until <see cref="Trim"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Put(RepeatedField<double> column, double value)
    {
        if (Count == 0)
        {
            MakeRoom(column);
        }

        UnsafeCollectionOperations.AsSpan(column)[Count] = value;
    }

    public void Trim() => _filled.ForEach(column => UnsafeCollectionOperations.SetCount(column, Count));

    private void MakeRoom(RepeatedField<double> column)
    {
        UnsafeCollectionOperations.SetCount(column, RowBatch.MostRows);
        _filled.Add(column);
    }
}
