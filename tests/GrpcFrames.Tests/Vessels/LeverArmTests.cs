using GrpcFrames.Geodesy.Plans;
using GrpcFrames.Geodesy.Refusals;
using GrpcFrames.Geodesy.Units;
using GrpcFrames.Geodesy.Vessels;

namespace GrpcFrames.Tests.Vessels;

public sealed class LeverArmTests
{
    private static readonly LeverArm Arm = new(10, 2, 5);
    private static readonly Point Antenna = Point.Geodetic(35.05, 139.72, 46);
    private static readonly Attitude East = new(Angle.FromDegrees(90));

    [Theory]
    [InlineData(0, 0, 0, 2, 10, -5)]
    [InlineData(90, 0, 0, 10, -2, -5)]
    [InlineData(0, 90, 0, 2, 5, 10)] // The bow points up, so the keel points north.
    [InlineData(0, 0, 90, -5, 10, -2)] // Starboard points down, so the keel points west.
    [InlineData(205, 3, -7, -6.67612635, -8.17803345, -4.18916529)] // The three matrices, multiplied by numpy.
    public void TheArmTurnsWithTheVessel(double heading, double pitch, double roll, double east, double north, double up)
    {
        var arm = Arm.ToEastNorthUp(new(Angle.FromDegrees(heading), Angle.FromDegrees(pitch), Angle.FromDegrees(roll)));

        Assert.Equal(0, arm!.Value.DistanceTo(new(east, north, up)), 1e-7);
    }

    /// <summary>Expected values are from GeographicLib's <c>CartConvert -r -l</c>.</summary>
    [Fact]
    public void TheReferencePointIsTheSameInEitherForm()
    {
        var plan = FixPlans.Between("WGS84", "WGS84", Arm);
        var ellipsoid = plan.Plan.Source.Frame.Ellipsoid;
        var expected = ellipsoid.ToGeocentric(new(35.049981972546, 139.720109609209, 41.0000081));

        var geodetic = plan.Apply(Antenna, East).Point;
        var geocentric = plan.Apply(Point.Geocentric(ellipsoid.ToGeocentric(new(35.05, 139.72, 46))), East).Point;

        Assert.Equal(0, expected.DistanceTo(ellipsoid.ToGeocentric(new(geodetic.A, geodetic.B, geodetic.C!.Value))), 1e-6);
        Assert.Equal(0, expected.DistanceTo(new(geocentric.A, geocentric.B, geocentric.C!.Value)), 1e-6);
    }

    [Fact]
    public void AnArmReachesAcrossTheAntimeridianAndInventsNoHeight()
    {
        var point = FixPlans.Between("WGS84", "WGS84", new(10, 0, 0)).Apply(Point.Geodetic(0, 179.99995), East).Point;

        Assert.Equal(-179.999960168472, point.B, 1e-11);
        Assert.Null(point.C);
    }

    [Fact]
    public void OnlyAVerticalArmDoesWithoutAHeading()
    {
        var mast = FixPlans.Between("WGS84", "WGS84", new(0, 0, 20));

        Assert.Equal(26, mast.Apply(Antenna).Point.C!.Value, 1e-6);
        Assert.Equal(PointStatus.HeadingRequired, mast.Apply(Antenna, new(null, Roll: Angle.FromDegrees(5))).Outcome.Status);
        Assert.Equal(PointStatus.HeadingRequired, FixPlans.Between("WGS84", "WGS84", Arm).Apply(Antenna).Outcome.Status);
    }

    [Theory]
    [InlineData(91, 90, PointStatus.InvalidLatitude)]
    [InlineData(double.NaN, 90, PointStatus.InvalidCoordinate)]
    [InlineData(35, double.NaN, PointStatus.InvalidAttitude)]
    [InlineData(35, 1e300, PointStatus.InvalidAttitude)]
    public void AnArmDoesNotMakeABadFixLookGood(double latitude, double heading, PointStatus expected) => Assert.Equal(
        expected, FixPlans.Between("WGS84", "WGS84", Arm).Apply(Antenna with { A = latitude }, new(Angle.FromDegrees(heading))).Outcome.Status);

    [Theory]
    [InlineData("WGS84", double.NaN)]
    [InlineData("WGS84", 1001)]
    [InlineData("WGS84/UTM54N", 10)]
    public void AnArmThatCannotServeIsRefused(string source, double forward) =>
        Assert.Equal(Reason.InvalidRequest, Assert.Throws<RefusalException>(() => FixPlans.Between(source, "WGS84", new(forward, 0, 0))).Reason);
}
