using System.Text.Json;
using GrpcFrames.ServiceTests.Harness;

namespace GrpcFrames.ServiceTests.Fits;

public sealed class FitCommandTests(RunningServer server) : IClassFixture<RunningServer>, IDisposable
{
    private static readonly string[] Seven = ["tx", "ty", "tz", "d", "rx", "ry", "rz"];
    private static readonly string[] Fourteen = [.. Seven, .. Seven.Select(name => "d" + name)];
    private static readonly string Local = Repository.PathOf("samples/harbour-local.csv"), Gnss = Repository.PathOf("samples/harbour-gnss.csv");
    private static readonly string[] Harbour = [Local, Gnss, "--from", "Harbour", "--from-ellipsoid", "6377397.155,299.1528128", "--to", "ITRF2020"];

    // Sengoku (1992), Table 6, in mm, ppb and mas, with the 197 mas that it leaves out of JHDSC-1's rz.
    private static readonly Dictionary<string, (double[] Values, double[] Sigmas)> Table6 = new()
    {
        ["JHDSC-1"] = ([-170, 10, 620, 4, 6, 9, 198], [120, 110, 110, 17, 4, 5, 4]),
        ["JHDSC-2"] = ([42, 6, -72, -13, 0.5, 1.4, 2.9], [17, 16, 17, 2, 0.7, 0.7, 0.5]),
        ["JHDSC-3"] = ([14, -1, -66, -13, 0.8, 1.3, 3.6], [16, 15, 16, 2, 0.6, 0.7, 0.6]),
        ["JHDSC-4"] = ([18, 3, -72, -15, 0.5, 1.1, 3.7], [18, 18, 18, 3, 0.8, 0.8, 0.6]),
    };

    private readonly TemporaryFolder _folder = new();

    // The expected values are from an independent fit in numpy.
    [Theory]
    [InlineData("JHDSC-1", 9, 245.4, new[] { -175.8, -21.0, 632.1, -0.72, 6.00, 9.33, 196.00 })]
    [InlineData("JHDSC-2", 20, 63.5, new[] { 39.4, 8.3, -64.0, -14.81, 0.41, 1.83, 3.06 })]
    [InlineData("JHDSC-3", 14, 53.3, new[] { 18.8, -2.3, -52.0, -11.21, 0.62, 1.11, 3.14 })]
    [InlineData("JHDSC-4", 13, 58.2, new[] { 28.3, -10.1, -83.4, -12.84, -0.15, 0.57, 3.21 })]
    public async Task ReproducesTable6(string set, int stations, double rms, double[] expected)
    {
        var values = await FitAsync(set, "ITRF89", "--weights", "equal");

        Assert.Equal([.. Seven, "rms", "stations"], values.Keys);
        Assert.Equal(stations, values["stations"]);
        Assert.Equal(rms, values["rms"], 0.1);
        Assert.All(Seven, (name, i) => Assert.Equal(expected[i], values[name], i < 3 ? 0.1 : 0.01));
        Assert.InRange(WorstInSigmas(set, values), 0, 1);
    }

    [Theory]
    [InlineData("tide", 2.1)]
    [InlineData("epoch", 5.0)]
    public async Task WithoutACorrectionTable6IsMissedAsInTheIndependentFit(string skipped, double expectedSigmas)
    {
        var worst = await Task.WhenAll(Table6.Keys.Select(async set => WorstInSigmas(set, await FitAsync(set, "ITRF89", "--skip", skipped))));

        Assert.Equal(expectedSigmas, worst.Max(), 0.1);
    }

    [Fact]
    public async Task ThePapersSetsCombineToWithinTwoSigmaOfTable6()
    {
        var run = await RunAsync(
            "combine", "JHDSC-2", "JHDSC-3", "JHDSC-4", "ITRF89", "--datum", "ITRF89", "--format", "csv", "--output", _folder.PathOf("all.snx"), "--save", "All");

        var bySet = run.Rows().GroupBy(row => row["set"]).ToDictionary(set => set.Key, Values);
        Assert.All(Table6.Keys.Skip(1), set => Assert.InRange(WorstInSigmas(set, bySet[set]), 0, 2));
        Assert.Equal([20, 14, 13, 20], bySet.Values.Select(values => values["stations"]));
        Assert.Equal(192, (await FitAsync(_folder.PathOf("all.snx"), "All"))["stations"]);
    }

    [Fact]
    public async Task HuahinesMisprintIsTheFirstStationRejected()
    {
        var corrected = (await RunAsync("stations", "show", "JHDSC-2", "--format", "csv")).Output;
        var printed = _folder.Write("printed.csv", corrected.Replace("-2958248.487", "-2958148.487"));

        var run = await RunAsync("fit", printed, "ITRF89", "--reject");

        Assert.Matches(@"\n7121 .* rejected 1 ", run.Output);
    }

