using System.CommandLine;
using System.CommandLine.Help;
using System.CommandLine.Parsing;
using GrpcFrames.Cli.Catalogue;
using GrpcFrames.Cli.Feeds;
using GrpcFrames.Cli.Fits;
using GrpcFrames.Cli.Grids;
using GrpcFrames.Cli.Help;
using GrpcFrames.Cli.Plates;
using GrpcFrames.Cli.Points;
using GrpcFrames.Cli.Serving;
using GrpcFrames.Cli.Shell;
using GrpcFrames.Cli.Stations;
using GrpcFrames.Geodesy.Refusals;

namespace GrpcFrames.Cli;

/// <summary>The <c>grpcframes</c> command: its subcommands, and the parsing of its arguments.</summary>
internal static class CommandLine
{
    // Options belong to the commands that they were added to, so the tree is built once.
    private static readonly RootCommand Root = new(
        "Moves coordinates between terrestrial reference frames, and fits the parameters that link them.")
    {
        TransformCommand.Create(),
        StreamCommand.Create(),
        RoutesCommand.Create(),
        GridsCommand.Create(),
        SystemsCommand.Create(),
        FramesCommand.Create(),
        TransformationsCommand.Create(),
        HeightModelsCommand.Create(),
        RegistryCommand.Create(),
        StationsCommand.Create(),
        FitCommand.Create(),
        CalibrateCommand.Create(),
        CombineCommand.Create(),
        PlatesCommand.Create(),
        ServeCommand.Create(),
        HealthCommand.Create(),
        CompletionCommand.Create(),
    };

    public static async Task<int> RunAsync(string[] args, Terminal terminal, CancellationToken cancellation = default)
    {
        switch (args)
        {
            case [CompletionCommand.Request, .. var words]:
                return Print(terminal, output => CompletionCommand.Offers(Root, words).ToList().ForEach(output.WriteLine));
            case ["help", HelpPage.ConnectionTopic]:
                return Print(terminal, HelpPage.WriteConnection);
            case [] or ["help", ..]:
                args = [.. args.Skip(1), "--help"];
                break;
        }

        try
        {
            args = SettingsFile.Expand(args, Root);
        }
        catch (RefusalException refusal)
        {
            terminal.Say($"error: {refusal.Message} ({refusal.Reason.Code})");
            return (int)ExitCode.Refused;
        }

        var arguments = Parse(args);
        var path = PathTo(arguments.CommandResult);
        if (Mistakes.In(arguments) is { } mistake)
        {
            var command = string.Concat(path.Skip(1).Select(step => step.Name + " "));
            terminal.Say($"error: {mistake} See 'grpcframes {command}--help'.");
            return (int)ExitCode.Refused;
        }

        if (arguments.Action is HelpAction)
        {
            return Print(terminal, output => HelpPage.Write(path, output));
        }

        using var version = new StringWriter();
        var configuration = new TerminalConfiguration(terminal)
        {
            Output = version,
            Error = terminal.Messages,
            EnableDefaultExceptionHandler = false,
            ProcessTerminationTimeout = terminal.HearsSignals ? TimeSpan.FromMinutes(1) : null,
        };
        var code = await arguments.InvokeAsync(configuration, cancellation);
        Print(terminal, output => output.Write(version.ToString()));
        return code;
    }

    public static ParseResult Parse(string[] args)
    {
        lock (Root)
        {
            // A file may well be called @something.
            return Root.Parse(args, new() { ResponseFileTokenReplacer = null });
        }
    }

    private static List<Command> PathTo(CommandResult result) =>
        result.Parent is CommandResult parent ? [.. PathTo(parent), result.Command] : [result.Command];

    /// <summary>Help is for people even in a pipe, so it is always wrapped.</summary>
    private static int Print(Terminal terminal, Action<TextOutput> write)
    {
        try
        {
            using var output = new TextOutput(terminal.Output, terminal.Width) { NewLine = "\n" };
            write(output);
        }
        catch (IOException)
        {
            // Whoever read it has seen enough.
        }

        return (int)ExitCode.Success;
    }
}
