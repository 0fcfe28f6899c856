using System.Runtime.CompilerServices;
using GrpcFrames.Formats.Tables;
using GrpcFrames.Geodesy.Refusals;

namespace GrpcFrames.PointTables;

/// <summary>Why a row was not sent.</summary>
/// <param name="Status">The word for its <c>status</c> cell.</param>
internal sealed record RowFailure(string Status, string Message);

/// <summary>Some rows of a table between being read and being written: their points, and the cells that wait for them.</summary>
internal sealed class RowBatch(PositionColumns position)
{
    // Few enough to keep the list of rows off the large-object heap.
    public const int MaxRows = 3072;

    /// <summary>The group of a row that could not be read.</summary>
    public const int NoGroup = -1;

    private const int MaxPassingBytes = 1024 * 1024;

    public List<Row> Rows { get; } = new(MaxRows);

    /// <summary>Each row's cells before the coordinates and after them, as CSV, each part ended like a row.</summary>
    public CsvWriter Passing { get; } = new();

    public List<PointGroup> Groups { get; } = [];

    public List<RowFailure> Failures { get; } = [];

    /// <summary>Of the file, up to the batch's last row. Null for a pipe.</summary>
    public double? ShareRead { get; set; }

    public bool IsLast { get; set; }

    public bool IsFull => Rows.Count == MaxRows || Passing.Written.Length > MaxPassingBytes;

    /// <summary>The place of the group for such a row, which is begun if there is none.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int GroupFor(RowParts parts, UnitAssumptions assumptions, Note? doubt)
    {
        for (var i = 0; i < Groups.Count; i++)
        {
            if (Groups[i].Parts == parts && Groups[i].Assumptions == assumptions && Groups[i].Doubt == doubt)
            {
                return i;
            }
        }

        Groups.Add(new(position, parts, assumptions) { Doubt = doubt });
        return Groups.Count - 1;
    }

    /// <summary>
    /// A batch with no points still makes one message, so that the settings are answered before anything is written.
    /// </summary>
    public void Finish()
    {
        if (Groups.Count == 0)
        {
            Groups.Add(new(position, RowParts.None, UnitAssumptions.None));
        }

        Groups.ForEach(group => group.Trim());
    }

    /// <param name="Index">Its place in its group, or among the failures.</param>
    /// <param name="BeforeEnd">Where its cells before the coordinates end in <see cref="Passing"/>.</param>
    /// <param name="AfterEnd">Where those after them end.</param>
    internal readonly record struct Row(long Line, int Group, int Index, int BeforeEnd, int AfterEnd);
}
