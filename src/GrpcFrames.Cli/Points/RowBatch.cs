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
    public const int MostRows = 4096, MostPassingBytes = 1 << 20;

    public List<Row> Rows { get; } = new(MostRows);

    /// <summary>Each row's cells before the coordinates and after them, as CSV, each part ended like a row.</summary>
    public CsvWriter Passing { get; } = new();

    public List<PointGroup> Groups { get; } = [];

    /// <summary>Why each row that could not be read failed.</summary>
    public List<(string Status, string Message)> Problems { get; } = [];

    public bool IsFull => Rows.Count == MostRows || Passing.Written.Length > MostPassingBytes;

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

    public V1.Points Points { get; }

    public CoordinateForm Form { get; }

    public RepeatedField<double> A { get; }

    public RepeatedField<double> B { get; }

    public RepeatedField<double> C { get; }
}
