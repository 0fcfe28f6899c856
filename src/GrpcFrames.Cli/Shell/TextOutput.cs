using System.Text;
using GrpcFrames.Formats.Screens;

namespace GrpcFrames.Cli.Shell;

/// <summary>A command's results as UTF-8 text.</summary>
/// <param name="width">Of the terminal that shows them. Null for a pipe or a file, whose lines are never fitted.</param>
internal sealed class TextOutput(Stream output, int? width) : StreamWriter(output, new UTF8Encoding(false), leaveOpen: true)
{
    public int? Width => width;

    /// <summary>Writes a line of words, which a terminal gets wrapped.</summary>
    public void WriteWrapped(string text) => WriteWrapped("", text);

    /// <inheritdoc cref="ScreenText.Wrapped"/>
    public void WriteWrapped(string label, string text, int? indent = null)
    {
        foreach (var line in ScreenText.Wrapped(label, ScreenText.Printable(text), width, indent))
        {
            WriteLine(line);
        }
    }
}
