using System.Diagnostics.CodeAnalysis;
using System.Runtime.CompilerServices;
using System.Text;

namespace GrpcFrames.Fuzz.Harness;

/// <summary>
/// Some parsers, called as the product calls them. An input's first byte is its variant, which chooses among the
/// parsers and their options. The rest is the content.
/// </summary>
internal abstract class Target
{
    public abstract string Name { get; }

    /// <summary>Folders or files under src/ whose short string literals make the dictionary.</summary>
    public abstract string[] Sources { get; }

    /// <summary>Made-up inputs, nearly all of which the product accepts.</summary>
    public abstract IEnumerable<byte[]> Seeds();

    /// <summary>More seeds for a guided run, from the string literals of the other tests.</summary>
    public virtual IEnumerable<byte[]> SeedsAmong(IEnumerable<string> literals) => [];

    /// <summary>It may throw the product's refusal, and nothing else.</summary>
    public abstract void Read(byte variant, byte[] content);

    /// <summary>What the product says of all that it accepts.</summary>
    protected static void Promise(
        [DoesNotReturnIf(false)] bool isKept, [CallerArgumentExpression(nameof(isKept))] string promise = "")
    {
        if (!isKept)
        {
            throw new FindingException($"A promise is broken: {promise}");
        }
    }

    protected static bool AreFinite(params double?[] values) => values.All(value => double.IsFinite(value ?? 0));

    protected static byte[] Input(int variant, byte[] content) => [(byte)variant, .. content];

    protected static byte[] Input(int variant, string content) => Input(variant, Encoding.UTF8.GetBytes(content));

    /// <param name="folder">From the root of the checkout.</param>
    protected static IEnumerable<byte[]> Files(string folder, params string[] patterns) => patterns
        .SelectMany(pattern => Directory.GetFiles(Repository.PathOf(folder), pattern).Order(StringComparer.Ordinal))
        .Select(File.ReadAllBytes);

    /// <summary>The files of this target's folder under Seeds.</summary>
    protected IEnumerable<byte[]> OwnFiles(params string[] patterns) => Files($"tests/GrpcFrames.Fuzz/Seeds/{Name}", patterns);
}

/// <summary>A fault that the product did not throw for.</summary>
internal sealed class FindingException(string message) : Exception(message);
