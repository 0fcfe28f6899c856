using GrpcFrames.Geodesy.Vessels;
using static GrpcFrames.TestSupport.MadeUpNmea;

namespace GrpcFrames.Tests.Nmea;

/// <summary>Made-up feeds of a moored ship, in which one talker gives positions in two datums.</summary>
public sealed class MixedDatumTests
{
    private const string InWgs84 = "3500.0000,N,13940.0000,E", InTokyo = "3459.8012,N,13940.1919,E";

    private static readonly string Tokyo = Sentence("GPDTM,TOY,,0.1988,S,0.1919,E,,W84");
    private static readonly string Wgs84 = Sentence("GPDTM,W84,,0.0,N,0.0,E,0.0,W84");

    [Fact]
    public void AGgaStaysInWgs84BesideAGllInTheStatedDatum()
    {
        Assert.Equal("ok ok ok ok", Verdicts(4, time => Gga(time, InWgs84) + Tokyo + Gll(time, InTokyo)));
        Assert.Equal("ok ok ok ok", Verdicts(4, time => Tokyo + Gll(time, InTokyo) + Gga(time, InWgs84)));
    }

    [Fact]
    public void APositionThatDisplacesAnotherBringsItsOwnDatum() =>
        Assert.Equal("ok ok ok ok", Verdicts(4, time => Wgs84 + Gll(time, InWgs84) + Tokyo + Gga(time, InTokyo)));

    [Fact]
    public void SentencesInTwoDatumsFailIfNoOffsetsTellWhichIsWhich() =>
        Assert.Equal("doubt doubt", Verdicts(2, time => Sentence("GPDTM,TOY,,,,,,,W84") + Gll(time, InTokyo) + Gga(time, InWgs84)));

    [Fact]
    public void ASecondReceiverUnderTheSameTalkerDoesNotTakeTheFirstsDatum() => Assert.Equal(
        "ok doubt ok doubt ok doubt ok doubt", Verdicts(4, time => Tokyo + Gga(time, InTokyo) + Gga(time, InWgs84)));

    [Fact]
    public void NorDoesItIfItIsHeardFirst() =>
        Assert.Equal("doubt ok doubt ok doubt ok", Verdicts(3, time => Gga(time, InWgs84) + Tokyo + Gga(time, InTokyo)));

    [Theory]
    [InlineData(1)]
    [InlineData(5)]
    public void ASilentReturnToWgs84StaysInDoubt(int statements)
    {
        var verdicts = Verdicts(600, time => int.Parse(time) < 100000 + statements ? Tokyo + Gga(time, InTokyo) : Gga(time, InWgs84));

        Assert.Equal([.. Enumerable.Repeat("ok", statements), .. Enumerable.Repeat("doubt", 600 - statements)], verdicts.Split(' '));
    }

    private static string Gll(string time, string position) => Sentence($"GPGLL,{position},{time},A,A");

    /// <summary>A fix is ok if it lies at the ship once its datum's offsets are taken off.</summary>
    private static string Verdicts(int seconds, Func<string, string> cycleAt)
    {
        var text = string.Concat(Enumerable.Range(0, seconds).Select(second => cycleAt($"10{second / 60:00}{second % 60:00}")));
        return string.Join(' ', Feed.Of(text).Fixes.Select(fix => fix.Datum switch
        {
            var datum when datum == DatumStatement.InDoubt => "doubt",
            var datum when Math.Abs(fix.LatitudeDegrees - (datum?.LatitudeOffsetDegrees ?? 0) - 35) < 1e-6 => "ok",
            _ => "wrong",
        }));
    }
}
