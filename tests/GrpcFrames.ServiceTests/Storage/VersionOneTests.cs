using GrpcFrames.ServiceTests.Harness;
using GrpcFrames.V1;

namespace GrpcFrames.ServiceTests.Storage;

/// <summary>
/// Version1/ holds a registry as release 1.0.0 wrote it, with made-up entries of every kind, and what it meant as JSON.
/// Every later release must read it, so neither file is ever made again.
/// </summary>
public sealed class VersionOneTests : IDisposable
{
    private static readonly string Kept = Repository.PathOf("tests/GrpcFrames.ServiceTests/Storage/Version1");

    private readonly TemporaryFolder _data = new();

    public VersionOneTests() => File.Copy(Path.Combine(Kept, "registry.sqlite"), _data.PathOf("registry.sqlite"));

    public void Dispose() => _data.Dispose();

    [Fact]
    public async Task ItMeansWhatItMeantAndItsExportImportsOverIt()
    {
        var meant = File.ReadAllText(Path.Combine(Kept, "export.json"));
        Assert.Equal(RegistryExport.Parser.ParseJson(meant), RegistryExport.Parser.ParseJson((await RunAsync("registry export")).Output));
        Assert.Contains("7 of 7", (await RunAsync("registry import", meant)).Messages);
    }

    [Fact]
    public async Task ItsFitStillServes()
    {
        // The fit's target was its source moved by 1, 2 and 3 m.
        var row = Assert.Single((await RunAsync("transform --from ITRF2014 --to Moved", "x,y,z\n4000000,800000,4890000\n")).Rows());
        Assert.Equal(["4000001.00000", "800002.00000", "4890003.00000"], row.Values.Take(3));
    }

    [Fact]
    public async Task ItStillKnowsWhatIsInUse() =>
        Assert.Contains("height model Chart, transformation harbour-grid, transformation harbour-tie", (await RunAsync("frames delete Harbour")).Messages);

    private Task<CommandRun> RunAsync(string command, string input = "")
    {
        // Saving over an entry on a grid needs a grid of its name.
        File.WriteAllBytes(_data.PathOf("chart.gtx"), Saving.MadeUp.LevelGeoid(1));
        _data.Write("harbour.par", Saving.MadeUp.ShiftGrid);
        return CommandRun.WithInputAsync(input, [.. command.Split(' '), "--data", _data.Path, "--grids", _data.Path]);
    }
}
