using System.Text.Json;
using System.Text.RegularExpressions;
using GrpcFrames.Formats.Tables;
using GrpcFrames.Geodesy.Refusals;

namespace GrpcFrames.Cli.Grids;

/// <summary>One file of a collection.</summary>
/// <param name="Name">A bare file name.</param>
internal sealed record IndexEntry(string Name, long Bytes, string Sha256, string Publisher);

/// <summary>Reads the two files in which PROJ's collection describes itself.</summary>
internal static partial class GridIndex
{
    public const string FileName = "files.geojson", LicencesFileName = "copyright_and_licenses.csv";

    private static readonly ColumnKind FileColumn = new("filename", Quantity.Text), LicenceColumn = new("license", Quantity.Text);

    private static readonly Vocabulary LicenceColumns = new([FileColumn, LicenceColumn], "filename,license", keys => keys.Count == 2);

    /// <summary>
    /// The files by name, in any case. An entry is left out unless it has a bare name, a size and a SHA-256. Its
    /// <c>url</c> is not read.
    /// </summary>
    /// <exception cref="RefusalException">It is not such an index.</exception>
    public static Dictionary<string, IndexEntry> Read(byte[] json, Action<string> leaveOut)
    {
        try
        {
            using var document = JsonDocument.Parse(new MemoryStream(json));
            var entries = new Dictionary<string, IndexEntry>(StringComparer.OrdinalIgnoreCase);
            foreach (var feature in document.RootElement.GetProperty("features").EnumerateArray())
            {
                var properties = feature.GetProperty("properties");
                var entry = new IndexEntry(
                    Text(properties, "name"), Size(properties), Text(properties, "sha256sum"), Text(properties, "source"));
                if (BareName().IsMatch(entry.Name) && entry.Bytes >= 0 && Sha256().IsMatch(entry.Sha256))
                {
                    entries.TryAdd(entry.Name, entry);
                }
                else
                {
                    leaveOut(entry.Name);
                }
            }

            return entries;
        }
        catch (Exception failure) when (failure is JsonException or InvalidOperationException or KeyNotFoundException)
        {
            throw Reason.InvalidFile.Because($"The source's {FileName} is not an index of grids. Check --source.");
        }
    }

    /// <summary>Each file's licence, by the file's name.</summary>
    public static Dictionary<string, string> ReadLicences(byte[] csv)
    {
        var licences = new Dictionary<string, string>();
        try
        {
            var table = TableReader.Open(new MemoryStream(csv), LicencesFileName, LicenceColumns);
            var (file, licence) = (table.IndexOf(FileColumn), table.IndexOf(LicenceColumn));
            while (table.Read())
            {
                licences.TryAdd(table.Text(file), table.Text(licence));
            }
        }
        catch (RefusalException)
        {
            // The files of the rows that were not read are shown with no licence.
        }

        return licences;
    }

    private static string Text(JsonElement properties, string name) =>
        properties.TryGetProperty(name, out var value) && value.ValueKind == JsonValueKind.String ? value.GetString()! : "";

    private static long Size(JsonElement properties) =>
        properties.TryGetProperty("file_size", out var value) && value.ValueKind == JsonValueKind.Number && value.TryGetInt64(out var bytes)
            ? bytes
            : -1;

    [GeneratedRegex(@"^[A-Za-z0-9][A-Za-z0-9_.+-]{0,150}\z")]
    private static partial Regex BareName();

    [GeneratedRegex(@"^[0-9a-fA-F]{64}\z")]
    private static partial Regex Sha256();
}
