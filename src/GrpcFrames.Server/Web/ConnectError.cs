using System.Buffers;
using System.Text.Encodings.Web;
using System.Text.Json;
using Google.Protobuf.WellKnownTypes;
using Grpc.Core;
using GrpcFrames.Geodesy.Refusals;
using GrpcFrames.Server.Admission;
using GrpcFrames.Server.Calls;
using Microsoft.AspNetCore.Http;

namespace GrpcFrames.Server.Web;

/// <summary>A failed call's answer in the Connect protocol (https://connectrpc.com/docs/protocol).</summary>
internal static class ConnectError
{
    // The body is JSON that a browser may not take for anything else, and is often read by a person at a terminal.
    private static readonly JsonWriterOptions Readable = new() { Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping };

    public static Task WriteAsync(HttpResponse response, RefusalException refusal, int? httpStatus = null)
    {
        response.Refuse(refusal);
        return WriteAsync(response, WireStatus.FailureIn(response.Headers)!, httpStatus);
    }

    /// <summary>Takes the place of the gRPC status among the response's headers. The reason's own header stays.</summary>
    public static async Task WriteAsync(HttpResponse response, Google.Rpc.Status failure, int? httpStatus = null)
    {
        var code = (StatusCode)failure.Code;
        var isUnknownPath = response.Headers[RefusalInterceptor.ReasonTrailer] == KnownPaths.UnknownRpc.Code;
        response.StatusCode = httpStatus ?? (isUnknownPath ? StatusCodes.Status404NotFound : HttpStatusOf(code));
        WireStatus.RemoveFrom(response.Headers);
        if (code == StatusCode.Unauthenticated)
        {
            response.Headers.WWWAuthenticate = "Bearer";
        }

        if (failure.GetDetail<Google.Rpc.RetryInfo>() is { } retry)
        {
            response.Headers.RetryAfter = $"{Math.Ceiling(retry.RetryDelay.ToTimeSpan().TotalSeconds)}";
        }

        var body = BodyOf(failure);
        response.ContentType = WebCall.JsonType;
        response.ContentLength = body.Length;
        await response.BodyWriter.WriteAsync(body);
    }

    private static ReadOnlyMemory<byte> BodyOf(Google.Rpc.Status failure)
    {
        var body = new ArrayBufferWriter<byte>();
        using var json = new Utf8JsonWriter(body, Readable);
        json.WriteStartObject();
        json.WriteString("code", NameOf((StatusCode)failure.Code));
        json.WriteString("message", failure.Message);
        json.WriteStartArray("details");
        foreach (var detail in failure.Details)
        {
            json.WriteStartObject();
            json.WriteString("type", Any.GetTypeName(detail.TypeUrl));
            json.WriteString("value", detail.Value.ToBase64().TrimEnd('='));
            json.WriteEndObject();
        }

        json.WriteEndArray();
        json.WriteEndObject();
        json.Flush();
        return body.WrittenMemory;
    }

    // Connect has the American spelling.
    private static string NameOf(StatusCode code) => code == StatusCode.Cancelled ? "canceled" : code.ToWord();

    private static int HttpStatusOf(StatusCode code) => code switch
    {
        StatusCode.InvalidArgument or StatusCode.FailedPrecondition or StatusCode.OutOfRange =>
            StatusCodes.Status400BadRequest,
        StatusCode.Unauthenticated => StatusCodes.Status401Unauthorized,
        StatusCode.PermissionDenied => StatusCodes.Status403Forbidden,
        StatusCode.NotFound => StatusCodes.Status404NotFound,
        StatusCode.AlreadyExists or StatusCode.Aborted => StatusCodes.Status409Conflict,
        StatusCode.ResourceExhausted => StatusCodes.Status429TooManyRequests,
        StatusCode.Cancelled => StatusCodes.Status499ClientClosedRequest,
        StatusCode.Unimplemented => StatusCodes.Status501NotImplemented,
        StatusCode.Unavailable => StatusCodes.Status503ServiceUnavailable,
        StatusCode.DeadlineExceeded => StatusCodes.Status504GatewayTimeout,
        _ => StatusCodes.Status500InternalServerError,
    };
}
