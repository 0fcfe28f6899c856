using System.Buffers;
using System.IO.Pipelines;
using Google.Protobuf;
using Google.Protobuf.Reflection;
using Grpc.Core;
using GrpcFrames.Geodesy.Refusals;
using GrpcFrames.Server.Admission;
using GrpcFrames.Server.Calls;
using GrpcFrames.Server.Settings;
using GrpcFrames.Server.Sharing;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.Features;

namespace GrpcFrames.Server.Web;

/// <summary>
/// Turns a Connect call into a gRPC call, and its answer back, and takes in the body of a gRPC-Web call. It stands
/// behind access control, so no stranger's body is read, and before the guard, so the message meets every limit.
/// </summary>
internal sealed class WebTranslator(ServerSettings settings)
{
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
            if (method is not { IsClientStreaming: false })
            {
                throw NeedsGrpc.Because(
                    "Over HTTP the server has the contract's unary RPCs only. "
                    + "For streams, reflection and health use the gRPC port.");
            }

            await (web.IsConnect
                ? ConnectAsync(call, method, isJson: web.Protocol == WebProtocol.ConnectJson, next)
                : GrpcWebAsync(call, isText: web.Protocol == WebProtocol.GrpcWebText, next));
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
            // The caller has gone or stalled, or has sent a body that HTTP cannot read.
            call.Abort();
        }
    }

    /// <summary>Sees to it that neither message is compressed.</summary>
    private static void ForbidCompression(IHeaderDictionary headers)
    {
        if (headers.ContentEncoding.Count > 0 && headers.ContentEncoding != "identity")
        {
            throw NeedsGrpc.Because("A compressed request needs gRPC or gRPC-Web. Send this one uncompressed.");
        }

        headers.Remove("grpc-encoding");
        headers.Remove("grpc-accept-encoding");
    }

    private static ReadOnlySequence<byte> Frame(ReadOnlySequence<byte> message) =>
        GrpcExchange.Frame((int)message.Length, content => message.CopyTo(content));

    private static ReadOnlySequence<byte> Frame(IMessage message) =>
        GrpcExchange.Frame(message.CalculateSize(), content => message.WriteTo(content));

    private static CallShare ShareOf(HttpContext call) => call.Features.GetRequiredFeature<CallShare>();

    /// <summary>The gate sends it, once it has given back the rest of the call's memory.</summary>
    private static void Write(HttpContext call, ReadOnlySequence<byte> answer, string contentType)
    {
        ShareOf(call).Memory.CoverAnswer(answer.Length);
        call.Response.ContentType = contentType;
        call.Response.ContentLength = answer.Length;
        foreach (var piece in answer)
        {
            call.Response.BodyWriter.Write(piece.Span);
        }
    }

    private async Task GrpcWebAsync(HttpContext call, bool isText, RequestDelegate next)
    {
        var body = new RequestBody(call.Request, ShareOf(call), settings, call.RequestAborted);
        var request = await (isText ? body.TranslateAsync(GrpcWebText.Decode) : body.ReadAsync());
        call.Features.Set<IRequestBodyPipeFeature>(new ReceivedBody(PipeReader.Create(request)));
        await next(call);
    }

    private async Task ConnectAsync(HttpContext call, MethodDescriptor method, bool isJson, RequestDelegate next)
    {
        ForbidCompression(call.Request.Headers);
        var share = ShareOf(call);
        using var deadline = new ConnectDeadline(call);
        var ended = deadline.Token;
        try
        {
            var request = await new RequestBody(call.Request, share, settings, ended).TranslateAsync(
                body => isJson ? Frame(JsonRequest.Parse(body, method.InputType, ended)) : Frame(body));
            deadline.PassOn(call.Request.Headers);
            var answer = await GrpcExchange.RunAsync(call, request, next);
            if (WireStatus.FailureIn(call.Response.Headers) is not null)
            {
                return;
            }

            if (isJson)
            {
                var isLight = answer.Length <= RequestBody.MaxLightBytes;
                answer = await share.ComputeAsync(isLight, () => JsonAnswer.From(answer, method.OutputType), ended);
            }

            Write(call, answer, isJson ? WebCall.JsonType : WebCall.ProtoType);
        }
        catch (OperationCanceledException) when (deadline.HasPassed)
        {
            call.Response.Refuse(new RpcException(new(StatusCode.DeadlineExceeded, "Deadline Exceeded")));
        }
    }

    private sealed record ReceivedBody(PipeReader Reader) : IRequestBodyPipeFeature;
}
