using System.CommandLine;
using GrpcFrames.Cli.Serving;
using GrpcFrames.Client;
using GrpcFrames.Geodesy.Refusals;
using GrpcFrames.Server.Hosting;

namespace GrpcFrames.Cli.Shell;

/// <summary>A command's way to the service: the server that <c>--server</c> names, or else one hosted in this process.</summary>
internal sealed class Connection(GrpcFramesClient client, FramesServer? hosted) : IAsyncDisposable
{
    private static readonly Option<string> Server = new("--server")
    {
        Description = "The server to call, such as 127.0.0.1:50051. Without it, the service runs in this process. [env: GRPCFRAMES_SERVER]",
        HelpName = "URL",
    };

    /// <summary>For every command that calls the service.</summary>
    public static IReadOnlyList<Option> Options { get; } = [Server, HostOptions.Data, HostOptions.Grids, HostOptions.PlateOutlines];

    public GrpcFramesClient Client => client;

    public static async Task<Connection> OpenAsync(Invocation run)
    {
        if (run.Get(Server, "GRPCFRAMES_SERVER") is not { } address)
        {
            var hosted = await FramesServer.StartAsync(HostOptions.Read(run), run.Cancellation);
            return new(new(hosted.Address, new() { HttpHandler = hosted.CreateHandler() }), hosted);
        }

        if (run.Get(HostOptions.Data) is not null || run.Get(HostOptions.Grids) is [_, ..] || run.Get(HostOptions.PlateOutlines) is [_, ..])
        {
            throw Reason.InvalidRequest.Because("A server uses its own registry, grids and plate outlines. Give --data, --grids and --plate-outlines to 'grpcframes serve' instead.");
        }

        try
        {
            return new(new(address), null);
        }
        catch (Exception failure) when (failure is UriFormatException or ArgumentException or InvalidOperationException)
        {
            throw Reason.InvalidRequest.Because($"--server {UserText.Quote(address)} is not an address such as 127.0.0.1:50051 or https://frames.example:443.");
        }
    }

    public async ValueTask DisposeAsync()
    {
        client.Dispose();
        if (hosted is not null)
        {
            await hosted.DisposeAsync();
        }
    }
}

internal static class ConnectionExtensions
{
    /// <summary>Gives a command the connection's options, and work to do with the connection open.</summary>
    public static Command Calls(this Command command, Func<Invocation, GrpcFramesClient, Task<ExitCode>> work) => command.WithConnectionOptions().Runs(async run =>
    {
        await using var connection = await Connection.OpenAsync(run);
        return await work(run, connection.Client);
    });

    /// <summary>For a command that opens its connection itself.</summary>
    public static Command WithConnectionOptions(this Command command)
    {
        foreach (var option in Connection.Options)
        {
            command.Add(option);
        }

        return command;
    }

    /// <summary>The entries of every page of a list.</summary>
    /// <param name="getPage">Takes a page token.</param>
    public static async Task<List<T>> AllPagesAsync<T>(Func<string, Task<(IEnumerable<T> Entries, string NextToken)>> getPage)
    {
        var (all, token) = (new List<T>(), "");
        do
        {
            (var entries, token) = await getPage(token);
            all.AddRange(entries);
        }
        while (token.Length > 0);
        return all;
    }
}
