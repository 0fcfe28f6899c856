using GrpcFrames.Client;

namespace Microsoft.Extensions.DependencyInjection;

/// <summary>Registers the client for dependency injection.</summary>
public static class GrpcFramesServiceCollectionExtensions
{
    /// <summary>Adds one shared <see cref="GrpcFramesClient"/>, and each generated stub on its connection.</summary>
    /// <param name="services">The collection to add to.</param>
    /// <param name="address">As the client's constructor takes it.</param>
    /// <param name="configure">Sets the options, when the client is first needed.</param>
    public static IServiceCollection AddGrpcFramesClient(this IServiceCollection services, string address, Action<IServiceProvider, GrpcFramesClientOptions>? configure = null) => services
        .AddSingleton(provider =>
        {
            var options = new GrpcFramesClientOptions();
            configure?.Invoke(provider, options);
            return new GrpcFramesClient(address, options);
        })
        .AddSingleton(provider => provider.GetRequiredService<GrpcFramesClient>().Transforms)
        .AddSingleton(provider => provider.GetRequiredService<GrpcFramesClient>().Frames)
        .AddSingleton(provider => provider.GetRequiredService<GrpcFramesClient>().Stations)
        .AddSingleton(provider => provider.GetRequiredService<GrpcFramesClient>().Fits);
}
