using System.Text;
using GrpcFrames.Formats.Tables;
using GrpcFrames.Geodesy.Units;
using GrpcFrames.V1;

namespace GrpcFrames.Cli.Points;

/// <summary>Reads a point table in batches. A row that cannot be read keeps its place, with the cause.</summary>
/// <param name="metresPerUnit">The unit of the source system's eastings and northings.</param>
internal sealed class PointReader(TableReader table, PointLayout layout, double metresPerUnit)
{
    private readonly double _perEasting = ToSystemUnit(table, layout, 0, metresPerUnit), _perNorthing = ToSystemUnit(table, layout, 1, metresPerUnit);
    private (string Status, string Message)? _problem;

    /// <summary>A batch that is not full is the last.</summary>
    public RowBatch ReadBatch()
    {
        var batch = new RowBatch(layout.Form);
        while (!batch.IsFull && table.Read())
        {
            _problem = table.RowProblem is { } mismatch ? ("invalid_row", mismatch) : null;
            var (group, index) = AddPoint(batch);
            if (_problem is { } problem)
            {
                (group, index) = (-1, batch.Problems.Count);
                batch.Problems.Add(problem);
            }

            batch.Rows.Add(new(table.Line, group, index, Pass(layout.Before, batch.Passing), Pass(layout.After, batch.Passing)));
        }

        return batch;
    }

    // A header's "ft" may be any of several feet, and then the system's own is meant.
    private static double ToSystemUnit(TableReader table, PointLayout layout, int axis, double metresPerUnit) =>
        layout.Form != CoordinateForm.Projected || table.Columns[layout.Coordinates[axis]].Scale is not { } scale ? 1
        : Math.Abs((scale / metresPerUnit) - 1) < 1e-4 ? 1 / scale
        : 1 / metresPerUnit;

    private static bool IsTimeOfDay(ReadOnlySpan<byte> cell) => cell is [_, (byte)':', ..] or [_, _, (byte)':', ..];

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
            | (velocity == default ? 0 : RowParts.Velocity) | (sigmas == default ? 0 : RowParts.Sigmas) | (sigmas.C.HasValue ? RowParts.SigmaUp : 0);
        var place = batch.GroupFor(parts);
        var group = batch.Groups[place];
        group.A.Add(a * _perEasting);
        group.B.Add(b * _perNorthing);
        if (parts.HasFlag(RowParts.Third))
        {
            group.C.Add(c ?? double.NaN);
        }

        if (layout.Epochs.Length > 0)
        {
            group.Points.EpochYear.Add(year);
        }

        if (parts.HasFlag(RowParts.Velocity))
        {
            var columns = group.Points.Velocity ??= new();
            columns.XMPerYr.Add(velocity.A ?? double.NaN);
            columns.YMPerYr.Add(velocity.B ?? double.NaN);
            columns.ZMPerYr.Add(velocity.C ?? double.NaN);
        }

        if (parts.HasFlag(RowParts.Sigmas))
        {
            // A negative sigma stays negative, and so fails.
            static double Variance(double? sigma) => sigma is { } value ? value * Math.Abs(value) : double.NaN;
            var columns = group.Points.Covariance ??= new();
            columns.EastEastM2.Add(Variance(sigmas.A));
            columns.NorthNorthM2.Add(Variance(sigmas.B));
            columns.UpUpM2.Add(Variance(sigmas.C ?? 0));
        }

        return (place, group.A.Count - 1);
    }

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

    private (double? A, double? B, double? C) Triple(int[] columns, string status) =>
        columns.Length == 0 ? default : (Optional(columns[0], status), Optional(columns[1], status), Optional(columns[2], status));

    /// <summary>Null for an empty cell. "NaN" is a value, and a bad one.</summary>
    private double? Optional(int column, string status) =>
        Value(column, status) is var value && (!double.IsNaN(value) || Ascii.EqualsIgnoreCase(table.Cell(column), "nan"u8)) ? value : null;

    private double Value(int column, string status)
    {
        if (!table.TryValue(column, out var value, out var problem))
        {
            _problem ??= (status, problem);
        }

        return value;
    }

    private int Pass(int[] columns, CsvWriter passing)
    {
        foreach (var column in columns)
        {
            // Epochs and times go out in their plain spelling, whichever they came in.
            var cell = table.Cell(column);
            var isPlain = cell is [_, _, _, _] or [_, _, _, _, (byte)'.', ..] or [_, _, _, _, (byte)'-', _, _, (byte)'-', ..] && !cell.Contains((byte)',') && cell.Count((byte)'.') < 2;
            _ = isPlain || !layout.Epochs.Contains(column) || !table.TryValue(column, out var year, out _) || !Epoch.IsValidYear(year) ? passing.Text(cell)
                : table.Columns[column].Kind == ColumnKind.Epoch ? passing.Number(year)
                : passing.Text(Epoch.FromYear(year).ToUtc().AddTicks(TimeSpan.TicksPerMillisecond / 2).ToString("yyyy-MM-ddTHH:mm:ss.FFFZ"));
        }

        return passing.EndRow().Written.Length;
    }
}
