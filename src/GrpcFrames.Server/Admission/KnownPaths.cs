using System.Collections.Frozen;
using GrpcFrames.Geodesy.Refusals;
using GrpcFrames.Server.Calls;
using Microsoft.AspNetCore.Http;

namespace GrpcFrames.Server.Admission;

/// <summary>Lets in the contract, health and reflection. No role opens another path, whatever is mapped there.</summary>
internal static class KnownPaths
{
    private static readonly FrozenSet<string> Health = PathsOf(Grpc.Health.V1.Health.Descriptor);

    private static readonly FrozenSet<string> Reflection =
        PathsOf(Grpc.Reflection.V1.ServerReflection.Descriptor, Grpc.Reflection.V1Alpha.ServerReflection.Descriptor);

    public static Reason UnknownRpc { get; } = new("UNKNOWN_RPC", RefusalKind.Unimplemented);

    public static bool IsHealth(HttpContext call) => Health.Contains(PathOf(call));

    public static bool IsReflection(HttpContext call) => Reflection.Contains(PathOf(call));

    public static Task CheckAsync(HttpContext call, RequestDelegate next)
    {
        if (ContractMethods.Find(call.Request.Path.Value) is not null || IsHealth(call) || IsReflection(call))
        {
            return next(call);
        }

        // gRPC's refusals have the status 200, which a probe of plain HTTP would take for a page.
        if (!HttpMethods.IsPost(call.Request.Method))
        {
            call.Response.StatusCode = StatusCodes.Status404NotFound;
        }

        call.Response.Refuse(UnknownRpc.Because(
            $"This server has no RPC at {UserText.Quote(call.Request.Path.Value ?? "")}. "
            + "Paths are like /grpcframes.v1.TransformService/TransformPoints, and a newer client may need a newer server."));
        return Task.CompletedTask;
    }

    // As in routing, case and a closing slash do not matter.
    private static string PathOf(HttpContext call) => call.Request.Path.Value?.TrimEnd('/') ?? "";

    private static FrozenSet<string> PathsOf(params Google.Protobuf.Reflection.ServiceDescriptor[] services) =>
        services
            .SelectMany(service => service.Methods)
            .Select(ContractMethods.PathOf)
            .ToFrozenSet(StringComparer.OrdinalIgnoreCase);
}
