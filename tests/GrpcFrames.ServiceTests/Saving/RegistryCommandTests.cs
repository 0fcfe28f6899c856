using System.Text;
using GrpcFrames.ServiceTests.Harness;

namespace GrpcFrames.ServiceTests.Saving;

public sealed class RegistryCommandTests : IDisposable
{
    private readonly TemporaryFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public async Task TypedParametersGiveTheGuidanceNotesExampleInEitherConvention()
    {
        // IOGP Guidance Note 7-2, WGS 72 to WGS 84, as position vector and as coordinate frame.
        await RunAsync("frames create Old --ellipsoid 6378135,298.26");
        foreach (var rotation in new[] { "0,0,0.554arcsec --convention position-vector", "0,0,-554mas --convention coordinate-frame" })
        {
            await RunAsync($"transformations create old --from Old --to WGS84 --translation 0,0,4.5m --scale 0.219ppm --rotation {rotation}");
            var row = Assert.Single((await RunAsync("transform --from Old --to WGS84", "x,y,z\n3657660.66,255768.55,5201382.11\n")).Rows());
            Assert.All(row.Values.Zip([3657660.78, 255778.43, 5201387.75]), pair => Assert.Equal(pair.Second, double.Parse(pair.First), 0.01));
            await RunAsync("transformations delete old");
        }
    }

    [Fact]
    public async Task RegisteredGridsServeByTheirIds()
    {
        _folder.Write("harbour.par", MadeUp.ShiftGrid);
        File.WriteAllBytes(_folder.PathOf("chart.gtx"), MadeUp.LevelGeoid(12.5f));
        await RunAsync("frames create Harbour --ellipsoid GRS80");
        await RunAsync("transformations create harbour-grid --from Harbour --to JGD2000 --grid harbour.par");
        await RunAsync("height-models create Chart --frame Harbour --grid chart.gtx");

        var shifted = Assert.Single((await RunAsync("transform --from Harbour --to JGD2000", "lat,lon\n35.337,139.006\n")).Rows());
        Assert.Equal(35.337 + (10.0 / 3600), double.Parse(shifted["lat"]), 1e-9);
        Assert.Equal(139.006 - (20.0 / 3600), double.Parse(shifted["lon"]), 1e-9);
        Assert.Equal("7.50000", Assert.Single((await RunAsync("transform --from Harbour --to Harbour+chart", "lat,lon,h\n0.1,0.2,20\n")).Rows())["h"]);
        await RunAsync("transformations create far --from Harbour --to WGS84 --offset 1,1arcsec --area 35,36,139,140");
        Assert.Equal("outside_area", Assert.Single((await RunAsync("transform --from WGS84 --to Harbour+Chart", "lat,lon,h\n0.1,0.2,20\n", exitCode: 1)).Rows())["status"]);
        Assert.Contains("holds no heights", (await RunAsync("height-models create Wrong --frame Harbour --grid harbour.par", exitCode: 2)).Messages);
        Assert.Contains("height model Chart", (await RunAsync("frames delete Harbour", exitCode: 2)).Messages);
        Assert.Contains("chart.gtx", (await RunAsync("height-models --saved")).Output);
        await RunAsync("height-models delete chart");
        Assert.Contains("UNKNOWN_HEIGHT_MODEL", (await RunAsync("height-models show Chart", exitCode: 2)).Messages);
    }

