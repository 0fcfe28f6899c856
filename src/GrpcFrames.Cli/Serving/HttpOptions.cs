using System.CommandLine;
using GrpcFrames.Cli.Shell;
using GrpcFrames.Geodesy.Refusals;
using GrpcFrames.Server.Settings;

namespace GrpcFrames.Cli.Serving;

/// <summary>The options of <c>serve</c> that open it to browsers and <c>curl</c>.</summary>
internal static class HttpOptions
{
    private static readonly Option<string> Http = Settings.Option(
        "--http", "HOST:PORT", "Also serves the console, JSON and gRPC-Web on this address.");
    private static readonly Option<string[]> AllowHost = Settings.List(
        "--http-allow-host", "NAME", "A host name by which --http may be reached without TLS.");
    private static readonly Option<string[]> AllowOrigin = Settings.List(
        "--http-allow-origin", "ORIGIN", "Lets the pages of this site, such as https://maps.example.org, call --http.");

    public static IReadOnlyList<Option> All { get; } = [Http, AllowHost, AllowOrigin];

    public static HttpSettings? Read(Invocation run)
    {
        string[] hosts = [.. run.Setting(AllowHost).Select(HostOf)];
        string[] origins = [.. run.Setting(AllowOrigin).Select(OriginOf)];
        if (ServeCommand.EndPointOf(run, Http) is { } listen)
        {
            return new(listen) { AllowedHosts = hosts, AllowedOrigins = origins };
        }

        return hosts.Length + origins.Length == 0
            ? null
            : throw Reason.InvalidRequest.Because($"{AllowHost.Name} and {AllowOrigin.Name} need {Http.Name}.");
    }

    /// <summary>As a browser writes it, with an international name in its ASCII form.</summary>
    private static string HostOf(string text) => Uri.CheckHostName(text) switch
    {
        UriHostNameType.Unknown => throw Reason.InvalidRequest.Because(
            $"{AllowHost.Name} {UserText.Quote(text)} is not a host name. "
            + "Give one with no scheme, port or wildcard, such as bridge.local."),
        UriHostNameType.Dns => new UriBuilder { Host = text }.Uri.IdnHost,
        _ => text,
    };

    /// <summary>As a browser writes it: in ASCII, with no closing slash, and no port if that is the usual one.</summary>
    private static string OriginOf(string text)
    {
        if (Uri.TryCreate(text, UriKind.Absolute, out var site)
            && site is { Scheme: "http" or "https", PathAndQuery: "/", UserInfo: "" })
        {
            return new UriBuilder(site) { Host = site.IdnHost }.Uri.GetLeftPart(UriPartial.Authority);
        }

        throw Reason.InvalidRequest.Because(
            $"{AllowOrigin.Name} {UserText.Quote(text)} is not an origin. "
            + "Give one with no path or wildcard, such as https://maps.example.org.");
    }
}
