using System.Collections.Frozen;
using GrpcFrames.Formats.Reports;
using Microsoft.AspNetCore.Http;

namespace GrpcFrames.Server.Web;

/// <summary>The console's files, which are part of the program. They hold no data of the server's, so anyone may have them.</summary>
internal static class ConsoleFiles
{
    private const string ResourcePrefix = "console";

    private const string CoastlinesResource = $"{ResourcePrefix}/{Coastlines.FileName}";

    // The page may load and call only this server, and no other page may frame it. A fit's report is shown in a frame
    // that inherits this policy, and it has its styles within it.
    private const string Policy = "default-src 'self'; style-src 'self' 'unsafe-inline'; object-src 'none'; "
        + "base-uri 'none'; form-action 'none'; frame-ancestors 'none'";

    private static readonly FrozenSet<string> Resources =
        [.. typeof(ConsoleFiles).Assembly.GetManifestResourceNames(), CoastlinesResource];

    public static bool Has(PathString path) => Resources.Contains(ResourceAt(path));

    public static async Task ServeAsync(HttpContext call)
    {
        var name = ResourceAt(call.Request.Path);
        await using var file = name == CoastlinesResource
            ? Coastlines.Open()
            : typeof(ConsoleFiles).Assembly.GetManifestResourceStream(name)!;
        var response = call.Response;
        response.ContentType = ContentTypeOf(name);
        response.ContentLength = file.Length;
        response.Headers.ContentSecurityPolicy = Policy;
        response.Headers.CacheControl = "no-cache";
        response.Headers["Referrer-Policy"] = "same-origin";
        await file.CopyToAsync(response.Body);
    }

    private static string ResourceAt(PathString path) => ResourcePrefix + (path == "/" ? "/index.html" : path.Value);

    private static string ContentTypeOf(string name) => Path.GetExtension(name) switch
    {
        ".html" => "text/html; charset=utf-8",
        ".js" => "text/javascript; charset=utf-8",
        ".css" => "text/css; charset=utf-8",
        ".svg" => "image/svg+xml",
        ".json" => "application/json",
        _ => "text/plain; charset=utf-8",
    };
}
