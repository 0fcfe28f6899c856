using Microsoft.AspNetCore.Http;
using Microsoft.Net.Http.Headers;

namespace GrpcFrames.Server.Web;

internal enum WebProtocol
{
    ConnectJson,
    ConnectProto,
    GrpcWeb,

    /// <summary>gRPC-Web in base 64.</summary>
    GrpcWebText,

    /// <summary>Over TLS the port speaks HTTP/2 as well, and so gRPC itself.</summary>
    Grpc,
}

/// <summary>What a call on the HTTP port speaks. It is kept as a feature, since its headers are changed.</summary>
internal sealed record WebCall(WebProtocol Protocol)
{
    public const string JsonType = "application/json", ProtoType = "application/proto";
    public const string GrpcWebType = "application/grpc-web", GrpcWebTextType = "application/grpc-web-text";

    public bool IsConnect => Protocol is WebProtocol.ConnectJson or WebProtocol.ConnectProto;

    /// <summary>Null for any other content, which includes all that a form on another site can send.</summary>
    public static WebCall? Of(HttpRequest request)
    {
        if (!MediaTypeHeaderValue.TryParse(request.ContentType, out var content))
        {
            return null;
        }

        var isUtf8 = !content.Charset.HasValue
            || HeaderUtilities.RemoveQuotes(content.Charset).Equals("utf-8", StringComparison.OrdinalIgnoreCase);
        return content.MediaType.Value?.ToLowerInvariant() switch
        {
            JsonType when isUtf8 => new(WebProtocol.ConnectJson),
            ProtoType => new(WebProtocol.ConnectProto),
            GrpcWebType or $"{GrpcWebType}+proto" => new(WebProtocol.GrpcWeb),
            GrpcWebTextType or $"{GrpcWebTextType}+proto" => new(WebProtocol.GrpcWebText),
            "application/grpc" or "application/grpc+proto" when HttpProtocol.IsHttp2(request.Protocol) =>
                new(WebProtocol.Grpc),

            // Connect's streams are let in as far as the refusal that says what to use instead.
            "application/connect+json" or "application/connect+proto" when IsStream(request) => new(WebProtocol.ConnectProto),
            _ => null,
        };
    }

    private static bool IsStream(HttpRequest request) =>
        Admission.ContractMethods.Find(request.Path.Value) is { IsClientStreaming: true };
}
