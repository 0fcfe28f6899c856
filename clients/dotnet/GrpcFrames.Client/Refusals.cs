using Grpc.Core;

namespace GrpcFrames.Client;

/// <summary>Reads why the server refused a call.</summary>
public static class Refusals
{
    /// <summary>The stable reason, such as <c>EPOCH_REQUIRED</c>. Null if the call failed in some other way, such as a lost connection.</summary>
    public static string? GetReason(this RpcException failure) => failure.Trailers.GetValue("grpcframes-reason");

    /// <summary>How long a busy server asks its caller to wait before trying again. Null if waiting would not help.</summary>
    public static TimeSpan? GetRetryAfter(this RpcException failure) =>
        int.TryParse(failure.Trailers.GetValue("grpcframes-retry-after-ms"), out var milliseconds)
            ? TimeSpan.FromMilliseconds(milliseconds)
            : null;
}
