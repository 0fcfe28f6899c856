using System.Diagnostics;
using GrpcFrames.Formats.Screens;

namespace GrpcFrames.Cli.Shell;

/// <summary>
/// Shows how far a long input has got: redrawn in place for someone watching, else a line every ten seconds.
/// </summary>
/// <param name="things">What is counted, such as "points".</param>
internal sealed class Progress(Terminal terminal, string things) : IDisposable
{
    private readonly Stopwatch _sinceShown = Stopwatch.StartNew();
    private readonly TimeSpan _interval = TimeSpan.FromSeconds(terminal.IsWatched ? 1 : 10);
    private int _shownWidth;

    /// <param name="share">Of the file that is done with, which is less than has been read. Null if it is not known.</param>
    public void Report(long count, double? share)
    {
        if (_sinceShown.Elapsed < _interval)
        {
            return;
        }

        _sinceShown.Restart();
        var text = $"{count:N0} {things}";
        if (share is >= 0 and var done)
        {
            text += $", {Math.Min(100, (int)(100 * done))}% of the file";
        }

        if (terminal.IsWatched)
        {
            text = ScreenText.Shortened(text, terminal.Width - 1);
            terminal.Messages.Write("\r" + text.PadRight(_shownWidth));
            _shownWidth = text.Length;
        }
        else
        {
            terminal.Messages.Write(text + Environment.NewLine);
        }
    }

    /// <summary>Wipes the line, so that a message can take its place.</summary>
    public void Dispose()
    {
        if (_shownWidth > 0)
        {
            terminal.Messages.Write($"\r{new string(' ', _shownWidth)}\r");
            _shownWidth = 0;
        }
    }
}
