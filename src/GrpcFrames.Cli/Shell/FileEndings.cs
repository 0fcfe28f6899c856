using GrpcFrames.Geodesy.Refusals;

namespace GrpcFrames.Cli.Shell;

/// <summary>What the ending of a file's name promises of its content. An ending such as .txt or .log promises nothing.</summary>
internal static class FileEndings
{
    /// <param name="option">The one that gave the path.</param>
    /// <param name="format">What is to be written, as <c>--format</c> calls it, or html.</param>
    /// <exception cref="RefusalException">The ending is another format's.</exception>
    public static void Check(string option, string path, string format)
    {
        if (Mismatch(option, path, format) is { } fault)
        {
            throw Reason.InvalidRequest.Because(fault);
        }
    }

    /// <summary>Null if the name suits the format.</summary>
    public static string? Mismatch(string option, string path, string format)
    {
        var ending = Path.GetExtension(path).ToLowerInvariant();
        if (FormatsUnder(ending) is not { } promised || promised.Contains(format))
        {
            return null;
        }

        var orFormat = promised.Length > 0 ? ", or choose another format if the command has one" : "";
        return $"{option} {UserText.Quote(path)} ends in {ending}, but what is written is {format}. "
            + $"End the name in {EndingOf(format)}{orFormat}.";
    }

    /// <returns>Empty for a format that is never written.</returns>
    private static string[]? FormatsUnder(string ending) => ending switch
    {
        ".csv" => ["csv"],
        ".json" => ["jsonl", "geojson"],
        ".jsonl" or ".ndjson" => ["jsonl"],
        ".geojson" => ["geojson"],
        ".gpx" or ".xml" => ["gpx"],
        ".nmea" => ["nmea"],
        ".snx" or ".sinex" => ["sinex"],
        ".html" or ".htm" => ["html"],
        ".xlsx" or ".xlsm" or ".xlsb" or ".xls" or ".ods" or ".numbers" or ".tsv" => [],
        ".pdf" or ".docx" or ".doc" or ".odt" or ".png" or ".svg" => [],
        ".shp" or ".dbf" or ".gpkg" or ".fgb" or ".kml" or ".kmz" or ".gml" or ".dxf" or ".dwg" or ".las" or ".laz" or ".tif" => [],
        ".parquet" or ".feather" or ".arrow" or ".sqlite" or ".db" or ".nc" or ".h5" or ".mat" or ".npy" => [],
        ".gz" or ".zip" or ".bz2" or ".xz" or ".zst" or ".7z" => [],
        _ => null,
    };

    private static string EndingOf(string format) => format switch
    {
        "table" => ".txt",
        "sinex" => ".snx",
        _ => $".{format}",
    };
}
