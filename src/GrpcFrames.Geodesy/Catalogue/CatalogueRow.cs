namespace GrpcFrames.Geodesy.Catalogue;

/// <summary>A row of the built-in tab-separated files, whose first column is its id.</summary>
/// <param name="generated">The generated row that this one corrects, which supplies the cells left empty.</param>
internal sealed class CatalogueRow(string[] header, string[] cells, CatalogueRow? generated)
{
    public string Id => cells[0];

    public string this[string column] => Own(column) is { Length: > 0 } cell ? cell : generated?[column] ?? "";

    /// <summary>The rows of every file named <c>*-{kind}.tsv</c>, the others laid over EPSG's.</summary>
    public static Dictionary<string, CatalogueRow> ReadAll(string kind)
    {
        var assembly = typeof(CatalogueRow).Assembly;
        var names = assembly.GetManifestResourceNames()
            .Where(name => name.EndsWith($"-{kind}.tsv", StringComparison.Ordinal))
            .OrderBy(name => name == $"epsg-{kind}.tsv" ? "" : name, StringComparer.Ordinal);
        var rows = new Dictionary<string, CatalogueRow>();
        foreach (var name in names)
        {
            using var reader = new StreamReader(assembly.GetManifestResourceStream(name)!);
            string[]? header = null;
            while (reader.ReadLine() is { } line)
            {
                if (line.Length == 0 || line[0] == '#')
                {
                    continue;
                }

                var cells = line.Split('\t');
                if (header is not null)
                {
                    rows[cells[0]] = new(header, cells, rows.GetValueOrDefault(cells[0]));
                }

                header ??= cells;
            }
        }

        return rows;
    }

    public double Number(string column) => double.Parse(this[column]);

    public double? OptionalNumber(string column) => this[column] is { Length: > 0 } cell ? double.Parse(cell) : null;

    public string[] List(string column, char separator) => this[column].Split(separator, StringSplitOptions.RemoveEmptyEntries);

    /// <summary>The list with the generated row's entries too.</summary>
    public string[] JoinedList(string column, char separator) =>
        [.. generated?.JoinedList(column, separator) ?? [], .. Own(column).Split(separator, StringSplitOptions.RemoveEmptyEntries)];

    /// <summary>A cell of the form <c>name=value name=value</c>.</summary>
    public Dictionary<string, double> Values(string column)
    {
        var values = new Dictionary<string, double>();
        foreach (var pair in List(column, ' '))
        {
            var equals = pair.IndexOf('=', StringComparison.Ordinal);
            values.Add(pair[..equals], double.Parse(pair.AsSpan(equals + 1)));
        }

        return values;
    }

    /// <summary>This row, or one for each of its <c>years</c> with <c>{year}</c> and <c>{next}</c> filled in.</summary>
    public IEnumerable<CatalogueRow> EachYear()
    {
        if (List("years", ' ') is not [var first, var last])
        {
            yield return this;
            yield break;
        }

        for (var year = int.Parse(first); year <= int.Parse(last); year++)
        {
            yield return new(header, Array.ConvertAll(cells, cell => cell.Replace("{year}", $"{year}").Replace("{next}", $"{year + 1}")), generated);
        }
    }

    private string Own(string column) => Array.IndexOf(header, column) is var index and >= 0 && index < cells.Length ? cells[index] : "";
}
