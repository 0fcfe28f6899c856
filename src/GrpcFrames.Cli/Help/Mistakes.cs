using System.CommandLine;
using System.CommandLine.Parsing;
using GrpcFrames.Geodesy.Refusals;

namespace GrpcFrames.Cli.Help;

/// <summary>Says what is wrong with a command line, and what may have been meant.</summary>
internal static class Mistakes
{
    /// <summary>Null if there is none. A mistyped word comes first, since the parser's other complaints follow from it.</summary>
    public static string? In(ParseResult arguments)
    {
        var parserErrors = arguments.Errors.Count > 0 ? string.Join(' ', arguments.Errors.Select(error => error.Message)) : null;
        return UnknownCommand(arguments) ?? UnknownOption(arguments) ?? UnknownChoice(arguments) ?? parserErrors;
    }

    private static string? UnknownCommand(ParseResult arguments)
    {
        var command = arguments.CommandResult.Command;
        var names = command.Subcommands.Where(sub => !sub.Hidden).Select(sub => sub.Name).ToList();
        var words = NamesIn(arguments).Select(token => token.Value);

        // In "frames shwo Tokyo", the mistyped command was taken for a query.
        var word = arguments.UnmatchedTokens.Count > 0 ? words.Concat(arguments.UnmatchedTokens).First() : null;
        if (names.Count == 0 || word is null || LooksLikeOption(word))
        {
            return null;
        }

        var suggestion = UserText.Suggest(word, names);
        return suggestion.Length > 0 || command.Arguments.Count == 0
            ? $"There is no command {UserText.Quote(word)}.{suggestion}"
            : null;
    }

    /// <summary>
    /// The parser takes an option that it does not know for a name, wherever one may stand. After <c>--</c>, it is one.
    /// </summary>
    private static string? UnknownOption(ParseResult arguments)
    {
        var names = NamesIn(arguments);
        var stray = arguments.Tokens
            .TakeWhile(token => token.Type != TokenType.DoubleDash)
            .Where(token => names.Contains(token) || arguments.UnmatchedTokens.Contains(token.Value))
            .FirstOrDefault(token => LooksLikeOption(token.Value));
        var known = arguments.CommandResult.Command.Options.Where(option => !option.Hidden).Select(option => option.Name);
        return stray is null
            ? null
            : $"There is no option {UserText.Quote(stray.Value)}.{UserText.Suggest(stray.Value.Split('=')[0], [.. known, "--help"])}";
    }

    private static string? UnknownChoice(ParseResult arguments)
    {
        foreach (var result in arguments.Errors.Select(error => error.SymbolResult).OfType<OptionResult>())
        {
            var choices = HelpPage.ChoicesOf(result.Option);
            if (choices.Count > 1 && result.Tokens.FirstOrDefault(token => !choices.Contains(token.Value)) is { } wrong)
            {
                return $"{result.Option.Name} takes {string.Join(", ", choices[..^1])} or {choices[^1]}, "
                    + $"not {UserText.Quote(wrong.Value)}.{UserText.Suggest(wrong.Value, choices)}";
            }
        }

        return null;
    }

    private static IEnumerable<Token> NamesIn(ParseResult arguments) =>
        arguments.CommandResult.Children.OfType<ArgumentResult>().SelectMany(argument => argument.Tokens);

    /// <summary>A lone dash is standard input, and a dash before a digit is a negative number.</summary>
    private static bool LooksLikeOption(string word) => word is ['-', var second, ..] && !char.IsAsciiDigit(second);
}
