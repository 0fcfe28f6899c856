using System.Diagnostics;
using GrpcFrames.Benchmarks.Feeds;

namespace GrpcFrames.Benchmarks.Harness;

/// <summary>This program again, in a role that must not share the benchmark's threads or its collector.</summary>
internal sealed class HelperProcess : IDisposable
{
    private readonly Process _process;

    public HelperProcess(string role, params string[] arguments)
    {
        var niceness = role == Loads.Role ? "19" : "0";
        var start = new ProcessStartInfo("nice", ["-n", niceness, Environment.ProcessPath!, role, .. arguments])
        {
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
        };
        _process = Process.Start(start)!;
    }

    /// <returns>Null if the arguments name no role.</returns>
    public static Task? Play(string[] arguments) => arguments switch
    {
        [EchoServer.Role] => EchoServer.RunAsync(),
        [Loads.Role, var name, var address] => Loads.RunAsync(name, address),
        _ => null,
    };

    public string ReadLine() => _process.StandardOutput.ReadLine() ?? throw new InvalidOperationException("A helper process has ended.");

    public void SendLine() => _process.StandardInput.WriteLine();

    public void Dispose()
    {
        _process.Kill();
        _process.WaitForExit();
        _process.Dispose();
    }
}
