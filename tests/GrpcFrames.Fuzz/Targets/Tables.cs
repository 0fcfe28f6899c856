using System.IO.Compression;
using System.Text;
using GrpcFrames.Formats.Tables;

namespace GrpcFrames.Fuzz.Targets;

/// <summary>What the targets for tables share. The high four bits of a variant say how a table is packed and read.</summary>
internal static class Tables
{
    public const string Cases = "tests/GrpcFrames.Tests/Stations/Cases";

    /// <summary>Far below the usual limit, so that an input which unpacks to all of it is still quick.</summary>
    public const int ImportBytes = 1 << 19;

    public const int AsGzip = 0x10, AsWorkbook = 0x20, AsPnezd = 0x30, AsDegreesPointMinutes = 0x40, AsDegreesMinutes = 0x50;
    public const int AsPackedSeconds = 0x60, AsGbk = 0x70, AsWindows1250 = 0x80, AsBareColumns = 0x90;

    private const int Packing = 0xF0;
    private const string Main = "http://schemas.openxmlformats.org/spreadsheetml/2006/main";
    private const string Links = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";

    public static ReadingOptions OptionsOf(byte variant)
    {
        var usual = new ReadingOptions { MaxWorkbookBytes = ImportBytes };
        return (variant & Packing) switch
        {
            AsPnezd => usual with { Columns = ["PNEZD"] },
            AsDegreesPointMinutes => usual with { Angles = AngleForm.DegreesPointMinutesSeconds },
            AsDegreesMinutes => usual with { Angles = AngleForm.DegreesMinutes },
            AsPackedSeconds => usual with { Angles = AngleForm.DegreesMinutesSeconds },
            AsGbk => usual with { Encoding = "gbk" },
            AsWindows1250 => usual with { Encoding = "windows-1250" },
            AsBareColumns => usual with { FallbackColumns = ["lat", "lon", "h"] },
            _ => usual,
        };
    }

    /// <summary>Content is packed after it is mutated, so that checksums hold. Other variants may hold damaged archives.</summary>
    public static byte[] FileOf(byte variant, byte[] content) => (variant & Packing) switch
    {
        AsGzip => Gzip(content),
        AsWorkbook => Workbook(content),
        _ => content,
    };

    public static byte[] Gzip(byte[] content)
    {
        var file = new MemoryStream();
        using (var packer = new GZipStream(file, CompressionLevel.Fastest))
        {
            packer.Write(content);
        }

        return file.ToArray();
    }

    public static bool LooksLikeOne(string literal) => literal.Contains('\n') && literal.AsSpan().ContainsAny(",;\t");

    /// <param name="content">Lines of XML: the workbook's, the styles', the shared strings', and then the sheet's.</param>
    private static byte[] Workbook(byte[] content)
    {
        var lines = Encoding.UTF8.GetString(content).Split('\n', 4);
        string Part(string root, int line) =>
            $"<{root} xmlns='{Main}' xmlns:r='{Links}'>{lines.ElementAtOrDefault(line)}</{root}>";
        string Link(string id, string type) => $"<Relationship Id='{id}' Type='{Links}/{type}' Target='{type}.xml'/>";

        (string Name, string Xml)[] parts =
        [
            ("xl/workbook.xml", Part("workbook", 0)),
            ("xl/styles.xml", Part("styleSheet", 1)),
            ("xl/sharedStrings.xml", Part("sst", 2)),
            ("xl/worksheet.xml", Part("worksheet", 3)),
            ("xl/_rels/workbook.xml.rels", "<Relationships xmlns='http://schemas.openxmlformats.org/package/2006/relationships'>"
                + $"{Link("a", "worksheet")}{Link("b", "styles")}{Link("c", "sharedStrings")}</Relationships>"),
        ];
        var file = new MemoryStream();
        using (var archive = new ZipArchive(file, ZipArchiveMode.Create))
        {
            foreach (var (name, xml) in parts)
            {
                using var part = archive.CreateEntry(name, CompressionLevel.NoCompression).Open();
                part.Write(Encoding.UTF8.GetBytes(xml));
            }
        }

        return file.ToArray();
    }
}
