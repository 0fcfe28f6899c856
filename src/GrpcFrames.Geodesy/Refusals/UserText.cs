namespace GrpcFrames.Geodesy.Refusals;

/// <summary>Brings callers' own words into messages.</summary>
public static class UserText
{
    private const int LongestQuote = 80;

    /// <summary>The text in quotes, cut short and with control characters blanked, so it is safe in a trailer, log or terminal.</summary>
    public static string Quote(ReadOnlySpan<char> text)
    {
        var kept = text[..Math.Min(text.Length, LongestQuote)].ToArray();
        var safe = new string(Array.ConvertAll(kept, c => char.IsControl(c) || char.IsSurrogate(c) ? '?' : c));
        return text.Length > LongestQuote ? $"'{safe}...'" : $"'{safe}'";
    }

    /// <summary>" Did you mean A, B or C?" for the names nearest to a mistyped one, or nothing if none is near.</summary>
    public static string Suggest(string typed, IEnumerable<string> names)
    {
        var key = Letters(typed[..Math.Min(typed.Length, LongestQuote)]);
        var near = names
            .Select(name => (Name: name, Distance: Nearness(key, Letters(name))))
            .Where(match => match.Distance <= Math.Max(1, key.Length / 3))
            .OrderBy(match => match.Distance).ThenBy(match => match.Name.Length).ThenBy(match => match.Name, StringComparer.Ordinal)
            .Select(match => match.Name).Distinct().Take(4).ToList();
        return near.Count switch
        {
            0 => "",
            1 => $" Did you mean {near[0]}?",
            _ => $" Did you mean {string.Join(", ", near[..^1])} or {near[^1]}?",
        };
    }

    private static string Letters(string text) => string.Concat(text.Where(char.IsLetterOrDigit)).ToUpperInvariant();

    private static int Nearness(string typed, string name)
    {
        var distance = EditDistance(typed, name);
        return typed.Length >= 3 && name.Contains(typed, StringComparison.Ordinal) ? Math.Min(distance, 1) : distance;
    }

    /// <summary>Insertions, deletions, substitutions and swaps of neighbours (optimal string alignment).</summary>
    private static int EditDistance(string a, string b)
    {
        int[] beforeLast = new int[b.Length + 1], last = new int[b.Length + 1], row = [.. Enumerable.Range(0, b.Length + 1)];
        for (var i = 1; i <= a.Length; i++)
        {
            (beforeLast, last, row) = (last, row, beforeLast);
            row[0] = i;
            for (var j = 1; j <= b.Length; j++)
            {
                row[j] = Math.Min(Math.Min(last[j], row[j - 1]) + 1, last[j - 1] + (a[i - 1] == b[j - 1] ? 0 : 1));
                if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1])
                {
                    row[j] = Math.Min(row[j], beforeLast[j - 2] + 1);
                }
            }
        }

        return row[b.Length];
    }
}
