using System.IO.Compression;
using System.Net;
using Grpc.Net.Compression;
using GrpcFrames.Geodesy.Refusals;
using GrpcFrames.Server.Admission;
using GrpcFrames.Server.Calls;
using GrpcFrames.Server.Catalogue;
using GrpcFrames.Server.Security;
using GrpcFrames.Server.Settings;
using GrpcFrames.Server.Sharing;
using GrpcFrames.Server.Telemetry;
using GrpcFrames.Server.Web;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Server.Kestrel.Core;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Diagnostics.HealthChecks;
using Microsoft.Extensions.Logging;

namespace GrpcFrames.Server.Hosting;

/// <summary>
/// What a server on a socket has beyond its services. A command that hosts its own server loads none of this.
/// </summary>
internal static class NetworkServing
{
    private const string RegistryHealth = "registry";

    // Room beside the open streams for unary calls and health checks.
    private const long SpareCallsPerConnection = 100;

    // How many stalled streams it takes to block a connection.
    private const int StreamWindowsPerConnection = 64;

    /// <exception cref="RefusalException">The settings would leave the server open to a network unawares.</exception>
    public static void Add(WebApplicationBuilder builder, ServerSettings settings, EndPoint listen)
    {
        if (listen is IPEndPoint address)
        {
            settings.Security.CheckExposure(address);
        }
        else
        {
            builder.WebHost.ConfigureKestrel(PrivateFolder.Tune);
        }

        if (settings.Http is { } http)
        {
            settings.Security.CheckExposure(http.Listen);
        }

        // A large product of matrices would otherwise leave its fit's thread for the pool that serves the streams.
        MathNet.Numerics.Control.MaxDegreeOfParallelism = 1;
        JobThread.StartRequestThreads();
        builder.WebHost.ConfigureKestrel(kestrel => Listen(kestrel, settings, listen));
        builder.Services.AddSingleton(settings.Security).AddSingleton<AccessControl>().AddSingleton<CallGate>();
        builder.Services.AddSingleton<Capacity>().AddSingleton<HeavyCallInterceptor>();
        builder.Services.AddSingleton<RegistryWatcher>();
        builder.Services.AddHostedService(services => services.GetRequiredService<RegistryWatcher>());
        builder.Services.AddSingleton<CatchUpInterceptor>();
        builder.Services.AddGrpcReflection().AddGrpc(grpc =>
        {
            grpc.Interceptors.Add<CatchUpInterceptor>();
            grpc.Interceptors.Add<HeavyCallInterceptor>();
            grpc.CompressionProviders = [new GzipCompressionProvider(CompressionLevel.Fastest)];
        });
        if (settings.Security.EndsRevokedStreams)
        {
            builder.Services.AddSingleton<RevocationInterceptor>();
            builder.Services.AddGrpc(grpc => grpc.Interceptors.Add<RevocationInterceptor>());
        }

        AddHealth(builder.Services);
        AddLog(builder.Logging, settings.Telemetry.Log);
        if (settings.Telemetry.IsWanted)
        {
            Exporters.Add(builder, settings.Telemetry);
        }
    }

    public static void Use(WebApplication application, ServerSettings settings)
    {
        if (settings.Http is { } http)
        {
            application.UseWhen(Port.Http.Took, port => port
                .Use(new HttpDoor(http).EnterAsync)
                .UseGrpcWeb(new() { DefaultEnabled = true }));
        }

        if (settings.Telemetry.IsWanted)
        {
            Exporters.Use(application, settings.Telemetry);
        }

        application.Use(KnownPaths.CheckAsync);
        if (settings.Security.AsksForCredential)
        {
            application.Use(application.Services.GetRequiredService<AccessControl>().CheckAsync);
        }

        var gate = application.Services.GetRequiredService<CallGate>();
        application.Use(gate.AdmitAsync);
        if (settings.Http is not null)
        {
            application.Use(new WebTranslator(settings).TranslateAsync);
        }

        application.Use(gate.GuardAsync);
        application.MapGrpcHealthChecksService();
        application.MapGrpcReflectionService();
    }

