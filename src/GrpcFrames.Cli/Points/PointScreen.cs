using GrpcFrames.Bridge.Messages;
using GrpcFrames.Cli.Shell;
using GrpcFrames.Formats.Screens;
using GrpcFrames.Formats.Tables;
using GrpcFrames.PointTables;
using GrpcFrames.V1;

namespace GrpcFrames.Cli.Points;

/// <summary>Shows the rows of <c>transform</c> as a table. Its cells are those of the CSV, digit for digit.</summary>
/// <param name="isLive">Rows are typed or piped, so a note comes as soon as a row has it.</param>
internal sealed class PointScreen(PointLayout layout, PointShifts shifts, TextOutput output, bool isLive) : IRowTaker
{
    private static readonly string[] OutcomeTitles = ["accuracy_m", "route", "status", "notes"];

    private readonly AnswerTable _table = new(output.Width);
    private readonly Dictionary<string, string> _routeNames = [];
    private readonly Dictionary<PointGroup, PointShift[]?> _shifts = [];
    private readonly List<AnswerRow> _rows = [];
    private bool? _hasShifts;
    private string[] _titles = [];

    // Places among the cells.
    private int[] _passing = [], _position = [], _results = [];

    /// <summary>Comes before the batch's rows.</summary>
    public async Task BeginBatchAsync(RowBatch batch, TransformedPoints[] answers)
    {
        _shifts.Clear();
        foreach (var (group, answer) in batch.Groups.Zip(answers))
        {
            _shifts[group] = group.Count > 0 ? await shifts.OfAsync(group, answer) : [];
            foreach (var route in answer.Routes)
            {
                _routeNames[route.Id] = RouteNames.Of(route);
            }
        }

        _hasShifts ??= !_shifts.ContainsValue(null);
    }

    public void TakeHeader(CsvWriter csv, int coordinateCount, int addedCount)
    {
        _titles = Take(csv);
        var added = Enumerable.Range(_titles.Length - addedCount, addedCount).ToList();
        _position = [.. Enumerable.Range(layout.Before.Length, coordinateCount), .. added.Where(place => _titles[place] == "zone")];
        _results = [.. added.Except(_position).Where(place => !OutcomeTitles.Contains(_titles[place]))];
        _passing = [.. Enumerable.Range(0, _titles.Length).Except(_position).Except(added)];
    }

    public void TakeRow(CsvWriter csv, RowOutcome row, AnsweredPoint? point)
    {
        var cells = Take(csv);
        var outcome = row.Outcome;
        var routeName = _routeNames.GetValueOrDefault(outcome.RouteId, outcome.RouteId);
        string[] route = outcome.RouteId is "" or "identity" ? [] : [$"Route {routeName}."];
        var shift = point is { } sent && outcome.Status == PointStatus.Ok ? _shifts[sent.Sent]?[sent.Index].Metres : null;
        var passing = Array.ConvertAll(_passing, CellAt);
        _rows.Add(new(
            passing is [var label, ..] ? label : null,
            Array.ConvertAll(_position, CellAt),
            outcome.HasAccuracyM ? outcome.AccuracyM : null,
            row.Status,
            [.. route, .. row.Notes])
        {
            ShiftMetres = _hasShifts is true ? shift ?? double.NaN : null,
            Results = Array.ConvertAll(_results, CellAt),
            Others = [.. passing.Skip(1)],
        });

        TitledCell CellAt(int place) => new(_titles[place], cells.ElementAtOrDefault(place) ?? "");
    }

    public void EndBatch(RowBatch batch)
    {
        _table.Add(_rows);
        _rows.Clear();
        if (batch.IsLast)
        {
            _table.End();
        }
        else if (isLive)
        {
            _table.AddNotes();
        }

        output.Write(_table.TakeText());
        output.Flush();
    }

    private static string[] Take(CsvWriter csv)
    {
        var cells = CsvWriter.CellsOf(csv.Written);
        csv.Clear();
        return cells;
    }
}
