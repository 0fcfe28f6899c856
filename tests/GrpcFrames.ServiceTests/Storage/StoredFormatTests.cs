using GrpcFrames.ServiceTests.Harness;
using GrpcFrames.V1;

namespace GrpcFrames.ServiceTests.Storage;

/// <summary>
/// Systems/ holds made-up saved systems, a calibration and both kinds of motion model, in a store of each version, with
/// what they meant as JSON. Every later release must read them, so no file there is ever made again.
/// </summary>
public sealed class StoredFormatTests : IDisposable
{
    private static readonly string Kept = Repository.PathOf("tests/GrpcFrames.ServiceTests/Storage/Systems");

    private readonly TemporaryFolder _data = new();

    public void Dispose() => _data.Dispose();

    [Theory]
    [InlineData("version-1.sqlite", 0)]
    [InlineData("version-2.sqlite", 7)]
    public async Task ItMeansWhatItMeantBeforeAndAfterAChange(string file, int auditRecords)
    {
        var stored = File.ReadAllBytes(Path.Combine(Kept, file));
        File.WriteAllBytes(_data.PathOf("registry.sqlite"), stored);
        var meant = File.ReadAllText(Path.Combine(Kept, "export.json"));
        await using var server = await RunningServer.StartAsync(
            settings => settings with { DataFolder = _data.Path, GridFolders = [Kept] });

        Assert.Contains("7 of 7", (await RunAsync("registry import", meant)).Messages);
        Assert.Equal(stored, File.ReadAllBytes(_data.PathOf("registry.sqlite")));
        await RunAsync("frames create Passing --ellipsoid GRS80");
        await RunAsync("frames delete Passing");
        var export = await RunAsync("registry export");
        Assert.Equal(RegistryExport.Parser.ParseJson(meant), RegistryExport.Parser.ParseJson(export.Output));
        Assert.Equal(auditRecords + 2, (await RunAsync("registry log")).Output.Count(character => character == '\n'));

        // The ground rises 10 mm a year in both models, and the saved frames hold at 2015.
        const string Risen = "lat,lon,h,epoch\n0,0,100.1,2025\n";
        Assert.Equal(100, await ValueAsync("ITRF2020", "Still", Risen, "h"), 1e-4);
        Assert.Equal(100, await ValueAsync("ITRF2014", "Shaken", Risen, "h"), 1e-4);
        Assert.Equal(2000, await ValueAsync("WGS84", "Berth", "lat,lon\n35.4,139.6\n", "northing"), 1e-4);

        // The figure of CalibrateTests, from numpy.
        Assert.Equal(1483.191, await ValueAsync("ETRS89", "Works", "lat,lon,h\n48.205,11.605,180\n", "easting"), 1e-3);

        async Task<double> ValueAsync(string source, string target, string table, string column) =>
            double.Parse(Assert.Single((await RunAsync($"transform --from {source} --to {target}", table)).Rows())[column]);

        async Task<CommandRun> RunAsync(string command, string input = "")
        {
            var run = await CommandRun.WithInputAsync(input, [.. command.Split(' '), "--server", server.Address]);
            Assert.True(run.ExitCode == 0, run.Messages);
            return run;
        }
    }
}
