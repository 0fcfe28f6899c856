using System.Security.Cryptography;
using Google.Protobuf;
using Grpc.Core;
using GrpcFrames.ServiceTests.Harness;
using GrpcFrames.V1;
using static GrpcFrames.ServiceTests.Fits.MadeUpSite;

namespace GrpcFrames.ServiceTests.Fits;

/// <summary>Expected values are from numpy, through a transverse Mercator at the centroid.</summary>
public sealed class CalibrateTests(RunningServer server) : IClassFixture<RunningServer>, IDisposable
{
    private const string CheckPoint = "lat,lon,h\n48.205,11.605,180";
    private const double Easting = 1483.191, Northing = 5462.380, Height = 134.395, UsFoot = 1200 / 3937.0;

    private readonly TemporaryFolder _folder = new();

    [Fact]
    public async Task TheWorkedSiteIsMetBothWays()
    {
        var fit = await CalibrateAsync(Local, "--save", "worked");

        Assert.Equal(1.00003955, fit.Calibration.ScaleFactor, 1e-8);
        Assert.Equal(-12.4944, fit.Calibration.RotationDeg, 1e-4);
        Assert.Equal(0.0058, fit.PositionScatter.UnitSigmaM, 1e-4);
        Assert.Equal(-21.90, fit.Calibration.Heights.EastSlopePpm, 0.01);
        Assert.Equal(10.51, fit.Calibration.Heights.NorthSlopePpm, 0.01);
        double[] residuals = [-6.4, 1.9, 2.8, -5.2, 0.1, 4.2, 2.7];
        Assert.All(fit.Points, (point, i) => Assert.Equal(residuals[i], 1000 * point.Height.Residual.Value.UpM, 0.06));
        AssertAt(await TransformAsync(CheckPoint, "ETRS89", "worked"), Easting, Northing, Height);

        var back = await TransformAsync($"easting,northing,h\n{Easting},{Northing},{Height}", "worked", "ETRS89");
        Assert.Equal(48.205, double.Parse(back["lat"]), 1e-8);
        Assert.Equal(11.605, double.Parse(back["lon"]), 1e-8);
        Assert.Equal(180, double.Parse(back["h"]), 0.001);
        Assert.InRange(double.Parse(back["accuracy_m"]), 0.02, 0.05);

        await CalibrateAsync(Local, "--save", "worked");
        await RefusedAsync("worked", "calibrate", Gnss, Local, "--from", "ETRS89", "--hold-scale", "--save", "worked");
    }

    [Fact]
    public void AnExcludedPointIsAsIfItsRowWereNotThere()
    {
        var rows = File.ReadAllLines(Local);
        var excluded = Calibrate(rows, "cp3");
        var deleted = Calibrate(rows.Where(row => !row.StartsWith("CP3", StringComparison.Ordinal)));

        Assert.Equal(deleted.Calibration, excluded.Calibration);
        Assert.Contains("POINTS_EXCLUDED", Codes(excluded));
        Assert.Contains("no point 'CP99'", Assert.Throws<RpcException>(() => Calibrate(rows, "CP99")).Status.Detail);

        CalibrateSiteResponse Calibrate(IEnumerable<string> control, params string[] ids) => server.Client.Fits.CalibrateSite(new()
        {
            Gnss = new() { File = FileOf(File.ReadLines(Gnss)), Defaults = new() { Frame = "ETRS89" } },
            Control = new() { File = FileOf(control) },
            ExcludedIds = { ids },
        });

        static StationFile FileOf(IEnumerable<string> lines) => new() { Content = ByteString.CopyFromUtf8(string.Join('\n', lines)) };
    }

    [Fact]
    public async Task APointBeyondTheSiteFailsOrHasNoAccuracy()
    {
        await CalibrateAsync(Local, "--save", "bounded");

        Assert.Equal("outside_area", (await TransformAsync("lat,lon\n48.23,11.605", "ETRS89", "bounded"))["status"]);
        Assert.Equal("outside_area", (await TransformAsync("easting,northing\n5462,1483", "bounded", "ETRS89"))["status"]);
        var allowed = await TransformAsync("lat,lon\n48.23,11.605", "ETRS89", "bounded", "--allow-outside-area");
        Assert.Equal(("ok", ""), (allowed["status"], allowed["accuracy_m"]));
    }

    [Fact]
    public async Task FeetAndWestingsAreKept()
    {
        var control = Rewritten("id,westing (usft),southing (usft),h", (id, e, n, h) =>
            $"{id},{-e / UsFoot},{-n / UsFoot},{h / UsFoot}");
        await CalibrateAsync(Write(control), "--save", "feet");

        var row = await TransformAsync(CheckPoint, "ETRS89", "feet");
        Assert.Equal(-Easting / UsFoot, double.Parse(row["westing"]), 0.003);
        Assert.Equal(-Northing / UsFoot, double.Parse(row["southing"]), 0.003);
        Assert.Equal(Height / UsFoot, double.Parse(row.Single(cell => cell.Key.StartsWith('h')).Value), 0.003);
    }

