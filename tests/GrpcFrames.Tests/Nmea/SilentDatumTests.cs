using GrpcFrames.Formats.Fixes;
using GrpcFrames.Formats.Nmea.Sentences;
using GrpcFrames.Geodesy.Vessels;

namespace GrpcFrames.Tests.Nmea;

/// <summary>Made-up feeds of a moored ship, in which no DTM tells what has happened.</summary>
public class SilentDatumTests
{
    private static readonly string Tokyo = Line("GPDTM,TOY,,,,,,,W84");

    [Fact]
    public void AJumpAfterALoneDtmIsNotedUntilTheNext()
    {
        var feed = Tokyo + Fixes(0, 3, "3527.0000") + Fixes(3, 3, "3527.2000")
            + Line("GPDTM,W84,,0,N,0,E,0,W84") + Fixes(6, 2, "3527.2000");

        Assert.Equal("00011100", Unconfirmed(feed));
    }

    [Fact]
    public void ARegularDtmThatStopsIsNoted()
    {
        var feed = string.Concat(Enumerable.Range(0, 4).Select(second => Tokyo + Fixes(second, 1, "3527.0000")))
            + Fixes(4, 8, "3527.0000");

        Assert.Equal("000000000111", Unconfirmed(feed));
    }

    [Fact]
    public void ADtmThatComesOnceHoldsWhileTheTrackRunsOn() =>
        Assert.DoesNotContain('1', Unconfirmed(Tokyo + Fixes(0, 50, "3527.0000")));

    [Fact]
    public void ASpikeIsNotedOnlyWhileItLasts() =>
        Assert.Equal("001000", Unconfirmed(Tokyo + Fixes(0, 2, "3527.0000") + Fixes(2, 1, "3527.1000") + Fixes(3, 3, "3527.0000")));

    [Fact]
    public void TwoDtmsAtPowerOnSetNoPace() =>
        Assert.DoesNotContain('1', Unconfirmed(Tokyo + Fixes(0, 1, "3527.0000") + Tokyo + Fixes(1, 30, "3527.0000")));

    [Theory]
    [InlineData("140000", "010724")]
    [InlineData("120003", "020724")]
    public void AShipThatSailsDuringAGapInTheLogHasNotChangedDatum(string time, string date)
    {
        var wgs84 = Line("GPDTM,W84,,0.0,N,0.0,E,0.0,W84");
        var moored = Enumerable.Range(0, 3).Select(second => wgs84 + Line($"GPRMC,12000{second},A,3527.000,N,13939.000,E,0.0,,010724,,,A"));

        var last = Feed.Of(string.Concat(moored) + wgs84 + Line($"GPRMC,{time},A,3507.000,N,13939.000,E,12.0,180.0,{date},,,A")).Fixes[^1];

        Assert.Equal(("W84", FixNotes.None), (last.Datum?.LocalCode, last.Notes));
    }

    [Fact]
    public void OfTwoReceiversUnderOneTalkerNeitherGetsTheDatumThatOneNames()
    {
        var feed = Enumerable.Range(0, 10).Select(second => Fixes(second, 1, "3527.0000") + Tokyo + Fixes(second, 1, "3526.8000"));

        Assert.All(Feed.Of(string.Concat(feed)).Fixes, fix => Assert.Equal(DatumStatement.InDoubt, fix.Datum));
    }

    [Theory]
    [InlineData(",,0.1,N,,,,W84", "999")]
    [InlineData(",,0.1,N,-0.2,E,,W84", "999")]
    [InlineData(",,,,,,,", "")]
    [InlineData("TOKYO MEAN,,,,,,,W84", "TOKYO ME")]
    [InlineData("WGS-84,,,,,,,WGS-84", "W84")]
    public void AnOddDtmIsNotTakenForSilence(string fields, string code) =>
        Assert.Equal(code, Feed.Of(Line($"GPDTM,{fields}") + Fixes(0, 1, "3527.0000")).Fixes.Single().Datum?.LocalCode);

    [Theory]
    [InlineData("12.3", 0)]
    [InlineData("14.1", 20)]
    public void AnotherTalkerThatRepeatsAllButThePositionIsAnEcho(string altitude, int ofSecondTalker)
    {
        var feed = Feed.Of(string.Concat(Enumerable.Range(0, 20).Select(second => Fixes(second, 1, "3527.0000")
            + Line($"IIGGA,1200{second:00}.00,3526.8051234,N,13939.1931234,E,1,09,0.9,{altitude},M,-0.512,M,,")
            + Line($"IIRMC,1200{second:00}.00,A,3526.8051234,N,13939.1931234,E,0.0,,010724,,,A"))));

        Assert.Equal(20, feed.Fixes.Count(fix => fix.Receiver == "GP"));
        Assert.Equal(ofSecondTalker, feed.Fixes.Count(fix => fix.Receiver == "II"));
    }

    private static string Unconfirmed(string feed) =>
        string.Concat(Feed.Of(feed).Fixes.Select(fix => fix.Notes.HasFlag(FixNotes.DatumUnconfirmed) ? '1' : '0'));

    private static string Fixes(int firstSecond, int count, string latitude) => string.Concat(Enumerable.Range(firstSecond, count)
        .Select(second => Line($"GPGGA,1200{second:00}.00,{latitude},N,13939.0000,E,1,09,0.9,12.3,M,36.0,M,,")));

    private static string Line(string body) => $"${Checksum.AppendTo(body)}\r\n";
}
