using System.Text;
using System.Text.RegularExpressions;
using SharpFuzz;

namespace GrpcFrames.Fuzz.Harness;

/// <summary>Makes what a guided run needs: instrumented assemblies, and each target's seeds and dictionary.</summary>
internal static partial class Preparation
{
    private const int MaxWordBytes = 32;

    // Each seed is run several times before fuzzing starts.
    private const int MaxSeedsFromTests = 300;

    // The two libraries get what we have not checked, so their branches guide too.
    private static readonly string[] Assemblies =
    [
        "GrpcFrames.Geodesy", "GrpcFrames.Estimation", "GrpcFrames.Formats", "GrpcFrames.Server", "GrpcFrames.Bridge", "grpcframes",
        "BitMiracle.LibTiff.NET", "ExcelDataReader",
    ];

    // Their loops run over our own data, and would only cost time.
    private static readonly string[] LeftOut = ["Geodesy.Lanes", "Geodesy.Countries", "Geodesy.BuiltInData", "UserText", "NameKey"];

    /// <param name="folder">A copy of this program's folder, which is changed in place.</param>
    public static void Instrument(string folder)
    {
        foreach (var assembly in Assemblies)
        {
            Fuzzer.Instrument(Path.Combine(folder, $"{assembly}.dll"), type => !LeftOut.Any(type.Contains), Options.Value);
        }
    }

    public static void WriteSeedsAndDictionary(Target target, string folder)
    {
        var ofTests = target.SeedsAmong(LiteralsIn("tests/GrpcFrames.Tests")).ToArray();
        new Random(1).Shuffle(ofTests);
        var seeds = Directory.CreateDirectory(Path.Combine(folder, "seeds")).FullName;
        foreach (var (index, seed) in target.Seeds().Concat(ofTests.Take(MaxSeedsFromTests)).Index())
        {
            File.WriteAllBytes(Path.Combine(seeds, $"{index:000}"), seed);
        }

        var words = target.Sources
            .SelectMany(source => LiteralsIn($"src/GrpcFrames.{source}"))
            .Where(literal => !literal.Contains('{'))
            .Distinct()
            .Select(Encoding.UTF8.GetBytes)
            .Concat(Mutator.AwkwardValues)
            .Where(word => word.Length is > 1 and <= MaxWordBytes);
        var lines = words.Select(word => $"\"{string.Concat(word.Select(value => $"\\x{value:x2}"))}\"");
        File.WriteAllLines(Path.Combine(folder, "dictionary"), lines);
    }

    /// <summary>Near enough for seeds: a literal that is misread is one more odd input.</summary>
    private static IEnumerable<string> LiteralsIn(string source)
    {
        var path = Repository.PathOf(source);
        var files = File.Exists(path) ? [path] : Directory.GetFiles(path, "*.cs", SearchOption.AllDirectories);
        return files
            .Order(StringComparer.Ordinal)
            .SelectMany(file => Literal().Matches(File.ReadAllText(file)))
            .Select(match => match.Groups["raw"].Success ? match.Groups["raw"].Value.Trim() : Unescaped(match.Groups["plain"].Value))
            .Distinct();
    }

    private static string Unescaped(string text) =>
        new StringBuilder(text).Replace(@"\n", "\n").Replace(@"\r", "\r").Replace(@"\t", "\t").Replace("\\\"", "\"").ToString();

    [GeneratedRegex(@"""{3}(?<raw>(?s:.*?))""{3}|""(?<plain>(\\.|[^""\\\n])*)""")]
    private static partial Regex Literal();
}
