using System.Buffers;
using System.IO.Pipelines;
using System.Text;
using System.Text.Json;
using GrpcFrames.Cli;
using GrpcFrames.ServiceTests.Harness;
using static GrpcFrames.TestSupport.MadeUpNmea;

namespace GrpcFrames.ServiceTests.Feeds;

/// <summary>Made-up feeds through <c>grpcframes stream</c>. Hakata's position in Tokyo Datum is from PROJ 9.1.1.</summary>
public sealed class StreamCommandTests(RunningServer server) : IClassFixture<RunningServer>
{
    private const string Hakata = "3337.2000,N,13022.8000,E";
    private const double TokyoLatitude = 33.616741151, TokyoLongitude = 130.382340310;

    private static readonly string OneFix = Gga("120000", Hakata, heights: "0.0,M,0.001,M") + Rmc("120000", "110324", Hakata) + Gst("120000");

    [Fact]
    public async Task TheSampleVoyageRunsWithoutAServerAsWithOne()
    {
        var voyage = Repository.PathOf("samples/voyage.nmea");

        var run = await CommandRun.OfAsync("stream", "--to", "Tokyo", voyage);

        Assert.Equal(0, run.ExitCode);
        Assert.Equal(["2025-03-14T23:59:59.000Z", "2025-03-15T00:00:00.000Z"], run.Rows()[14..16].Select(row => row["time"]));
        Assert.Equal((await StreamAsync("", "--to", "Tokyo", voyage)).Output, run.Output);
        Assert.Contains("Taking the positions as WGS84", run.Messages);
        Assert.Contains("Route EPSG:15484", run.Messages);
        Assert.Contains("30 fixes: 30 ok", run.Messages);
    }

    [Fact]
    public async Task ASourceWithAGeoidIsRefusedBecauseFixesHaveEllipsoidalHeights()
    {
        var run = await StreamAsync(OneFix, "--from", "WGS84+EGM96", "--to", "WGS84+EGM96");

        Assert.Equal((2, ""), (run.ExitCode, run.Output));
        Assert.Contains("ellipsoid", run.Messages);
    }

    [Fact]
    public async Task EveryFormatGivesThePositionAndItsUncertainty()
    {
        var row = (await StreamAsync(OneFix, "--to", "Tokyo")).Rows().Single();
        var line = JsonDocument.Parse((await StreamAsync(OneFix, "--to", "Tokyo", "--format", "jsonl")).Output).RootElement;
        var collection = JsonDocument.Parse((await StreamAsync(OneFix + Gga("120001", "4800.0,N,00200.0,E"), "--to", "Tokyo", "--format", "geojson")).Output).RootElement;
        var point = collection.GetProperty("features")[0].GetProperty("geometry").GetProperty("coordinates");

        AssertInTokyo(double.Parse(row["lat"]), double.Parse(row["lon"]));
        AssertInTokyo(line.GetProperty("lat").GetDouble(), line.GetProperty("lon").GetDouble());
        AssertInTokyo(point[1].GetDouble(), point[0].GetDouble());
        Assert.Equal(["2.00000", "1.00000", "3.00000", "4.89549", "90.00"], new[] { "sigma_east_m", "sigma_north_m", "sigma_up_m", "ellipse_major_m", "ellipse_azimuth_deg" }.Select(name => row[name]));
        Assert.Equal(row.Keys, line.EnumerateObject().Select(member => member.Name));
        Assert.Equal("urn:ogc:def:crs:EPSG::4301", collection.GetProperty("crs").GetProperty("properties").GetProperty("name").GetString());
        Assert.Equal(JsonValueKind.Null, collection.GetProperty("features")[1].GetProperty("geometry").ValueKind);
    }

