using System.Runtime.InteropServices;
using System.Text;
using Microsoft.Win32.SafeHandles;

namespace GrpcFrames.Cli.Shell;

/// <summary>The process's standard error. A message that cannot be written is lost, and fails nothing else.</summary>
internal sealed class StandardError : TextWriter
{
    private const int Descriptor = 2;

    private readonly Lazy<TextWriter> _console = new(() => IsInherited() ? Console.Error : Null);
    private volatile MessageQueue? _queue;

    public override Encoding Encoding => Encoding.UTF8;

    /// <summary>
    /// For work that must go on though nobody reads its messages. A short command waits for its reader instead, so that
    /// a pager misses nothing.
    /// </summary>
    public void NeverWait() => _queue ??= new(OpenWithoutConsole());

    public override void Write(char value) => Write(value.ToString());

    public override void Write(char[] buffer, int index, int count) => Write(new string(buffer, index, count));

    public override void WriteLine(string? value) => Write(value + NewLine);

    public override void Write(string? value)
    {
        if (_queue is { } queue)
        {
            queue.Add(value ?? "");
            return;
        }

        try
        {
            _console.Value.Write(value);
        }
        catch (Exception failure) when (MessageQueue.IsFailureToWrite(failure))
        {
            // There is nowhere left to say so.
        }
    }

    /// <summary>
    /// If a process starts with it closed, its number goes to the next file or socket that is opened. The runtime opens
    /// all of those to close on exec, which no inherited descriptor does.
    /// </summary>
    private static bool IsInherited()
    {
        const int GetFlags = 1, CloseOnExec = 1;
        return OperatingSystem.IsWindows() || (FileControl(Descriptor, GetFlags) & CloseOnExec) == 0;
    }

    // The console's streams share one lock, so a write that waits for a reader would hold up standard output too.
    // A file never waits, and keeps the console's stream for the reason given in Terminal.
    private static Stream OpenWithoutConsole()
    {
        if (!IsInherited())
        {
            return Stream.Null;
        }

        if (OperatingSystem.IsWindows())
        {
            return Console.OpenStandardError();
        }

        var direct = new FileStream(new SafeFileHandle(Descriptor, ownsHandle: false), FileAccess.Write, bufferSize: 0);
        return direct.CanSeek ? Console.OpenStandardError() : direct;
    }

    [DllImport("libc", EntryPoint = "fcntl")]
    [DefaultDllImportSearchPaths(DllImportSearchPath.SafeDirectories)]
    private static extern int FileControl(int descriptor, int command);
}
