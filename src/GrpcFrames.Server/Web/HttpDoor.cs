using System.Runtime.CompilerServices;
using GrpcFrames.Geodesy.Refusals;
using GrpcFrames.Server.Calls;
using GrpcFrames.Server.Settings;
using Microsoft.AspNetCore.Http;

namespace GrpcFrames.Server.Web;

/// <summary>
/// Takes each request on the HTTP port. It serves the console, and sends calls on through the same access control, gate
/// and services as gRPC's. Those refuse a call in gRPC's way, which is put into Connect's on the way out.
/// </summary>
internal sealed class HttpDoor(HttpSettings settings)
{
    private readonly SiteRules _sites = new(settings);

    public async Task EnterAsync(HttpContext call, RequestDelegate next)
    {
        call.Response.Headers.XContentTypeOptions = "nosniff";
        try
        {
            _sites.Apply(call);
        }
        catch (RefusalException refusal)
        {
            await ConnectError.WriteAsync(call.Response, refusal);
            return;
        }

        var verb = call.Request.Method;
        if (HttpMethods.IsPost(verb))
        {
            await CallAsync(call, next);
        }
        else if (HttpMethods.IsOptions(verb))
        {
            call.Response.StatusCode = StatusCodes.Status204NoContent;
        }
        else if ((HttpMethods.IsGet(verb) || HttpMethods.IsHead(verb)) && ConsoleFiles.Has(call.Request.Path))
        {
            await ConsoleFiles.ServeAsync(call);
        }
        else
        {
            await RefuseVerbAsync(call);
        }
    }

    private static async Task CallAsync(HttpContext call, RequestDelegate next)
    {
        if (WebCall.Of(call.Request) is not { } web)
        {
            await RefuseContentAsync(call);
            return;
        }

        call.Features.Set(web);
        if (web.Protocol is WebProtocol.GrpcWeb or WebProtocol.GrpcWebText)
        {
            // The translator decodes base 64, so the library is to take every request for binary.
            call.Request.ContentType = WebCall.GrpcWebType;
        }

        try
        {
            await next(call);
        }
        finally
        {
            await LeaveJobThread();
        }

        if (web.IsConnect && !call.Response.HasStarted && WireStatus.FailureIn(call.Response.Headers) is { } failure)
        {
            await ConnectError.WriteAsync(call.Response, failure);
        }
    }

    /// <summary>
    /// An HTTP/1.1 connection reads its next request on the thread that ended the last. A job's thread would bring that
    /// request its low priority, its turn and its allowance.
    /// </summary>
    private static ConfiguredTaskAwaitable LeaveJobThread() => Task.CompletedTask.ConfigureAwait(
        Allowance.OfThisThread is null ? ConfigureAwaitOptions.None : ConfigureAwaitOptions.ForceYielding);

    private static Task RefuseContentAsync(HttpContext call)
    {
        call.Response.Headers["Accept-Post"] =
            $"{WebCall.JsonType}, {WebCall.ProtoType}, {WebCall.GrpcWebType}, {WebCall.GrpcWebTextType}";
        var refusal = Reason.InvalidRequest.Because(
            $"The content type {UserText.Quote(call.Request.ContentType ?? "")} is not served. "
            + $"Send JSON in UTF-8 with 'Content-Type: {WebCall.JsonType}', as curl's --json does.");
        return ConnectError.WriteAsync(call.Response, refusal, StatusCodes.Status415UnsupportedMediaType);
    }

    private static Task RefuseVerbAsync(HttpContext call)
    {
        if (Admission.ContractMethods.Find(call.Request.Path.Value) is null)
        {
            return ConnectError.WriteAsync(call.Response, Admission.KnownPaths.UnknownRpc.Because(
                "There is nothing here. The console is at /, and an RPC is a POST to its gRPC path."));
        }

        call.Response.Headers.Allow = HttpMethods.Post;
        var refusal = Reason.InvalidRequest.Because("An RPC is a POST of its request as JSON. For an empty request send {}.");
        return ConnectError.WriteAsync(call.Response, refusal, StatusCodes.Status405MethodNotAllowed);
    }
}
