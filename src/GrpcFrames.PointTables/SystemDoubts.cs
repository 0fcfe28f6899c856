using GrpcFrames.Formats.Tables;
using GrpcFrames.Geodesy.Refusals;
using CoordinateForm = GrpcFrames.Geodesy.Systems.CoordinateForm;

namespace GrpcFrames.PointTables;

/// <summary>Compares the source system with what a table says in passing, above its rows or in a column such as "CS name".</summary>
internal sealed class SystemDoubts
{
    // A column with more values than this names no systems, and each value costs calls.
    private const int MaxValuesJudged = 100;

    private readonly TableReader _table;
    private readonly PositionColumns _position;
    private readonly Lazy<SourceSystem> _source;
    private readonly Lazy<Note?> _ofTable;
    private readonly WatchedColumn[] _columns;

    /// <param name="source">Is waited for only if the table says something.</param>
    public SystemDoubts(TableReader table, PointLayout layout, Lazy<SourceSystem> source)
    {
        _table = table;
        _position = layout.Position;
        _source = source;
        _ofTable = new(() => TableStatements.Of(table, _position)
            .FirstOrDefault(statement => Disagrees(statement.Topic, statement.Value))
            ?.ToDoubt(source.Value.System.Name));
        _columns = [.. layout.Statements.Select(column => new WatchedColumn(column.Place, column.Topic))];
    }

    /// <summary>The first doubt about the table's current row, if any.</summary>
    public Note? OfRow()
    {
        foreach (var column in _columns)
        {
            if (Disagrees(column))
            {
                return column.Doubt ??= new(
                    TableStatements.DoubtCode,
                    $"The row's {UserText.Quote(_table.Columns[column.Place].Title)} does not agree with "
                    + $"{_source.Value.System.Name}, in which it was read. Check which is right.");
            }
        }

        return _ofTable.Value;
    }

    private bool Disagrees(WatchedColumn column)
    {
        var value = _table.Text(column.Place);
        if (!column.Verdicts.TryGetValue(value, out var disagrees) && column.Verdicts.Count < MaxValuesJudged)
        {
            disagrees = Disagrees(column.Topic, value);
            column.Verdicts[value] = disagrees;
        }

        return disagrees;
    }

    private bool Disagrees(StatementTopic topic, string value) => topic switch
    {
        StatementTopic.Heights => TableStatements.DoubtsHeights(value, _table, _position, _source.Value.ForPositions),
        StatementTopic.Unit => TableStatements.DoubtsUnit(value, _table, _position, _source.Value.ForPositions),
        _ => TableStatements.NamesIn(value).Select(name => _source.Value.Find(name)).FirstOrDefault(own => own is not null) is { } own
            && Disagrees(own),
    };

    private bool Disagrees(V1.CoordinateSystem own)
    {
        var system = _source.Value.System;
        var isProjected = own.ProjectionKey.Length > 0;

        // Controllers export a job's grid beside the receiver's own latitudes and longitudes, and name only the grid.
        var isOfOtherColumns = isProjected && _position.Form != CoordinateForm.Projected && _table.IndexOf(ColumnKind.Easting) >= 0;
        if (isOfOtherColumns || system.Saved?.Calibration is not null)
        {
            return false;
        }

        var isOtherFrame = !system.CompatibleFrameIds.Contains(own.Frame.Id)
            && !TableStatements.AreOfOneFamily(own.Frame.Id, system.Frame.Id);
        var isOtherProjection = isProjected && system.ProjectionKey.Length > 0 && own.ProjectionKey != system.ProjectionKey;
        return isOtherFrame || isOtherProjection || (own.Heights is not null && Disagrees(StatementTopic.Heights, "geoid"));
    }

    private sealed record WatchedColumn(int Place, StatementTopic Topic)
    {
        public Dictionary<string, bool> Verdicts { get; } = [];

        public Note? Doubt { get; set; }
    }
}
