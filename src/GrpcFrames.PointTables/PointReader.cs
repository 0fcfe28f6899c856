using System.Runtime.CompilerServices;
using GrpcFrames.Formats.Tables;
using GrpcFrames.Geodesy.Refusals;
using GrpcFrames.Geodesy.Systems;
using GrpcFrames.Geodesy.Units;

namespace GrpcFrames.PointTables;

/// <summary>Reads a point table in batches. A row that cannot be read keeps its place, with the cause.</summary>
internal sealed class PointReader
{
    private readonly TableReader _table;
    private readonly PointLayout _layout;
    private readonly Lazy<SourceSystem> _source;
    private readonly PositionReader _positions;
    private readonly SystemDoubts _doubts;
    private readonly bool[] _isEpoch;
    private ZoneCheck? _zones;

    // The current row's first fault.
    private RowFailure? _failure;
    private bool _namesUnknownSystem;

    /// <param name="source">Waits for the service. A table that does not need it is read while a server starts.</param>
    public PointReader(TableReader table, PointLayout layout, Lazy<SourceSystem> source)
    {
        _table = table;
        _layout = layout;
        _source = source;
        _isEpoch = [.. table.Columns.Select((_, column) => layout.Epochs.Contains(column))];
        _positions = new(table, layout.Position, new Lazy<PositionSystem>(() => source.Value.ForPositions));
        _doubts = new(table, layout, source);
    }

    /// <summary>A batch ends early where a pipe has no more rows yet, so that those in hand are answered.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public RowBatch ReadBatch()
    {
        var batch = new RowBatch(_layout.Position);
        while (!batch.IsFull && _table.Read(mayWait: batch.Rows.Count == 0))
        {
            var (group, index) = AddPoint(batch);
            var beforeEnd = Pass(_layout.Before, batch.Passing);
            var afterEnd = Pass(_layout.After, batch.Passing);
            batch.Rows.Add(new(_table.Line, group, index, beforeEnd, afterEnd));
        }

        batch.ShareRead = _table.ShareRead;
        batch.IsLast = _table.HasEnded;
        batch.Finish();
        return batch;
    }

    /// <summary>9:30 or 09:30, with no date.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool IsTimeOfDay(ReadOnlySpan<byte> cell) => cell is [_, (byte)':', ..] or [_, _, (byte)':', ..];

    /// <summary>2024, 2024.5 and 2024-07-02, but not 2024.07.02.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool IsPlainEpoch(ReadOnlySpan<byte> cell)
    {
        const int YearDigits = 4;
        return cell.Length >= YearDigits && cell[YearDigits..] switch
        {
            [] or [(byte)'-', _, _, (byte)'-', ..] => true,
            [(byte)'.', .. var decimals] => !decimals.Contains((byte)'.'),
            _ => false,
        };
    }

    /// <returns>Where the row went.</returns>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private (int Group, int Index) AddPoint(RowBatch batch)
    {
        _failure = FailureOfWholeRow();
        var position = default(TablePosition);
        if (_failure is null && _positions.Read(out position) is { } problem)
        {
            _failure = new(problem.IsOfHeight ? "invalid_height" : "invalid_coordinate", problem.Text);
        }

        var doubtOfZone = _layout.UtmZone >= 0 && _failure is null ? CheckZone(position.Second) : null;
        var year = ReadYear();
        var velocity = ReadTriple(_layout.Velocities, "invalid_velocity");
        var sigmas = ReadTriple(_layout.Sigmas, "invalid_covariance");
        if (_failure is not null)
        {
            batch.Failures.Add(_failure);
            return (RowBatch.NoGroup, batch.Failures.Count - 1);
        }

        var parts = PartIf(position.Third is not null || _layout.Position.Form == CoordinateForm.Geocentric, RowParts.ThirdCoordinate)
            | PartIf(_layout.Epochs.Length > 0, RowParts.Epoch)
            | PartIf(!velocity.IsEmpty, RowParts.Velocity)
            | PartIf(!sigmas.IsEmpty, RowParts.Sigmas)
            | PartIf(sigmas.Third is not null, RowParts.SigmaUp)
            | PartIf(_namesUnknownSystem, RowParts.UnknownSystem);
        var group = batch.GroupFor(parts, position.Assumptions, doubtOfZone ?? _doubts.OfRow());
        return (group, batch.Groups[group].Add(position, year, velocity, sigmas));

        static RowParts PartIf(bool isPresent, RowParts part) => isPresent ? part : RowParts.None;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private RowFailure? FailureOfWholeRow()
    {
        if (_table.RowProblem is { } mismatch)
        {
            return new("invalid_row", mismatch);
        }

        return ConflictWithSource() is { } conflict ? new("datum_conflict", conflict) : null;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private string? ConflictWithSource()
    {
        var ofName = _layout.Frame >= 0 ? _source.Value.Check(_table.Text(_layout.Frame)) : default;
        var ofCode = _layout.EpsgCode >= 0 ? _source.Value.CheckCode(_table.Text(_layout.EpsgCode)) : default;
        _namesUnknownSystem = ofName.IsUnknown || ofCode.IsUnknown;
        return ofName.Conflict ?? ofCode.Conflict;
    }

    /// <summary>Fails the row if its zone cannot be the source's.</summary>
    /// <returns>Any doubt that falls short of that.</returns>
    private Note? CheckZone(double? northing)
    {
        if (ZoneLabel.Read(_table.Text(_layout.UtmZone), _table.Text(_layout.Hemisphere)) is not { } label)
        {
            return null;
        }

        _zones ??= new(_source.Value);
        var (conflict, doubt) = _zones.Of(label, northing);
        _failure = conflict is null ? null : new("datum_conflict", conflict);
        return doubt;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double? ReadYear()
    {
        foreach (var column in _layout.Epochs)
        {
            if (!IsTimeOfDay(_table.Cell(column)) && ReadCell(column, "invalid_epoch") is { } year and not double.NaN)
            {
                return year;
            }
        }

        return null;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private CellTriple ReadTriple(int[] columns, string status) =>
        columns.Length == 0 ? default : new(ReadCell(columns[0], status), ReadCell(columns[1], status), ReadCell(columns[2], status));

    /// <param name="status">The row's, if the cell cannot be read.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double? ReadCell(int column, string status)
    {
        if (!_table.TryValue(column, out var value, out var problem))
        {
            _failure ??= new(status, problem);
        }

        return value;
    }

    /// <returns>Where the cells end in <paramref name="passing"/>.</returns>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int Pass(int[] columns, CsvWriter passing)
    {
        foreach (var column in columns)
        {
            var cell = _table.Cell(column);
            if (_isEpoch[column] && !IsPlainEpoch(cell))
            {
                PassEpoch(column, passing);
            }
            else
            {
                passing.Text(cell);
            }
        }

        return passing.EndRow().Written.Length;
    }

    /// <summary>Epochs and times go out in their plain spelling, whichever they came in.</summary>
    private void PassEpoch(int column, CsvWriter passing)
    {
        if (!_table.TryValue(column, out var value, out _) || value is not { } year || !Epoch.IsValidYear(year))
        {
            passing.Text(_table.Cell(column));
        }
        else if (_table.Columns[column].Kind == ColumnKind.Epoch)
        {
            passing.Number(year);
        }
        else
        {
            var toNearestMillisecond = Epoch.FromYear(year).ToUtc().AddTicks(TimeSpan.TicksPerMillisecond / 2);
            passing.Text(toNearestMillisecond.ToString("yyyy-MM-ddTHH:mm:ss.FFFZ"));
        }
    }
}
