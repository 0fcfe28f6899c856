using System.Text.Json;
using System.Text.RegularExpressions;
using GrpcFrames.Formats.Screens;
using GrpcFrames.ServiceTests.Harness;

namespace GrpcFrames.ServiceTests.Shell;

public class ScreenTests(RunningServer server) : IClassFixture<RunningServer>
{
    private static readonly string[] Figures = ["lat", "lon", "h", "easting", "northing", "x", "y", "z", "zone", "sigma_up_m", "status"];

    [Theory]
    [InlineData(40, "Tokyo")]
    [InlineData(61, "EPSG:4978")]
    [InlineData(80, "JGD2011/UTM")]
    [InlineData(200, "Tokyo")]
    public async Task ATableHasEveryDigitStatusAndNoteOfTheCsv(int width, string target)
    {
        using var folder = new TemporaryFolder();
        var file = Path.Combine(folder.Path, "points.csv");
        File.WriteAllText(file, $"name,lat,lon,h\n{new string('横', 50)},35.45,139.66,-12345.6\nb,35.46,139.67,3\nswapped,139,35,0\n");
        string[] command = ["transform", "--from", "WGS84", "--to", target, "--uncertainty", file];

        var csv = await CommandRun.OnScreenAsync(width, server.Address, [.. command, "--format", "csv"]);
        var table = await CommandRun.OnScreenAsync(width, server.Address, command);

        Assert.Equal(1, table.ExitCode);
        Assert.DoesNotContain(table.Output.Split('\n'), line => ScreenText.WidthOf(line) > width);
        var cells = csv.Rows().SelectMany(row => row.Where(cell => Figures.Contains(cell.Key)));
        Assert.All(cells, cell => Assert.Contains(cell.Value, table.Output));
        var words = Regex.Replace(table.Output, @"\[\d+\]|\s", "");
        Assert.All(csv.Rows(), row => Assert.Equal(2, words.Split(row["notes"].Replace(" ", "")).Length));
    }

    // 465.0 m is geod's distance from the point to what cs2cs makes of it with EPSG:15484's shifts.
    [Theory]
    [InlineData("WGS84", "Tokyo", "35.45,139.66", " 465.0 m")]
    [InlineData("EPSG:32654", "EPSG:3095", "378392,3923773", " 465.0 m")]
    [InlineData("WGS84", "WGS84/UTM", "35.45,139.66", " 0.000 m")]
    [InlineData("EPSG:4807", "EPSG:4275", "47,1", " 0.000 m")]
    public async Task TheShiftIsOfTheDatumAndNotOfTheProjectionOrMeridian(string from, string to, string point, string shift) =>
        Assert.Contains(shift, (await CommandRun.OnScreenAsync(80, server.Address, "transform", "--from", from, "--to", to, "--point", point)).Output);

    [Theory]
    [InlineData(80)]
    [InlineData(100)]
    public async Task ManyLongIdsDoNotPushTheSystemsNamesOffTheScreen(int width)
    {
        var run = await CommandRun.OnScreenAsync(width, server.Address, "systems", "--at", "46.95,7.44");

        Assert.Matches(@"EPSG:2056 +projected +CH1903\+ / LV95", run.Output);
    }

    [Fact]
    public async Task ALogHasALineForEachFixAndEachNoteOnce()
    {
        var run = await CommandRun.OnScreenAsync(80, server.Address, "stream", "--to", "Tokyo", Repository.PathOf("samples/voyage.nmea"));

        Assert.Equal(30, Regex.Count(run.Output, @"^\d\d:\d\d:\d\d.* 35\.\d{10} +139\.\d{10} .* ok \[", RegexOptions.Multiline));
        Assert.Equal(1, Regex.Count(run.Output + run.Messages, "Tohoku"));
    }

    [Fact]
    public async Task AFitsCorrectionsHaveAHeading()
    {
        var run = await CommandRun.OnScreenAsync(80, server.Address, "fit", "JHDSC-3", "ITRF89", "--reject");

        Assert.Matches(@"CORRECTED FOR\n1181 .*epoch, tide", run.Output);
    }

    [Fact]
    public async Task TheRegistrysLogIsATable()
    {
        await CommandRun.OnScreenAsync(80, server.Address, "frames", "create", "Site", "--ellipsoid", "Bessel 1841");
        var run = await CommandRun.OnScreenAsync(80, server.Address, "registry", "log");

        Assert.Matches(@"\n +1  \d{4}-\d\d-\d\d \d\d:\d\d  created frame Site  anonymous:127.0.0.1\n", run.Output);
    }

    [Theory]
    [InlineData("WGS84", "Tokyo", "33.62,130.38")]
    [InlineData("WGS84", "Tokyo", "37.5,127")]
    [InlineData("NAD27", "WGS84", "39.2,-98.5")]
    [InlineData("ITRF2020", "ETRS89", "52,5")]
    [InlineData("WGS84", "Tokyo", "-30,20")]
    public async Task TheMarkedRouteIsTheOneThatAPointTakes(string from, string to, string place)
    {
        string[] common = ["--from", from, "--to", to, "--epoch", "2024.5"];
        var point = await CommandRun.OnScreenAsync(80, server.Address, ["transform", .. common, "--point", place, "--format", "csv"]);
        var json = await CommandRun.OnScreenAsync(80, server.Address, ["routes", .. common, "--at", place, "--format", "json"]);
        var text = await CommandRun.OnScreenAsync(500, server.Address, ["routes", .. common, "--at", place]);

        var taken = point.Rows()[0]["route"];
        if (taken.Length == 0)
        {
            Assert.Contains("NO_ROUTE", json.Messages);
            return;
        }

        Assert.Equal(taken, JsonDocument.Parse(json.Output).RootElement.GetProperty("chosen_route_id").GetString());
        Assert.StartsWith($"* {taken}  ", Assert.Single(text.Output.Split('\n'), line => line.StartsWith('*')));
    }
}
