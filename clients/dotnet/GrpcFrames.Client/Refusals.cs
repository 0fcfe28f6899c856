using Grpc.Core;

namespace GrpcFrames.Client;

/// <summary>Reads why the server refused a call.</summary>
public static class Refusals
{
    /// <summary>The stable reason, such as <c>EPOCH_REQUIRED</c>. Null if the call failed in some other way, such as a lost connection.</summary>
    public static string? GetReason(this RpcException failure) => failure.Trailers.GetValue("grpcframes-reason");
}
