using System.CommandLine;
using System.Net;
using System.Net.Sockets;
using GrpcFrames.Cli.Shell;
using GrpcFrames.Geodesy.Refusals;
using GrpcFrames.Server.Hosting;
using GrpcFrames.Server.Settings;

namespace GrpcFrames.Cli.Serving;

/// <summary><c>grpcframes serve</c>.</summary>
internal static class ServeCommand
{
    public const string UsualAddress = "127.0.0.1:50051";

    private static readonly Option<string> Metrics = Settings.Option(
        "--metrics", "HOST:PORT", "Serves Prometheus metrics at /metrics on this address.");
    private static readonly Option<string> KeepAlive = Settings.Option(
        "--keep-alive",
        "SECONDS",
        "Pings a connection that is silent this long, and drops it after twice as long again. 30 by default.");

    // For the Python client's private server. No variable stands for it.
    private static readonly Option<string> Private = new("--private") { Hidden = true, HelpName = "DIR" };

    // The signal handler of the command line ends the process after a minute.
    private static readonly TimeSpan StopTimeout = TimeSpan.FromSeconds(20);

    public static Option<string> Listen { get; } = Settings.Option(
        "--listen", "HOST:PORT", $"The address to listen on, by default {UsualAddress}. Port 0 takes any free one.");

    public static Command Create() =>
        new Command("serve", "Runs the gRPC service until it is interrupted.")
            .With([Listen, .. HttpOptions.All, .. HostOptions.All, .. SecurityOptions.All, Metrics, KeepAlive, Private])
            .Runs(RunAsync);

    /// <exception cref="RefusalException">The value is not an address and port.</exception>
    public static IPEndPoint? EndPointOf(Invocation run, Option<string> option)
    {
        if (run.Setting(option) is not { } text)
        {
            return null;
        }

        // The parser takes a missing port for port 0, so the port must be seen in the text.
        var numeric = text.Replace("localhost:", "127.0.0.1:", StringComparison.OrdinalIgnoreCase);
        if (IPEndPoint.TryParse(numeric, out var endPoint) && text.EndsWith($":{endPoint.Port}", StringComparison.Ordinal))
        {
            return endPoint;
        }

        throw Reason.InvalidRequest.Because(
            $"{option.Name} {UserText.Quote(text)} is not an IP address and port, such as {UsualAddress}.");
    }

    private static async Task<ExitCode> RunAsync(Invocation run)
    {
        run.Terminal.NeverWaitForMessages();
        if (run.Get(Private) is { } folder)
        {
            return await ServeOwnerAsync(run, folder);
        }

        var settings = SettingsOf(run);
        await using var server = await StartAsync(settings, run.Cancellation);
        if (settings.Security is { AsksForToken: true, Tls: null } && (IsOnNetwork(settings.Listen) || IsOnNetwork(settings.Http?.Listen)))
        {
            run.Say("warning: Tokens reach this server without TLS. Give --tls-cert and --tls-key unless the network is trusted.");
        }

        if (server.MetricsAddress is { } metrics)
        {
            run.Say($"Metrics at {metrics}");
        }

        if (server.HttpAddress is { } console)
        {
            run.Say($"Console at {console}");
        }

        run.Say($"Listening on {server.Address}");
        await Task.Delay(Timeout.Infinite, run.Cancellation).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        using var timeout = new CancellationTokenSource(StopTimeout);
        await server.StopAsync(timeout.Token);
        return ExitCode.Success;
    }

    private static bool IsOnNetwork(EndPoint? listen) => listen is IPEndPoint { Address: var address } && !IPAddress.IsLoopback(address);

    /// <summary>Reads no setting of addresses, security or telemetry, so that none can open the server to a network.</summary>
    private static async Task<ExitCode> ServeOwnerAsync(Invocation run, string path)
    {
        var settings = HostOptions.Read(run) with { Telemetry = new() { Log = run.Terminal.Messages } };
        using var folder = PrivateFolder.Open(path);
        await using var server = await StartAsync(folder.Confine(settings), run.Cancellation);
        await folder.WaitForOwnerAsync().WaitAsync(run.Cancellation);
        return ExitCode.Success;
    }

    private static ServerSettings SettingsOf(Invocation run)
    {
        var settings = HostOptions.Read(run);
        return settings with
        {
            Listen = EndPointOf(run, Listen) ?? IPEndPoint.Parse(UsualAddress),
            Http = HttpOptions.Read(run),
            KeepAlive = run.Seconds(KeepAlive, min: 1) ?? settings.KeepAlive,
            Security = SecurityOptions.Read(run),
            Telemetry = new()
            {
                Log = run.Terminal.Messages,
                Prometheus = EndPointOf(run, Metrics),
                OpenTelemetry = Environment.GetEnvironmentVariables().Keys.Cast<string>()
                    .Where(name => name.StartsWith("OTEL_", StringComparison.Ordinal))
                    .ToDictionary(name => name, run.Terminal.Environment),
            },
        };
    }

    private static async Task<FramesServer> StartAsync(ServerSettings settings, CancellationToken cancellation)
    {
        try
        {
            return await FramesServer.StartAsync(settings, cancellation);
        }
        catch (SocketException failure)
        {
            throw Reason.InvalidRequest.Because(
                $"The server cannot listen: {failure.Message}. Give an address of this machine, and a port above 1023.");
        }
    }
}
