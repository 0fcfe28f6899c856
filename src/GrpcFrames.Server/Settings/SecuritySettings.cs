using System.Net;
using GrpcFrames.Geodesy.Refusals;

namespace GrpcFrames.Server.Settings;

/// <summary>
/// Who may call a server, and how calls are protected. Secrets stay in the files named, which are read again when they
/// change.
/// </summary>
public sealed record SecuritySettings
{
    /// <summary>Null serves cleartext.</summary>
    public TlsSettings? Tls { get; init; }

    /// <summary>Lines of a role, a key and perhaps an expiry.</summary>
    public string? ApiKeysFile { get; init; }

    public JwtSettings? Jwt { get; init; }

    /// <summary>Lets a server that asks for no credential listen beyond loopback.</summary>
    public bool AllowAnonymous { get; init; }

    /// <summary>Checks the credential of each open stream every second, and not only when it begins.</summary>
    public bool EndsRevokedStreams { get; init; }

    public bool AsksForToken => ApiKeysFile is not null || Jwt is not null;

    public bool AsksForCredential => AsksForToken || Tls?.ClientCaFile is not null;

    /// <exception cref="RefusalException">
    /// The server would be open to a network, and nobody has said that it may be.
    /// </exception>
    internal void CheckExposure(IPEndPoint listen)
    {
        if (EndsRevokedStreams && !AsksForCredential)
        {
            throw Reason.InvalidRequest.Because("--end-revoked-streams needs --api-keys, --jwt-keys or --client-ca.");
        }

        if (!(IPAddress.IsLoopback(listen.Address) || AsksForCredential || AllowAnonymous))
        {
            throw Reason.InvalidRequest.Because(
                $"Anyone who can reach {listen} could save and delete. Give --api-keys, --jwt-keys or --client-ca, "
                + "or else --allow-anonymous.");
        }
    }
}

/// <param name="CertificateFile">PEM: the server's certificate, then any intermediate ones.</param>
/// <param name="KeyFile">PEM: its private key.</param>
/// <param name="ClientCaFile">PEM: the authorities of which every caller must show a certificate.</param>
public sealed record TlsSettings(string CertificateFile, string KeyFile, string? ClientCaFile = null);

/// <param name="KeysFile">The issuer's public keys, as a JWKS or in PEM.</param>
public sealed record JwtSettings(string KeysFile, string Issuer, string Audience);
