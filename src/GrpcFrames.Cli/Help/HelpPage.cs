using System.CommandLine;
using System.CommandLine.Completions;
using System.CommandLine.Help;
using GrpcFrames.Cli.Shell;

namespace GrpcFrames.Cli.Help;

/// <summary>A command's help. Its examples come last, where a terminal still shows them.</summary>
internal static class HelpPage
{
    /// <summary>What <c>grpcframes help</c> takes besides the commands.</summary>
    public const string ConnectionTopic = "connection";

    // A longer name has its description on the next line.
    private const int MaxNameWidth = 26;

    public static void Write(IReadOnlyList<Command> path, TextOutput output)
    {
        var command = path[^1];
        var words = string.Join(' ', path.Skip(1).Select(step => step.Name));
        output.WriteWrapped(command.Description ?? "");
        output.WriteLine("\nUsage:");
        foreach (var usage in UsagesOf(command))
        {
            output.WriteWrapped("  ", $"grpcframes {words}".TrimEnd() + usage, indent: 6);
        }

        var connects = Connection.Options.All(command.Options.Contains);
        var own = command.Options.Where(option => !option.Hidden && option is not HelpOption)
            .Except(connects ? Connection.Options : []);
        WriteList("Arguments:", command.Arguments.Select(argument => (argument.Name, argument.Description ?? "")), output);
        WriteList("Options:", [.. own.Select(EntryOf), ("-?, -h, --help", "Shows this help.")], output);
        if (connects)
        {
            var variables = Connection.Options.Select(option => (NameOf(option), VariableOf(option)));
            WriteList($"Connection options ('grpcframes help {ConnectionTopic}' explains them):", variables, output);
        }

        var subcommands = command.Subcommands.Where(sub => !sub.Hidden);
        WriteList("Commands:", subcommands.Select(sub => (sub.Name, sub.Description ?? "")), output);
        WriteExamples(Examples.Of(words), output);
    }

    public static void WriteConnection(TextOutput output)
    {
        output.WriteWrapped("A command runs the service in its own process, unless --server names one.");
        WriteList("For a server:", RemoteOptions.All.Select(EntryOf), output);
        WriteList("For the service in this process:", HostOptions.All.Select(EntryOf), output);
    }

    /// <summary>The values of an option that takes one of a few words.</summary>
    public static List<string> ChoicesOf(Option option) => option.ValueType == typeof(bool)
        ? []
        : [.. option.GetCompletions(CompletionContext.Empty).Select(choice => choice.Label)];

    private static IEnumerable<string> UsagesOf(Command command)
    {
        if (command.Action is not null && command is not RootCommand)
        {
            var required = command.Options.Where(option => option.Required).Select(option => $" {option.Name} {option.HelpName}");
            yield return $"{string.Concat(required)} [options]{string.Concat(command.Arguments.Select(UsageOf))}";
        }

        if (command.Subcommands.Count > 0)
        {
            yield return " COMMAND [options]";
        }
    }

    private static string UsageOf(Argument argument)
    {
        var name = argument.Arity.MaximumNumberOfValues > 1 ? $"{argument.Name}..." : argument.Name;
        return argument.Arity.MinimumNumberOfValues == 0 ? $" [{name}]" : $" {name}";
    }

    private static (string Name, string Text) EntryOf(Option option) => (NameOf(option), DescriptionOf(option));

    private static string NameOf(Option option)
    {
        var names = string.Join(", ", option.Aliases.Append(option.Name));
        if (option.ValueType == typeof(bool) || option.Arity.MaximumNumberOfValues == 0)
        {
            return names;
        }

        var value = option.HelpName ?? string.Join('|', ChoicesOf(option).DefaultIfEmpty("VALUE"));
        return $"{names} <{value}>";
    }

    private static string DescriptionOf(Option option)
    {
        var hasDefault = option.HasDefaultValue && option.GetDefaultValue() is not (null or false);
        return hasDefault ? $"{option.Description} [default: {option.GetDefaultValue()}]" : option.Description ?? "";
    }

    private static string VariableOf(Option option) => option.Description!.Split("[env: ")[^1].TrimEnd(']');

    private static void WriteList(string heading, IEnumerable<(string Name, string Text)> entries, TextOutput output)
    {
        var list = entries.ToList();
        if (list.Count == 0)
        {
            return;
        }

        output.WriteLine();
        output.WriteWrapped(heading);
        var nameWidth = list.Select(entry => entry.Name.Length).Where(length => length <= MaxNameWidth).DefaultIfEmpty(0).Max();
        foreach (var (name, text) in list)
        {
            var hasOwnLine = name.Length > nameWidth;
            if (hasOwnLine)
            {
                output.WriteWrapped("  ", name);
            }

            output.WriteWrapped($"  {(hasOwnLine ? "" : name).PadRight(nameWidth)}  ", text);
        }
    }

    /// <summary>A long one is continued as a shell reads it, before an option.</summary>
    private static void WriteExamples(IEnumerable<Example> examples, TextOutput output)
    {
        const string Continued = " \\";
        foreach (var (index, example) in examples.Index())
        {
            output.WriteLine(index == 0 ? "\nExamples:" : "");
            output.WriteWrapped("  # ", example.Purpose);
            var line = "  grpcframes";
            foreach (var part in example.Arguments.Replace(" -", "\n-", StringComparison.Ordinal).Split('\n'))
            {
                if (line.Length + 1 + part.Length + Continued.Length > output.Width)
                {
                    output.WriteLine(line + Continued);
                    line = "     ";
                }

                line += " " + part;
            }

            output.WriteLine(line);
        }
    }
}
