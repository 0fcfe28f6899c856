using GrpcFrames.Formats.Fixes;
using static GrpcFrames.TestSupport.MadeUpNmea;

namespace GrpcFrames.Tests.Nmea;

/// <summary>Made-up feeds in which a sentence calls a position valid that was not measured.</summary>
public sealed class UnmeasuredTests
{
    [Theory]
    [InlineData(6, "IIGLL,3503.000,N,13943.200,E,120000,A,A", 0)]
    [InlineData(7, "IIGLL,3503.00,N,13943.20,E", 0)]
    [InlineData(8, "GNRMC,120000,A,3503.0000,N,13943.2000,E,0.0,,010724,,", 0)]
    [InlineData(6, "IIGLL,3503.010,N,13943.200,E,120000,A,A", 1)]
    [InlineData(6, "GNRMC,120000,A,3503.0000,N,13943.2000,E,0.0,,010724,,,D", 1)]
    public void AnotherTalkerDoesNotMakeAMeasurementOfItByRepeatingIt(int quality, string second, int fixes) =>
        Assert.Equal(fixes, Feed.Of(Gga("120000", quality: quality) + Sentence(second)).Fixes.Count);

    [Theory]
    [InlineData("09 04 03 00 07", "00110")]
    [InlineData("00 00 00", "000")]
    public void TooFewSatellitesAreNotedIfTheReceiverCountsThem(string counts, string noted)
    {
        var feed = counts.Split(' ').Select((count, second) => Sentence($"GPGGA,12000{second},{OffJapan},1,{count},2.0,9.0,M,36.0,M,,"));

        var fixes = Feed.Of(string.Concat(feed)).Fixes;

        Assert.Equal(noted, string.Concat(fixes.Select(fix => fix.Notes.HasFlag(FixNotes.FewSatellites) ? '1' : '0')));
    }
}
