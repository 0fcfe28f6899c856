using System.Diagnostics.CodeAnalysis;
using System.Runtime.InteropServices;
using Google.Protobuf;
using Google.Protobuf.Collections;
using GrpcFrames.Geodesy.Accuracy;
using GrpcFrames.Geodesy.Plans;
using GrpcFrames.Geodesy.Projections;
using GrpcFrames.Geodesy.Refusals;
using GrpcFrames.Geodesy.Space;
using GrpcFrames.Geodesy.Systems;

namespace GrpcFrames.Server.Points;

/// <summary>Reaches the columns of a batch as spans, without copying the coordinates.</summary>
internal static class PointColumns
{
    public static Span<double> AsSpan(this RepeatedField<double> column) => UnsafeCollectionOperations.AsSpan(column);

    /// <summary>The column, made this long. Values that it already has stay.</summary>
    public static Span<double> Sized(this RepeatedField<double> column, int count)
    {
        UnsafeCollectionOperations.SetCount(column, count);
        return column.AsSpan();
    }

    /// <param name="axes">Chooses among projected columns. Null for those that have values.</param>
    /// <exception cref="RefusalException">The batch has no coordinates.</exception>
    public static (CoordinateForm Form, RepeatedField<double> A, RepeatedField<double> B, RepeatedField<double> C) Coordinates(
        [NotNull] this V1.Points? points, GridAxes? axes = null) => points switch
        {
            { Geodetic: { } columns } => (CoordinateForm.Geodetic, columns.LatitudeDeg, columns.LongitudeDeg, columns.HeightM),
            { Geocentric: { } columns } => (CoordinateForm.Geocentric, columns.XM, columns.YM, columns.ZM),
            { Projected: { } columns } => (
                CoordinateForm.Projected,
                (axes ?? points.Axes()) is { IsWesting: true } ? columns.WestingCrsUnits : columns.EastingCrsUnits,
                (axes ?? points.Axes()) is { IsSouthing: true } ? columns.SouthingCrsUnits : columns.NorthingCrsUnits,
                columns.HeightM),
            _ => throw Reason.InvalidRequest.Because("The batch has no coordinates. Give geodetic, geocentric or projected columns."),
        };

    /// <summary>Null unless the batch has projected points.</summary>
    /// <exception cref="RefusalException">It gives an axis both ways.</exception>
    public static GridAxes? Axes(this V1.Points points) => points.Projected switch
    {
        null or { EastingCrsUnits.Count: 0, WestingCrsUnits.Count: 0 } => null,
        { EastingCrsUnits.Count: > 0, WestingCrsUnits.Count: > 0 } or { NorthingCrsUnits.Count: > 0, SouthingCrsUnits.Count: > 0 } =>
            throw Reason.InvalidRequest.Because("Give eastings or westings, and northings or southings, but not both."),
        var columns => new(IsWesting: columns.WestingCrsUnits.Count > 0, IsSouthing: columns.SouthingCrsUnits.Count > 0),
    };

    /// <summary>The most memory that answering for one point takes: each number as rows or columns, and then as bytes.</summary>
    public static long AnswerBytesPerPoint(this V1.Points points, V1.TransformSettings settings)
    {
        // Three coordinates, and the outcome's index twice.
        const int Always = 4;

        // The covariance as rows and as columns, its ellipse and the total uncertainties.
        const int WithUncertainty = 18;
        var numbers = Always
            + (settings.WantUncertainty || points.Covariance is not null ? WithUncertainty : 0)
            + (settings.WantProjectionFactors ? 3 : 0)
            + (points.Velocity is null ? 0 : 6);
        return 2L * numbers * sizeof(double);
    }

    public static V1.Points Empty(CoordinateForm form) => form switch
    {
        CoordinateForm.Geodetic => new() { Geodetic = new() },
        CoordinateForm.Geocentric => new() { Geocentric = new() },
        _ => new() { Projected = new() },
    };

