using System.Collections.Concurrent;
using Google.Protobuf.Reflection;
using GrpcFrames.Server.Calls;
using GrpcFrames.Server.Settings;
using GrpcFrames.Server.Sharing;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.Features;
using Microsoft.Extensions.Hosting;

namespace GrpcFrames.Server.Admission;

/// <summary>
/// Gives each call that comes over the network its share of the server, and puts its bytes behind a
/// <see cref="GuardedBody"/>.
/// </summary>
internal sealed class CallGate(Limits limits, Capacity capacity, IHostApplicationLifetime lifetime)
{
    private const string HealthCheckPath = "/grpc.health.v1.Health/Check";

    // An answer of this size or less is already on its way when its call ends.
    private const int ShortAnswerBytes = 4096;

    private readonly ConcurrentDictionary<MethodDescriptor, MessageShape> _shapes = new();

    // Health checks and reflection ask short questions, and anyone may ask for health.
    private readonly Limits _smallLimits = limits with { MessageBytes = limits.MessageBytes with { Value = 4096 } };
    private readonly MessageShape _anyShape = new(Google.Protobuf.WellKnownTypes.Empty.Descriptor, limits);

    public async Task AdmitAsync(HttpContext call, RequestDelegate next)
    {
        var method = ContractMethods.Find(call.Request.Path.Value);
        var kind = CallKinds.Of(method);
        var caller = CallerOf(call);
        using var memory = new CallMemory(capacity.Memory.Open(caller, isShip: kind == CallKind.Fixes), call.RequestAborted);
        using var share = new CallShare(capacity, kind, caller, memory, call);
        call.Features.Set(share);
        capacity.CountCall(kind, 1);
        try
        {
            if (call.Request.Path.Value != HealthCheckPath)
            {
                memory.Open(hasWindow: kind != CallKind.Fixes && (method?.IsClientStreaming ?? true));
            }

            await next(call);
            await SendLastAnswerAsync(call, memory);
        }
        catch (ShortageException shortage) when (!call.Response.HasStarted)
        {
            call.Response.Refuse(RefusalInterceptor.ToRpcException(shortage));
        }
        finally
        {
            capacity.CountCall(kind, -1);
        }
    }

    /// <summary>Follows <see cref="AdmitAsync"/>, once the call's bytes are gRPC's.</summary>
    public async Task GuardAsync(HttpContext call, RequestDelegate next)
    {
        var method = ContractMethods.Find(call.Request.Path.Value);
        var share = call.Features.GetRequiredFeature<CallShare>();
        var body = Guard(call, method, share);
        call.Features.Set<IRequestBodyPipeFeature>(body);
        if (method is not { IsClientStreaming: true })
        {
            await next(call);
            return;
        }

        var caller = CallerOf(call);
        capacity.OpenStream(caller, share.Kind);
        try
        {
            // An upload has an end, and is left to reach it.
            using var stopping = method.IsServerStreaming ? lifetime.ApplicationStopping.Register(body.Stop) : default;
            await next(call);
        }
        finally
        {
            capacity.CloseStream(caller);
        }
    }

    /// <summary>Its credential. On a server that asks for none, each connection counts as a caller.</summary>
    private static string CallerOf(HttpContext call) => call.Features.Get<CallerName>()?.Text ?? call.Connection.Id;

    /// <summary>A call's one answer stays in memory until its caller reads it, which may be never.</summary>
    private static async Task SendLastAnswerAsync(HttpContext call, CallMemory memory)
    {
        var writer = call.Response.BodyWriter;

        // gRPC-Web's writer of base 64 cannot count, so its call keeps all that it drew.
        var unsentBytes = writer.CanGetUnflushedBytes ? writer.UnflushedBytes : long.MaxValue;
        if (call.RequestAborted.IsCancellationRequested || unsentBytes <= ShortAnswerBytes)
        {
            return;
        }

        memory.EndMessage(unsentBytes);
        try
        {
            await writer.FlushAsync();
        }
        catch (InvalidOperationException)
        {
            // The call's deadline has ended it meanwhile.
        }
    }

    private GuardedBody Guard(HttpContext call, MethodDescriptor? method, CallShare share)
    {
        if (method is null)
        {
            return new(call, new(_anyShape, _smallLimits, share), isStream: true);
        }

        var shape = _shapes.GetOrAdd(method, static (method, limits) => new(method.InputType, limits), limits);
        return new(call, new(shape, limits, share), method.IsClientStreaming);
    }
}