    [ReferenceFact]
    public async Task HuahineIsAlsoFirstInTheTableAsPrinted()
    {
        var run = await RunAsync("fit", ReferenceData.PathOf("sengoku1992/jhdsc2.csv"), "ITRF89", "--epoch", "1984.8", "--reject", "--format", "csv");

        Assert.StartsWith("rejected: 7121:", run.Messages);
    }

    // From an independent fit in numpy, given to two decimals.
    [ReferenceTheory]
    [InlineData("SLRF2020_250513.snx", "SLRF2014_200428.snx", "slrf2020_slrf2014", 19, new[] { -1.38, -1.88, -1.39, -0.39, 0.04, -0.02, -0.05, -0.02, 0.03, 0.12, 0.02, 0, 0, 0 })]
    [InlineData("ITRF2014_GNSS.SSC.txt", "ITRF2008_GNSS.SSC.txt", "itrf2014_itrf2008", 365, new[] { 1.74, 1.99, 3.02, -0.21, 0.01, 0.02, 0, -0.01, -0.02, -0.11, 0.06, 0, 0, 0 })]
    [InlineData("ITRF2014_GNSS.SSC.txt", "ITRF2008_GNSS.SSC.txt", "itrf2014_itrf2008", 273, new[] { 2.27, 2.01, 3.39, -0.05, 0.01, 0.01, 0.01, 0.07, -0.03, -0.12, 0.06, 0, 0, 0 })]
    public async Task GivenPairsGiveTheIndependentRates(string source, string target, string list, int stations, double[] expected)
    {
        var lines = File.ReadLines(ReferenceData.PathOf($"stations/fit_pairs_{list}.csv")).Where(line => stations != 273 || !line.EndsWith(",0", StringComparison.Ordinal));
        var pairs = _folder.Write("pairs.csv", string.Join('\n', lines));

        var values = await FitAsync(
            ReferenceData.PathOf("stations/" + source), ReferenceData.PathOf("stations/" + target), "--model", "14", "--weights", "equal", "--pairs", pairs);

        Assert.Equal(stations, values["stations"]);
        Assert.All(Fourteen, (name, i) => Assert.Equal(expected[i], values[name], 0.0051));
    }

    [ReferenceFact]
    public async Task RejectionRecoversTheIersTranslationsWithNoPairList()
    {
        var values = await FitAsync(
            ReferenceData.PathOf("stations/ITRF2014_GNSS.SSC.txt"), ReferenceData.PathOf("stations/ITRF2008_GNSS.SSC.txt"), "--model", "14", "--reject");

        Assert.All([1.6, 1.9, 2.4], (iers, i) => Assert.Equal(iers, values[Seven[i]], 2.0));
    }

    [Fact]
    public async Task HoldsParametersAndGivesThemNoSigma()
    {
        var rows = (await RunAsync("fit", "JHDSC-1", "ITRF89", "--hold", "d", "--hold", "RZ=197", "--format", "csv")).Rows().ToDictionary(row => row["parameter"]);

        Assert.Equal((0, ""), (double.Parse(rows["d"]["value"]), rows["d"]["sigma"]));
        Assert.Equal((197, ""), (double.Parse(rows["rz"]["value"]), rows["rz"]["sigma"]));
        Assert.NotEmpty(rows["tx"]["sigma"]);
    }

    [Fact]
    public async Task OneTiePointWithoutHeightsGivesATranslationAndSaysThatNothingChecksIt()
    {
        var (tokyo, world) = (_folder.Write("t.csv", "id,lat,lon\nO,35.6548652222,139.7445838889\n"), _folder.Write("w.csv", "id,lat,lon\nO,35.6580992222,139.7413574722\n"));

        var run = await RunAsync("fit", tokyo, world, "--from", "Tokyo", "--to", "JGD2000", "--model", "3", "--format", "json");

        using var answer = JsonDocument.Parse(run.Output);
        Assert.StartsWith("+towgs84=", answer.RootElement.GetProperty("fit").GetProperty("towgs84").GetString());
        Assert.Contains("NO_REDUNDANCY", run.Messages);
        Assert.Contains("HEIGHTS_MISSING", run.Messages);
    }

