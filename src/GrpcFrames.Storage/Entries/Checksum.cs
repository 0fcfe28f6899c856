using System.Security.Cryptography;

namespace GrpcFrames.Storage.Entries;

/// <summary>
/// Neither database notices a flipped bit in a value, and one in a parameter would give wrong positions that look right.
/// The formula is part of the stored format. Hashing the two parts apart keeps the boundary between them in the digest.
/// </summary>
internal static class Checksum
{
    public static string Of(byte[] summary, byte[] body) => OfHashes(SHA256.HashData(summary), SHA256.HashData(body));

    public static async Task<string> OfAsync(byte[] summary, Stream body, CancellationToken cancellation) =>
        OfHashes(SHA256.HashData(summary), await SHA256.HashDataAsync(body, cancellation));

    private static string OfHashes(byte[] summary, byte[] body) =>
        Convert.ToHexStringLower(SHA256.HashData([.. summary, .. body]));
}
