using Google.Protobuf.WellKnownTypes;
using GrpcFrames.Geodesy.Plans;
using GrpcFrames.Geodesy.Space;
using GrpcFrames.Geodesy.Systems;
using GrpcFrames.Geodesy.Units;
using GrpcFrames.Geodesy.Vessels;
using GrpcFrames.Server.Calls;

namespace GrpcFrames.Server.Feeds;

/// <summary>The parts of a fix, to and from their messages. Bad numbers pass through, to fail their own fix.</summary>
public static class FixMapping
{
    private static readonly long FirstSecond = DateTimeOffset.MinValue.ToUnixTimeSeconds(), LastSecond = DateTimeOffset.MaxValue.ToUnixTimeSeconds();

    public static Covariance3 ToDomain(this V1.LocalCovariance c) => new(c.EastEastM2, c.EastNorthM2, c.EastUpM2, c.NorthNorthM2, c.NorthUpM2, c.UpUpM2);

    public static LeverArm ToDomain(this V1.LeverArm arm) => new(arm.ForwardM, arm.StarboardM, arm.DownM);

    internal static V1.LocalCovariance ToLocalCovariance(this Covariance3 c) =>
        new() { EastEastM2 = c.XX, EastNorthM2 = c.XY, EastUpM2 = c.XZ, NorthNorthM2 = c.YY, NorthUpM2 = c.YZ, UpUpM2 = c.ZZ };

    internal static V1.ErrorEllipse ToMessage(this ErrorEllipse ellipse) =>
        new() { SemiMajorM = ellipse.SemiMajorMetres, SemiMinorM = ellipse.SemiMinorMetres, AzimuthDeg = ellipse.AzimuthDegrees };

    /// <returns>Null if the fix has no position.</returns>
    internal static Point? ToPoint(this V1.Fix fix, Epoch? defaultEpoch)
    {
        Point? point = fix.Position switch
        {
            { Geodetic: { } p } => Point.Geodetic(p.LatitudeDeg, p.LongitudeDeg, p.HasHeightM ? p.HeightM : null),
            { Geocentric: { } p } => Point.Geocentric(p.ToVector()),
            { Projected: { } p } => new(CoordinateForm.Projected, p.EastingCrsUnits, p.NorthingCrsUnits, p.HasHeightM ? p.HeightM : null),
            _ => null,
        };
        var year = fix.Time is { } time ? YearOf(time) : fix.HasEpochYear && !double.IsNaN(fix.EpochYear) ? fix.EpochYear : defaultEpoch?.Year;
        return point is { } known ? known with { EpochYear = year, Covariance = fix.Covariance?.ToDomain() } : null;
    }

    internal static V1.Position ToPosition(this Point point) => point.Form switch
    {
        CoordinateForm.Geodetic => new() { Geodetic = new V1.GeodeticPosition { LatitudeDeg = point.A, LongitudeDeg = point.B }.With(point.C, (p, h) => p.HeightM = h) },
        CoordinateForm.Geocentric => new() { Geocentric = new() { XM = point.A, YM = point.B, ZM = point.C!.Value } },
        _ => new() { Projected = new V1.ProjectedPosition { EastingCrsUnits = point.A, NorthingCrsUnits = point.B }.With(point.C, (p, h) => p.HeightM = h) },
    };

    internal static Attitude ToAttitude(this V1.Fix fix) =>
        new(fix.HasHeadingDeg ? Angle.FromDegrees(fix.HeadingDeg) : null, Angle.FromDegrees(fix.PitchDeg), Angle.FromDegrees(fix.RollDeg));

    internal static DatumStatement ToDomain(this V1.ReceiverDatum datum) =>
        new(datum.LocalCode, datum.ReferenceCode, datum.LatitudeOffsetDeg, datum.LongitudeOffsetDeg, datum.HeightOffsetM);

    internal static V1.ReceiverDatum ToMessage(this DatumStatement datum) => new()
    {
        LocalCode = datum.LocalCode,
        ReferenceCode = datum.ReferenceCode,
        LatitudeOffsetDeg = datum.LatitudeOffsetDegrees,
        LongitudeOffsetDeg = datum.LongitudeOffsetDegrees,
        HeightOffsetM = datum.HeightOffsetMetres,
    };

    /// <returns>Infinity if the timestamp is not a lawful one.</returns>
    internal static double YearOf(Timestamp time) => time.Seconds >= FirstSecond && time.Seconds <= LastSecond && time.Nanos is >= 0 and < 1_000_000_000
        ? Epoch.DecimalYear(time.ToDateTime())
        : double.PositiveInfinity;
}
