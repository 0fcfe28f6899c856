using System.CommandLine;
using Google.Protobuf;
using GrpcFrames.Cli.Shell;
using GrpcFrames.Geodesy.Refusals;
using GrpcFrames.V1;

namespace GrpcFrames.Cli.Stations;

/// <summary>An argument that is a file of stations, or the name of a built-in or stored set.</summary>
internal static class SetArgument
{
    private const int MostBytes = 1 << 30;

    private static readonly string[] FileEndings = [".csv", ".tsv", ".txt", ".snx", ".ssc", ".gz", ".dat", ".xlsx"];

    public static Argument<string> Create(string name = "SET") =>
        new(name) { Description = "A station table, SINEX or SSC file (- for standard input), or the name of a built-in or stored set." };

    /// <summary>A file of that name wins over a set of that name.</summary>
    /// <exception cref="RefusalException">It looks like a path, and there is no such file.</exception>
    public static StationSource ToSource(Invocation run, string fileOrId) =>
        fileOrId == "-" || File.Exists(fileOrId) || fileOrId.AsSpan().ContainsAny('/', '\\') || HasFileEnding(fileOrId)
            ? new() { File = ReadFile(run, fileOrId) }
            : new() { Id = fileOrId };

    public static bool HasFileEnding(string name) => FileEndings.Contains(Path.GetExtension(name).ToLowerInvariant());

    public static StationFile ReadFile(Invocation run, string path)
    {
        using var input = run.OpenInput(path);
        var (content, block) = (new MemoryStream(), new byte[1 << 16]);
        for (int read; (read = input.Read(block)) > 0;)
        {
            run.Cancellation.ThrowIfCancellationRequested();
            content.Write(block, 0, content.Length < MostBytes ? read : throw Reason.LimitExceeded.Because($"{UserText.Quote(path)} is over 1 GB, too large for a station file."));
        }

        return new() { Name = NameOf(path), Content = UnsafeByteOperations.UnsafeWrap(content.GetBuffer().AsMemory(0, (int)content.Length)) };
    }

    /// <summary>What messages call a file. The server is not told its folder.</summary>
    public static string NameOf(string path) => path == "-" ? "standard input" : Path.GetFileName(path);
}
