using GrpcFrames.Formats.Grids;
using GrpcFrames.Geodesy.Catalogue;
using GrpcFrames.Geodesy.Grids;
using GrpcFrames.Geodesy.Refusals;
using GrpcFrames.Server.Calls;
using GrpcFrames.Server.Catalogue;
using GrpcFrames.Server.Fits;
using GrpcFrames.Server.Settings;
using GrpcFrames.Server.Sharing;
using GrpcFrames.Server.Stations;
using GrpcFrames.Server.Transforms;
using GrpcFrames.Storage;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Connections;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Server.Kestrel.Core;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.DependencyInjection.Extensions;
using Microsoft.Extensions.Hosting;

namespace GrpcFrames.Server.Hosting;

/// <summary>A running server, on a socket or within this process.</summary>
public sealed class FramesServer : IAsyncDisposable
{
    private readonly WebApplication _application;
    private readonly InMemoryTransport? _transport;
    private readonly ServerSettings _settings;

    private FramesServer(WebApplication application, InMemoryTransport? transport, ServerSettings settings)
    {
        _settings = settings;
        _application = application;
        _transport = transport;
    }

    /// <summary>The URL that clients call, with the port that was taken.</summary>
    public string Address => _transport is null ? _application.Urls.First() : "http://in-process";

    /// <summary>The URL of the Prometheus metrics, if they were asked for.</summary>
    public string? MetricsAddress =>
        _settings.Telemetry.Prometheus is null ? null : _application.Urls.ElementAt(1) + "/metrics";

    /// <summary>The URL of the console and of calls in JSON, if they were asked for.</summary>
    public string? HttpAddress => _settings.Http is null ? null : _application.Urls.Last() + "/";

    /// <exception cref="IOException">The address cannot be listened on.</exception>
    /// <exception cref="RefusalException">A setting, a file of keys or the registry cannot be used.</exception>
    public static async Task<FramesServer> StartAsync(ServerSettings settings, CancellationToken cancellation = default)
    {
        // The catalogue is read while the host is built, as each takes a good part of a short command's time.
        _ = Task.Run(() => FrameCatalogue.BuiltIn, CancellationToken.None);

        var transport = settings.Listen is null ? new InMemoryTransport() : null;
        var builder = WebApplication.CreateEmptyBuilder(new() { ContentRootPath = AppContext.BaseDirectory });
        builder.WebHost.UseKestrelCore().ConfigureKestrel(kestrel =>
        {
            kestrel.AddServerHeader = false;

            // A stream has no end, so the limits are on each message.
            kestrel.Limits.MaxRequestBodySize = null;
        });
        AddServices(builder.Services, settings);
        if (transport is null)
        {
            NetworkServing.Add(builder, settings, settings.Listen!);
        }
        else
        {
            builder.WebHost.ConfigureKestrel(kestrel =>
                kestrel.Listen(transport.EndPoint, endpoint => endpoint.Protocols = HttpProtocols.Http2));
            builder.Services.RemoveAll<IConnectionListenerFactory>().AddSingleton<IConnectionListenerFactory>(transport);
            MethodsOnDemand.AddTo(builder.Services);
        }

        var application = builder.Build();
        try
        {
            await ReadRegistryAsync(application.Services.GetRequiredService<LiveCatalogue>(), cancellation);
            if (transport is null)
            {
                MapServices(application);
                NetworkServing.Use(application, settings);
            }
            else
            {
                application.Run(application.Services.GetRequiredService<MethodsOnDemand>().AnswerAsync);
            }

            await application.StartAsync(cancellation);
            return new(application, transport, settings);
        }
        catch
        {
            // The host would otherwise log the end of a background service as a crash.
            application.Lifetime.StopApplication();
            await application.DisposeAsync();
            throw;
        }
    }

    /// <summary>An HTTP handler that reaches this server, even if it has no socket.</summary>
    public SocketsHttpHandler CreateHandler() => new()
    {
        UseProxy = false,
        ConnectCallback = _transport is null ? null : (_, _) => new(_transport.Connect()),
    };

    /// <summary>
    /// Takes no more calls, ends streams once they have answered what they read, and waits for other calls until the
    /// token is cancelled.
    /// </summary>
    public Task StopAsync(CancellationToken timeout) => _application.StopAsync(timeout);

    public async ValueTask DisposeAsync()
    {
        await StopAsync(new(canceled: true));
        await _application.DisposeAsync();
    }

    private static void AddServices(IServiceCollection services, ServerSettings settings)
    {
        services.AddSingleton<IMemoryPoolFactory<byte>, LargeBlocks>();
        services.AddSingleton(settings.Limits);
        var memory = MemoryShares.Of(settings.Limits);
        services.AddSingleton(memory);
        services.AddSingleton<IHostLifetime, CallerLifetime>();
        var grids = new GridFolders(settings.GridFolders, settings.DataFolder, new(memory.GridBytes));
        services.AddSingleton(grids).AddSingleton<IGridSource>(grids);
        services.AddSingleton<GridInventory>();
        services.AddSingleton<LiveCatalogue>();
        services.AddSingleton<CatalogueEditor>();
        services.AddSingleton<RegistryInspector>();
        services.AddSingleton(_ =>
            settings.Database is { } database ? Registry.InPostgreSql(database) : Registry.InFolder(settings.DataFolder));
        services.AddSingleton(PlateOutlineFiles.Read(settings.PlateOutlineFiles));
        services.AddSingleton<StationShelf>();
        services.AddSingleton<StationSetResolver>();
        services.Configure<HostOptions>(host => host.ShutdownTimeout = Timeout.InfiniteTimeSpan);
        services.AddSingleton<RefusalInterceptor>();
        services.AddRoutingCore();
        services.AddGrpc(grpc =>
        {
            grpc.MaxReceiveMessageSize = settings.Limits.MessageBytes.Value;
            grpc.Interceptors.Add<RefusalInterceptor>();
        });
    }

    private static async Task ReadRegistryAsync(LiveCatalogue catalogue, CancellationToken cancellation)
    {
        try
        {
            await catalogue.RefreshAsync().WaitAsync(cancellation);
            _ = Task.Run(() => catalogue.Transformer, CancellationToken.None);
        }
        catch (RefusalException refusal) when (refusal.InnerException is { } cause)
        {
            // Whoever starts a server may know what its callers may not.
            throw refusal.Reason.Because($"{refusal.Message} The cause: {cause.Message}");
        }
    }

    private static void MapServices(WebApplication application)
    {
        application.MapGrpcService<TransformService>();
        application.MapGrpcService<FrameService>();
        application.MapGrpcService<StationService>();
        application.MapGrpcService<FitService>();
    }

    /// <summary>Leaves signals to whoever started the server.</summary>
    private sealed class CallerLifetime : IHostLifetime
    {
        public Task WaitForStartAsync(CancellationToken cancellationToken) => Task.CompletedTask;

        public Task StopAsync(CancellationToken cancellationToken) => Task.CompletedTask;
    }
}
