using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using GrpcFrames.Geodesy.Refusals;
using GrpcFrames.Server.Settings;
using Microsoft.IdentityModel.JsonWebTokens;
using Microsoft.IdentityModel.Tokens;

namespace GrpcFrames.Server.Security;

/// <summary>
/// Verifies JWTs against public keys from a file. Keys are never fetched, so no token can make the server open a
/// connection.
/// </summary>
internal sealed class JwtVerifier
{
    private static readonly string[] RoleClaims = ["roles", "role", "scope", "scp"];

    // A token for a program may have no subject, and name only its client.
    private static readonly string[] NameClaims = ["sub", "client_id", "azp"];

    private readonly JsonWebTokenHandler _handler = new();
    private readonly TokenValidationParameters _rules;

    /// <exception cref="RefusalException">The text holds no public key.</exception>
    public JwtVerifier(string keysText, JwtSettings settings)
    {
        var keys = keysText.TrimStart().StartsWith('{') ? FromJwks(keysText) : FromPem(keysText);
        if (keys.Count == 0)
        {
            throw Reason.InvalidFile.Because("It holds no RSA or elliptic-curve public key, as a JWKS or in PEM.");
        }

        _rules = new()
        {
            IssuerSigningKeys = keys,
            ValidIssuer = settings.Issuer,
            ValidAudience = settings.Audience,
            ClockSkew = TimeSpan.FromMinutes(1),
        };
    }

    /// <summary>Null if the token is not one that the issuer signed.</summary>
    /// <exception cref="RefusalException">The issuer signed it, but not for this server or not for now.</exception>
    public async Task<Credential?> VerifyAsync(string token)
    {
        var result = await _handler.ValidateTokenAsync(token, _rules);
        return result.Exception switch
        {
            null when result.IsValid => CredentialOf(result),
            SecurityTokenExpiredException expired => throw Roles.CredentialExpired.Because(
                $"The token expired at {expired.Expires:u}. Get a new one."),
            SecurityTokenNotYetValidException => throw Roles.CredentialInvalid.Because(
                "The token is not valid yet. Check the clocks of the server and the issuer."),
            SecurityTokenNoExpirationException => throw Roles.CredentialInvalid.Because(
                "The token has no expiry. Have it issued with an exp claim."),
            SecurityTokenInvalidAudienceException or SecurityTokenInvalidIssuerException =>
                throw Roles.CredentialInvalid.Because(
                    "The token's audience or issuer is not the one that this server accepts. Get a token meant for this server."),
            _ => null,
        };
    }

    private Credential CredentialOf(TokenValidationResult valid)
    {
        var identity = valid.ClaimsIdentity;
        var roles = identity.Claims.Where(claim => RoleClaims.Contains(claim.Type)).SelectMany(claim => claim.Value.Split(' '));
        var name = NameClaims.Select(type => identity.FindFirst(type)?.Value).FirstOrDefault(value => value is not null);
        var expiry = new DateTimeOffset(valid.SecurityToken.ValidTo.Ticks, TimeSpan.Zero);
        var lastAccepted = expiry < DateTimeOffset.MaxValue - _rules.ClockSkew ? expiry + _rules.ClockSkew : expiry;
        return new(Roles.Named(roles), new("jwt", name ?? ""), lastAccepted);
    }

    private static List<SecurityKey> FromJwks(string text)
    {
        try
        {
            return [.. new JsonWebKeySet(text).GetSigningKeys().Where(key => key is AsymmetricSecurityKey)];
        }
        catch (ArgumentException)
        {
            return [];
        }
    }

    private static List<SecurityKey> FromPem(ReadOnlySpan<char> text)
    {
        var keys = new List<SecurityKey>();
        for (; PemEncoding.TryFind(text, out var pem); text = text[pem.Location.End..])
        {
            var bytes = Convert.FromBase64String(text[pem.Base64Data].ToString());
            var key = text[pem.Label] switch
            {
                "PUBLIC KEY" => PublicKey.CreateFromSubjectPublicKeyInfo(bytes, out _),
                "CERTIFICATE" => X509CertificateLoader.LoadCertificate(bytes).PublicKey,
                _ => null,
            };
            if (key?.GetRSAPublicKey() is { } rsa)
            {
                keys.Add(new RsaSecurityKey(rsa));
            }
            else if (key?.GetECDsaPublicKey() is { } curve)
            {
                keys.Add(new ECDsaSecurityKey(curve));
            }
        }

        return keys;
    }
}
