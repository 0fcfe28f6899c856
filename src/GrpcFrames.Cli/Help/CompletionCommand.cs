using System.CommandLine;
using GrpcFrames.Cli.Shell;

namespace GrpcFrames.Cli.Help;

/// <summary>
/// <c>grpcframes completion</c>. Each script asks the program what may follow the words so far, so it never goes out
/// of date. Where the program offers nothing, the shell offers files.
/// </summary>
internal static class CompletionCommand
{
    /// <summary>The scripts' first argument. The words follow it, and the last is the one to complete.</summary>
    public const string Request = "__complete";

    private const string Bash = $$"""
        _grpcframes() {
            mapfile -t COMPREPLY < <("${COMP_WORDS[0]/#\~/$HOME}" {{Request}} "${COMP_WORDS[@]:1:COMP_CWORD}" 2>/dev/null)
        }
        complete -o default -F _grpcframes grpcframes
        """;

    private const string Zsh = $$"""
        #compdef grpcframes
        _grpcframes() {
            local -a offers
            offers=(${(f)"$(${~words[1]} {{Request}} "${(@)words[2,CURRENT]}" 2>/dev/null)"})
            if (( $#offers )); then compadd -a offers; else _files; fi
        }
        if [[ $funcstack[1] == _grpcframes ]]; then _grpcframes; else compdef _grpcframes grpcframes; fi
        """;

    private const string Fish = $$"""
        function __grpcframes_offers
            set -l words (commandline -opc)
            set -l word (commandline -ct)
            set -l offers (grpcframes {{Request}} $words[2..] "$word" 2>/dev/null)
            if set -q offers[1]; printf '%s\n' $offers; else; __fish_complete_path "$word"; end
        end
        complete -c grpcframes -f -a '(__grpcframes_offers)'
        """;

    private static readonly Argument<string> ShellName =
        new Argument<string>("SHELL") { Description = "bash, zsh or fish." }.AcceptOnlyFromAmong("bash", "zsh", "fish");

    public static Command Create() => new Command("completion", "Prints a script that completes commands and options in a shell.")
    {
        ShellName,
    }.Runs(run =>
    {
        run.Out.WriteLine(run.Get(ShellName) switch
        {
            "bash" => Bash,
            "zsh" => Zsh,
            _ => Fish,
        });
        return Task.FromResult(ExitCode.Success);
    });

    /// <summary>The commands, options or choices that begin as the last word does.</summary>
    public static IEnumerable<string> Offers(Command root, string[] words)
    {
        var begun = words.LastOrDefault("");
        var before = words.SkipLast(1).ToList();
        var command = before.Aggregate(root, (parent, word) => parent.Subcommands.FirstOrDefault(sub => sub.Name == word) ?? parent);
        var last = before.LastOrDefault("");
        var option = command.Options.FirstOrDefault(option => option.Name == last || option.Aliases.Contains(last));
        IEnumerable<string> offers = (option, begun) switch
        {
            (not null, _) when option.ValueType != typeof(bool) => HelpPage.ChoicesOf(option),
            (_, ['-', ..]) => command.Options.Where(each => !each.Hidden).Select(each => each.Name).Union(["--help"]),
            _ when command.Arguments.Contains(ShellName) => ["bash", "zsh", "fish"],
            _ => command.Subcommands.Where(sub => !sub.Hidden).Select(sub => sub.Name),
        };
        return offers.Where(offer => offer.StartsWith(begun, StringComparison.Ordinal));
    }
}
