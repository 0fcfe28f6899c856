namespace GrpcFrames.Formats.Tables;

/// <summary>Finds angles that are spread over several columns. Read alone, the degrees would be a wrong position that looks right.</summary>
internal static class AngleParts
{
    private static readonly string[] Minutes = ["min", "mins", "minute", "minutes", "m", "mm", "分"];
    private static readonly string[] Seconds = ["sec", "secs", "second", "seconds", "s", "ss", "秒"];
    private static readonly string[] Sides = ["hem", "hemi", "hemisphere", "dir", "direction", "ref", "sign"];

    /// <summary>A part is named after its angle, as in <c>lat_min</c> and <c>N/S</c>, or stands bare straight after it.</summary>
    public static TableColumn[] Join(TableColumn[] columns)
    {
        var joined = (TableColumn[])columns.Clone();
        foreach (var (place, angle) in columns.Index().Where(each => each.Item.Kind?.Quantity is Quantity.Latitude or Quantity.Longitude))
        {
            var names = angle.Kind!.Synonyms.Prepend(angle.Kind.Key).Select(Vocabulary.Letters).ToArray();
            string[] letters = angle.Kind.Quantity == Quantity.Latitude ? ["ns", "nors", "northsouth"] : ["ew", "eorw", "eastwest"];
            var parts = new List<int>();
            foreach (var words in (string[][])[Minutes, Seconds, [.. Sides, .. letters]])
            {
                // A bare "direction" is more likely a course, and bare seconds follow minutes.
                var mayBeBare = words == Minutes || (words == Seconds && parts[0] >= 0);
                var found = Enumerable.Range(0, columns.Length).FirstOrDefault(
                    other => other != place && !joined[other].IsPart && !parts.Contains(other) && Vocabulary.Letters(columns[other].Title) is var title
                        && (words.Any(word => names.Any(name => title == name + word))
                            || (other == place + parts.Count(part => part >= 0) + 1 && words.Contains(title) && (mayBeBare || title.StartsWith("hem", StringComparison.Ordinal)))
                            || (words.Contains(title) && letters.Contains(title))),
                    -1);
                parts.Add(found);
                if (found >= 0)
                {
                    joined[found] = new(columns[found].Title) { IsPart = true };
                }
            }

            joined[place] = parts.Max() >= 0 && !joined[place].IsPart ? angle with { Parts = (parts[0], parts[1], parts[2]) } : joined[place];
        }

        return joined;
    }
}
