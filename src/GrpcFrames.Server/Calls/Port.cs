using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Server.Kestrel.Core;

namespace GrpcFrames.Server.Calls;

/// <summary>A port of the server other than gRPC's. Its connections carry it among their features.</summary>
internal sealed class Port
{
    public static Port Metrics { get; } = new();

    public static Port Http { get; } = new();

    public void Mark(ListenOptions endpoint) => endpoint.Use(next => connection =>
    {
        connection.Features.Set(this);
        return next(connection);
    });

    public bool Took(HttpContext call) => call.Features.Get<Port>() == this;
}
