using System.Text.Json;
using GrpcFrames.Geodesy.Refusals;

namespace GrpcFrames.Formats.Stations;

/// <summary>The words by which files and flags name a technique, monument or tide system, such as <c>tide_free</c>.</summary>
public static class Words
{
    private static readonly Dictionary<string, string> Synonyms = new()
    {
        ["GPS"] = "GNSS",
        ["DORI"] = "DORIS",
        ["M"] = "MARKER",
        ["S"] = "INSTRUMENT",
        ["MEAN"] = "MEANTIDE",
    };

    /// <summary>Empty for a value that is not known.</summary>
    public static string Of<T>(T value)
        where T : struct, Enum => value.Equals(default(T)) ? "" : JsonNamingPolicy.SnakeCaseLower.ConvertName(value.ToString());

    /// <summary>Case, spaces, hyphens and underscores do not matter. Empty text is the unknown value.</summary>
    /// <exception cref="RefusalException">The text is none of the words.</exception>
    public static T Read<T>(string text)
        where T : struct, Enum
    {
        var key = string.Concat(text.Where(char.IsLetterOrDigit)).ToUpperInvariant();
        key = Synonyms.GetValueOrDefault(key, key);
        return key.Length == 0 ? default
            : char.IsLetter(key[0]) && Enum.TryParse<T>(key, ignoreCase: true, out var value) ? value
            : throw Reason.InvalidRequest.Because(
                $"{UserText.Quote(text)} is not one of {string.Join(", ", Enum.GetValues<T>().Select(Of).Where(word => word.Length > 0))}.");
    }
}
