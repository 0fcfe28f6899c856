using System.Diagnostics;

namespace GrpcFrames.Benchmarks.Harness;

/// <summary>The <c>grpcframes</c> command as it is shipped, and other programs, as child processes.</summary>
internal static class Product
{
    /// <summary>The one that <c>GRPCFRAMES_COMMAND</c> names, else the one built with this project.</summary>
    public static string Command { get; } = Environment.GetEnvironmentVariable("GRPCFRAMES_COMMAND") ?? Repository.PathOf("artifacts/bin/GrpcFrames.Cli/debug/grpcframes");

    /// <summary>Runs a program to its end, and gives what it printed.</summary>
    public static async Task<string> RunAsync(string program, params string[] arguments)
    {
        using var process = Process.Start(new ProcessStartInfo(program, arguments) { RedirectStandardOutput = true, RedirectStandardError = true })!;
        var (output, messages) = (process.StandardOutput.ReadToEndAsync(), process.StandardError.ReadToEndAsync());
        await process.WaitForExitAsync();
        return process.ExitCode == 0 ? await output : throw new InvalidOperationException($"{program} ended with {process.ExitCode}: {await messages}");
    }
}

/// <summary><c>grpcframes serve</c> in a process of its own, on a free loopback port, with an empty registry.</summary>
internal sealed class ServerProcess : IDisposable
{
    private const string Announcement = "Listening on ";

    private readonly TemporaryFolder _data = new();

    public ServerProcess(params string[] arguments)
        : this(Product.Command, arguments)
    {
    }

    public ServerProcess(string command, string[] arguments, long? heapBytes = null)
    {
        var start = new ProcessStartInfo(command, ["serve", "--listen", "127.0.0.1:0", "--data", _data.Path, .. arguments]) { RedirectStandardError = true };
        if (heapBytes is not null)
        {
            start.Environment["DOTNET_GCHeapHardLimit"] = $"0x{heapBytes:X}";
        }

        Process = Process.Start(start)!;
        string line;
        while (!(line = Process.StandardError.ReadLine() ?? throw new InvalidOperationException("The server did not start.")).Contains(Announcement, StringComparison.Ordinal))
        {
            Console.Error.WriteLine(line);
        }

        Address = line.Split(Announcement)[1];
        _ = Process.StandardError.ReadToEndAsync();
    }

    public Process Process { get; }

    public string Address { get; }

    public void Dispose()
    {
        Process.Kill();
        Process.WaitForExit();
        Process.Dispose();
        _data.Dispose();
    }
}
