using System.Globalization;
using System.Security.Cryptography;
using System.Text;
using GrpcFrames.Geodesy.Refusals;

namespace GrpcFrames.Server.Security;

/// <summary>The keys of a file of lines <c>ROLE KEY [EXPIRY]</c>. A key may be written as <c>sha256:</c> and its hash.</summary>
internal sealed class ApiKeys
{
    private const int ShortestKey = 16;
    private const string Hashed = "sha256:";

    // Looked up by hash, so the time that a lookup takes says nothing about any key.
    private readonly Dictionary<string, (Role Role, DateTimeOffset Expiry)> _byHash = new(StringComparer.OrdinalIgnoreCase);

    /// <exception cref="RefusalException">A line is not of that form. The message gives its number and nothing of its text.</exception>
    public ApiKeys(string text)
    {
        foreach (var (index, line) in text.ReplaceLineEndings("\n").Split('\n').Index())
        {
            var words = line.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries).TakeWhile(word => word[0] != '#').ToArray();
            if (words.Length > 0 && Add(words) is { } problem)
            {
                throw Reason.InvalidFile.Because($"Line {index + 1} {problem}.");
            }
        }
    }

    /// <summary>Null if the token is none of these keys.</summary>
    /// <exception cref="RefusalException">The key has expired.</exception>
    public Role? RoleOf(string token) => !_byHash.TryGetValue(HashOf(token), out var key) ? null
        : DateTimeOffset.UtcNow < key.Expiry ? key.Role
        : throw Roles.CredentialExpired.Because($"The API key expired at {key.Expiry:u}. Ask the server's operator for a new one.");

    private static string HashOf(string key) => Convert.ToHexString(SHA256.HashData(Encoding.UTF8.GetBytes(key)));

    private string? Add(string[] words)
    {
        if (words.Length is not (2 or 3) || Roles.Named(words[0].ToLowerInvariant()) is not (not Role.None and var role))
        {
            return "is not 'read KEY' or 'write KEY', with perhaps a date of expiry after it";
        }

        var (key, expiry) = (words[1], DateTimeOffset.MaxValue);
        var hash = key.StartsWith(Hashed, StringComparison.OrdinalIgnoreCase) ? key[Hashed.Length..] : HashOf(key);
        string[] dateForms = ["yyyy-MM-dd", "yyyy-MM-dd'T'HH:mmK", "yyyy-MM-dd'T'HH:mm:ssK"];
        return key.Length < ShortestKey || key.AsSpan().ContainsAnyExceptInRange('!', '~') ? $"needs a key of at least {ShortestKey} ASCII characters, such as 'openssl rand -hex 24' prints"
            : hash.Length != 2 * SHA256.HashSizeInBytes || !hash.All(char.IsAsciiHexDigit) ? $"needs 64 hexadecimal digits after {Hashed}"
            : words.Length == 3 && !DateTimeOffset.TryParseExact(words[2], dateForms, null, DateTimeStyles.AssumeUniversal, out expiry) ? "has an expiry that is not written as 2030-01-31 or 2030-01-31T12:00:00Z"
            : !_byHash.TryAdd(hash, (role, expiry)) ? "repeats an earlier line's key"
            : null;
    }
}