    [Fact]
    public async Task AnExportRestoresEverythingAndCanBeImportedOverItself()
    {
        await RunAsync("frames create 港 --ellipsoid Bessel1841 --prime-meridian 2.33722917 --origin 35.65,139.74,26.7 --azimuth 156.42 --area 30,40,170,-170");
        await RunAsync("fit JHDSC-2 ITRF89 --save paper");
        await RunAsync($"stations import --id Europe {Repository.PathOf("samples/stations.csv")}");
        var export = (await RunAsync("registry export")).Output;
        Assert.All(["\"港\"", "azimuth_deg", "covariance", "EU01"], part => Assert.Contains(part, export));
        Assert.Contains("3 of 3", (await RunAsync("registry import", export)).Messages);

        Directory.Delete(_folder.PathOf("data"), recursive: true);
        File.WriteAllText(_folder.PathOf("export.json"), export.ReplaceLineEndings("\r\n"), Encoding.Unicode);
        await RunAsync($"registry import {_folder.PathOf("export.json")}");
        Assert.Equal(export, (await RunAsync("registry export")).Output);
        Assert.Contains("2 of 3", (await RunAsync("registry import", export.Replace("156.42", "156.43", StringComparison.Ordinal), exitCode: 1)).Messages);
    }

    [Theory]
    [InlineData("{'transformations': [\n{'helmert': {'terms': {'tx_mm': null}}}]}", "line 2 has a null")]
    [InlineData("{'transformations': [\n{'helmert': {'terms': {'tx_mm': 1,5}}}]}", "line 2, column")]
    [InlineData("{'transformations': [{'helmert': {'terms': {'tx_m': 1}}}]}", "tx_m")]
    public async Task AParameterThatCannotBeReadIsNeverTakenAsZero(string json, string expected) =>
        Assert.Contains(expected, (await RunAsync("registry import", json.Replace('\'', '"'), exitCode: 2)).Messages);

    [Fact]
    public void AMutatedExportIsReadOrRefused()
    {
        var random = new Random(6);
        var sound = Encoding.UTF8.GetBytes(new V1.RegistryExport { Frames = { MadeUp.Frame("A") }, Transformations = { MadeUp.Shift("a", "A", "WGS84", 1) } }.ToString());
        for (var round = 0; round < 2000; round++)
        {
            byte[] bytes = [.. sound];
            bytes[random.Next(bytes.Length)] = round % 2 == 0 ? (byte)random.Next(256) : "[]{}\",:\\e-0n"u8[random.Next(12)];
            var failure = Record.Exception(() => Cli.Catalogue.EntryJson.Read<V1.RegistryExport>(new MemoryStream(bytes[..(round % 9 == 0 ? random.Next(bytes.Length) : ^0)]), "file"));
            Assert.True(failure is null or Geodesy.Refusals.RefusalException, $"Round {round}: {failure}");
        }
    }

    [Theory]
    [InlineData("transformations create t --from Tokyo --to WGS84 --translation 1,2,3m", "CONVENTION_REQUIRED")]
    [InlineData("transformations create t --from Tokyo --to WGS84 --translation 1,2,3 --convention position-vector", "Add mm or m")]
    [InlineData("transformations create t --from Tokyo --to WGS84 --scale 1,5ppm --convention position-vector", "decimal points")]
    [InlineData("transformations create t --from Tokyo --to WGS84 --grid a.gsb --offset 1,2arcsec", "one method")]
    [InlineData("frames create F --ellipsoid Bessel", "Bessel 1841")]
    [InlineData("frames create F --ellipsoid GRS80 --azimuth 10", "origin needs a position")]
    [InlineData("frames Tokio", "Did you mean")]
    [InlineData("frames delete Nothing", "UNKNOWN_FRAME")]
    public async Task ARefusedCommandNamesTheCureAndMakesNoFile(string command, string expected)
    {
        Assert.Contains(expected, (await RunAsync(command, exitCode: 2)).Messages);
        Assert.Empty(Directory.GetFileSystemEntries(_folder.Path));
    }

    private async Task<CommandRun> RunAsync(string command, string input = "", int exitCode = 0)
    {
        var run = await CommandRun.WithInputAsync(input, [.. command.Split(' '), "--data", _folder.PathOf("data"), "--grids", _folder.Path]);
        Assert.True(run.ExitCode == exitCode, $"{command} ended with {run.ExitCode}: {run.Messages}");
        return run;
    }
}
