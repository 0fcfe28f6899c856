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
    [InlineData("WGS84", "EUREF", 0)]
    [InlineData("WGS84", "W84", 0.002)]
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

    [Theory]
    [InlineData("TOY", 0, true)]
    [InlineData("TOY", -60, false)]
    [InlineData("W84", 0, false)]
    [InlineData("W72", 0, false)]
    public void AHeightInALocalDatumIsInDoubtUnlessItsOffsetIsStated(string code, double heightOffset, bool isInDoubt)
    {
        var result = FixPlans.Between("WGS84", "WGS84").Apply(InTokyo with { C = 40 }, datum: new(code, "W84", 0, 0, heightOffset));

        Assert.Equal(PointStatus.Ok, result.Outcome.Status);
        Assert.Equal(isInDoubt, result.Outcome.Notes.Any(note => note.Code == "HEIGHT_UNRELIABLE"));
    }

    [Theory]
    [InlineData("WGS84")]
    [InlineData("ITRF2020")]
    public void ADamagedEntryFailsOnlyTheFixesWhoseDatumMayNeedIt(string source)
    {
        var lost = new Dictionary<(NameKind, string), string> { [(NameKind.FrameOrSystem, NameKey.Of("Tokyo"))] = "Tokyo is damaged." };
        var catalogue = FrameCatalogue.BuiltIn.With([], [], [], gaps: new() { Names = lost });
        var plan = new FixPlan(FixPlans.Over(catalogue), new(source, source));

        var failed = plan.Apply(InTokyo, datum: new("TOY", "W84")).Outcome;

        Assert.Equal(PointStatus.DatumConflict, failed.Status);
        Assert.Contains("Tokyo is damaged. Run 'grpcframes registry check'", failed.Message);
        AssertAt(InWgs84, plan.Apply(InWgs84, datum: new("W84", "W84")));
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
