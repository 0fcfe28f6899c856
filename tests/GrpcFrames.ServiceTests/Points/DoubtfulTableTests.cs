using GrpcFrames.ServiceTests.Harness;
using GrpcFrames.ServiceTests.Saving;

namespace GrpcFrames.ServiceTests.Points;

/// <summary>Made-up tables that could pass for something else.</summary>
public class DoubtfulTableTests(RunningServer server) : IClassFixture<RunningServer>
{
    // In EPSG:2263, whose unit is the US survey foot, PROJ puts 984250, 200000 at 40.7156, -74.0000.
    [Theory]
    [InlineData("easting,northing\n984250 usft,200000 usft\n")]
    [InlineData("easting,northing\n984250 ft,200000\n")]
    [InlineData("easting,northing\n300000 m,60.9601219 km\n")]
    [InlineData("easting (m),northing (m)\n984250 usft,60960.1219\n")]
    [InlineData("easting (usft),northing (ft)\n300000 m,60960.1219 m\n")]
    [InlineData("easting (ift),northing (ift)\n984251.9685,200000.4\n")]
    public async Task AUnitInACellOrAHeaderIsConvertedOnce(string table)
    {
        var row = (await TransformAsync(table, "EPSG:2263", "NAD83")).Rows().Single();

        // The false easting is exactly 300,000 m, on the meridian of 74° W.
        Assert.Equal(40.7156, double.Parse(row["lat"]), 0.00005);
        Assert.Equal(-74, double.Parse(row["lon"]), 1e-8);
    }