    [Fact]
    public async Task MistakesInTheControlAreRefusedByName()
    {
        Task Refused(string words, Func<string, double, double, double, string> row, params string[] options) =>
            RefusedAsync(words,
                ["calibrate", Gnss, Write(Rewritten("id,easting,northing,h", row)), "--from", "ETRS89", .. options]);

        await Refused("swapped", (id, e, n, h) => $"{id},{n},{e},{h}");
        await Refused("reversed", (id, e, n, h) => $"{id},{-e},{n},{h}", "--reject");
        await Refused("in feet", (id, e, n, h) => $"{id},{e / UsFoot},{n / UsFoot},{h / UsFoot}");
        await Refused("heights would fit far better if they were in feet", (id, e, n, h) => $"{id},{e},{n},{h / UsFoot}");
        await Refused("in metres", (id, e, n, h) => $"{id},{e / UsFoot},{n / UsFoot},{h}", "--unit", "usft");
        await Refused("two points", (id, e, n, h) => id == "CP1" ? $"{id},{e},{n},{h}" : $"{id},,,{h}");
        await Refused("three points", (id, e, n, h) =>
            id == "CP1" ? $"{id},{e},{n},{h}" : $"{id},{e},{n},", "--heights", "plane");
        await Refused("twice", (_, e, n, h) => $"CP1,{e},{n},{h}");
    }

    // CP7 is 150.2 m up, which is 492.8 ft. One level has no relief to refuse a unit by.
    [Theory]
    [InlineData("h", 492.8, true)]
    [InlineData("h (m)", 492.8, false)]
    [InlineData("h", 150.2, false)]
    [InlineData("h", 5000, false)]
    public async Task ALevelThatSuitsOnlyFeetIsDoubtedOnEachPoint(string title, double level, bool isDoubted)
    {
        var name = $"level-{title.Length}-{level:0}";
        var control = Rewritten($"id,easting,northing,{title}", (id, e, n, _) => $"{id},{e},{n},{(id == "CP7" ? level : null)}");

        var fit = await CalibrateAsync(Write(control), "--save", name);

        var row = await TransformAsync(CheckPoint, "ETRS89", name);
        Assert.Equal(isDoubted, Codes(fit).Contains("HEIGHT_UNIT_DOUBTFUL"));
        Assert.Equal(isDoubted, row["notes"].Contains("better in feet", StringComparison.Ordinal));
    }

    [Theory]
    [InlineData("levels", "id,lat,lon,Elevation", "taken as ellipsoidal")]
    [InlineData("other-frame", "# Datum: ITRF2020\nid,lat,lon,h", "Datum: ITRF2020")]
    public async Task ADoubtAboutTheGnssFileIsOnEachPoint(string name, string header, string doubt)
    {
        var gnss = Write(File.ReadAllText(Gnss).Replace("id,lat,lon,h", header, StringComparison.Ordinal));

        await CommandRun.OfAsync("calibrate", gnss, Local, "--from", "ETRS89", "--save", name, "--server", server.Address);

        Assert.Contains(doubt, (await TransformAsync(CheckPoint, "ETRS89", name))["notes"], StringComparison.Ordinal);
    }

    [Fact]
    public async Task ASavedFitKeepsTheDoubtToo()
    {
        var levels = Write(File.ReadAllText(Gnss).Replace("lon,h", "lon,Elevation", StringComparison.Ordinal));

        await CommandRun.OfAsync(
            "fit", Gnss, levels, "--from", "ETRS89", "--to", "Levelled", "--to-ellipsoid", "6378137,298.257222101",
            "--model", "3", "--save", "to-levels", "--server", server.Address);

        var row = await TransformAsync(CheckPoint, "ETRS89", "Levelled");
        Assert.Contains("taken as ellipsoidal", row["notes"], StringComparison.Ordinal);
    }

    [Fact]
    public async Task ReducedLevelsControlHeightAndElevationsAreNotedOnTheirWayIn()
    {
        await CalibrateAsync(Write(Rewritten("id,easting,northing,RL", (id, e, n, h) => $"{id},{e},{n},{h}")), "--save", "reduced");

        var there = await TransformAsync("lat,lon,Elevation\n48.205,11.605,180", "ETRS89", "reduced");
        var back = await TransformAsync($"E,N,Elevation,Zone\n{Easting},{Northing},{Height},2C", "reduced", "ETRS89");

        AssertAt(there, Easting, Northing, Height);
        Assert.Contains("read as ellipsoidal", there["notes"], StringComparison.Ordinal);
        Assert.Equal(("ok", ""), (back["status"], back["notes"]));
    }

