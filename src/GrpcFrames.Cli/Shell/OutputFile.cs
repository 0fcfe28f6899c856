using System.CommandLine;
using GrpcFrames.Geodesy.Refusals;

namespace GrpcFrames.Cli.Shell;

/// <summary>
/// A file that is written under another name, and gets its own only when it is whole. Until then, an earlier file of
/// that name stays as it was.
/// </summary>
internal sealed class OutputFile : IDisposable
{
    /// <summary>On Linux, a link to any file that the shell gave as standard input.</summary>
    public const string StandardInput = "/dev/stdin";

    // As many as Linux follows.
    private const int MaxLinks = 40;

    private readonly string _name;
    private readonly string _path;
    private readonly FileStream _stream;

    // Null for a device, a pipe or a file that the shell holds, which is written directly.
    private readonly string? _partialPath;

    /// <exception cref="RefusalException">The path names no file in a folder that exists.</exception>
    public OutputFile(string path)
    {
        CheckPath(Option.Name, path, inputs: []);
        _name = path;
        _path = RealPathOf(path);

        // Opening an earlier file shows that it may be replaced, and changes nothing in it.
        var earlier = File.Exists(path)
            ? new FileStream(path, FileMode.Open, FileAccess.Write, FileShare.ReadWrite, bufferSize: 0)
            : null;
        if (earlier is not null && (!earlier.CanSeek || IsDevice(_path) || IsHeldByShell(path)))
        {
            _stream = earlier;
            if (earlier.CanSeek)
            {
                earlier.Seek(0, SeekOrigin.End);
            }

            return;
        }

        earlier?.Dispose();
        _partialPath = $"{_path}.{Environment.ProcessId}.partial";
        _stream = Create(_partialPath, path);
        if (earlier is not null && !OperatingSystem.IsWindows())
        {
            File.SetUnixFileMode(_partialPath, File.GetUnixFileMode(_path));
        }
    }

    /// <summary>A command that has it writes to the file what it would have written to a pipe.</summary>
    public static Option<string> Option { get; } = new("--output", "-o")
    {
        Description = "Writes to a file, which gets this name only once it is whole.",
        HelpName = "FILE",
    };

    public Stream Stream => _stream;

    /// <param name="option">The one that gave the path.</param>
    /// <exception cref="RefusalException">The path names no file in a folder that exists, or one of the inputs.</exception>
    public static void CheckPath(string option, string path, IEnumerable<string?> inputs)
    {
        if (path.Length == 0 || Directory.Exists(path) || !Directory.Exists(Path.GetDirectoryName(Path.GetFullPath(path))))
        {
            throw Reason.InvalidRequest.Because($"{option} {UserText.Quote(path)} is not a file in a folder that exists.");
        }

        var files = inputs.Select(input => input == "-" ? StandardInput : input).Where(File.Exists);
        if (files.Any(input => AreOneFile(input!, path)))
        {
            throw Reason.InvalidRequest.Because($"{option} {UserText.Quote(path)} is one of the inputs. Name another file.");
        }
    }

    /// <summary>Writes a whole file of UTF-8 text. With no path it does nothing.</summary>
    public static void Write(string? path, string text)
    {
        if (path is not null)
        {
            using var file = new OutputFile(path);
            file.Stream.Write(System.Text.Encoding.UTF8.GetBytes(text));
            file.Complete();
        }
    }

    /// <exception cref="RefusalException">The input is this file.</exception>
    public void CheckIsNot(string input) => CheckPath(Option.Name, _name, [input]);

    /// <exception cref="RefusalException">The name promises another format.</exception>
    public void CheckEnding(string format) => FileEndings.Check(Option.Name, _name, format);

    public void Complete()
    {
        _stream.Flush(flushToDisk: _partialPath is not null);
        _stream.Dispose();
        if (_partialPath is not null)
        {
            File.Move(_partialPath, _path, overwrite: true);
        }
    }

    /// <summary>Removes what was written, unless it is complete.</summary>
    public void Dispose()
    {
        _stream.Dispose();
        if (_partialPath is not null)
        {
            File.Delete(_partialPath);
        }
    }

    private static FileStream Create(string partialPath, string name)
    {
        try
        {
            return new(partialPath, FileMode.Create, FileAccess.Write, FileShare.Read, bufferSize: 0);
        }
        catch (Exception failure) when (failure is UnauthorizedAccessException or FileNotFoundException)
        {
            throw Reason.InvalidRequest.Because($"{UserText.Quote(name)} cannot be written: its folder takes no new file.");
        }
    }

    /// <summary>With <c>-o /dev/stdout &gt;&gt; log</c>, to replace the file behind the link would lose the log.</summary>
    private static bool IsHeldByShell(string path) =>
        path is "/dev/stdout" or "/dev/stderr" || Path.GetDirectoryName(path) is "/dev/fd" or "/proc/self/fd";

    /// <summary>/dev/null can be positioned as a file can, so it is known by its folder.</summary>
    private static bool IsDevice(string realPath) => Path.GetDirectoryName(realPath) == "/dev";

    private static bool AreOneFile(string input, string output)
    {
        var casing = OperatingSystem.IsLinux() ? StringComparison.Ordinal : StringComparison.OrdinalIgnoreCase;
        var real = RealPathOf(output);
        return !IsDevice(real) && real.Equals(RealPathOf(input), casing);
    }

    /// <summary>The path with every symbolic link followed, those of its folders too.</summary>
    private static string RealPathOf(string path, int linksLeft = MaxLinks)
    {
        var full = Path.TrimEndingDirectorySeparator(Path.GetFullPath(path));
        if (Path.GetDirectoryName(full) is not { } folder || linksLeft == 0)
        {
            return full;
        }

        var realFolder = RealPathOf(folder, linksLeft);
        var file = Path.Combine(realFolder, Path.GetFileName(full));
        return new FileInfo(file).LinkTarget is { } target ? RealPathOf(Path.Combine(realFolder, target), linksLeft - 1) : file;
    }
}
