using System.Net;
using Grpc.Core;
using GrpcFrames.V1;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Server.Kestrel.Core;
using Microsoft.Extensions.DependencyInjection;

namespace GrpcFrames.Benchmarks.Feeds;

/// <summary>A bare Kestrel and Grpc.AspNetCore on a loopback socket, which answer each fix with its number and an empty position.</summary>
internal static class EchoServer
{
    public const string Role = "--echo";

    public static async Task<WebApplication> StartAsync()
    {
        var builder = WebApplication.CreateEmptyBuilder(new());
        builder.WebHost.UseKestrelCore().ConfigureKestrel(
            kestrel => kestrel.Listen(IPAddress.Loopback, 0, endpoint => endpoint.Protocols = HttpProtocols.Http2));
        builder.Services.AddRoutingCore().AddGrpc();
        var application = builder.Build();
        application.MapGrpcService<Echo>();
        await application.StartAsync();
        return application;
    }

    /// <summary>Says its address, and serves until its input ends.</summary>
    public static async Task RunAsync()
    {
        await using var application = await StartAsync();
        Console.WriteLine(application.Urls.First());
        await Task.Factory.StartNew(Console.In.ReadToEnd, TaskCreationOptions.LongRunning);
    }

    private sealed class Echo : TransformService.TransformServiceBase
    {
        public override async Task StreamFixes(
            IAsyncStreamReader<StreamFixesRequest> requestStream,
            IServerStreamWriter<StreamFixesResponse> responseStream,
            ServerCallContext context)
        {
            var empty = new TransformedFix { Position = new() };
            await context.WriteResponseHeadersAsync([]);
            while (await requestStream.MoveNext())
            {
                if (requestStream.Current.Settings is null)
                {
                    await responseStream.WriteAsync(new() { Sequence = requestStream.Current.Sequence, Result = empty });
                }
            }
        }
    }
}