    [Fact]
    public async Task AnEmptyHemisphereFailsItsRow()
    {
        var table = "id,lat,N/S,lon,E/W\nA,33.5,S,70.5,W\nB,33.6,,70.6,W\nC,33.7,S,70.7,\nD,-33.8,,0,\n";

        var rows = (await TransformAsync(table, "WGS84", "WGS84")).Rows();

        Assert.Equal(["ok", "invalid_coordinate", "invalid_coordinate", "ok"], rows.Select(row => row["status"]));
        Assert.Contains("nothing under 'N/S'", rows[1]["notes"], StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("Northing,Easting,Elevation\n540000,1450000,700\n", "EPSG:2264", 700, true)]
    [InlineData("Northing (usft),Easting (usft),Elevation\n540000,1450000,700\n", "EPSG:32119", 700, true)]
    [InlineData("Northing,Easting,Elevation (ft)\n540000,1450000,700\n", "EPSG:2264", 213.36, false)]
    [InlineData("Northing,Easting,Elevation\n540000,1450000,700 m\n", "EPSG:2264", 700, false)]
    [InlineData("Northing,Easting,Elevation\n164592,441960,700\n", "EPSG:32119", 700, false)]
    public async Task ABareHeightBesideFeetIsMetresAndTheRowSaysSo(string table, string source, double metres, bool isNoted)
    {
        var row = (await TransformAsync(table, source, "NAD83")).Rows().Single();

        Assert.Equal(metres, double.Parse(row["h"]), 1e-5);
        Assert.Equal(isNoted, row["notes"].Contains("read as metres", StringComparison.Ordinal));
    }

    [Theory]
    [InlineData("lat,lon,h\n35.2,-80.8,213\n", "NAD83", "EPSG:2264", "given in metres")]
    [InlineData("northing (ft),easting (ft)\n540000,1450000\n", "EPSG:32119", "NAD83", "international feet")]
    public async Task OtherDoubtsAboutFeetAreOnTheRowToo(string table, string source, string target, string note) =>
        Assert.Contains(note, (await TransformAsync(table, source, target)).Rows().Single()["notes"], StringComparison.Ordinal);

    [Theory]
    [InlineData("Height (orthometric)", "WGS84", "above sea level")]
    [InlineData("z (m MSL)", "WGS84", "above sea level")]
    [InlineData("Elevation (NAVD88)", "WGS84", "above sea level")]
    [InlineData("Ellipsoidal height", "WGS84+EGM96", "has ellipsoidal heights")]
    public async Task AHeightOfAnotherKindThanTheSystemsIsRefused(string title, string source, string cause)
    {
        var run = await TransformAsync($"lat,lon,{title}\n35,139,10\n", source, source);

        Assert.Equal((2, ""), (run.ExitCode, run.Output));
        Assert.Contains(cause, run.Messages, StringComparison.Ordinal);
    }

    [Fact]
    public async Task ALevelledHeightIsTakenWhereTheSystemNamesAGeoid()
    {
        var run = await TransformAsync("lat,lon,Height (orthometric)\n35,139,10\n", "WGS84+EGM96", "WGS84+EGM96");

        Assert.Equal("10.00000", run.Rows().Single()["h"]);
    }

    [Theory]
    [InlineData("lat,lon,time (s)\n45,1,1999.5\n", "time (s)")]
    [InlineData("lat,lon,Time [GPS week]\n45,1,1999.5\n", "Time [GPS week]")]
    [InlineData("lat,lon,time\ndeg,deg,min\n45,1,1999.5\n", "time")]
    public async Task ATimeThatIsNoEpochPassesThrough(string table, string title)
    {
        var row = (await TransformAsync(table, "ITRF2020", "ETRF2000", "--epoch", "2024.6751")).Rows().Single();

        // From PROJ 9.1.1 at 2024.6751.
        Assert.Equal(("1999.5", 0.999991915), (row[title], Math.Round(double.Parse(row["lon"]), 9)));
    }

    [Fact]
    public async Task ARowInASavedFrameConflictsHoweverManyNamesComeBefore()
    {
        await server.Client.SaveAsync(MadeUp.Frame("Quay"));
        var charts = string.Concat(Enumerable.Range(0, 1001).Select(i => $"35,139,chart {i}\n"));

        var rows = (await TransformAsync($"lat,lon,frame\n{charts}35,139,quay\n35,139,Tokyo\n", "WGS84", "WGS84")).Rows();

        Assert.Equal(["ok", "datum_conflict", "datum_conflict"], rows[^3..].Select(row => row["status"]));
    }

    [Fact]
    public async Task ARowInABuiltInFrameConflictsWithASavedSource()
    {
        await server.Client.SaveAsync(MadeUp.Frame("Pier"));

        var rows = (await TransformAsync("lat,lon,frame\n35,139,Pier\n35,139,WGS84\n", "Pier", "Pier")).Rows();

        Assert.Equal(["ok", "datum_conflict"], rows.Select(row => row["status"]));
    }

    [Theory]
    [InlineData("easting,northing", "500000,3900000", "EPSG:32654", "EPSG:32653", "datum_conflict")]
    [InlineData("easting,northing", "500000,3900000", "EPSG:32654", "WGS84/UTM54S", "datum_conflict")]
    [InlineData("easting,northing", "500000,3900000", "EPSG:32654", "WGS84/UTM54N", "ok")]
    [InlineData("easting,northing", "500000,6900000", "WGS84/UTM56S", "EPSG:32756", "ok")]
    [InlineData("easting,northing", "500000,3900000", "EPSG:32654", "EPSG:4326", "ok")]
    [InlineData("easting,northing", "441960,164592", "EPSG:32119", "EPSG:2264", "datum_conflict")]
    [InlineData("lat,lon", "35,139", "WGS84", "EPSG:32654", "ok")]
    [InlineData("lat,lon,h", "35,139,10", "WGS84", "WGS84+EGM96", "datum_conflict")]
    [InlineData("lat,lon,h", "35,139,10", "WGS84+EGM2008", "WGS84+EGM96", "datum_conflict")]
    [InlineData("lat,lon,h", "35,139,10", "WGS84+EGM96", "EPSG:4326+5773", "ok")]
    [InlineData("lat,lon", "35,139", "WGS84", "WGS84+EGM96", "ok")]
    public async Task ARowInAnotherZoneUnitOrGeoidConflicts(string header, string cells, string source, string own, string status)
    {
        var run = await TransformAsync($"{header},crs\n{cells},{own}\n", source, source);

        Assert.Equal(status, run.Rows().Single()["status"]);
    }

    [Theory]
    [InlineData("zone", "53N", "54S")]
    [InlineData("UTM zone", "55T", "north pier")]
    [InlineData("epsg", "32653", "32654")]
    [InlineData("crs", "4301", "4326")]
    public async Task AZoneOrABareCodeIsComparedToo(string title, string other, string same)
    {
        var table = $"easting,northing,{title}\n500000,3900000,{other}\n500000,3900000,{same}\n";

        var rows = (await TransformAsync(table, "EPSG:32654", "WGS84")).Rows();

        Assert.Equal(["datum_conflict", "ok"], rows.Select(row => row["status"]));
    }

    [Fact]
    public async Task ANumberThatPassesThroughStaysANumber()
    {
        var rows = (await TransformAsync("lat;lon;note\n35;139;-12,5\n35;139;+1.234,5\n35;139;-12,5+A1\n", "WGS84", "WGS84")).Rows();

        Assert.Equal(["-12,5", "+1.234,5", "'-12,5+A1"], rows.Select(row => row["note"]));
    }

    [Theory]
    [InlineData("lat,lon\n")]
    [InlineData("lat,lon\nnorth,east\n")]
    public async Task WithNoPointToSendTheSettingsStillGiveTheHeaderOrARefusal(string table)
    {
        var served = await TransformAsync(table, "WGS84", "WGS84/UTM");
        var refused = await TransformAsync(table, "WGS84", "WGS84", "--projection-factors");

        Assert.StartsWith("easting,northing,zone,accuracy_m,route,status,notes\n", served.Output, StringComparison.Ordinal);
        Assert.Equal((2, ""), (refused.ExitCode, refused.Output));
    }

    [Theory]
    [InlineData("utf-8", true)]
    [InlineData("utf-16", true)]
    [InlineData("utf-16", false)]
    [InlineData("utf-16BE", true)]
    public async Task ASystemIsReadFromAFileAsEditorsSaveIt(string encodingName, bool hasMark)
    {
        var encoding = System.Text.Encoding.GetEncoding(encodingName);
        var path = Path.GetTempFileName();
        try
        {
            var text = (hasMark ? "\uFEFF" : "") + "+proj=utm\r\n+zone=54 +datum=WGS84\r\n";
            await File.WriteAllBytesAsync(path, encoding.GetBytes(text));

            var row = (await TransformAsync("easting,northing\n500000,0\n", $"@{path}", "OGC:CRS84")).Rows().Single();

            Assert.Equal((0, 141), (double.Parse(row["lat"]), double.Parse(row["lon"])));
            await Assert.ThrowsAsync<Grpc.Core.RpcException>(
                async () => await server.Client.Frames.DescribeSystemAsync(new() { Crs = $"@{path}" }));
        }
        finally
        {
            File.Delete(path);
        }
    }

    [Fact]
    public async Task EveryRowOfATableThatLooksLikePackedAnglesSaysSo()
    {
        var table = string.Concat(Enumerable.Range(10, 10).Select(i => $"35.{i}{3 * i}5,139.{2 * i}{i + 7}5\n"));

        var rows = (await TransformAsync("lat,lon\n" + table, "WGS84", "WGS84")).Rows();
        var withDecimalRow = (await TransformAsync($"lat,lon\n{table}35.75,139.1\n", "WGS84", "WGS84")).Rows();

        Assert.Equal(10, rows.Count(row => row["notes"].Contains("DD.MMSS", StringComparison.Ordinal)));
        Assert.Equal(11, withDecimalRow.Count(row => row["notes"].Length == 0));
    }

    [Theory]
    [InlineData("out.xlsx", 2)]
    [InlineData("out.GeoJSON", 2)]
    [InlineData("out.csv.gz", 2)]
    [InlineData("out.csv", 0)]
    [InlineData("out.txt", 0)]
    public async Task ANameThatPromisesAnotherFormatIsRefused(string name, int exitCode)
    {
        using var folder = new TemporaryFolder();
        var path = Path.Combine(folder.Path, name);

        var run = await CommandRun.OfAsync(
            "transform", "--from", "WGS84", "--to", "WGS84", "--point", "35,139", "-o", path, "--server", server.Address);

        Assert.Equal(exitCode, run.ExitCode);
        Assert.Equal(exitCode == 0 ? [path] : [], Directory.GetFiles(folder.Path));
    }

    [Fact]
    public async Task AReportUnderSuchANameIsWrittenAsReleasedWithAWarning()
    {
        using var folder = new TemporaryFolder();
        var path = Path.Combine(folder.Path, "report.pdf");

        var run = await CommandRun.OfAsync(
            "fit", "JHDSC-2", "ITRF89", "--weights", "equal", "--report", path, "--server", server.Address);

        Assert.Equal(0, run.ExitCode);
        Assert.Contains("ends in .pdf", run.Messages, StringComparison.Ordinal);
        Assert.Contains("<html", File.ReadAllText(path), StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("59.9,10.7", "in or off Norway")]
    [InlineData("10.7,59.9", "on the high seas")]
    public async Task ATerminalSaysWhereATypedPointWasTakenToBe(string point, string place)
    {
        var run = await CommandRun.OnScreenAsync(
            100, server.Address, "transform", "--from", "WGS84", "--to", "WGS84/UTM", "--point", point);

        Assert.Contains(place, run.Messages, StringComparison.Ordinal);
    }

    private Task<CommandRun> TransformAsync(string table, string source, string target, params string[] options) =>
        CommandRun.WithInputAsync(table, ["transform", "--server", server.Address, "--from", source, "--to", target, .. options]);
}
