using System.Security.Cryptography.X509Certificates;
using Google.Protobuf.Reflection;
using GrpcFrames.Geodesy.Refusals;
using GrpcFrames.Server.Admission;
using GrpcFrames.Server.Calls;
using GrpcFrames.Server.Settings;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.Logging;
using Microsoft.Extensions.Primitives;

namespace GrpcFrames.Server.Security;

/// <summary>Checks each call's credentials as it begins, before any of its message is read. Health alone is open.</summary>
internal sealed class AccessControl(SecuritySettings settings, ILogger<AccessControl> log)
{
    private const string Bearer = "Bearer ", OrganizationalUnit = "2.5.4.11";

    // An RPC needs the write role unless the contract says that it changes nothing, so a forgotten mark fails safe.
    private static readonly HashSet<MethodDescriptor> Reads = [.. ContractMethods.All.Where(ChangesNothing)];

    private readonly WatchedFiles<ApiKeys>? _keys =
        settings.ApiKeysFile is { } file ? new(log, texts => new(texts[0]), file) : null;
    private readonly WatchedFiles<JwtVerifier>? _jwts =
        settings.Jwt is { } jwt ? new(log, texts => new(texts[0], jwt), jwt.KeysFile) : null;

    public async Task CheckAsync(HttpContext call, RequestDelegate next)
    {
        try
        {
            if (!KnownPaths.IsHealth(call))
            {
                call.Features.Set((await AdmitAsync(ShownBy(call))).Name);
            }
        }
        catch (RefusalException refusal)
        {
            call.Response.Refuse(refusal);
            return;
        }

        await next(call);
    }

    /// <summary>
    /// Gives the refusal that an open call would meet if it began again, or null. Verifying a signature is slow, so it
    /// is repeated only when the keys have changed or the credential's time is up.
    /// </summary>
    public Func<Task<RefusalException?>> Rechecker(HttpContext call)
    {
        var shown = ShownBy(call);
        (ApiKeys?, JwtVerifier?) checkedWith = default;
        var expiry = DateTimeOffset.MinValue;
        return async () =>
        {
            var keys = (_keys?.Value, _jwts?.Value);
            try
            {
                if (keys != checkedWith || DateTimeOffset.UtcNow >= expiry)
                {
                    expiry = (await AdmitAsync(shown)).Expiry;
                    checkedWith = keys;
                }

                return null;
            }
            catch (RefusalException refusal)
            {
                return refusal;
            }
        };
    }

    private static bool ChangesNothing(MethodDescriptor method) =>
        method.GetOptions()?.IdempotencyLevel == MethodOptions.Types.IdempotencyLevel.NoSideEffects;

    private static Shown ShownBy(HttpContext call)
    {
        var isRead = ContractMethods.Find(call.Request.Path.Value) is { } method
            ? Reads.Contains(method)
            : KnownPaths.IsReflection(call);
        return new(call.Connection.ClientCertificate, call.Request.Headers.Authorization, isRead ? Role.Read : Role.Write);
    }

    /// <param name="certificate">Verified by the handshake, though perhaps long ago.</param>
    private static Credential CredentialOf(X509Certificate2? certificate)
    {
        if (certificate is null)
        {
            throw Roles.CredentialRequired.Because(
                "This server needs a client certificate. Give one that its authority signed.");
        }

        if (certificate.NotAfter < DateTime.Now)
        {
            throw Roles.CredentialExpired.Because("The client certificate has expired. Connect again with a new one.");
        }

        // Every verified certificate may read, and an organizational unit may name a higher role.
        var units = certificate.SubjectName.EnumerateRelativeDistinguishedNames()
            .Where(part => !part.HasMultipleElements && part.GetSingleElementType().Value == OrganizationalUnit)
            .Select(part => part.GetSingleElementValue());
        return new(Roles.Named(units.Append("read")), new("certificate", certificate.Subject), certificate.NotAfter);
    }

    private static string TokenOf(StringValues authorization)
    {
        if (authorization is [{ } header] && header.StartsWith(Bearer, StringComparison.OrdinalIgnoreCase))
        {
            return header[Bearer.Length..].Trim();
        }

        throw Roles.CredentialRequired.Because(
            "This server needs an API key or a JWT. "
            + "Send it as 'authorization: Bearer TOKEN'; the command line takes --token.");
    }

    /// <exception cref="RefusalException">The credential is not accepted, or lacks the role.</exception>
    private async ValueTask<Credential> AdmitAsync(Shown shown)
    {
        var credential = await CredentialOfAsync(shown);
        if (credential.Role < shown.Needed)
        {
            throw Roles.RoleRequired.Because(
                $"This call needs the {shown.Needed.ToWord()} role, which the credential lacks. "
                + "Ask the server's operator for one that has it.");
        }

        return credential;
    }

    /// <summary>Where both a certificate and a token are asked for, both are needed and the token gives the role.</summary>
    private async ValueTask<Credential> CredentialOfAsync(Shown shown)
    {
        if (!settings.AsksForToken)
        {
            return CredentialOf(shown.Certificate);
        }

        var expiry = settings.Tls?.ClientCaFile is null ? DateTimeOffset.MaxValue : CredentialOf(shown.Certificate).Expiry;
        var ofToken = await CredentialOfAsync(TokenOf(shown.Authorization));
        return ofToken.Expiry <= expiry ? ofToken : ofToken with { Expiry = expiry };
    }

    private async ValueTask<Credential> CredentialOfAsync(string token)
    {
        if (_keys?.Value.Find(token) is { } key)
        {
            return key;
        }

        if (_jwts is not null && await _jwts.Value.VerifyAsync(token) is { } jwt)
        {
            return jwt;
        }

        throw Roles.CredentialInvalid.Because(
            "The token is not an API key of this server, nor a JWT signed with a key that it trusts. "
            + "Check it, or ask the server's operator.");
    }

    /// <summary>What a call shows, and the role that it needs.</summary>
    private readonly record struct Shown(X509Certificate2? Certificate, StringValues Authorization, Role Needed);
}
