using GrpcFrames.Formats.Screens;
using Microsoft.Win32.SafeHandles;

namespace GrpcFrames.Cli.Shell;

/// <summary>What a command sees of the process that runs it.</summary>
/// <param name="Output">For results.</param>
/// <param name="Messages">For everything else.</param>
internal sealed record Terminal(Stream Input, Stream Output, TextWriter Messages)
{
    /// <summary>For a terminal that does not say, and for help in a pipe.</summary>
    public const int UsualWidth = 80;

    // No row of coordinates fits in fewer.
    private const int MinWidth = 40;

    /// <summary>Someone is watching the messages, so progress can be redrawn in place.</summary>
    public bool IsWatched { get; init; }

    /// <summary>A person reads the output, and no program, so its units may suit the figures.</summary>
    public bool IsOutputWatched { get; init; }

    /// <summary>Someone types the input, so nothing may be coming.</summary>
    public bool IsInputTyped { get; init; }

    /// <summary>An interrupt or termination signal cancels the command.</summary>
    public bool HearsSignals { get; init; }

    public Func<string, string?> Environment { get; init; } = _ => null;

    /// <summary>The columns of the screen, if the output or the messages are watched.</summary>
    public int Width { get; init; } = UsualWidth;

    /// <summary>Null if the output goes to a pipe or a file.</summary>
    public int? OutputWidth => IsOutputWatched ? Width : null;

    public static Terminal OfProcess() => new(Console.OpenStandardInput(), OpenOutput(), new StandardError())
    {
        IsWatched = !Console.IsErrorRedirected,
        IsOutputWatched = !Console.IsOutputRedirected,
        IsInputTyped = !Console.IsInputRedirected,
        Width = Console.IsErrorRedirected && Console.IsOutputRedirected ? UsualWidth : WidthOfScreen(),
        HearsSignals = true,
        Environment = System.Environment.GetEnvironmentVariable,
    };

    /// <summary>From here on, a reader of the messages that falls behind misses some, and holds nothing up.</summary>
    public void NeverWaitForMessages() => (Messages as StandardError)?.NeverWait();

    /// <summary>Writes a message: one line for a program, and wrapped for a person.</summary>
    public void Say(string message)
    {
        var lines = ScreenText.Wrapped("", ScreenText.Printable(message), IsWatched ? Width : null, indent: 2);
        Messages.WriteLine(string.Join(Messages.NewLine, lines));
    }

    private static int WidthOfScreen()
    {
        try
        {
            var variable = System.Environment.GetEnvironmentVariable("COLUMNS");
            var width = int.TryParse(variable, out var given) ? given : Console.WindowWidth;
            return width > 0 ? Math.Max(width, MinWidth) : UsualWidth;
        }
        catch (IOException)
        {
            return UsualWidth;
        }
    }

    // The console's own stream hides a closed pipe, which would leave `grpcframes stream ... | head` running for ever.
    // A file keeps it, since a FileStream writes at offsets of its own and would overwrite what shares the file.
    private static Stream OpenOutput()
    {
        const int StandardOutput = 1;
        if (OperatingSystem.IsWindows())
        {
            return Console.OpenStandardOutput();
        }

        var direct = new FileStream(new SafeFileHandle(StandardOutput, ownsHandle: false), FileAccess.Write, bufferSize: 0);
        var isFile = direct.CanSeek;
        return isFile ? Console.OpenStandardOutput() : direct;
    }
}
