using System.Buffers;
using System.Globalization;
using Google.Protobuf;
using Google.Protobuf.Reflection;
using GrpcFrames.Geodesy.Refusals;
using GrpcFrames.Server.Admission;
using GrpcFrames.Server.Calls;
using GrpcFrames.Server.Settings;
using GrpcFrames.Server.Sharing;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.Features;

namespace GrpcFrames.Server.Web;

/// <summary>
/// Turns a Connect call into a gRPC call, and its answer back. It stands behind access control, so no stranger's body is
/// read, and before the guard, so the message meets every limit.
/// </summary>
internal sealed class WebTranslator(Limits limits)
{
    // Longer messages are translated as jobs.
    private const int MaxLightBytes = 8 << 10;

    // gRPC-Web's reader of base 64 decodes all that has arrived each time that more does.
    private const int MaxGrpcWebTextBytes = 1 << 20;

    // The most that gRPC's header can hold, which is 27 hours.
    private const long MaxTimeoutMilliseconds = 99_999_999;

    private static readonly Reason NeedsGrpc = new("GRPC_REQUIRED", RefusalKind.Unimplemented);

    public async Task TranslateAsync(HttpContext call, RequestDelegate next)
    {
        if (call.Features.Get<WebCall>() is not { Protocol: not WebProtocol.Grpc } web)
        {
            await next(call);
            return;
        }

        try
        {
            var method = ContractMethods.Find(call.Request.Path.Value);
            CheckServed(call, web, method);
            await (web.IsConnect ? ConnectAsync(call, method!, web.Protocol == WebProtocol.ConnectJson, next) : next(call));
        }
        catch (RefusalException refusal)
        {
            call.Response.Refuse(refusal);
        }
        catch (OutOfMemoryException shortage)
        {
            call.Response.Refuse(RefusalInterceptor.ToRpcException(shortage));
        }
        catch (Exception failure) when (failure is IOException or OperationCanceledException)
        {
            // The caller has gone, or has sent a body that HTTP cannot read.
            call.Abort();
        }
    }

    private static void CheckServed(HttpContext call, WebCall web, MethodDescriptor? method)
    {
        var isServed = method is null ? KnownPaths.IsHealth(call) && !web.IsConnect : !method.IsClientStreaming;
        if (!isServed)
        {
            throw NeedsGrpc.Because(
                "Over HTTP the server has the contract's unary RPCs only. For streams, reflection and health use the gRPC port.");
        }

        if (web.Protocol == WebProtocol.GrpcWebText && call.Request.ContentLength is null or > MaxGrpcWebTextBytes)
        {
            throw Reason.LimitExceeded.Because(
                $"A gRPC-Web request in base 64 must state its length, of {MaxGrpcWebTextBytes:N0} bytes at most. Use the binary form.");
        }
    }

    /// <summary>Puts the call's deadline into gRPC's header, and sees to it that neither message is compressed.</summary>
    private static void TranslateHeaders(IHeaderDictionary headers)
    {
        if (headers.ContentEncoding.Count > 0 && headers.ContentEncoding != "identity")
        {
            throw NeedsGrpc.Because("A compressed request needs gRPC or gRPC-Web. Send this one uncompressed.");
        }

        headers.Remove("grpc-encoding");
        headers.Remove("grpc-accept-encoding");
        string? timeout = headers["connect-timeout-ms"];
        if (timeout is null)
        {
            return;
        }

        if (!long.TryParse(timeout, NumberStyles.None, null, out var milliseconds) || milliseconds == 0)
        {
            throw Reason.InvalidRequest.Because($"Connect-Timeout-Ms is {UserText.Quote(timeout)}, and not a whole number from 1 up.");
        }

        headers["grpc-timeout"] = $"{Math.Min(milliseconds, MaxTimeoutMilliseconds)}m";
    }

    private async Task ConnectAsync(HttpContext call, MethodDescriptor method, bool isJson, RequestDelegate next)
    {
        TranslateHeaders(call.Request.Headers);
        var share = call.Features.GetRequiredFeature<CallShare>();
        var request = await ReadRequestAsync(call, share, isJson ? method.InputType : null);
        var answer = await GrpcExchange.RunAsync(call, request, next);
        if (WireStatus.FailureIn(call.Response.Headers) is not null)
        {
            return;
        }

        if (isJson)
        {
            var binary = answer;
            answer = await share.ComputeAsync(
                binary.Length <= MaxLightBytes, () => JsonAnswer.From(binary, method.OutputType), call.RequestAborted);
        }

        // The gate sends it, once it has given back the rest of the call's memory.
        share.Memory.CoverAnswer(answer.Length);
        call.Response.ContentType = isJson ? WebCall.JsonType : WebCall.ProtoType;
        call.Response.ContentLength = answer.Length;
        foreach (var piece in answer)
        {
            call.Response.BodyWriter.Write(piece.Span);
        }
    }

    /// <param name="jsonType">Null if the body is in protobuf's binary form already.</param>
    /// <returns>The message as gRPC frames it.</returns>
    private async Task<byte[]> ReadRequestAsync(HttpContext call, CallShare share, MessageDescriptor? jsonType)
    {
        var body = await ReadBodyAsync(call, share.Memory);
        try
        {
            return await share.ComputeAsync(body.Length <= MaxLightBytes, Frame, call.RequestAborted);
        }
        finally
        {
            call.Request.BodyReader.AdvanceTo(body.End);
        }

        byte[] Frame()
        {
            if (jsonType is null)
            {
                return GrpcExchange.Frame((int)body.Length, content => body.CopyTo(content));
            }

            var message = JsonRequest.Parse(body, jsonType, call.RequestAborted);
            return GrpcExchange.Frame(message.CalculateSize(), content => message.WriteTo(content));
        }
    }

    /// <summary>Draws for the length that the request states or, if it states none, for its bytes as they come.</summary>
    private async Task<ReadOnlySequence<byte>> ReadBodyAsync(HttpContext call, CallMemory memory)
    {
        // As it arrives, and in its frame.
        const int Copies = 2;

        var reader = call.Request.BodyReader;
        long drawn = 0;
        await DrawUpToAsync(call.Request.ContentLength ?? 0);
        while (true)
        {
            var result = await reader.ReadAsync();
            try
            {
                await DrawUpToAsync(result.Buffer.Length);
            }
            catch
            {
                reader.AdvanceTo(result.Buffer.End);
                throw;
            }

            if (result.IsCompleted)
            {
                return result.Buffer;
            }

            reader.AdvanceTo(result.Buffer.Start, result.Buffer.End);
        }

        async ValueTask DrawUpToAsync(long length)
        {
            if (length > drawn)
            {
                limits.MessageBytes.Check(length, "Send less in one message.");
                await memory.DrawAsync(Copies * (length - drawn), MemoryNeed.Message, unread: length - drawn, call.RequestAborted);
                drawn = length;
            }
        }
    }
}
