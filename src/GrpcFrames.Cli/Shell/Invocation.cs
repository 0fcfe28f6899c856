using System.CommandLine;
using GrpcFrames.Geodesy.Refusals;

namespace GrpcFrames.Cli.Shell;

/// <summary>How a command ends.</summary>
internal enum ExitCode
{
    Success = 0,
    SomeRowsFailed = 1,
    Refused = 2,
    Interrupted = 130,
}

/// <summary>One run of one command: its arguments, its terminal and its cancellation.</summary>
internal sealed class Invocation(ParseResult arguments, Terminal terminal, CancellationToken cancellation)
{
    private bool _isInputTaken;

    public Terminal Terminal => terminal;

    public CancellationToken Cancellation => cancellation;

    /// <summary>Standard output as UTF-8 text. It is flushed when the command ends.</summary>
    public TextOutput Out { get; } = new(terminal.Output, terminal.OutputWidth) { NewLine = "\n" };

    /// <summary>The file that takes the place of standard output, if any.</summary>
    public OutputFile? OutputFile { get; init; }

    public T? Get<T>(Option<T> option) => arguments.GetValue(option);

    public T? Get<T>(Argument<T> argument) => arguments.GetValue(argument);

    /// <summary>Whether the option was typed.</summary>
    public bool Has(Option option) => arguments.GetResult(option) is { Implicit: false };

    /// <summary>The option's value, else that of an environment variable, else null.</summary>
    public string? Get(Option<string> option, string variable) =>
        Get(option) ?? (terminal.Environment(variable) is { Length: > 0 } value ? value : null);

    /// <summary>Writes a message to standard error.</summary>
    public void Say(string message) => terminal.Say(message);

    /// <summary>The named file, or standard input for no name or <c>-</c>.</summary>
    /// <param name="prompt">Tells someone at the keyboard what to type.</param>
    /// <exception cref="RefusalException">There is no such file, it is the output, or standard input is named twice.</exception>
    public Stream OpenInput(string? path, string prompt = "Reading standard input.")
    {
        OutputFile?.CheckIsNot(path is null or "-" ? OutputFile.StandardInput : path);
        if (path is null or "-")
        {
            if (_isInputTaken)
            {
                throw Reason.InvalidRequest.Because(
                    "Standard input can be read only once, so give '-' for one input and files for the others.");
            }

            _isInputTaken = true;
            if (terminal.IsInputTyped)
            {
                Say($"{prompt} End it with Ctrl-D.");
            }

            return terminal.Input;
        }

        if (Directory.Exists(path))
        {
            throw Reason.InvalidFile.Because($"'{path}' is a folder. Name a file.");
        }

        if (!File.Exists(path))
        {
            throw Reason.InvalidFile.Because($"There is no file '{path}'.");
        }

        return new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite, bufferSize: 0, FileOptions.SequentialScan);
    }
}
