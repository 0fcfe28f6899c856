using Grpc.AspNetCore.Server;
using Grpc.AspNetCore.Server.Model;
using Grpc.Core;
using GrpcFrames.Server.Catalogue;
using GrpcFrames.Server.Fits;
using GrpcFrames.Server.Stations;
using GrpcFrames.Server.Transforms;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;
using Microsoft.Extensions.DependencyInjection;

namespace GrpcFrames.Server.Hosting;

/// <summary>
/// Maps each method when it is first called, for a server that lives as long as one command. The native program takes
/// over a millisecond to map one, and a command calls two or three of the dozens. To gRPC, this class is the service.
/// </summary>
internal sealed class MethodsOnDemand(IServiceProvider services) : IServiceMethodProvider<MethodsOnDemand>
{
    private readonly Lock _mapping = new();
    private readonly Dictionary<string, Endpoint?> _endpoints = [];
    private string _wantedPath = "";

    private interface IMethodAdder
    {
        void Add<TRequest, TResponse>(Method<TRequest, TResponse> method, Delegate handler)
            where TRequest : class
            where TResponse : class;
    }

    public static void AddTo(IServiceCollection services) => services
        .AddSingleton<MethodsOnDemand>()
        .AddSingleton<IServiceMethodProvider<MethodsOnDemand>>(provider => provider.GetRequiredService<MethodsOnDemand>());

    public Task AnswerAsync(HttpContext call)
    {
        if (EndpointOf(call.Request.Path.Value ?? "") is not { RequestDelegate: { } answer } endpoint)
        {
            // A gRPC client reads this as UNIMPLEMENTED.
            call.Response.StatusCode = StatusCodes.Status404NotFound;
            return Task.CompletedTask;
        }

        call.SetEndpoint(endpoint);
        return answer(call);
    }

    /// <summary>gRPC calls this while <see cref="Map"/> runs.</summary>
    public void OnServiceMethodDiscovery(ServiceMethodProviderContext<MethodsOnDemand> context)
    {
        var binder = new OneMethodBinder(_wantedPath, new MethodAdder(context));
        switch (_wantedPath.Split('/').ElementAtOrDefault(1))
        {
            case "grpcframes.v1.TransformService":
                V1.TransformService.BindService(binder, ActivatorUtilities.CreateInstance<TransformService>(services));
                break;
            case "grpcframes.v1.FrameService":
                V1.FrameService.BindService(binder, ActivatorUtilities.CreateInstance<FrameService>(services));
                break;
            case "grpcframes.v1.StationService":
                V1.StationService.BindService(binder, ActivatorUtilities.CreateInstance<StationService>(services));
                break;
            case "grpcframes.v1.FitService":
                V1.FitService.BindService(binder, ActivatorUtilities.CreateInstance<FitService>(services));
                break;
        }
    }

    private Endpoint? EndpointOf(string path)
    {
        lock (_mapping)
        {
            if (!_endpoints.TryGetValue(path, out var endpoint))
            {
                endpoint = Map(path);
                _endpoints.Add(path, endpoint);
            }

            return endpoint;
        }
    }

    private Endpoint? Map(string path)
    {
        _wantedPath = path;
        var routes = new Routes(services);
        routes.MapGrpcService<MethodsOnDemand>();
        return routes.DataSources
            .SelectMany(source => source.Endpoints)
            .FirstOrDefault(endpoint => endpoint.Metadata.GetMetadata<GrpcMethodMetadata>() is not null);
    }

    private sealed class Routes(IServiceProvider services) : IEndpointRouteBuilder
    {
        public IServiceProvider ServiceProvider => services;

        public ICollection<EndpointDataSource> DataSources { get; } = [];

        public IApplicationBuilder CreateApplicationBuilder() => new ApplicationBuilder(services);
    }

    /// <summary>
    /// Is offered every method of a service. The native runtime builds all the types that a generic method names as soon
    /// as it is entered, so those of gRPC's handlers stay behind an interface that only the wanted method passes.
    /// </summary>
    private sealed class OneMethodBinder(string path, IMethodAdder adder) : ServiceBinderBase
    {
        public override void AddMethod<TRequest, TResponse>(
            Method<TRequest, TResponse> method, UnaryServerMethod<TRequest, TResponse>? handler) => Offer(method, handler);

        public override void AddMethod<TRequest, TResponse>(
            Method<TRequest, TResponse> method, ClientStreamingServerMethod<TRequest, TResponse>? handler) => Offer(method, handler);

        public override void AddMethod<TRequest, TResponse>(
            Method<TRequest, TResponse> method, ServerStreamingServerMethod<TRequest, TResponse>? handler) => Offer(method, handler);

        public override void AddMethod<TRequest, TResponse>(
            Method<TRequest, TResponse> method, DuplexStreamingServerMethod<TRequest, TResponse>? handler) => Offer(method, handler);

        private void Offer<TRequest, TResponse>(Method<TRequest, TResponse> method, Delegate? handler)
            where TRequest : class
            where TResponse : class
        {
            if (method.FullName == path && handler is not null)
            {
                adder.Add(method, handler);
            }
        }
    }

    private sealed class MethodAdder(ServiceMethodProviderContext<MethodsOnDemand> context) : IMethodAdder
    {
        public void Add<TRequest, TResponse>(Method<TRequest, TResponse> method, Delegate handler)
            where TRequest : class
            where TResponse : class
        {
            switch (handler)
            {
                case UnaryServerMethod<TRequest, TResponse> unary:
                    context.AddUnaryMethod(method, [], (_, request, call) => unary(request, call));
                    break;
                case ClientStreamingServerMethod<TRequest, TResponse> upload:
                    context.AddClientStreamingMethod(method, [], (_, requests, call) => upload(requests, call));
                    break;
                case DuplexStreamingServerMethod<TRequest, TResponse> duplex:
                    context.AddDuplexStreamingMethod(method, [], (_, requests, answers, call) => duplex(requests, answers, call));
                    break;
                default:
                    throw new NotSupportedException($"{method.FullName} is of a kind that the contract does not use.");
            }
        }
    }
}
