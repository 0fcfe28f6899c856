using System.Runtime.CompilerServices;
using GrpcFrames.Formats.Tables;
using GrpcFrames.Geodesy.Projections;
using GrpcFrames.V1;
using CoordinateForm = GrpcFrames.Geodesy.Systems.CoordinateForm;

namespace GrpcFrames.PointTables;

/// <summary>Writes a point table's rows again, with the answers in the place of their coordinates.</summary>
internal sealed class PointWriter(
    TableReader table, PointLayout layout, TransformSettings settings, CoordinateSystem target, RowNotes notes, Stream output)
{
    private readonly CsvWriter _csv = new();
    private AddedColumns[] _added = AddedColumns.For(layout, settings, target);
    private readonly GridAxes _axes = new(target.UsesWesting, target.UsesSouthing);
    private bool _hasHeader;
    private bool _hasThirdCoordinate;
    private int _horizontalDecimals;

    /// <summary>Takes each row in the place of the output.</summary>
    public IRowTaker? Taker { get; init; }

    public PointTally Tally { get; } = new();

    /// <summary>The header waits for the first answers, which settle the form. A refusal thus leaves no output.</summary>
    /// <param name="answers">One for each of the batch's groups.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Write(RowBatch batch, TransformedPoints[] answers)
    {
        var coordinates = Array.ConvertAll(answers, answer => CoordinatesOf(answer.Points));
        if (!_hasHeader)
        {
            _added = answers[0].EpochCanChange ? [.. _added, AddedColumns.NewEpoch] : _added;
            WriteHeader(coordinates[0].Form);
        }

        var outcomes = FormatOutcomes(batch, answers);
        var passing = batch.Passing.Written;
        var start = 0;
        foreach (var row in batch.Rows)
        {
            var before = passing[start..row.BeforeEnd];
            var after = passing[row.BeforeEnd..row.AfterEnd];
            start = row.AfterEnd;
            if (row.Group == RowBatch.NoGroup)
            {
                WriteFailure(batch.Failures[row.Index], row.Line, before, after);
                continue;
            }

            var point = new AnsweredPoint(batch.Groups[row.Group], answers[row.Group], row.Index);
            var columns = coordinates[row.Group];
            WritePassing(layout.Before, before);
            WriteCoordinates(point.In(columns.First), point.In(columns.Second), point.In(columns.Third));
            WritePassing(layout.After, after);
            EndRow(point, outcomes[row.Group][point.OutcomeIndex], row.Line);
        }

        _csv.MoveTo(output);
    }

    private CoordinateColumns CoordinatesOf(V1.Points points)
    {
        var columns = CoordinateColumns.Of(points, _axes);
        return columns with { Third = points.ColumnOf(target.Heights) ?? columns.Third };
    }

    private void WriteHeader(CoordinateForm form)
    {
        _hasHeader = true;
        notes.IsGeocentric = form == CoordinateForm.Geocentric;
        _hasThirdCoordinate = form == CoordinateForm.Geocentric || layout.Position.Third >= 0;
        _horizontalDecimals = form == CoordinateForm.Geodetic ? CsvWriter.DegreeDecimals : CsvWriter.MetreDecimals;

        string[] coordinates = [.. PositionColumns.KindsOf(form, _axes).Take(_hasThirdCoordinate ? 3 : 2).Select(KeyOf)];
        string[] added = [.. _added.SelectMany(columns => columns.Titles)];
        _csv.Row([.. layout.Before.Select(TitleOf), .. coordinates, .. layout.After.Select(TitleOf), .. added]);
        Taker?.TakeHeader(_csv, coordinates.Length, added.Length);

        string KeyOf(ColumnKind kind) => kind == ColumnKind.Height ? target.Heights.Title() : kind.Key;

        string TitleOf(int column)
        {
            var title = layout.Epochs.Contains(column) ? table.Columns[column].Kind!.Key : table.Columns[column].Title;
            var isOneOfOurs = coordinates.Concat(added).Contains(title, StringComparer.OrdinalIgnoreCase);

            // A sounding that passes through must not seem to be reduced to the target's chart datum.
            var seemsReduced = target.Heights is { Depth: true } && table.PlacesOf(ColumnKind.Depth).Contains(column);
            return isOneOfOurs || seemsReduced || layout.OfSourceSystem.Contains(column) ? $"source_{title}" : title;
        }
    }

    /// <summary>By group, and then by the outcome's place in the group's answer.</summary>
    private FormattedOutcome[][] FormatOutcomes(RowBatch batch, TransformedPoints[] answers)
    {
        var formatted = new FormattedOutcome[answers.Length][];
        for (var i = 0; i < answers.Length; i++)
        {
            var group = batch.Groups[i];
            formatted[i] = [.. answers[i].Outcomes.Select(outcome => Format(notes.Of(outcome, group)))];
        }

        return formatted;
    }

    private FormattedOutcome Format(RowOutcome row)
    {
        var cells = new CsvWriter?[_added.Length];
        for (var i = 0; i < _added.Length; i++)
        {
            if (_added[i] is OutcomeColumns columns)
            {
                var csv = new CsvWriter();
                columns.Write(csv, row);
                cells[i] = csv;
            }
        }

        return new(cells, Tally.Of(row.Status), row);
    }

    private void WriteFailure(RowFailure failure, long line, ReadOnlySpan<byte> before, ReadOnlySpan<byte> after)
    {
        WritePassing(layout.Before, before);
        WriteCoordinates(double.NaN, double.NaN, double.NaN);
        WritePassing(layout.After, after);
        EndRow(null, Format(new(new() { Message = failure.Message }, failure.Status, [failure.Message])), line);
    }

    /// <param name="cells">With the line end that closes them.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void WritePassing(int[] columns, ReadOnlySpan<byte> cells)
    {
        if (columns.Length > 0)
        {
            _csv.Cells(cells[..^1]);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void WriteCoordinates(double first, double second, double third)
    {
        _csv.Number(first, _horizontalDecimals).Number(second, _horizontalDecimals);
        if (_hasThirdCoordinate)
        {
            _csv.Number(third, CsvWriter.MetreDecimals);
        }
    }

    /// <param name="point">Null for a row that was not sent.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void EndRow(in AnsweredPoint? point, FormattedOutcome outcome, long line)
    {
        for (var i = 0; i < _added.Length; i++)
        {
            if (_added[i] is PointColumn column)
            {
                _csv.Number(point is { } answered ? column.Value(answered) : null, column.Decimals);
            }
            else
            {
                _csv.Cells(outcome.Cells[i]!.Written);
            }
        }

        _csv.EndRow();
        outcome.Tally.Add(line, outcome.Row.Outcome.Message);
        Taker?.TakeRow(_csv, outcome.Row, point);
    }

    /// <param name="Cells">Those of each of the added columns that an outcome fills.</param>
    private sealed record FormattedOutcome(CsvWriter?[] Cells, PointTally.StatusCount Tally, RowOutcome Row);
}
