using System.Text;
using GrpcFrames.Cli;
using GrpcFrames.Cli.Shell;

namespace GrpcFrames.ServiceTests.Harness;

/// <summary>What one run of <c>grpcframes</c> did.</summary>
public sealed record CommandRun(int ExitCode, string Output, string Messages)
{
    public static Task<CommandRun> OfAsync(params string[] args) => WithInputAsync([], args);

    public static Task<CommandRun> WithInputAsync(string input, params string[] args) => WithInputAsync(Encoding.UTF8.GetBytes(input), args);

    /// <summary>Runs the command in this process. Unless it is given a server or a registry, it has an empty one.</summary>
    public static async Task<CommandRun> WithInputAsync(byte[] input, params string[] args)
    {
        using var data = new TemporaryFolder();
        var (output, messages) = (new MemoryStream(), new StringWriter());
        var terminal = new Terminal(new MemoryStream(input), output, TextWriter.Synchronized(messages)) { Environment = name => name == "GRPCFRAMES_DATA" ? data.Path : null };
        var code = await CommandLine.RunAsync(args, terminal);
        return new(code, Encoding.UTF8.GetString(output.ToArray()), messages.ToString());
    }

    /// <summary>Runs the command as if its output and messages went to a terminal of this width.</summary>
    public static async Task<CommandRun> OnScreenAsync(int width, string server, params string[] args)
    {
        var output = new MemoryStream();
        var messages = new StringWriter();
        var terminal = new Terminal(new MemoryStream(), output, TextWriter.Synchronized(messages))
        {
            IsWatched = true,
            IsOutputWatched = true,
            Width = width,
            Environment = name => name == "GRPCFRAMES_SERVER" ? server : null,
        };
        var code = await CommandLine.RunAsync(args, terminal);
        return new(code, Encoding.UTF8.GetString(output.ToArray()), messages.ToString());
    }

    /// <summary>The output as CSV, by column name.</summary>
    public List<Dictionary<string, string>> Rows()
    {
        using var parser = new Microsoft.VisualBasic.FileIO.TextFieldParser(new StringReader(Output)) { Delimiters = [","], TrimWhiteSpace = false };
        var (names, rows) = (parser.ReadFields() ?? [], new List<Dictionary<string, string>>());
        while (parser.ReadFields() is { } cells)
        {
            Assert.Equal(names.Length, cells.Length);
            rows.Add(names.Zip(cells).ToDictionary());
        }

        return rows;
    }
}
