using System.Globalization;
using System.Text.Json;
using GrpcFrames.ServiceTests.Harness;

namespace GrpcFrames.ServiceTests.OutsideFigures;

/// <summary>
/// Runs commands on small files, and compares their CSV with figures from a publication or an independent program.
/// <c>maker/make.py</c> writes the files and Data/figures.json, where each case names its source.
/// </summary>
public sealed class OutsideFigureTests(OutsideFigureTests.ServerWithGrids server) : IClassFixture<OutsideFigureTests.ServerWithGrids>
{
    private static readonly string Data = Repository.PathOf("tests/GrpcFrames.ServiceTests/OutsideFigures/Data");

    private static readonly Dictionary<string, Case> Cases = JsonSerializer.Deserialize<Dictionary<string, Case>>(
        File.ReadAllText(Path.Combine(Data, "figures.json")), JsonSerializerOptions.Web)!;

    public static TheoryData<string> Features => [.. Cases.Keys];

    [Theory]
    [MemberData(nameof(Features))]
    public async Task MeetsTheOutsideFigures(string feature)
    {
        var (source, command, figures) = Cases[feature];
        var arguments = command.Split(' ').Select(word => word.Replace("{data}", Data, StringComparison.Ordinal));

        var run = await CommandRun.OfAsync([.. arguments, "--format", "csv", "--server", server.Address]);

        Assert.True(run.ExitCode == 0, run.Messages);
        Assert.NotEmpty(figures);
        var rows = run.Rows();
        Assert.All(figures, figure =>
        {
            var ours = double.Parse(rows[figure.Row][figure.Column], CultureInfo.InvariantCulture);
            Assert.True(Math.Abs(ours - figure.Value) <= figure.Within, $"We give {ours}. The source is {source}.");
        });
    }

    public sealed class ServerWithGrids : IAsyncLifetime
    {
        private RunningServer _server = null!;

        public string Address => _server.Address;

        public async Task InitializeAsync() =>
            _server = await RunningServer.StartAsync(settings => settings with { GridFolders = [Path.Combine(Data, "grids")] });

        public async Task DisposeAsync() => await _server.DisposeAsync();
    }

    private sealed record Case(string Source, string Command, Figure[] Figures);

    private sealed record Figure(int Row, string Column, double Value, double Within);
}
