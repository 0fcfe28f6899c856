using System.CommandLine;
using System.Net;
using GrpcFrames.Cli.Shell;
using GrpcFrames.Geodesy.Refusals;
using GrpcFrames.Server.Hosting;

namespace GrpcFrames.Cli.Serving;

/// <summary><c>grpcframes serve</c>.</summary>
internal static class ServeCommand
{
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(10);

    private static readonly Option<string> Listen = new("--listen")
    {
        Description = "The address to listen on. Port 0 takes any free one.",
        HelpName = "HOST:PORT",
        DefaultValueFactory = _ => "127.0.0.1:50051",
    };

    public static Command Create() => new Command("serve", "Runs the gRPC service until it is interrupted.") { Listen, HostOptions.Data, HostOptions.Grids, HostOptions.PlateOutlines }.Runs(RunAsync);

    private static async Task<ExitCode> RunAsync(Invocation run)
    {
        await using var server = await FramesServer.StartAsync(HostOptions.Read(run) with { Listen = EndPointOf(run.Get(Listen)!) }, run.Cancellation);
        run.Say($"Listening on {server.Address}");
        await Task.Delay(Timeout.Infinite, run.Cancellation).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        using var impatience = new CancellationTokenSource(Patience);
        await server.StopAsync(impatience.Token);
        return ExitCode.Success;
    }

    private static IPEndPoint EndPointOf(string text) =>
        IPEndPoint.TryParse(text.Replace("localhost:", "127.0.0.1:", StringComparison.OrdinalIgnoreCase), out var endPoint) && text.EndsWith($":{endPoint.Port}", StringComparison.Ordinal)
            ? endPoint
            : throw Reason.InvalidRequest.Because($"--listen {UserText.Quote(text)} is not an IP address and port, such as 127.0.0.1:50051.");
}
