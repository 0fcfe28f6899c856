using GrpcFrames.ServiceTests.Harness;

namespace GrpcFrames.ServiceTests.Shell;

public class PointsInAndOutTests(RunningServer server) : IClassFixture<RunningServer>
{
    [Theory]
    [InlineData("-33.5,-70.25")]
    [InlineData(" -33.5, -70.25 ")]
    [InlineData("-33,5;-70,25")]
    [InlineData("33°30'00\"S,70°15'00\"W")]
    [InlineData("S 33 30,W 70 15")]
    [InlineData("-70.25,-33.5", "--columns", "lon,lat")]
    [InlineData("-33.30,-70.15", "--angles", "dd.mmss")]
    public async Task APointIsReadAsACellIs(params string[] point)
    {
        var row = Assert.Single((await TransformAsync(["--from", "WGS84", "--to", "WGS84", "--point", .. point])).Rows());

        Assert.Equal(("-33.5000000000", "-70.2500000000"), (row["lat"], row["lon"]));
    }

    [Theory]
    [InlineData("WGS84", "52,5,13,4", "semicolons")]
    [InlineData("WGS84", "52,5 13,4", "decimal mark")]
    [InlineData("WGS84", "52,5, 13", "decimal mark")]
    [InlineData("WGS84", "52.5", "does not give lat,lon")]
    [InlineData("WGS84", "52.5,,4", "does not give lat,lon,h")]
    [InlineData("WGS84", "13.4E,52.5N", "is not a latitude")]
    [InlineData("WGS84", "500000,6350000,10", "latitude")]
    [InlineData("EPSG:4978", "52.5,13.4", "does not give x,y,z")]
    [InlineData("EPSG:6677", "35.45,139.66", "looks like degrees")]
    public async Task APointInDoubtGetsNoPosition(string source, string point, string cause)
    {
        var run = await TransformAsync("--from", source, "--to", "WGS84", "--point", point);

        Assert.NotEqual(0, run.ExitCode);
        Assert.Contains(cause, run.Messages);
    }

    [Fact]
    public async Task AProjectedPointIsAnEastingAndANorthing()
    {
        var run = await TransformAsync("--from", "EPSG:32631", "--to", "WGS84", "--point", "500000,0");

        Assert.Equal(("0.0000000000", "3.0000000000"), (run.Rows()[0]["lat"], run.Rows()[0]["lon"]));
        Assert.Contains("easting, then northing", run.Messages);
    }

    [Theory]
    [InlineData("transform", "samples/points.csv")]
    [InlineData("stream", "samples/voyage.nmea")]
    public async Task NoteCodesStandInTheRowsAndAreExplainedOnce(string command, string file)
    {
        var run = await CommandRun.OfAsync(
            command, "--server", server.Address, "--from", "WGS84", "--to", "Tokyo", "--notes", "codes", Repository.PathOf(file));

        var codes = run.Rows().SelectMany(row => row["notes"].Split(' ')).Distinct().ToList();
        Assert.True(codes.Count > 1);
        Assert.All(codes, code => Assert.Matches("^[A-Z_]+$", code));
        Assert.All(codes, code => Assert.Equal(2, run.Messages.Split($"({code})").Length));
    }

    [Fact]
    public async Task AnOutputFileIsWholeOrAsItWas()
    {
        using var folder = new TemporaryFolder();
        var input = Path.Combine(folder.Path, "in.csv");
        var output = Path.Combine(folder.Path, "out.csv");
        var link = Directory.CreateSymbolicLink(Path.Combine(folder.Path, "link"), folder.Path).FullName;
        string[] command = ["--from", "WGS84", "--to", "Tokyo", input];
        File.WriteAllText(input, "lat,lon\n35.45,139.66\n");

        await TransformAsync([.. command, "-o", output]);
        var piped = await TransformAsync(command);
        var ontoInput = await TransformAsync([.. command, "-o", Path.Combine(link, "in.csv")]);

        Assert.Equal(piped.Output, File.ReadAllText(output));
        Assert.Contains("is one of the inputs", ontoInput.Messages);
        Assert.Equal("lat,lon\n35.45,139.66\n", File.ReadAllText(input));

        // The file is refused at its last line, after a batch has been written.
        File.AppendAllLines(input, [.. Enumerable.Repeat("35.45,139.66", 4000), new string('9', 2 << 20)]);
        Assert.Equal(2, (await TransformAsync([.. command, "-o", output])).ExitCode);
        Assert.Equal(piped.Output, File.ReadAllText(output));
        Assert.Equal([input, output], Directory.GetFiles(folder.Path).Order());
    }

    private Task<CommandRun> TransformAsync(params string[] args) => CommandRun.OfAsync(["transform", "--server", server.Address, .. args]);
}
