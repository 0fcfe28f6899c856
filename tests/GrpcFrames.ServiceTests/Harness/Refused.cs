using Grpc.Core;

namespace GrpcFrames.ServiceTests.Harness;

public static class Refused
{
    /// <summary>Asserts that a call fails with this reason, both in the trailer and in ErrorInfo, and gives its status.</summary>
    public static async Task<Status> WithAsync(string reason, Func<Task> call)
    {
        var failure = await Assert.ThrowsAsync<RpcException>(call);
        Assert.True(reason == failure.Trailers.GetValue("grpcframes-reason"), $"Expected {reason}, not {failure.Trailers.GetValue("grpcframes-reason")}: {failure.Status}");
        Assert.Equal(reason, failure.GetRpcStatus()?.GetDetail<Google.Rpc.ErrorInfo>()?.Reason);
        return failure.Status;
    }
}
