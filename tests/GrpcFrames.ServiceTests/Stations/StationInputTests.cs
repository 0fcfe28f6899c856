using GrpcFrames.ServiceTests.Harness;

namespace GrpcFrames.ServiceTests.Stations;

/// <summary>What the commands say of made-up station tables, and of how they are named.</summary>
public sealed class StationInputTests(RunningServer server) : IClassFixture<RunningServer>
{
    private static readonly string Sample = Repository.PathOf("samples/stations.csv");

    [Theory]
    [InlineData("stations", "show", "-")]
    [InlineData("stations", "import", "-", "--id", "noted")]
    [InlineData("stations", "propagate", "-", "--epoch", "2020")]
    [InlineData("plates", "fit", "-")]
    [InlineData("plates", "net-rotation", "-")]
    [InlineData("fit", "-", "CLEAN")]
    [InlineData("fit", "CLEAN", "-")]
    [InlineData("combine", "CLEAN", "-")]
    [InlineData("combine", "CLEAN", "OTHER", "--reference", "-")]
    public async Task EveryCommandSaysWhatItPassedOver(params string[] args)
    {
        using var folder = new TemporaryFolder();
        var clean = Table("h,ve,vn,epoch,frame", "5,0.01,0,2010,ITRF2020");
        var run = await RunAsync(
            Table("h,ve,vn,epoch,frame,Surveyor,z,blank", "5,0.01,0,2010,ITRF2020,me,7,") + "#1,10,10\n",
            [.. args.Select(arg => arg is "CLEAN" or "OTHER" ? folder.Write($"{arg}.csv", clean) : arg)]);

        Assert.Equal(0, run.ExitCode);
        Assert.Contains("Columns of 'standard input' that were passed over: 'Surveyor', 'z'. (COLUMNS_IGNORED)", run.Messages);
        Assert.Contains("rows of 'standard input', left out: 1.", run.Messages);
    }

    [Fact]
    public async Task ThePartsOfAnAngleAreNotPassedOver()
    {
        var run = await RunAsync("id,lat deg,lat min,lon deg,lon min,frame\nA,50,30,10,15,ITRF2020\n", "stations", "show", "-", "--format", "csv");

        Assert.Equal(("50.5000000000", ""), (run.Rows()[0]["lat"], run.Messages));
    }

    [Fact]
    public async Task APropagatedTableReadsBackWithNoNote() =>
        Assert.Equal("", (await RunAsync((await RunAsync("", "stations", "propagate", Sample, "--to", "ITRF2020")).Output, "stations", "show", "-")).Messages);

    [Theory]
    [InlineData("h", 0, false)]
    [InlineData("h (m)", 0, false)]
    [InlineData("Ellipsoidal Height", 0, false)]
    [InlineData("楕円体高", 0, false)]
    [InlineData("H", 0, true)]
    [InlineData("h (NAVD88)", 0, true)]
    [InlineData("h (m above NAP)", 0, true)]
    [InlineData("Height", 0, true)]
    [InlineData("Elevation", 0, true)]
    [InlineData("標高", 0, true)]
    [InlineData("Height (MSL)", 2, false)]
    [InlineData("Height (orthometric)", 2, false)]
    [InlineData("h [m a.s.l.]", 2, false)]
    public async Task AHeightIsEllipsoidalOrNotedOrRefused(string title, int exitCode, bool isNoted)
    {
        var run = await RunAsync(Table(title, "55"), "stations", "show", "-", "--frame", "ITRF2020");

        Assert.Equal((exitCode, isNoted), (run.ExitCode, run.Messages.Contains("HEIGHT_ASSUMED_ELLIPSOIDAL", StringComparison.Ordinal)));
    }

    [Theory]
    [InlineData("datum", "Tokyo")]
    [InlineData("CRS", "EPSG:4301")]
    public async Task DatumAndCrsColumnsNameTheFrame(string title, string cell)
    {
        Assert.Equal("Tokyo", (await RunAsync(Table(title, cell), "stations", "show", "-", "--format", "csv")).Rows()[0]["frame"]);
        Assert.Equal(2, (await RunAsync(Table(title, cell), "stations", "show", "-", "--frame", "ITRF2020")).ExitCode);
        Assert.Contains("is a date", (await RunAsync(Table(title, "14.03.2025"), "stations", "show", "-")).Messages);
    }

    [Theory]
    [InlineData("read only once", "fit", "-", "-")]
    [InlineData("read only once", "combine", "-", "-")]
    [InlineData("read only once", "stations", "propagate", "-", "--with", "-", "--epoch", "2020")]
    [InlineData("read only once", "stations", "import", "-", "--with", "-", "--id", "twice")]
    [InlineData("no option '--form'", "combine", "ITRF89", "JHDSC-2", "--form", "ITRF2020")]
    [InlineData("no option '--rejct'", "fit", "ITRF89", "--rejct")]
    [InlineData("no option '-x'", "stations", "list", "-x")]
    public async Task AMistakenArgumentIsRefusedInOneLine(string mention, params string[] args)
    {
        var run = await RunAsync(Table("h", "5"), args);

        Assert.Equal(2, run.ExitCode);
        Assert.Contains(mention, Assert.Single(run.Messages.Trim().Split('\n')));
    }

    [Fact]
    public async Task CombineGivesItsFrameOnlyToSetsThatNameNone()
    {
        using var folder = new TemporaryFolder();
        var tokyo = folder.Write("tokyo.csv", Table("h,frame", "5,Tokyo"));
        Task<CommandRun> CombineAsync(string table, params string[] more) => RunAsync(table, ["combine", tokyo, "-", "--epoch", "2010", "--format", "csv", .. more]);

        var run = await CombineAsync(Table("h", "5"), "--frame", "ITRF2020");

        Assert.Equal((0, (await CombineAsync(Table("h,frame", "5,ITRF2020"))).Output), (run.ExitCode, run.Output));
    }

    private static string Table(string titles, string cells) => $"id,lat,lon,{titles}\nA,50,10,{cells}\nB,40,-3,{cells}\nC,60,25,{cells}\nD,38,23,{cells}\n";

    private Task<CommandRun> RunAsync(string input, params string[] args) => CommandRun.WithInputAsync(input, [.. args, "--server", server.Address]);
}
