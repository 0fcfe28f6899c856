using System.Globalization;
using System.Security.Cryptography;
using System.Text;
using GrpcFrames.Geodesy.Refusals;
using GrpcFrames.Server.Calls;

namespace GrpcFrames.Server.Security;

/// <summary>
/// The keys of a file of lines <c>ROLE KEY [EXPIRY] [name=NAME]</c>. A key may be written as <c>sha256:</c> and its hash.
/// </summary>
internal sealed class ApiKeys
{
    private const int MinKeyLength = 16;
    private const string Hashed = "sha256:";
    private const string Named = "name=";

    // Enough of its hash to tell a key with no name from the others, and too little to stand for it.
    private const int FingerprintDigits = 8;

    private static readonly string[] DateForms = ["yyyy-MM-dd", "yyyy-MM-dd'T'HH:mmK", "yyyy-MM-dd'T'HH:mm:ssK"];

    // Looked up by hash, so the time that a lookup takes says nothing about any key.
    private readonly Dictionary<string, Credential> _byHash = new(StringComparer.OrdinalIgnoreCase);

    /// <exception cref="RefusalException">
    /// A line is not of that form. The message gives its number and nothing of its text.
    /// </exception>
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
    public Credential? Find(string token)
    {
        if (!_byHash.TryGetValue(HashOf(token), out var key))
        {
            return null;
        }

        if (DateTimeOffset.UtcNow >= key.Expiry)
        {
            throw Roles.CredentialExpired.Because(
                $"The API key expired at {key.Expiry:u}. Ask the server's operator for a new one.");
        }

        return key;
    }

    private static string HashOf(string key) => Convert.ToHexString(SHA256.HashData(Encoding.UTF8.GetBytes(key)));

    /// <returns>What is wrong with the line, or null if its key was added.</returns>
    private string? Add(string[] words)
    {
        string? name = null;
        if (words is [_, _, .., var last] && last.StartsWith(Named, StringComparison.Ordinal) && last != Named)
        {
            name = last[Named.Length..];
            words = words[..^1];
        }

        var role = Roles.Named(words[0].ToLowerInvariant());
        if (words.Length is not (2 or 3) || role == Role.None)
        {
            return "is not 'read KEY' or 'write KEY', with perhaps a date of expiry and name=NAME after it";
        }

        var key = words[1];
        if (key.Length < MinKeyLength || key.AsSpan().ContainsAnyExceptInRange('!', '~'))
        {
            return $"needs a key of at least {MinKeyLength} ASCII characters, such as 'openssl rand -hex 24' prints";
        }

        var hash = key.StartsWith(Hashed, StringComparison.OrdinalIgnoreCase) ? key[Hashed.Length..] : HashOf(key);
        if (hash.Length != 2 * SHA256.HashSizeInBytes || !hash.All(char.IsAsciiHexDigit))
        {
            return $"needs 64 hexadecimal digits after {Hashed}";
        }

        var expiry = DateTimeOffset.MaxValue;
        if (words.Length == 3 && !DateTimeOffset.TryParseExact(words[2], DateForms, null, DateTimeStyles.AssumeUniversal, out expiry))
        {
            return "has an expiry that is not written as 2030-01-31 or 2030-01-31T12:00:00Z";
        }

        if (name?.Contains(key, StringComparison.Ordinal) == true)
        {
            return "has its key in its name, which goes into the audit log";
        }

        var caller = new CallerName("key", name ?? Hashed + hash[..FingerprintDigits].ToLowerInvariant());
        return _byHash.TryAdd(hash, new(role, caller, expiry)) ? null : "repeats an earlier line's key";
    }
}