    /// <summary>Tokyo has a DTM code. ITRF93 is known by its offsets, which must leave out the lever arm. ITRF2020 has no offsets.</summary>
    [Theory]
    [InlineData("Tokyo", "$GPDTM,TOY,")]
    [InlineData("ITRF93", "$GPDTM,999,")]
    [InlineData("ITRF2020", "$GPDTM,W84,")]
    public async Task OurNmeaIsNotShiftedASecondTime(string target, string opening)
    {
        string[] arm = ["--lever-arm", "30,0,0"];
        var feed = Gga("120000", Hakata) + Rmc("120000", "110325", Hakata) + Sentence("GPHDT,45.0,T");
        var sentences = (await StreamAsync(feed, ["--to", target, "--format", "nmea", .. arm])).Output;

        var again = (await StreamAsync(sentences, "--to", "Tokyo")).Rows().Single();

        var direct = (await StreamAsync(feed, ["--to", "Tokyo", .. arm])).Rows().Single();
        Assert.StartsWith(opening, sentences);
        Assert.Equal(double.Parse(direct["lat"]), double.Parse(again["lat"]), 5e-9);
        Assert.Equal(double.Parse(direct["lon"]), double.Parse(again["lon"]), 5e-9);
        Assert.Equal(double.Parse(direct["h"]), double.Parse(again["h"]), 0.001);
    }

    [Fact]
    public async Task ADtmAgainstTheDeclaredSourceFailsTheFixUnlessItIsIgnored()
    {
        var feed = Sentence("GPDTM,W84,,0.0,N,0.0,E,0.0,W84") + OneFix;

        var run = await StreamAsync(feed, "--from", "Tokyo", "--to", "WGS84");

        Assert.Equal((1, "datum_conflict", ""), (run.ExitCode, run.Rows()[0]["status"], run.Rows()[0]["lat"]));
        Assert.Contains("1 failed (datum_conflict 1)", run.Messages);
        Assert.Equal(0, (await StreamAsync(feed, "--from", "Tokyo", "--to", "WGS84", "--ignore-dtm")).ExitCode);
    }

    [Fact]
    public async Task AFeedWithNoDateRunsOnlyWhereNoneIsNeededOrOneIsSupplied()
    {
        var feed = Gga("235959") + Gga("235960") + Gga("000000");
        string[] timed = ["--from", "ITRF2020", "--to", "ITRF93"];

        var refused = await StreamAsync(feed, timed);

        Assert.Equal((1, "epoch_required"), (refused.ExitCode, refused.Rows()[0]["status"]));
        Assert.Contains("--date", refused.Messages);
        Assert.Equal(("23:59:59.000Z", "ok"), (await StreamAsync(feed, "--to", "Tokyo")).Rows().Select(row => (row["time"], row["status"])).First());
        Assert.Equal(
            ["2016-12-31T23:59:59.000Z supplied ok", "2016-12-31T23:59:60.000Z supplied ok", "2017-01-01T00:00:00.000Z supplied ok"],
            (await StreamAsync(feed, [.. timed, "--date", "2016-12-31"])).Rows().Select(row => $"{row["time"]} {row["date_source"]} {row["status"]}"));
    }

    [Fact]
    public async Task TwoTaggedReceiversCrossTheAntimeridianInTheirOwnZones()
    {
        var feed = string.Concat(
            from fix in new[] { ("120000", "1000.0000,N,17959.9990,E"), ("120001", "1000.0000,N,17959.9990,W") }
            from source in new[] { "GP0001", "=GP0002" }
            select $"UdPbC\0{Tag($"s:{source}")}{Gga(fix.Item1, fix.Item2)}");

        var run = await StreamAsync(feed, "--to", "WGS84/UTM");

        Assert.Equal(["GP0001/GP 60N", "_GP0002/GP 60N", "GP0001/GP 1N", "_GP0002/GP 1N"], run.Rows().Select(row => $"{row["receiver"]} {row["zone"]}"));
        Assert.Contains("several receivers", run.Messages);
        Assert.Equal(2, (await StreamAsync(feed, "--to", "WGS84", "--receiver", "gp0001/gp")).Rows().Count);
    }

    [Fact]
    public async Task APackedLogDoesNotPassForOneWithNoFixes()
    {
        var run = await CommandRun.WithInputAsync([0x1f, 0x8b, 8, 0], "stream", "--to", "Tokyo");

        Assert.Equal(2, run.ExitCode);
        Assert.Contains("zcat", run.Messages);
    }

    [Fact]
    public async Task NoiseIsCountedAndIsNoFailure()
    {
        var run = await StreamAsync("$GPGGA,1*00\r\n" + Gga("120000", quality: 8), "--to", "Tokyo");

        Assert.Equal(0, run.ExitCode);
        Assert.Empty(run.Rows());
        Assert.Contains("0 fixes: 0 ok. Skipped: simulated 1, bad_checksum 1.", run.Messages);
    }

