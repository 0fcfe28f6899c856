using GrpcFrames.Formats.Tables;
using GrpcFrames.Geodesy.Refusals;

namespace GrpcFrames.Formats.Stations;

/// <summary>Watches a station table being read, to say what of it was not used and what was assumed.</summary>
internal sealed class StationTableNotes
{
    private const int MaxColumnsNamed = 20;

    private readonly TableReader _table;
    private readonly int[] _unused;
    private readonly SortedSet<int> _passedOver = [];
    private readonly int _height;
    private bool _hasHeights;

    public StationTableNotes(TableReader table, PositionColumns position)
    {
        _table = table;
        _height = position.HasHeight ? position.Third : -1;
        _unused = [.. Enumerable.Range(0, table.Columns.Count).Except(position.Present).Where(column => IsUnused(table.Columns[column]))];

        // Coordinates in the form that was not read are unused too.
        static bool IsUnused(TableColumn column) => column.Kind is null
            ? !column.IsAnglePart
            : StationColumns.Geocentric.Concat(StationColumns.Geodetic).Concat(GridColumns.Kinds).Contains(column.Kind);
    }

    /// <summary>Looks at the current row. A column with nothing in it loses nothing.</summary>
    public void Watch()
    {
        foreach (var column in _unused)
        {
            if (!_table.Cell(column).IsEmpty)
            {
                _passedOver.Add(column);
            }
        }

        _hasHeights |= !_table.Cell(_height).IsEmpty;
    }

    public List<Note> ToNotes()
    {
        List<Note> notes = [];
        if (_passedOver.Count > 0)
        {
            var named = string.Join(", ", _passedOver.Take(MaxColumnsNamed).Select(Mention));
            var more = _passedOver.Count > MaxColumnsNamed ? $" and {_passedOver.Count - MaxColumnsNamed} more" : "";
            notes.Add(new("COLUMNS_IGNORED", $"Columns of {_table.Name} that were passed over: {named}{more}."));
        }

        if (_table.CommentsSkipped > 0)
        {
            notes.Add(new(
                "COMMENTS_SKIPPED",
                $"Comment lines among the rows of {_table.Name}, left out: {_table.CommentsSkipped}. "
                + "Quote an identifier that begins with #, % or //."));
        }

        if (_hasHeights && !HeightTitles.IsEllipsoidal(_table.Columns[_height].Title))
        {
            notes.Add(new(
                "HEIGHT_ASSUMED_ELLIPSOIDAL",
                $"The column {Mention(_height)} of {_table.Name} was taken as ellipsoidal height. "
                + "Heights above sea level differ by up to 100 m. If it is ellipsoidal, call it h."));
        }

        return notes;
    }

    private string Mention(int column) =>
        _table.Columns[column].Title is { Length: > 0 } title ? UserText.Quote(title) : $"number {column + 1} (no title)";
}
