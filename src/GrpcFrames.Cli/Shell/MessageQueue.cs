using System.Text;

namespace GrpcFrames.Cli.Shell;

/// <summary>Writes messages on a thread of its own. Those that find no room are counted, and the count is written later.</summary>
internal sealed class MessageQueue
{
    // Some ten thousand lines.
    private const int MaxCharacters = 1 << 20;

    // How long the process stays, at its end, for a reader that has fallen behind.
    private static readonly TimeSpan ExitTimeout = TimeSpan.FromSeconds(2);

    private readonly Stream _output;
    private readonly Queue<string> _waiting = new();
    private int _characters;
    private long _lost;

    public MessageQueue(Stream output)
    {
        _output = output;
        new Thread(WriteAll) { IsBackground = true, Name = "messages" }.Start();
        AppDomain.CurrentDomain.ProcessExit += (_, _) => Drain();
        AppDomain.CurrentDomain.UnhandledException += (_, _) => Drain();
    }

    /// <summary>.NET reports a bad descriptor as a lack of rights, and a file at its size limit as a bad argument.</summary>
    public static bool IsFailureToWrite(Exception failure) =>
        failure is IOException or UnauthorizedAccessException or ArgumentException;

    public void Add(string message)
    {
        lock (_waiting)
        {
            if (_characters > MaxCharacters)
            {
                _lost++;
                return;
            }

            _waiting.Enqueue(message);
            _characters += message.Length;
            Monitor.PulseAll(_waiting);
        }
    }

    private void Drain() => SpinWait.SpinUntil(() => Volatile.Read(ref _characters) == 0, ExitTimeout);

    private void WriteAll()
    {
        while (true)
        {
            var (message, lost) = Take();
            var notice = lost > 0 ? $"warning: {lost} messages could not be written.\n" : "";
            var isWritten = TryWrite(notice + message);
            lock (_waiting)
            {
                _characters -= message.Length;
                _lost += isWritten ? -lost : 1;
            }
        }
    }

    private (string Message, long Lost) Take()
    {
        lock (_waiting)
        {
            while (_waiting.Count == 0)
            {
                Monitor.Wait(_waiting);
            }

            return (_waiting.Dequeue(), _lost);
        }
    }

    private bool TryWrite(string text)
    {
        try
        {
            _output.Write(Encoding.UTF8.GetBytes(text));
            return true;
        }
        catch (Exception failure) when (IsFailureToWrite(failure))
        {
            return false;
        }
    }
}
