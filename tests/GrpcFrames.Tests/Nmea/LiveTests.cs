using System.Text;
using GrpcFrames.Formats.Fixes;
using GrpcFrames.Formats.Nmea;
using static GrpcFrames.TestSupport.MadeUpNmea;

namespace GrpcFrames.Tests.Nmea;

public sealed class LiveTests
{
    private readonly NmeaReader _reader = new(new());

    [Fact]
    public void AFixGoesOutWithTheLastSentenceOfItsCycle()
    {
        Hear(Gga("120000") + Rmc("120000", "110324") + Gst("120000"));
        Assert.Single(Hear(Gga("120001")));

        Assert.Empty(Hear(Rmc("120001", "110324")));
        Assert.NotNull(Hear(Gst("120001").TrimEnd()).Single().Covariance);
    }

    [Fact]
    public void OnlyTheFixesThatASlowerSentenceBelongsToWaitForIt()
    {
        for (var tenth = 0; tenth < 50; tenth++)
        {
            var time = $"1200{tenth / 10.0:00.0}";
            var (atOnce, afterGst) = (Hear(Gga(time)), Hear(tenth % 10 == 0 ? Gst(time) : ""));
            if (tenth > 10)
            {
                Assert.Equal(tenth % 10 == 0 ? (0, 1) : (1, 0), (atOnce.Count, afterGst.Count));
            }
        }
    }

    [Fact]
    public void ASentenceThatStopsIsSoonNoLongerAwaited()
    {
        Hear(Gga("120000") + Gst("120000") + Gga("120001") + Gst("120001") + Gga("120002") + Gga("120003") + Gga("120004"));

        Assert.Equal(5, Hear(Gga("120005"))[^1].TimeOfDay!.Value.Seconds);
    }

    [Fact]
    public async Task APauseLetsOutTheFirstFixAndALateSentenceDoesNotRepeatIt()
    {
        Assert.Empty(Hear(Gga("120000")));

        Assert.True(await _reader.ReleaseWhileAwaitingAsync(new TaskCompletionSource().Task));

        Assert.Single(Feed.Drain(_reader));
        Assert.Empty(Hear(Rmc("120000", "110324") + Gga("120001")));
    }

    [Fact]
    public async Task AFeedJoinedJustAfterItsDtmGivesItsFirstFixTheNextOne()
    {
        var nextCycle = new TaskCompletionSource();
        Hear(Gga("120000"));

        var releasing = _reader.ReleaseWhileAwaitingAsync(nextCycle.Task);
        var wasAwaited = _reader.AwaitsDatum;
        nextCycle.SetResult();

        Assert.True(wasAwaited);
        Assert.False(await releasing);
        Assert.Equal("TOY", Hear(Sentence("GPDTM,TOY,,,,,,,W84") + Gga("120001"))[0].Datum?.LocalCode);
        Assert.False(_reader.AwaitsDatum);
    }

    [Fact]
    public void AnOverdueFirstFixTakesTheDtmThatFollowedIt()
    {
        Hear(Gga("120000") + Sentence("GPDTM,TOY,,,,,,,W84"));

        _reader.ReleaseOverdue(TimeSpan.Zero);

        Assert.Equal("TOY", Feed.Drain(_reader).Single().Datum?.LocalCode);
    }

    [Fact]
    public void AFixDoesNotWaitForEverOnABusThatNeverPauses()
    {
        Hear(Gga("120000"));
        _reader.ReleaseOverdue(TimeSpan.FromHours(1));
        Assert.False(_reader.HasFix);

        _reader.ReleaseOverdue(TimeSpan.Zero);

        Assert.True(_reader.HasFix);
    }

    [Fact]
    public void ALostConnectionDropsHalfALineAndKeepsTheDate()
    {
        _reader.Read(Encoding.ASCII.GetBytes($"{Rmc("235959", "311223")}$GPGLL,3503.0000,N,139"));
        _reader.Interrupt();
        _reader.Read(Encoding.ASCII.GetBytes($"00.0000,E\r\n{Gga("000005")}"));
        _reader.Finish();

        Assert.Equal([new(2023, 12, 31), new(2024, 1, 1)], Feed.Drain(_reader).Select(fix => fix.Date));
    }

    private List<VesselFix> Hear(string text)
    {
        _reader.Read(Encoding.ASCII.GetBytes(text));
        _reader.ReleaseComplete();
        return Feed.Drain(_reader);
    }
}
