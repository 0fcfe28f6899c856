using System.Text.RegularExpressions;
using GrpcFrames.Formats.Tables;
using GrpcFrames.Geodesy.Refusals;

namespace GrpcFrames.Formats.Stations;

/// <summary>Watches a station table being read, to say what of it was not used and what was assumed.</summary>
internal sealed partial class StationTableNotes
{
    private const int MostColumnsNamed = 20;

    private readonly TableReader _table;
    private readonly int[] _unused;
    private readonly SortedSet<int> _passedOver = [];
    private readonly int _height;
    private bool _hasHeights;

    public StationTableNotes(TableReader table, bool isGeodetic)
    {
        var otherForm = isGeodetic ? StationColumns.Geocentric : StationColumns.Geodetic;
        (_table, _height) = (table, isGeodetic ? table.IndexOf(ColumnKind.Height) : -1);
        _unused = [.. table.Columns.Index().Where(column => IsUnused(column.Item)).Select(column => column.Index)];

        bool IsUnused(TableColumn column) => column.Kind is null ? !column.IsPart : otherForm.Contains(column.Kind);
    }

    /// <summary>Looks at the current row. A column with nothing in it loses nothing.</summary>
    public void Watch()
    {
        _passedOver.UnionWith(_unused.Where(column => !_table.Cell(column).IsEmpty));
        _hasHeights |= !_table.Cell(_height).IsEmpty;
    }

    /// <exception cref="RefusalException">The heights are said to be above sea level.</exception>
    public List<Note> ToNotes()
    {
        List<Note> notes = [];
        if (_passedOver.Count > 0)
        {
            var more = _passedOver.Count > MostColumnsNamed ? $" and {_passedOver.Count - MostColumnsNamed} more" : "";
            notes.Add(new("COLUMNS_IGNORED", $"Columns of {_table.Name} that were passed over: {string.Join(", ", _passedOver.Take(MostColumnsNamed).Select(Mention))}{more}."));
        }

        if (_table.CommentsSkipped > 0)
        {
            notes.Add(new("COMMENTS_SKIPPED", $"Comment lines among the rows of {_table.Name}, left out: {_table.CommentsSkipped}. Quote an identifier that begins with #, % or //."));
        }

        var title = _hasHeights ? TextEncodings.Plain(_table.Columns[_height].Title) : "h";
        if (AboveSeaLevel().IsMatch(title))
        {
            throw Reason.InvalidFile.Because(
                $"{_table.Name} has heights above sea level in {Mention(_height)}, and stations need ellipsoidal ones. Convert them with a height model, or remove the column.");
        }

        if (!IsEllipsoidal(title))
        {
            notes.Add(new(
                "HEIGHT_ASSUMED_ELLIPSOIDAL",
                $"The column {Mention(_height)} of {_table.Name} was taken as ellipsoidal height. Heights above sea level differ by up to 100 m. If it is ellipsoidal, call it h."));
        }

        return notes;
    }

    /// <summary>A capital H is the usual symbol for orthometric height.</summary>
    private static bool IsEllipsoidal(string title) =>
        title == "h" || Ellipsoidal().IsMatch(title)
        || (title is ['h', .. var unit] && !unit.Contains("above", StringComparison.OrdinalIgnoreCase) && ColumnUnits.ScaleOf(unit, Quantity.Length) is not null);

    [GeneratedRegex(@"msl|\bm?\.?a\.?s\.?l\b|m\.s\.l|ortho|sea.?level|geoid|海抜", RegexOptions.IgnoreCase)]
    private static partial Regex AboveSeaLevel();

    [GeneratedRegex(@"ell|\bhae\b|楕円体", RegexOptions.IgnoreCase)]
    private static partial Regex Ellipsoidal();

    private string Mention(int column) => _table.Columns[column].Title is { Length: > 0 } title ? UserText.Quote(title) : $"number {column + 1} (no title)";
}