    /// <summary>A file fills its batches, and a pipe sends what it has. The feed has fixes with and without heights, errors and dates, and some that fail.</summary>
    [Theory]
    [InlineData("Tokyo")]
    [InlineData("JGD2011/UTM")]
    [InlineData("EPSG:7789")]
    public async Task AFileGivesWhatALiveFeedGives(string target)
    {
        var random = new Random(5);
        string[] places = [Hakata, OffJapan, "3506.0000,N,12902.4000,E", "4800.0,N,00200.0,E"];
        var feed = Encoding.ASCII.GetBytes(string.Concat(Calls.Seconds("12:00:00", 2200).Select((time, second) =>
            (second == 9 ? Sentence($"GPZDA,{time},11,03,2024,,") : second == 2100 ? Sentence("GPDTM,W84,,,,,,,W84") : "")
            + Gga(time, places[random.Next(4)], heights: random.Next(2) == 0 ? "1.0,M,2.0,M" : "1.0,M,,M")
            + (random.Next(2) == 0 ? Gst(time, "2.0,1.0,30.0,,,3.0") : ""))));
        string[] command = ["stream", "--server", server.Address, "--to", target];
        var live = new MemoryStream();

        await CommandLine.RunAsync(command, new(PipeReader.Create(new ReadOnlySequence<byte>(feed)).AsStream(), live, TextWriter.Null));

        var file = await CommandRun.WithInputAsync(feed, command);
        Assert.Equal(2200, file.Rows().Count);
        Assert.Equal(Encoding.UTF8.GetString(live.ToArray()), file.Output);
    }

    [Fact]
    public async Task ProgressCountsWhatIsAnsweredThoughTheFileHasBeenReadToItsEnd()
    {
        var log = new MemoryStream(Encoding.ASCII.GetBytes(string.Concat(Calls.Seconds("12:00:00", 2000).Select(time => Gga(time)))));
        var messages = new StringWriter();

        var code = await CommandLine.RunAsync(["stream", "--server", server.Address, "--to", "Tokyo"], new(log, new SlowToStart(), messages) { IsWatched = true });

        Assert.Equal(0, code);
        Assert.Contains("1,024 fixes, 51% of the file", messages.ToString());
    }

    [Theory]
    [InlineData("Did you mean Tokyo", "--to", "Tokio")]
    [InlineData("Did you mean Tokyo", "--from", "Tokio", "--to", "WGS84")]
    [InlineData("Name the frame alone", "--from", "EPSG:32654", "--to", "Tokyo")]
    [InlineData("NMEA carries latitude", "--to", "WGS84/UTM", "--format", "nmea")]
    [InlineData("GeoJSON carries latitude", "--to", "EPSG:4978", "--format", "geojson")]
    [InlineData("2024-07-01", "--to", "Tokyo", "--date", "3/4/2024")]
    [InlineData("--lever-arm", "--to", "Tokyo", "--lever-arm", "1,2")]
    [InlineData("lever arm", "--to", "Tokyo", "--lever-arm", "1,2,NaN")]
    [InlineData("--buffer", "--to", "Tokyo", "--buffer", "0")]
    [InlineData("--baud", "--to", "Tokyo", "--baud", "4800")]
    [InlineData("tcp://HOST:PORT", "--to", "Tokyo", "tcp://127.0.0.1")]
    [InlineData("redirect", "--to", "Tokyo", "--send-to", "out.csv")]
    [InlineData("no file", "--to", "Tokyo", "missing.nmea")]
    public async Task ABadCommandIsRefusedWithItsCure(string cure, params string[] arguments)
    {
        var run = await StreamAsync(OneFix, arguments);

        Assert.Equal((2, ""), (run.ExitCode, run.Output));
        Assert.Contains(cure, run.Messages);
    }

    private static void AssertInTokyo(double latitude, double longitude)
    {
        Assert.Equal(TokyoLatitude, latitude, 1e-8);
        Assert.Equal(TokyoLongitude, longitude, 1e-8);
    }

    private Task<CommandRun> StreamAsync(string feed, params string[] arguments) => CommandRun.WithInputAsync(feed, ["stream", "--server", server.Address, .. arguments]);

    private sealed class SlowToStart : MemoryStream
    {
        public override void Write(ReadOnlySpan<byte> buffer)
        {
            Thread.Sleep(Length == 0 ? 1100 : 0);
            base.Write(buffer);
        }
    }
}