    [Fact]
    public async Task TwoPointsAndOneLevelServeAndSayWhatTheyCannotShow()
    {
        var fit = await CalibrateAsync(
            Write("id,easting,northing,h\nCP1,1000,5000,\nCP4,2380,6150,\nCP7,,,150.2"), "--save", "two");

        Assert.Superset(new HashSet<string> { "MIRROR_UNCHECKED", "NO_REDUNDANCY", "HEIGHTS_CONSTANT" }, Codes(fit));
        var row = await TransformAsync(CheckPoint, "ETRS89", "two");
        AssertAt(row, Easting, Northing, Height, toleranceMetres: 0.02);
        Assert.Equal("", row["accuracy_m"]);
        Assert.Contains("swapped axes", row["notes"]);
    }

    [Fact]
    public async Task ZerosForHeightsControlNothing()
    {
        var fit = await CalibrateAsync(Write(Rewritten("id,easting,northing,h", (id, e, n, _) => $"{id},{e},{n},0.000")));

        Assert.Null(fit.Calibration.Heights);
        Assert.Superset(new HashSet<string> { "HEIGHTS_ZERO", "HEIGHT_UNCALIBRATED" }, Codes(fit));
    }

    [Theory]
    [InlineData("easting,northing", true)]
    [InlineData("northing,easting", false)]
    public async Task ALineThatMayBeMirroredStatesNoAccuracy(string axes, bool isStated)
    {
        var gnss = Write("id,lat,lon\nA,48.20,11.6\nB,48.21,11.6\nC,48.22,11.6");
        var control = Write($"id,{axes}\nA,0,0\nB,0,1111.94\nC,0,2223.89");
        var id = $"line-{axes[0]}";
        await RunAsync("calibrate", gnss, control, "--from", "ETRS89", "--save", id);

        var row = await TransformAsync("lat,lon\n48.205,11.605", "ETRS89", id);
        Assert.Equal(isStated, row["accuracy_m"].Length > 0);
    }

    [Fact]
    public async Task ABlunderThatWasKeptIsSaidOnEveryPoint()
    {
        var control = Rewritten("id,easting,northing,h", (id, e, n, h) => $"{id},{(id == "CP1" ? e + 1 : e)},{n},{h}");
        await CalibrateAsync(Write(control), "--save", "kept");

        Assert.Contains("Used, though over", (await TransformAsync(CheckPoint, "ETRS89", "kept"))["notes"]);
    }

    [Fact]
    public async Task ARouteThatLeavesHeightsGivesNoLevels()
    {
        var gnss = Write("id,lat,lon,h\nA,38,23.7,100\nB,38.01,23.7,110\nC,38.02,23.7,120");
        var control = Write("id,easting,northing,h\nA,0,0,55\nB,0,1109.97,65.01\nC,0,2219.93,75.01");
        await RunAsync("calibrate", gnss, control, "--from", "EPSG:4121", "--save", "athens");

        var row = await TransformAsync("lat,lon,h\n38.01,23.7,100", "EPSG:4120", "athens", "--route", "EPSG:1891");
        Assert.Equal(("ok", ""), (row["status"], row["accuracy_m"]));
        Assert.Contains("tens of metres", row["notes"]);
    }

    [Fact]
    public async Task AdviceOnGridsNamesTheSitesFrame()
    {
        await CalibrateAsync(Local, "--save", "advised");

        var row = await TransformAsync(CheckPoint, "DHDN", "advised");
        Assert.EndsWith("grids fetch --from DHDN --to ETRS89", row["notes"]);
    }

    [Fact]
    public async Task LevelsAlongARoadGetNoPlane()
    {
        var gnss = Write("id,lat,lon,h\nA,48.20,11.6,100\nB,48.21,11.6,110\nC,48.22,11.6,120");
        var control = Write("id,easting,northing,h\nA,0,0,55\nB,0,1111.94,65.01\nC,0,2223.89,75.01");

        await RefusedAsync("one line", "calibrate", gnss, control, "--from", "ETRS89", "--heights", "plane");
        var run = await RunAsync("calibrate", gnss, control, "--from", "ETRS89");
        Assert.Contains("HEIGHTS_CONSTANT", run.Messages);
        Assert.Contains("MIRROR_UNCHECKED", run.Messages);
    }

    [Fact]
    public async Task AWrongLevelCostsAPointItsHeightAlone()
    {
        var control = Rewritten("id,easting,northing,h", (id, e, n, h) =>
            $"{id},{(id == "CP2" ? e + 1 : e)},{n},{(id == "CP7" ? h + 2 : h)}");

        Assert.Contains("OUT_OF_TOLERANCE", Codes(await CalibrateAsync(Write(control))));
        var fit = await CalibrateAsync(Write(control), "--reject");
        Assert.Equal("CP2", fit.Points.Single(point => point.Position.RejectionOrder > 0).Id);
        Assert.Equal("CP7", fit.Points.Single(point => point.Height.RejectionOrder > 0).Id);
    }

