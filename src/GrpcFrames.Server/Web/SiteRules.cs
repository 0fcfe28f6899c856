using System.Net;
using GrpcFrames.Geodesy.Refusals;
using GrpcFrames.Server.Settings;
using Microsoft.AspNetCore.Http;

namespace GrpcFrames.Server.Web;

/// <summary>
/// Keeps another site's page from using a server that its reader's browser can reach, such as one on loopback.
/// </summary>
internal sealed class SiteRules(HttpSettings settings)
{
    private const string AllowedHeaders =
        "authorization, content-type, connect-protocol-version, connect-timeout-ms, grpc-timeout, x-grpc-web, x-user-agent, "
        + "traceparent, tracestate";

    private const string ExposedHeaders =
        "grpc-status, grpc-message, grpc-status-details-bin, grpcframes-reason, grpcframes-retry-after-ms, retry-after";

    private const string PreflightSeconds = "600";

    private static readonly Reason HostNotAllowed = new("HOST_NOT_ALLOWED", RefusalKind.PermissionDenied);
    private static readonly Reason OriginNotAllowed = new("ORIGIN_NOT_ALLOWED", RefusalKind.PermissionDenied);

    /// <summary>Checks the request's host and origin, and lets an allowed site's page read the answer.</summary>
    /// <exception cref="RefusalException">Either is not allowed.</exception>
    public void Apply(HttpContext call)
    {
        var request = call.Request;
        CheckHost(request);
        call.Response.Headers.Vary = "Origin";

        // A browser names the page's origin in every POST. Other programs name none.
        string? origin = request.Headers.Origin;
        if (origin is null || IsOwn(origin, request))
        {
            return;
        }

        if (!settings.AllowedOrigins.Contains(origin, StringComparer.OrdinalIgnoreCase))
        {
            throw OriginNotAllowed.Because(
                $"Pages from {UserText.Quote(origin)} may not call this server. "
                + "Its operator can allow them with --http-allow-origin.");
        }

        var answer = call.Response.Headers;
        answer.AccessControlAllowOrigin = origin;
        answer.AccessControlExposeHeaders = ExposedHeaders;
        if (HttpMethods.IsOptions(request.Method))
        {
            answer.AccessControlAllowMethods = HttpMethods.Post;
            answer.AccessControlAllowHeaders = AllowedHeaders;
            answer.AccessControlMaxAge = PreflightSeconds;
        }
    }

    /// <summary>A proxy that ends TLS passes on the calls of an https page in cleartext.</summary>
    private static bool IsOwn(string origin, HttpRequest request) =>
        origin.Equals($"https://{request.Headers.Host}", StringComparison.OrdinalIgnoreCase)
        || (!request.IsHttps && origin.Equals($"http://{request.Headers.Host}", StringComparison.OrdinalIgnoreCase));

    /// <summary>
    /// A site can point its own name at this server's address ("DNS rebinding"), and then passes for the console. It
    /// cannot do so with an address, with localhost, or with TLS, where the browser checks the name against the certificate.
    /// </summary>
    private void CheckHost(HttpRequest request)
    {
        // As it was sent. HttpRequest.Host would decode an international name, and throws if it cannot.
        var host = new HostString(request.Headers.Host.ToString()).Host;
        var cannotBeRebound = request.IsHttps
            || IPAddress.TryParse(host, out _)
            || host.Equals("localhost", StringComparison.OrdinalIgnoreCase);
        if (!cannotBeRebound && !settings.AllowedHosts.Contains(host, StringComparer.OrdinalIgnoreCase))
        {
            throw HostNotAllowed.Because(
                $"This server does not answer to the name {UserText.Quote(host)}. "
                + "Use its IP address, or have its operator allow the name with --http-allow-host.");
        }
    }
}
