using System.Runtime.CompilerServices;

namespace GrpcFrames.Formats.Tables;

/// <summary>Where a table begins, how its cells are parted and what its columns are.</summary>
/// <param name="LinesBeforeRows">Titles, comments, the header and any row of units.</param>
internal sealed record TableHeader(TableColumn[] Columns, byte Delimiter, int LinesBeforeRows)
{
    /// <summary>
    /// The header as the file has it, to pass over where joined files repeat it. Empty if the caller named the columns.
    /// </summary>
    public byte[] Line { get; init; } = [];

    /// <summary>How many lines stand above <see cref="Line"/>.</summary>
    public int LinesAbove { get; init; }

    /// <summary>How many of those would pass for rows. With no header over them, their columns are not known.</summary>
    public int RowsAbove { get; init; }

    /// <summary>A row whose first cell is a spreadsheet's error, such as #N/A, is a bad row and no comment.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static bool IsComment(ReadOnlySpan<byte> line) => line.TrimStart((byte)' ') switch
    {
        [(byte)'#', .. var rest] => !IsSpreadsheetError(rest),
        [(byte)'%', ..] or [(byte)'/', (byte)'/', ..] => true,
        _ => false,
    };

    private static bool IsSpreadsheetError(ReadOnlySpan<byte> afterHash)
    {
        if (afterHash.StartsWith("N/A"u8) || afterHash.StartsWith("NAME?"u8) || afterHash.StartsWith("DIV/0!"u8))
        {
            return true;
        }

        // The rest are three capitals or more and an exclamation mark: #REF!, #VALUE!.
        var capitals = afterHash.IndexOfAnyExceptInRange((byte)'A', (byte)'Z');
        return capitals >= 3 && afterHash[capitals] == '!';
    }
}
