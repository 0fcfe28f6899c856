using System.Runtime.CompilerServices;

namespace GrpcFrames.Formats.Tables;

/// <summary>
/// Watches for the header of another file that was joined on, as by <c>cat *.csv</c>. If it has other columns or units,
/// its rows cannot be read by the first header: lon,lat would pass for lat,lon.
/// </summary>
internal sealed class LaterHeaders(TableHeader first, Vocabulary vocabulary)
{
    private readonly int _firstNumeric = Array.FindIndex(first.Columns, column => column.IsNumeric);

    // A commented header since the last row, with more or fewer titles than the first.
    private (string[] Titles, long Number)? _ofOtherWidth;

    /// <summary>Why the coming rows cannot be read. Null if they can.</summary>
    public string? Problem { get; private set; }

    /// <summary>The first header stands again.</summary>
    public void SeeRepeat() => (Problem, _ofOtherWidth) = (null, null);

    /// <summary>Only a row with a word in the place of a number can be a header.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void SeeRow(Cells cells, long number)
    {
        if (_ofOtherWidth is not null)
        {
            CompareIfItHeads(cells);
        }

        var cell = cells[_firstNumeric];
        if (cell is [>= (byte)'A', ..] && !cell.ContainsAnyInRange((byte)'0', (byte)'9'))
        {
            Compare(cells.Texts(), number);
        }
    }

    /// <summary>A sentence may mention columns too, so a comment must be as wide as the first header or the next row.</summary>
    public void SeeComment(ReadOnlySpan<byte> line, long number)
    {
        foreach (var delimiter in new[] { first.Delimiter, (byte)' ' })
        {
            var titles = HeaderSearch.TitlesOf(line, delimiter);
            if (titles.Length == first.Columns.Length)
            {
                Compare(titles, number);
            }
            else if (vocabulary.IsHeader(Recognised(titles)))
            {
                _ofOtherWidth = (titles, number);
            }
        }
    }

    private static IEnumerable<(int Place, ColumnKind? Kind, ColumnUnit? Unit)> MeaningOf(TableColumn[] columns) =>
        columns.Select((column, place) => (place, column.Kind, column.Unit)).Where(column => column.Kind is not null);

    private void CompareIfItHeads(Cells row)
    {
        if (_ofOtherWidth is var (titles, number) && titles.Length == row.Count)
        {
            Compare(titles, number);
        }

        _ofOtherWidth = null;
    }

    private void Compare(string[] titles, long number)
    {
        var later = Recognised(titles);
        if (!vocabulary.IsHeader(later))
        {
            return;
        }

        var isAlike = MeaningOf(later).SequenceEqual(MeaningOf(Recognised(first.Columns.Select(column => column.Title))));
        Problem = isAlike
            ? null
            : $"Line {number} is a header with other columns or units than the first. Give each table its own file.";
    }

    private TableColumn[] Recognised(IEnumerable<string> titles) => AngleParts.FindAll(titles.Select(vocabulary.Recognise));
}
