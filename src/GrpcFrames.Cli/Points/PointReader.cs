using System.Runtime.CompilerServices;
using System.Text;
using GrpcFrames.Formats.Tables;
using GrpcFrames.Geodesy.Units;
using GrpcFrames.V1;

namespace GrpcFrames.Cli.Points;

/// <summary>Reads a point table in batches. A row that cannot be read keeps its place, with the cause.</summary>
internal sealed class PointReader(TableReader table, PointLayout layout, SourceSystem source)
{
    private readonly double _perEasting = ToSystemUnit(table, layout, 0, source), _perNorthing = ToSystemUnit(table, layout, 1, source);
    private readonly bool[] _isEpoch = [.. table.Columns.Select((_, column) => layout.Epochs.Contains(column))];
    private (string Status, string Message)? _problem;

    /// <summary>A batch that is not full is the last.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public RowBatch ReadBatch()
    {
        var batch = new RowBatch(layout.Form);
        while (!batch.IsFull && table.Read())
        {
            _problem = table.RowProblem is { } mismatch ? ("invalid_row", mismatch)
                : layout.Frame >= 0 && source.ConflictWith(table.Text(layout.Frame)) is { } conflict ? ("datum_conflict", conflict)
                : null;
            var (group, index) = AddPoint(batch);
            if (_problem is { } problem)
            {
                (group, index) = (-1, batch.Problems.Count);
                batch.Problems.Add(problem);
            }

            batch.Rows.Add(new(table.Line, group, index, Pass(layout.Before, batch.Passing), Pass(layout.After, batch.Passing)));
        }

        batch.Groups.ForEach(group => group.Trim());
        return batch;
    }

    // A header's "ft" may be any of several feet, and then the system's own is meant.
    private static double ToSystemUnit(TableReader table, PointLayout layout, int axis, SourceSystem source) =>
        layout.Form != CoordinateForm.Projected || table.Columns[layout.Coordinates[axis]].Scale is not { } scale ? 1
        : Math.Abs((scale / source.UnitMetres) - 1) < 1e-4 ? 1 / scale
        : 1 / source.UnitMetres;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool IsTimeOfDay(ReadOnlySpan<byte> cell) => cell is [_, (byte)':', ..] or [_, _, (byte)':', ..];

    // 2024, 2024.5 and 2024-07-02, but not 2024.07.02.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool IsPlainEpoch(ReadOnlySpan<byte> cell) =>
        cell is [_, _, _, _] or [_, _, _, _, (byte)'-', _, _, (byte)'-', ..] or ([_, _, _, _, (byte)'.', ..] and not ([_, _, _, _, _, _, (byte)'.', ..] or [_, _, _, _, _, _, _, (byte)'.', ..]));

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private (int Group, int Index) AddPoint(RowBatch batch)
    {
        const string Coordinate = "invalid_coordinate";
        double a = Value(layout.Coordinates[0], Coordinate), b = Value(layout.Coordinates[1], Coordinate), year = ReadYear();
        var c = Optional(layout.Coordinates[2], layout.Form == CoordinateForm.Geocentric ? Coordinate : "invalid_height");
        var velocity = Triple(layout.Velocities, "invalid_velocity");
        var sigmas = Triple(layout.Sigmas, "invalid_covariance");
        if (_problem is not null)
        {
            return default;
        }

        var parts = (c.HasValue || layout.Form == CoordinateForm.Geocentric ? RowParts.Third : 0)
            | (velocity is (null, null, null) ? 0 : RowParts.Velocity) | (sigmas is (null, null, null) ? 0 : RowParts.Sigmas) | (sigmas.C.HasValue ? RowParts.SigmaUp : 0);
        var place = batch.GroupFor(parts);
        var group = batch.Groups[place];
        group.Put(group.A, a * _perEasting);
        group.Put(group.B, b * _perNorthing);
        if (parts.HasFlag(RowParts.Third))
        {
            group.Put(group.C, c ?? double.NaN);
        }

        if (layout.Epochs.Length > 0)
        {
            group.Put(group.Points.EpochYear, year);
        }

        if (parts.HasFlag(RowParts.Velocity))
        {
            var columns = group.Points.Velocity ??= new();
            group.Put(columns.XMPerYr, velocity.A ?? double.NaN);
            group.Put(columns.YMPerYr, velocity.B ?? double.NaN);
            group.Put(columns.ZMPerYr, velocity.C ?? double.NaN);
        }

        if (parts.HasFlag(RowParts.Sigmas))
        {
            // A negative sigma stays negative, and so fails.
            static double Variance(double? sigma) => sigma is { } value ? value * Math.Abs(value) : double.NaN;
            var columns = group.Points.Covariance ??= new();
            group.Put(columns.EastEastM2, Variance(sigmas.A));
            group.Put(columns.NorthNorthM2, Variance(sigmas.B));
            group.Put(columns.UpUpM2, Variance(sigmas.C ?? 0));
        }

        return (place, group.Count++);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double ReadYear()
    {
        foreach (var column in layout.Epochs)
        {
            if (!IsTimeOfDay(table.Cell(column)) && Value(column, "invalid_epoch") is var year and not double.NaN)
            {
                return year;
            }
        }

        return double.NaN;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private (double? A, double? B, double? C) Triple(int[] columns, string status) =>
        columns.Length == 0 ? default : (Optional(columns[0], status), Optional(columns[1], status), Optional(columns[2], status));

    /// <summary>Null for an empty cell. "NaN" is a value, and a bad one.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double? Optional(int column, string status) =>
        Value(column, status) is var value && (!double.IsNaN(value) || Ascii.EqualsIgnoreCase(table.Cell(column), "nan"u8)) ? value : null;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double Value(int column, string status)
    {
        if (!table.TryValue(column, out var value, out var problem))
        {
            _problem ??= (status, problem);
        }

        return value;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int Pass(int[] columns, CsvWriter passing)
    {
        foreach (var column in columns)
        {
            if (!_isEpoch[column] || IsPlainEpoch(table.Cell(column)) || !TryRespell(column, passing))
            {
                passing.Text(table.Cell(column));
            }
        }

        return passing.EndRow().Written.Length;
    }

    /// <summary>Epochs and times go out in their plain spelling, whichever they came in.</summary>
    private bool TryRespell(int column, CsvWriter passing)
    {
        if (!table.TryValue(column, out var year, out _) || !Epoch.IsValidYear(year))
        {
            return false;
        }

        _ = table.Columns[column].Kind == ColumnKind.Epoch
            ? passing.Number(year)
            : passing.Text(Epoch.FromYear(year).ToUtc().AddTicks(TimeSpan.TicksPerMillisecond / 2).ToString("yyyy-MM-ddTHH:mm:ss.FFFZ"));
        return true;
    }
}
