namespace GrpcFrames.Geodesy.Refusals;

/// <summary>Brings callers' own words into messages.</summary>
public static class UserText
{
    private const int MaxQuoteLength = 80;
    private const int MaxSuggestions = 4;

    // Shorter text is part of too many names.
    private const int MinPartLength = 3;

    /// <summary>
    /// The text in quotes, cut short and with control characters blanked, so it is safe in a trailer, log or terminal.
    /// </summary>
    public static string Quote(ReadOnlySpan<char> text)
    {
        var kept = text[..Math.Min(text.Length, MaxQuoteLength)].ToArray();
        kept.AsSpan().Replace('\t', ' ');
        var safe = new string(Array.ConvertAll(kept, c => char.IsControl(c) || char.IsSurrogate(c) ? '?' : c));
        return text.Length > MaxQuoteLength ? $"'{safe}...'" : $"'{safe}'";
    }

    /// <summary>" Did you mean A, B or C?" for the names nearest to a mistyped one, or nothing if none is near.</summary>
    public static string Suggest(string typed, IEnumerable<string> names)
    {
        var key = Letters(typed[..Math.Min(typed.Length, MaxQuoteLength)]);

        // One letter in three may be wrong.
        var maxDistance = Math.Max(1, key.Length / 3);
        var near = names
            .Select(name => (Name: name, Distance: Nearness(key, Letters(name), maxDistance)))
            .Where(match => match.Distance <= maxDistance)
            .OrderBy(match => match.Distance)
            .ThenBy(match => match.Name.Length)
            .ThenBy(match => match.Name, StringComparer.Ordinal)
            .Select(match => match.Name).Distinct().Take(MaxSuggestions).ToList();
        return near.Count switch
        {
            0 => "",
            1 => $" Did you mean {near[0]}?",
            _ => $" Did you mean {string.Join(", ", near[..^1])} or {near[^1]}?",
        };
    }

    private static string Letters(string text)
    {
        var letters = new char[text.Length];
        var count = 0;
        foreach (var character in text)
        {
            if (char.IsLetterOrDigit(character))
            {
                letters[count++] = char.ToUpperInvariant(character);
            }
        }

        return new(letters, 0, count);
    }

    /// <summary>A part of a name is as near to it as one slip.</summary>
    private static int Nearness(string typed, string name, int maxDistance)
    {
        // The distance is at least the difference in length, which rules most names out cheaply.
        var lengthGap = Math.Abs(typed.Length - name.Length);
        var distance = lengthGap > maxDistance ? lengthGap : EditDistance(typed, name);
        return typed.Length >= MinPartLength && name.Contains(typed, StringComparison.Ordinal) ? Math.Min(distance, 1) : distance;
    }

    /// <summary>Insertions, deletions, substitutions and swaps of neighbours (optimal string alignment).</summary>
    private static int EditDistance(string a, string b)
    {
        // The last three rows of the table of distances between the beginnings of a and b.
        var beforeLast = new int[b.Length + 1];
        var last = new int[b.Length + 1];
        var row = Enumerable.Range(0, b.Length + 1).ToArray();
        for (var i = 1; i <= a.Length; i++)
        {
            (beforeLast, last, row) = (last, row, beforeLast);
            row[0] = i;
            for (var j = 1; j <= b.Length; j++)
            {
                var byInsertionOrDeletion = Math.Min(last[j], row[j - 1]) + 1;
                var bySubstitution = last[j - 1] + (a[i - 1] == b[j - 1] ? 0 : 1);
                row[j] = Math.Min(byInsertionOrDeletion, bySubstitution);

                var areSwapped = i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1];
                if (areSwapped)
                {
                    row[j] = Math.Min(row[j], beforeLast[j - 2] + 1);
                }
            }
        }

        return row[b.Length];
    }
}