    [Fact]
    public async Task StatedSigmasGiveAVarianceFactor()
    {
        var control = Rewritten("id,easting,northing,h,se (mm),sn (mm),su", (id, e, n, h) =>
            $"{id},{e},{n},{h},2,2,0.005");

        var fit = await CalibrateAsync(Write(control));

        Assert.Equal(5.8 / 2, Math.Sqrt(fit.PositionStatistics.VarianceFactor), 0.03);
        Assert.True(fit.HeightStatistics.ChiSquarePassed);
        Assert.Contains("VARIANCE_FACTOR_FAILED", Codes(fit));
    }

    [Fact]
    public async Task AMapsControlFitsThroughItsProjectionWithTheScaleHeld()
    {
        var fit = await CalibrateAsync(Write(Utm), "--projection", "EPSG:25832", "--hold-scale");

        Assert.Equal(11, fit.PositionStatistics.Redundancy);
        Assert.InRange(fit.PositionScatter.RmsM, 0, 0.01);
        Assert.Contains("SCALE_DIFFERS", Codes(await CalibrateAsync(Write(Utm), "--hold-scale")));
    }

    [Fact]
    public async Task AListWithNoHeaderOrHeightsLeavesHeightsUncalibratedAndSaysSo()
    {
        await CalibrateAsync(Write(Rewritten("", (id, e, n, _) => $"{id},{n},{e}")), "--columns", "PNE", "--save", "flat");

        var row = await TransformAsync(CheckPoint, "ETRS89", "flat");
        AssertAt(row, Easting, Northing, 180);
        Assert.Contains("no height control", row["notes"]);
    }

    [Fact]
    public async Task ACalibrationInAGlobalFrameAges()
    {
        await RunAsync("calibrate", Gnss, Local, "--from", "ITRF2020", "--epoch", "2020", "--save", "ageing");

        async Task<double> AccuracyIn(string year) =>
            double.Parse((await TransformAsync(CheckPoint, "ITRF2020", "ageing", "--epoch", year))["accuracy_m"]);

        // Munich moves by 25 mm a year in the ITRF.
        Assert.InRange(await AccuracyIn("2020"), 0.02, 0.05);
        Assert.InRange(await AccuracyIn("2030"), 0.25, 0.5);
    }

    [Fact]
    public async Task TheReportHoldsTheRecordAndKeepsNamesAsText()
    {
        var report = _folder.PathOf("site.html");
        await CalibrateAsync(Write(File.ReadAllText(Local) + "<i>,1,2,3"), "--report", report, "--tolerance", "0.005");

        var page = File.ReadAllText(report);
        string[] expected = [Convert.ToHexStringLower(SHA256.HashData(File.ReadAllBytes(Gnss))), "6150.000",
            "out of tolerance", "&lt;i&gt;"];
        Assert.All(expected, text => Assert.Contains(text, page));
    }

    public void Dispose() => _folder.Dispose();

    private Task<CommandRun> TryAsync(params string[] args) => CommandRun.OfAsync([.. args, "--server", server.Address]);

    private async Task<CommandRun> RunAsync(params string[] args)
    {
        var run = await TryAsync(args);
        Assert.True(run.ExitCode == 0, run.Messages);
        return run;
    }

    private async Task RefusedAsync(string words, params string[] args)
    {
        var run = await TryAsync(args);
        Assert.Equal(2, run.ExitCode);
        Assert.Contains(words, run.Messages);
    }

    private string Write(string text) => _folder.Write($"{Guid.NewGuid():N}.csv", text + "\n");

    private static HashSet<string> Codes(CalibrateSiteResponse fit) => [.. fit.Notes.Select(note => note.Code)];

    private static void AssertAt(
        Dictionary<string, string> row, double easting, double northing, double h, double toleranceMetres = 0.001)
    {
        Assert.Equal(easting, double.Parse(row["easting"]), toleranceMetres);
        Assert.Equal(northing, double.Parse(row["northing"]), toleranceMetres);
        Assert.Equal(h, double.Parse(row["h"]), toleranceMetres);
    }

    private async Task<CalibrateSiteResponse> CalibrateAsync(params string[] args) =>
        CalibrateSiteResponse.Parser.ParseJson(
            (await RunAsync(["calibrate", Gnss, .. args, "--from", "ETRS89", "--format", "json"])).Output);

    private async Task<Dictionary<string, string>> TransformAsync(string table, string from, string to, params string[] options) =>
        (await TryAsync(["transform", Write(table), "--from", from, "--to", to, .. options])).Rows().Single();
}
