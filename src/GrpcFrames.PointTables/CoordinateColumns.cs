using Google.Protobuf.Collections;
using GrpcFrames.Geodesy.Projections;
using GrpcFrames.Geodesy.Systems;

namespace GrpcFrames.PointTables;

/// <summary>The three coordinate columns of a message, whatever its form.</summary>
internal sealed record CoordinateColumns(
    CoordinateForm Form, RepeatedField<double> First, RepeatedField<double> Second, RepeatedField<double> Third)
{
    public static V1.Points EmptyPoints(CoordinateForm form) => form switch
    {
        CoordinateForm.Geodetic => new() { Geodetic = new() },
        CoordinateForm.Geocentric => new() { Geocentric = new() },
        _ => new() { Projected = new() },
    };

    /// <param name="axes">Those of the columns' system, if it is projected.</param>
    public static CoordinateColumns Of(V1.Points points, GridAxes axes) => points switch
    {
        { Geodetic: { } columns } => new(CoordinateForm.Geodetic, columns.LatitudeDeg, columns.LongitudeDeg, columns.HeightM),
        { Geocentric: { } columns } => new(CoordinateForm.Geocentric, columns.XM, columns.YM, columns.ZM),
        { Projected: { } columns } => new(
            CoordinateForm.Projected,
            axes.IsWesting ? columns.WestingCrsUnits : columns.EastingCrsUnits,
            axes.IsSouthing ? columns.SouthingCrsUnits : columns.NorthingCrsUnits,
            columns.HeightM),
        _ => throw new IOException("The server's answer has no coordinates."),
    };
}
