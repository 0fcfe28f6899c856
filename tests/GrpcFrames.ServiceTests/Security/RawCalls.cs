using Google.Protobuf.Reflection;
using Grpc.Core;

namespace GrpcFrames.ServiceTests.Security;

/// <summary>Calls any RPC with any bytes.</summary>
internal static class RawCalls
{
    private static readonly Marshaller<byte[]> Bytes = new(bytes => bytes, bytes => bytes);

    /// <summary>Every RPC of the contract's assembly, whether or not the server remembers it.</summary>
    public static IEnumerable<MethodDescriptor> Contract => typeof(V1.Frame).Assembly.GetTypes()
        .Select(type => type.GetProperty("Descriptor")?.GetValue(null)).OfType<ServiceDescriptor>().SelectMany(service => service.Methods);

    /// <summary>Sends one message, which on the wire suits every kind of RPC.</summary>
    /// <returns>Null if the call succeeds.</returns>
    public static async Task<RpcException?> FailureOfAsync(this CallInvoker invoker, MethodDescriptor method, byte[] message, params IEnumerable<Metadata.Entry> headers)
    {
        using var call = invoker.AsyncServerStreamingCall(new Method<byte[], byte[]>(MethodType.ServerStreaming, method.Service.FullName, method.Name, Bytes, Bytes), null, new([.. headers]), message);
        return (RpcException?)await Record.ExceptionAsync(() => call.ResponseStream.ReadAllAsync().ToListAsync().AsTask());
    }
}