    private static void Listen(KestrelServerOptions kestrel, ServerSettings settings, EndPoint listen)
    {
        // A satellite link can fall silent for many seconds and a reader may be as slow as it likes, so pings alone
        // decide who has gone.
        var limits = kestrel.Limits;
        limits.Http2.KeepAlivePingDelay = settings.KeepAlive;
        limits.Http2.KeepAlivePingTimeout = 2 * settings.KeepAlive;
        limits.MinResponseDataRate = null;

        // The grace outlasts a ping and its timeout, which take three intervals.
        limits.MinRequestBodyDataRate = new(bytesPerSecond: 100, gracePeriod: 4 * settings.KeepAlive);

        // A load balancer may put many ships on one connection, where a few stalled streams must not use up the window
        // of all.
        limits.Http2.MaxStreamsPerConnection =
            (int)Math.Min(int.MaxValue, settings.Limits.OpenStreams.Value + SpareCallsPerConnection);
        limits.Http2.InitialStreamWindowSize = CallMemory.WindowBytes;
        limits.Http2.InitialConnectionWindowSize = StreamWindowsPerConnection * CallMemory.WindowBytes;

        limits.MaxConcurrentConnections = kestrel.ApplicationServices.GetRequiredService<Capacity>().MaxConnections;

        // A load balancer that ends TLS passes calls on in cleartext, still marked https.
        kestrel.AllowAlternateSchemes = true;
        OpenPorts(kestrel, settings, listen);
    }

    /// <summary>In the order in which <see cref="FramesServer"/> reads their addresses.</summary>
    private static void OpenPorts(KestrelServerOptions kestrel, ServerSettings settings, EndPoint listen)
    {
        var tls = settings.Security.Tls is { } files
            ? new Tls(files, kestrel.ApplicationServices.GetRequiredService<ILogger<Tls>>())
            : null;
        kestrel.Listen(listen, endpoint =>
        {
            endpoint.Protocols = HttpProtocols.Http2;
            Protect(endpoint);
        });
        if (settings.Telemetry.Prometheus is { } metrics)
        {
            kestrel.Listen(metrics, endpoint =>
            {
                endpoint.Protocols = HttpProtocols.Http1;
                Port.Metrics.Mark(endpoint);
            });
        }

        if (settings.Http is { } http)
        {
            kestrel.Listen(http.Listen, endpoint =>
            {
                // Only the TLS handshake can choose between the two.
                endpoint.Protocols = tls is null ? HttpProtocols.Http1 : HttpProtocols.Http1AndHttp2;
                Port.Http.Mark(endpoint);
                StalledCallers.DropReaders(endpoint, settings);
                Protect(endpoint);
            });
        }

        void Protect(ListenOptions endpoint)
        {
            if (tls is not null)
            {
                endpoint.UseHttps(tls.Handshake);
            }
        }
    }

    // A replica whose database is away still transforms, so it stays healthy and the registry has a name of its own.
    private static void AddHealth(IServiceCollection services) => services
        .AddGrpcHealthChecks(health =>
        {
            foreach (var service in ContractMethods.All.Select(method => method.Service.FullName).Distinct().Append(""))
            {
                health.Services.Map(service, check => check.Name != RegistryHealth);
            }

            health.Services.Map(RegistryHealth, check => check.Name == RegistryHealth);
        })
        .AddCheck("server", () => HealthCheckResult.Healthy())
        .AddCheck<RegistryCheck>(RegistryHealth);

    // Below a warning, the frameworks repeat refusals, which may quote a caller's position. The host repeats a failure
    // to start.
    private static void AddLog(ILoggingBuilder logging, TextWriter? log)
    {
        logging.SetMinimumLevel(LogLevel.Warning);
        logging.AddFilter("GrpcFrames", LogLevel.Information);
        logging.AddFilter("Microsoft.Extensions.Hosting", LogLevel.Critical);
        logging.AddFilter("Microsoft.Extensions.Diagnostics.HealthChecks", LogLevel.None);
        logging.AddFilter("Microsoft.AspNetCore.Hosting.Diagnostics", LogLevel.None);
        if (log is not null)
        {
            logging.AddProvider(new LineLogger(log));
        }
    }

    private sealed class RegistryCheck(RegistryWatcher watcher) : IHealthCheck
    {
        public Task<HealthCheckResult> CheckHealthAsync(
            HealthCheckContext context, CancellationToken cancellationToken = default) =>
            Task.FromResult(watcher.IsAnswering ? HealthCheckResult.Healthy() : HealthCheckResult.Unhealthy());
    }
}
