namespace GrpcFrames.Geodesy.Motion;

/// <summary>Reads the tab-separated tables that are built in.</summary>
internal static class EmbeddedRows
{
    public static IEnumerable<Dictionary<string, string>> Of(string name)
    {
        using var reader = new StreamReader(typeof(EmbeddedRows).Assembly.GetManifestResourceStream(name)!);
        var lines = reader.ReadToEnd().Split('\n').Where(line => line.Length > 0 && line[0] != '#').Select(line => line.Split('\t')).ToList();
        return lines.Skip(1).Select(cells => lines[0].Index().ToDictionary(column => column.Item, column => cells.ElementAtOrDefault(column.Index) ?? ""));
    }
}
