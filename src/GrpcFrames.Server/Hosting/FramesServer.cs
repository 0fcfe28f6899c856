using GrpcFrames.Formats.Grids;
using GrpcFrames.Geodesy.Catalogue;
using GrpcFrames.Geodesy.Grids;
using GrpcFrames.Server.Calls;
using GrpcFrames.Server.Catalogue;
using GrpcFrames.Server.Fits;
using GrpcFrames.Server.Stations;
using GrpcFrames.Server.Transforms;
using GrpcFrames.Storage;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Connections;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Server.Kestrel.Core;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.DependencyInjection.Extensions;
using Microsoft.Extensions.Diagnostics.HealthChecks;
using Microsoft.Extensions.Hosting;

namespace GrpcFrames.Server.Hosting;

/// <summary>A running server, on a socket or within this process.</summary>
public sealed class FramesServer : IAsyncDisposable
{
    private readonly WebApplication _application;
    private readonly InMemoryTransport? _transport;

    private FramesServer(WebApplication application, InMemoryTransport? transport) => (_application, _transport) = (application, transport);

    /// <summary>The URL that clients call, with the port that was taken.</summary>
    public string Address => _transport is null ? _application.Urls.First() : "http://in-process";

    /// <exception cref="IOException">The address cannot be listened on.</exception>
    public static async Task<FramesServer> StartAsync(ServerSettings settings, CancellationToken cancellation = default)
    {
        // The catalogue is read while the host is built, as each takes a good part of a short command's time.
        _ = Task.Run(() => FrameCatalogue.BuiltIn, CancellationToken.None);

        var transport = settings.Listen is null ? new InMemoryTransport() : null;
        var builder = WebApplication.CreateEmptyBuilder(new() { ContentRootPath = AppContext.BaseDirectory });
        builder.WebHost.UseKestrelCore().ConfigureKestrel(kestrel => Listen(kestrel, settings, transport));
        builder.Services.AddSingleton(settings.Limits).AddSingleton<HeavyWork>().AddSingleton<IHostLifetime, CallerLifetime>();
        builder.Services.AddSingleton<IGridSource>(new GridFolders(settings.GridFolders)).AddSingleton<LiveCatalogue>().AddSingleton<CatalogueEditor>();
        builder.Services.AddSingleton(_ => settings.Database is { } database ? Registry.InPostgreSql(database) : Registry.InFolder(settings.DataFolder));
        builder.Services.AddSingleton(PlateOutlineFiles.Read(settings.PlateOutlineFiles)).AddSingleton<StationShelf>().AddSingleton<StationSetResolver>();
        builder.Services.AddRoutingCore().AddGrpc(grpc =>
        {
            grpc.MaxReceiveMessageSize = settings.Limits.MessageBytes.Value;
            grpc.Interceptors.Add<RefusalInterceptor>();
        });
        if (transport is null)
        {
            builder.Services.AddGrpcReflection().AddGrpcHealthChecks().AddCheck("server", () => HealthCheckResult.Healthy());
        }
        else
        {
            builder.Services.RemoveAll<IConnectionListenerFactory>().AddSingleton<IConnectionListenerFactory>(transport);
        }

        var application = builder.Build();
        try
        {
            var catalogue = application.Services.GetRequiredService<LiveCatalogue>();
            await catalogue.RefreshAsync().WaitAsync(cancellation);
            _ = Task.Run(() => catalogue.Transformer, CancellationToken.None);
            MapServices(application, isOnSocket: transport is null);
            await application.StartAsync(cancellation);
            return new(application, transport);
        }
        catch
        {
            await application.DisposeAsync();
            throw;
        }
    }

    /// <summary>An HTTP handler that reaches this server, even if it has no socket.</summary>
    public SocketsHttpHandler CreateHandler() => new() { UseProxy = false, ConnectCallback = _transport is null ? null : (_, _) => new(_transport.Connect()) };

    /// <summary>Takes no more calls, and waits for those under way until the token is cancelled.</summary>
    public Task StopAsync(CancellationToken impatience) => _application.StopAsync(impatience);

    public async ValueTask DisposeAsync()
    {
        await StopAsync(new(canceled: true));
        await _application.DisposeAsync();
    }

    private static void MapServices(WebApplication application, bool isOnSocket)
    {
        application.MapGrpcService<TransformService>();
        application.MapGrpcService<FrameService>();
        application.MapGrpcService<StationService>();
        application.MapGrpcService<FitService>();
        if (isOnSocket)
        {
            application.MapGrpcHealthChecksService();
            application.MapGrpcReflectionService();
        }
    }

    private static void Listen(KestrelServerOptions kestrel, ServerSettings settings, InMemoryTransport? transport)
    {
        kestrel.AddServerHeader = false;
        kestrel.Limits.MaxRequestBodySize = null;
        kestrel.Listen(settings.Listen ?? transport!.EndPoint, endpoint => endpoint.Protocols = HttpProtocols.Http2);
    }

    /// <summary>Leaves signals to whoever started the server.</summary>
    private sealed class CallerLifetime : IHostLifetime
    {
        public Task WaitForStartAsync(CancellationToken cancellationToken) => Task.CompletedTask;

        public Task StopAsync(CancellationToken cancellationToken) => Task.CompletedTask;
    }
}
