using Grpc.Core;
using Microsoft.AspNetCore.Http;

namespace GrpcFrames.Server.Calls;

/// <summary>Who makes a call, in words that hold no secret. Access control leaves it among the call's features.</summary>
internal sealed class CallerName
{
    private const int MaxLength = 200;

    /// <param name="scheme">How the caller is known, such as "key", so that no name can pass for one of another scheme.</param>
    public CallerName(string scheme, string name)
    {
        var printable = name.EnumerateRunes().Take(MaxLength).Select(rune => System.Text.Rune.IsControl(rune) ? "?" : rune.ToString());
        Text = $"{scheme}:{string.Concat(printable)}";
    }

    public string Text { get; }

    public static string Of(ServerCallContext context) => Of(context.GetHttpContext());

    /// <summary>With no credential, a caller on the network is known by its address, and any other by the server's user.</summary>
    public static string Of(HttpContext call)
    {
        if (call.Features.Get<CallerName>() is { } named)
        {
            return named.Text;
        }

        return call.Connection.RemoteIpAddress is { } address ? $"anonymous:{address}" : $"local:{Environment.UserName}";
    }
}
