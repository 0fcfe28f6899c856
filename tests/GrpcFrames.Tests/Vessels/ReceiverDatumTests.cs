using GrpcFrames.Geodesy.Catalogue;
using GrpcFrames.Geodesy.Plans;
using GrpcFrames.Geodesy.Vessels;

namespace GrpcFrames.Tests.Vessels;

public sealed class ReceiverDatumTests
{
    // One place in Hakata, by PROJ 9.1.1 with EPSG:15484.
    private static readonly Point InWgs84 = Point.Geodetic(33.62, 130.38, year: 2024.5), InTokyo = Point.Geodetic(33.616741151, 130.382340310, year: 2024.5);

    [Theory]
    [InlineData("WGS84", "W84", false, null)]
    [InlineData("WGS84", "", false, null)]
    [InlineData("WGS84(G2296)", "W84", false, null)]
    [InlineData("ITRF2020", "W84", false, "SOURCE_TRUSTED")]
    [InlineData("WGS84", "TOY", true, "DATUM_CONFLICT")]
    [InlineData("EPSG:4326", "toy-a", true, "DATUM_CONFLICT")]
    [InlineData("Tokyo", "TOYM", true, null)]
    [InlineData("Tokyo", "999", true, "SOURCE_TRUSTED")]
    public void AFixIsShiftedOnceOrNotAtAll(string source, string code, bool isInTokyo, string? note)
    {
        var result = FixPlans.Between(source, "Tokyo").Apply(isInTokyo ? InTokyo : InWgs84, datum: new(code, "W84"));

        AssertAt(InTokyo, result);
        Assert.Equal(note, result.Outcome.Notes.SingleOrDefault(each => each.Code is "DATUM_CONFLICT" or "SOURCE_TRUSTED")?.Code);
    }

    [Fact]
    public void AUserDatumIsUndoneByItsOffsets()
    {
        var datum = new DatumStatement("999", "W84", InTokyo.A - InWgs84.A, InTokyo.B - InWgs84.B);

        AssertAt(InWgs84, FixPlans.Between("WGS84", "WGS84").Apply(InTokyo, datum: datum));
        AssertAt(InTokyo, FixPlans.Between("Tokyo", "Tokyo").Apply(InTokyo, datum: datum));
    }

    [Theory]
    [InlineData("Tokyo", "W84", 0)]
    [InlineData("JGD2011", "TOY", 0)]
    [InlineData("WGS84(G2296)", "TOY", 0)]
    [InlineData("WGS84", "999", 0)]
    [InlineData("WGS84", "XYZ", 0)]
    [InlineData("WGS84", "999", double.NaN)]
    [InlineData("WGS84", "999", 40)]
    [InlineData("Tokyo", "999", 0.02)]
    public void ADatumThatContradictsTheSourceOrIsUnknownGivesNoPosition(string source, string code, double offset)
    {
        var result = FixPlans.Between(source, "Tokyo").Apply(InWgs84, datum: new(code, "W84", offset));

        Assert.Equal(PointStatus.DatumConflict, result.Outcome.Status);
        Assert.Contains(code, result.Outcome.Message);
        Assert.True(double.IsNaN(result.Point.A));
    }

    [Fact]
    public void AReceiverSwitchedUnderWayKeepsItsTrack()
    {
        var plan = FixPlans.Between("WGS84", "Tokyo");

        AssertAt(InTokyo, plan.Apply(InWgs84, datum: new("W84", "W84")));
        AssertAt(InTokyo, plan.Apply(InTokyo, datum: new("TOY", "W84")));
        AssertAt(InTokyo, plan.Apply(InWgs84));
    }

    [Fact]
    public void EveryCodeNamesAFrameThatNamesItBack() => Assert.All(
        DatumCodes.Systems, system => Assert.Equal(system.Key, DatumCodes.Of(FrameCatalogue.BuiltIn.GetFrame(system.Value))));

    private static void AssertAt(Point expected, PointResult actual)
    {
        Assert.True(actual.Outcome.Status == PointStatus.Ok, actual.Outcome.Message);
        Assert.Equal(expected.A, actual.Point.A, 1e-7);
        Assert.Equal(expected.B, actual.Point.B, 1e-7);
    }
}
