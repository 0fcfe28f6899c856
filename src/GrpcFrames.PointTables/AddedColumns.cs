using Google.Protobuf.Collections;
using GrpcFrames.Formats.Tables;
using GrpcFrames.V1;

namespace GrpcFrames.PointTables;

/// <summary>What became of a row, whether or not it was sent.</summary>
internal sealed record RowOutcome(Outcome Outcome, string Status, string[] Notes);

/// <summary>Columns that follow the input's own.</summary>
internal abstract record AddedColumns(string[] Titles)
{
    private const int VelocityDecimals = 6; // 0.001 mm/yr
    private const int ScaleDecimals = 10;   // 0.01 mm in 100 km
    private const int AzimuthDecimals = 2;

    /// <summary>The last column, if an answer can hold at another epoch than its row. Empty where it does not.</summary>
    public static AddedColumns NewEpoch { get; } = new OutcomeColumns(
        ["new_epoch"],
        (csv, row) => csv.Number(row.Outcome.HasEpochYear ? row.Outcome.EpochYear : null, CsvWriter.YearDecimals));

    /// <summary>In their order. Scripts count on it, so a new column goes at the end.</summary>
    public static AddedColumns[] For(PointLayout layout, TransformSettings settings, CoordinateSystem target)
    {
        List<AddedColumns> columns = [];
        if (layout.Velocities.Length > 0)
        {
            columns.Add(new PointColumn("vx", VelocityDecimals, point => point.In(point.Answer.Points.Velocity?.XMPerYr)));
            columns.Add(new PointColumn("vy", VelocityDecimals, point => point.In(point.Answer.Points.Velocity?.YMPerYr)));
            columns.Add(new PointColumn("vz", VelocityDecimals, point => point.In(point.Answer.Points.Velocity?.ZMPerYr)));
        }

        var hasUncertainty = settings.WantUncertainty || layout.Sigmas.Length > 0;
        if (hasUncertainty)
        {
            columns.Add(Metres("sigma_east_m", point => Math.Sqrt(point.In(point.Answer.Points.Covariance?.EastEastM2))));
            columns.Add(Metres("sigma_north_m", point => Math.Sqrt(point.In(point.Answer.Points.Covariance?.NorthNorthM2))));
            columns.Add(Metres("sigma_up_m", SigmaUp));
            columns.Add(Metres("ellipse_major_m", point => point.In(point.Answer.ErrorEllipse?.SemiMajorM)));
            columns.Add(Metres("ellipse_minor_m", point => point.In(point.Answer.ErrorEllipse?.SemiMinorM)));
            columns.Add(new PointColumn("ellipse_azimuth_deg", AzimuthDecimals, point => point.In(point.Answer.ErrorEllipse?.AzimuthDeg)));
        }

        if (settings.WantProjectionFactors)
        {
            columns.Add(new PointColumn("scale_factor", ScaleDecimals, point => point.In(point.Answer.ScaleFactor)));
            columns.Add(new PointColumn("convergence_deg", CsvWriter.DegreeDecimals, point => point.In(point.Answer.ConvergenceDeg)));
        }

        if (target.AutomaticZone)
        {
            columns.Add(new OutcomeColumns(["zone"], (csv, row) => csv.Text(row.Outcome.Zone)));
        }

        columns.Add(new OutcomeColumns(["accuracy_m", "route", "status", "notes"], WriteOutcome));
        if (hasUncertainty)
        {
            columns.Add(Metres("total_uncertainty_m", point => point.In(point.Answer.TotalUncertaintyM)));
        }

        if (settings.WantProjectionFactors)
        {
            columns.Add(new PointColumn("parallel_scale_factor", ScaleDecimals, point => point.In(point.Answer.ParallelScaleFactor)));
        }

        return [.. columns];
    }

    private static PointColumn Metres(string title, Func<AnsweredPoint, double> value) => new(title, CsvWriter.MetreDecimals, value);

    /// <summary>A row that gave horizontal sigmas alone has no vertical one, rather than one of zero.</summary>
    private static double SigmaUp(AnsweredPoint point)
    {
        var isHorizontalOnly = point.Sent.Has(RowParts.Sigmas) && !point.Sent.Has(RowParts.SigmaUp);
        return isHorizontalOnly ? double.NaN : Math.Sqrt(point.In(point.Answer.Points.Covariance?.UpUpM2));
    }

    private static void WriteOutcome(CsvWriter csv, RowOutcome row) => csv
        .Number(row.Outcome.HasAccuracyM ? row.Outcome.AccuracyM : null)
        .Text(row.Outcome.RouteId)
        .Text(row.Status)
        .Text(string.Join(' ', row.Notes));
}

/// <summary>A number of each point's own. NaN leaves the cell empty, as it is for a row that was not sent.</summary>
internal sealed record PointColumn(string Title, int Decimals, Func<AnsweredPoint, double> Value) : AddedColumns([Title]);

/// <summary>Cells that all the rows with one outcome share, and that are formatted once.</summary>
internal sealed record OutcomeColumns(string[] Titles, Action<CsvWriter, RowOutcome> Write) : AddedColumns(Titles);

/// <summary>One point of an answer.</summary>
internal readonly record struct AnsweredPoint(PointGroup Sent, TransformedPoints Answer, int Index)
{
    public int OutcomeIndex => Answer.OutcomeIndexes.Count == 0 ? 0 : (int)Answer.OutcomeIndexes[Index];

    /// <summary>Its value in one of the answer's columns. NaN if the answer lacks the column.</summary>
    public double In(RepeatedField<double>? column) =>
        column is { Count: > 0 } ? Google.Protobuf.UnsafeCollectionOperations.AsSpan(column)[Index] : double.NaN;
}
