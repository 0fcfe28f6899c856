using System.Diagnostics;

namespace GrpcFrames.Cli.Shell;

/// <summary>Shows how far a long input has got: redrawn in place for someone watching, else a line every ten seconds.</summary>
/// <param name="things">What is counted, such as "points".</param>
internal sealed class Progress(Terminal terminal, Stream input, string things) : IDisposable
{
    private readonly Stopwatch _sinceShown = Stopwatch.StartNew();
    private readonly TimeSpan _interval = TimeSpan.FromSeconds(terminal.IsWatched ? 1 : 10);
    private readonly long _length = input.CanSeek ? input.Length : 0;
    private int _shownWidth;

    public void Report(long count)
    {
        if (_sinceShown.Elapsed < _interval)
        {
            return;
        }

        _sinceShown.Restart();
        var text = _length > 0 ? $"{count:N0} {things}, {Math.Min(100, 100 * input.Position / _length)}% of the file" : $"{count:N0} {things}";
        terminal.Messages.Write(terminal.IsWatched ? "\r" + text.PadRight(_shownWidth) : text + Environment.NewLine);
        _shownWidth = terminal.IsWatched ? text.Length : 0;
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
