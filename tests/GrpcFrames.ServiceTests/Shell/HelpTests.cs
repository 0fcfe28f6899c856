using System.CommandLine;
using System.Text.RegularExpressions;
using GrpcFrames.Cli;
using GrpcFrames.Cli.Help;
using GrpcFrames.ServiceTests.Harness;

namespace GrpcFrames.ServiceTests.Shell;

public partial class HelpTests(RunningServer server) : IClassFixture<RunningServer>
{
    // These need a device, a file that the samples lack, a download or a server of their own, so they are only parsed.
    private static readonly string[] NotRun =
        ["serve", "health", "stream /dev", "grids fetch", "registry import", "transformations create", "transformations delete",
            "height-models create", "height-models delete"];

    [Fact]
    public async Task EveryCommandsHelpFitsAndHasAnExample()
    {
        foreach (var words in CommandsUnder(CommandLine.Parse([]).CommandResult.Command, []))
        {
            var help = await CommandRun.OfAsync([.. words, "--help"]);

            Assert.Contains("\nExamples:\n", help.Output);
            Assert.DoesNotContain(help.Output.Split('\n'), line => line.Length > 80);
        }
    }

    [Fact]
    public void EveryExampleParses() =>
        Assert.All(Examples.All, example => Assert.Null(Mistakes.In(CommandLine.Parse(WordsOf(example.Arguments)))));

    [Fact]
    public async Task TheExamplesRunAndFitEightyColumns()
    {
        using var folder = new TemporaryFolder();
        var examples = Examples.All.Select(example => example.Arguments).Where(line => !NotRun.Any(line.StartsWith));
        string[] others = ["frames", "transformations nad", "height-models", "systems zone 5", "stations propagate JHDSC-2 --to ITRF2020"];
        foreach (var line in examples.Concat(others))
        {
            var run = await CommandRun.OnScreenAsync(80, server.Address, Array.ConvertAll(WordsOf(line), InPlace));

            Assert.True(run.ExitCode == 0, $"{line}: {run.Messages}");
            var isForPrograms = run.Output.StartsWith('{') || line.StartsWith("completion", StringComparison.Ordinal);
            Assert.DoesNotContain((run.Messages + (isForPrograms ? "" : run.Output)).Split('\n', '\r'), text => text.Length > 80);
        }

        string InPlace(string word) => word switch
        {
            _ when word.StartsWith("samples/", StringComparison.Ordinal) => Repository.PathOf(word),
            _ when Path.GetExtension(word) is ".csv" or ".html" or ".snx" => Path.Combine(folder.Path, word),
            _ => word,
        };
    }

    [Theory]
    [InlineData("tranform --from WGS84", "no command 'tranform'. Did you mean transform?")]
    [InlineData("stations propogate ITRF89", "Did you mean propagate?")]
    [InlineData("frames shwo Tokyo", "Did you mean show?")]
    [InlineData("routes --from WGS84 --to Tokyo --epcoh 2020", "no option '--epcoh'. Did you mean --epoch?")]
    [InlineData("transform --from WGS84 --to Tokyo --format=tabel", "Did you mean table?")]
    public async Task AMistypedWordGetsTheNearestOne(string line, string expected)
    {
        var run = await CommandRun.OfAsync(WordsOf(line));

        Assert.Equal(2, run.ExitCode);
        Assert.Contains(expected, run.Messages);
    }

    private static IEnumerable<string[]> CommandsUnder(Command command, string[] words) =>
        command.Subcommands.SelectMany(sub => CommandsUnder(sub, [.. words, sub.Name])).Prepend(words);

    private static string[] WordsOf(string line) => [.. ShellWord().Matches(line).Select(word => word.Value.Trim('\''))];

    [GeneratedRegex(@"'[^']*'|\S+")]
    private static partial Regex ShellWord();
}