    [Fact]
    public async Task ASaveThatIsRefusedLeavesNoFrameAndARepeatIsHarmless()
    {
        var refused = await CommandRun.OfAsync(["fit", .. Harbour, "--save", "a+b", "--server", server.Address]);
        await Refused.WithAsync("UNKNOWN_FRAME", async () => await server.Client.Frames.GetFrameAsync(new() { Id = "Harbour" }));
        var first = await RunAsync(["fit", .. Harbour, "--save", "harbour", "--area", "30,40,135,145"]);
        await RunAsync(["fit", .. Harbour, "--save", "harbour", "--area", "30,40,135,145"]);
        var other = await CommandRun.OfAsync(["fit", .. Harbour, "--save", "harbour", "--model", "3", "--server", server.Address]);

        Assert.Equal(2, refused.ExitCode);
        Assert.Contains("Saved harbour, from Harbour to ITRF2020, for latitudes 30 to 40", first.Messages);
        Assert.Contains("ALREADY_EXISTS", other.Messages);
        Assert.Equal(6377397.155, (await server.Client.Frames.GetFrameAsync(new() { Id = "Harbour" })).Frame.Ellipsoid.SemiMajorAxisM);
    }

    [Fact]
    public async Task ASetWithNoFrameGetsTheSavedNameButNeverOneThatIsTaken()
    {
        var rows = (await RunAsync("stations", "show", "JHDSC-3", "--format", "csv")).Rows();
        var file = _folder.Write("own.csv", "cdp,x,y,z\n" + string.Concat(rows.Select(row => $"{row["cdp"]},{row["x"]},{row["y"]},{row["z"]}\n")));

        var named = await RunAsync("fit", file, "JHDSC-3", "--save", "Own");
        var taken = await CommandRun.OfAsync("fit", file, "JHDSC-3", "--save", "Tokyo", "--server", server.Address);

        Assert.Contains("Saved Own, from Own to JHDSC-3.", named.Messages);
        Assert.Contains("there is already one called 'Tokyo'", taken.Messages);
    }

    [Theory]
    [InlineData("cannot be held", "fit", "JHDSC-2", "ITRF89", "--hold", "dtx")]
    [InlineData("not a name and a number", "fit", "JHDSC-2", "ITRF89", "--hold", "rz=x")]
    [InlineData("VELOCITY_REQUIRED", "fit", "JHDSC-2", "ITRF89", "--model", "14")]
    [InlineData("UNCERTAINTY_REQUIRED", "fit", "JHDSC-2", "JHDSC-3", "--weights", "sigma", "--skip", "epoch")]
    [InlineData("not a probability", "fit", "JHDSC-2", "ITRF89", "--significance", "5")]
    [InlineData("a folder that exists", "fit", "JHDSC-2", "ITRF89", "--report", "no/such/report.html")]
    [InlineData("Give --save too", "fit", "JHDSC-2", "ITRF89", "--area", "0,1,0,1")]
    [InlineData("from 2 to 50 sets", "combine", "ITRF89")]
    [InlineData("not one of the sets", "combine", "JHDSC-2", "JHDSC-3", "--datum", "ITRF89")]
    [InlineData("'JHDSC-3' is cut off", "combine", "JHDSC-2", "JHDSC-3")]
    public async Task RefusesWithTheCause(string expected, params string[] args)
    {
        var run = await CommandRun.OfAsync([.. args, "--server", server.Address]);

        Assert.Equal((2, ""), (run.ExitCode, run.Output));
        Assert.Contains(expected, run.Messages);
    }

    [Fact]
    public async Task TiesFromAFileAreListedWithTheirResiduals()
    {
        // The difference of the two stations in ITRF89, so that it adds nothing new.
        var ties = _folder.Write("ties.csv", "From;To;dX (m);dY (m);dZ (m);sx (mm);sy (mm);sz (mm)\n10002S001;10002M003;6,0150;-33,735;-8,101;3;3;3\n");

        var run = await RunAsync("combine", "ITRF89", "JHDSC-2", "--ties", ties, "--report", _folder.PathOf("report.html"));

        Assert.Matches(@"\n10002S001 to 10002M003 +-?0\.\d, -?0\.\d, -?0\.\d ", run.Output);
        Assert.Contains("<th>10002S001 to 10002M003</th>", File.ReadAllText(_folder.PathOf("report.html")));
    }

    public void Dispose() => _folder.Dispose();

    private static Dictionary<string, double> Values(IEnumerable<Dictionary<string, string>> rows) => rows.ToDictionary(row => row["parameter"], row => double.Parse(row["value"]));

    private static double WorstInSigmas(string set, Dictionary<string, double> values) =>
        Seven.Select((name, i) => Math.Abs(values[name] - Table6[set].Values[i]) / Table6[set].Sigmas[i]).Max();

    private async Task<Dictionary<string, double>> FitAsync(params string[] args) => Values((await RunAsync(["fit", .. args, "--format", "csv"])).Rows());

    private async Task<CommandRun> RunAsync(params string[] args)
    {
        var run = await CommandRun.OfAsync([.. args, "--server", server.Address]);
        Assert.True(run.ExitCode == 0, run.Messages);
        return run;
    }
}
