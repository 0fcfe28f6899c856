using System.CommandLine;
using GrpcFrames.Cli.Shell;
using GrpcFrames.Geodesy.Refusals;
using GrpcFrames.Server.Settings;

namespace GrpcFrames.Cli.Serving;

/// <summary>
/// The options of <c>serve</c> that protect it. One given without those that it needs is refused, never ignored.
/// </summary>
internal static class SecurityOptions
{
    private static readonly Option<string> TlsKey = Settings.Option(
        "--tls-key", "FILE", "The certificate's private key, in PEM.");
    private static readonly Option<string> ClientCa = Settings.Option(
        "--client-ca", "FILE", "Asks every caller for a certificate signed by one of these authorities, in PEM.");
    private static readonly Option<string> ApiKeys = Settings.Option(
        "--api-keys", "FILE", "Accepts the keys in this file, whose lines are 'read KEY' or 'write KEY'.");
    private static readonly Option<string> JwtKeys = Settings.Option(
        "--jwt-keys", "FILE", "Accepts JWTs signed with these public keys, as a JWKS or in PEM.");
    private static readonly Option<string> JwtIssuer = Settings.Option(
        "--jwt-issuer", "TEXT", "The issuer that a JWT must name.");
    private static readonly Option<string> JwtAudience = Settings.Option(
        "--jwt-audience", "TEXT", "The audience that a JWT must name.");
    private static readonly Option<bool> AllowAnonymous = Settings.Switch(
        "--allow-anonymous", "Listens beyond loopback although no credential is asked for.");
    private static readonly Option<bool> EndRevokedStreams = Settings.Switch(
        "--end-revoked-streams", "Ends an open stream when its credential is revoked or expires.");

    public static Option<string> TlsCertificate { get; } = Settings.Option(
        "--tls-cert", "FILE", "Serves TLS with this certificate and its chain, in PEM.");

    public static IReadOnlyList<Option> All { get; } =
        [TlsCertificate, TlsKey, ClientCa, ApiKeys, JwtKeys, JwtIssuer, JwtAudience, AllowAnonymous, EndRevokedStreams];

    public static SecuritySettings Read(Invocation run) => new()
    {
        Tls = (run.Setting(TlsCertificate), run.Setting(TlsKey), run.Setting(ClientCa)) switch
        {
            (null, null, null) => null,
            ({ } certificate, { } key, var clientCa) => new(certificate, key, clientCa),
            _ => throw Reason.InvalidRequest.Because("TLS needs both --tls-cert and --tls-key, and --client-ca needs TLS."),
        },
        Jwt = (run.Setting(JwtKeys), run.Setting(JwtIssuer), run.Setting(JwtAudience)) switch
        {
            (null, null, null) => null,
            ({ } keys, { Length: > 0 } issuer, { Length: > 0 } audience) => new(keys, issuer, audience),
            _ => throw Reason.InvalidRequest.Because("JWTs need all of --jwt-keys, --jwt-issuer and --jwt-audience."),
        },
        ApiKeysFile = run.Setting(ApiKeys),
        AllowAnonymous = run.Setting(AllowAnonymous),
        EndsRevokedStreams = run.Setting(EndRevokedStreams),
    };
}
