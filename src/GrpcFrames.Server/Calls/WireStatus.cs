using Grpc.Core;
using GrpcFrames.Geodesy.Refusals;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.Features;

namespace GrpcFrames.Server.Calls;

/// <summary>A call's status as HTTP/2 carries it, for what stands in front of the services.</summary>
internal static class WireStatus
{
    private const string StatusHeader = "grpc-status", MessageHeader = "grpc-message";
    private const string DetailsHeader = "grpc-status-details-bin";

    /// <summary>Answers a call that has not begun with trailers alone, without reading its message.</summary>
    public static void Refuse(this HttpResponse response, RefusalException refusal) =>
        response.Refuse(RefusalInterceptor.ToRpcException(refusal));

    /// <inheritdoc cref="Refuse(HttpResponse, RefusalException)"/>
    public static void Refuse(this HttpResponse response, RpcException failure)
    {
        response.ContentType = "application/grpc";
        response.Headers[StatusHeader] = ((int)failure.StatusCode).ToString();
        response.Headers[MessageHeader] = Uri.EscapeDataString(failure.Status.Detail);
        foreach (var trailer in failure.Trailers)
        {
            response.Headers[trailer.Key] = trailer.IsBinary ? Convert.ToBase64String(trailer.ValueBytes) : trailer.Value;
        }
    }

    /// <summary>How a call failed, if it ended before its response began. Null if it did not fail.</summary>
    public static Google.Rpc.Status? FailureIn(IHeaderDictionary headers)
    {
        if (!int.TryParse(headers[StatusHeader], out var code) || code == (int)StatusCode.OK)
        {
            return null;
        }

        string? details = headers[DetailsHeader];
        if (details is null)
        {
            return new() { Code = code, Message = Uri.UnescapeDataString(headers[MessageHeader].ToString()) };
        }

        // gRPC leaves out the padding, which this decoder does not need.
        var urlSafe = details.Replace('+', '-').Replace('/', '_');
        return Google.Rpc.Status.Parser.ParseFrom(System.Buffers.Text.Base64Url.DecodeFromChars(urlSafe));
    }

    public static void RemoveFrom(IHeaderDictionary headers)
    {
        foreach (var name in headers.Keys.Where(name => name.StartsWith("grpc-", StringComparison.Ordinal)).ToList())
        {
            headers.Remove(name);
        }
    }

    /// <summary>Of a call that has ended.</summary>
    public static StatusCode StatusOf(HttpContext call)
    {
        if (call.RequestAborted.IsCancellationRequested)
        {
            return StatusCode.Cancelled;
        }

        // A call that was refused before its first message has its status among the headers.
        string? text = call.Response.Headers[StatusHeader];
        text ??= call.Features.Get<IHttpResponseTrailersFeature>()?.Trailers[StatusHeader];
        return int.TryParse(text, out var code) ? (StatusCode)code : StatusCode.Cancelled;
    }
}
