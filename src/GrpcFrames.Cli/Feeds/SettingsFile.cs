using System.CommandLine;
using GrpcFrames.Geodesy.Refusals;

namespace GrpcFrames.Cli.Feeds;

/// <summary>A fixed installation's options for <c>stream</c>, one <c>name = value</c> a line.</summary>
internal static class SettingsFile
{
    public const string CommandName = "stream";
    public const string OptionName = "--settings";

    private const string SourceName = "source";

    /// <summary>
    /// Adds the file's options to the arguments. One that is typed replaces all the file's lines of that name.
    /// </summary>
    /// <exception cref="RefusalException">The file cannot be read, or a line is no setting.</exception>
    public static string[] Expand(string[] arguments, Command root)
    {
        if (arguments is not [CommandName, .. var typed] || PathIn(typed) is not { } path)
        {
            return arguments;
        }

        var typedNames = typed.Select(word => word.Split('=')[0]).ToHashSet();
        var options = root.Subcommands.Single(command => command.Name == CommandName).Options;
        var names = options.Where(option => option.Name != OptionName).Select(option => option.Name.TrimStart('-'));
        var added = Read(LinesOf(path), path, [SourceName, .. names])
            .Where(setting => !typedNames.Contains($"--{setting.Name}"))
            .Select(setting => setting.Name == SourceName ? setting.Value : $"--{setting.Name}={setting.Value}");
        return [CommandName, .. added, .. typed];
    }

    private static string? PathIn(string[] typed)
    {
        var at = Array.FindIndex(typed, word => word.Split('=')[0] == OptionName);
        if (at < 0)
        {
            return null;
        }

        return typed[at] == OptionName ? typed.ElementAtOrDefault(at + 1) : typed[at][(OptionName.Length + 1)..];
    }

    internal static IEnumerable<(string Name, string Value)> Read(string[] lines, string path, HashSet<string> names)
    {
        foreach (var (index, line) in lines.Select(line => line.Trim()).Index())
        {
            if (line is "" or ['#', ..])
            {
                continue;
            }

            var parts = line.Split('=', 2, StringSplitOptions.TrimEntries);
            if (parts is not [var name, { Length: > 0 } value] || !names.Contains(name) || value.Contains(" #", StringComparison.Ordinal))
            {
                throw Reason.InvalidFile.Because(
                    $"Line {index + 1} of {UserText.Quote(path)} is no setting. Write NAME = VALUE, where the name is "
                    + $"'{SourceName}' or an option of stream without its dashes. A comment needs a line of its own.");
            }

            yield return (name, value);
        }
    }

    private static string[] LinesOf(string path)
    {
        try
        {
            return File.ReadAllLines(path);
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw Reason.InvalidFile.Because($"The settings file cannot be read: {failure.Message}");
        }
    }
}