    public static Vector3d[] ToRows(this V1.VelocityColumns? velocity, int count) =>
        velocity is null ? [] : Interleave<Vector3d>(ColumnsOf(velocity), count, "velocity", isEachOptional: false);

    public static Covariance3[] ToRows(this V1.CovarianceColumns? covariance, int count) =>
        covariance is null ? [] : Interleave<Covariance3>(ColumnsOf(covariance), count, "covariance", isEachOptional: true);

    public static V1.VelocityColumns ToColumns(this Vector3d[] rows)
    {
        var velocity = new V1.VelocityColumns();
        Separate<Vector3d>(rows, ColumnsOf(velocity));
        return velocity;
    }

    public static V1.CovarianceColumns ToColumns(this Covariance3[] rows)
    {
        var covariance = new V1.CovarianceColumns();
        Separate<Covariance3>(rows, ColumnsOf(covariance));
        return covariance;
    }

    public static V1.ErrorEllipseColumns ToEllipseColumns(this Covariance3[] covariances)
    {
        var columns = new V1.ErrorEllipseColumns();
        var majors = columns.SemiMajorM.Sized(covariances.Length);
        var minors = columns.SemiMinorM.Sized(covariances.Length);
        var azimuths = columns.AzimuthDeg.Sized(covariances.Length);
        for (var i = 0; i < covariances.Length; i++)
        {
            (majors[i], minors[i], azimuths[i]) = ErrorEllipse.Of(covariances[i]);
        }

        return columns;
    }

    /// <summary>Fills the column from the answer's ellipses, if it has any, and its outcomes.</summary>
    public static void AddTotalUncertainties(this V1.TransformedPoints answer)
    {
        if (answer.ErrorEllipse is not { } ellipses)
        {
            return;
        }

        var accuracies = answer.Outcomes.Select(outcome => outcome.HasAccuracyM ? outcome.AccuracyM : double.NaN).ToArray();
        var totals = answer.TotalUncertaintyM.Sized(ellipses.SemiMajorM.Count);
        for (var i = 0; i < totals.Length; i++)
        {
            var ellipse = new ErrorEllipse(ellipses.SemiMajorM[i], ellipses.SemiMinorM[i], ellipses.AzimuthDeg[i]);
            var outcomeIndex = answer.OutcomeIndexes.Count > 0 ? answer.OutcomeIndexes[i] : 0;
            totals[i] = TotalUncertainty.RadiusMetres(ellipse, accuracies[outcomeIndex]);
        }
    }

    // Each lists its columns in the order of the row type's fields.
    private static RepeatedField<double>[] ColumnsOf(V1.VelocityColumns v) => [v.XMPerYr, v.YMPerYr, v.ZMPerYr];

    private static RepeatedField<double>[] ColumnsOf(V1.CovarianceColumns c) =>
        [c.EastEastM2, c.EastNorthM2, c.EastUpM2, c.NorthNorthM2, c.NorthUpM2, c.UpUpM2];

    private static T[] Interleave<T>(RepeatedField<double>[] columns, int count, string name, bool isEachOptional)
        where T : struct
    {
        if (columns.All(column => column.Count == 0))
        {
            return [];
        }

        Array.ForEach(columns, column => InputColumns.CheckLength(name, column.Count, count, isEachOptional));
        var rows = new T[count];
        var values = MemoryMarshal.Cast<T, double>(rows.AsSpan());
        for (var field = 0; field < columns.Length; field++)
        {
            var column = columns[field].AsSpan();
            for (var i = 0; i < column.Length; i++)
            {
                values[(i * columns.Length) + field] = column[i];
            }
        }

        return rows;
    }

    private static void Separate<T>(ReadOnlySpan<T> rows, RepeatedField<double>[] columns)
        where T : struct
    {
        var values = MemoryMarshal.Cast<T, double>(rows);
        for (var field = 0; field < columns.Length; field++)
        {
            var column = columns[field].Sized(rows.Length);
            for (var i = 0; i < column.Length; i++)
            {
                column[i] = values[(i * columns.Length) + field];
            }
        }
    }
}
