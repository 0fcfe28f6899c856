using System.Security.Cryptography;
using System.Text;
using GrpcFrames.Bridge;
using GrpcFrames.Bridge.Network;
using GrpcFrames.Cli.Catalogue;
using GrpcFrames.Cli.Feeds;
using GrpcFrames.Cli.Grids;
using GrpcFrames.Formats.Fixes;
using GrpcFrames.Formats.Stations;
using GrpcFrames.Formats.Tables;
using GrpcFrames.Server.Calls;
using GrpcFrames.Server.Security;

namespace GrpcFrames.Fuzz.Targets;

/// <summary>The small parsers of files and option values. Addresses are only read: nothing is opened.</summary>
internal sealed class SettingsTarget : Target
{
    // Kept failures hold a place in this list, so a new parser goes at its end.
    private static readonly (string SeedFiles, Action<byte[]> Read)[] Parsers =
    [
        ("keys.txt", content => _ = new ApiKeys(Text(content))),
        ("issuer.*", ReadIssuerKeys),
        ("stream.txt", content => _ = SettingsFile.Read(Text(content).Split('\n'), "made-up", ["source", "to", "send-to"]).ToList()),
        ("index.json", ReadIndex),
        ("licences.csv", content => GridIndex.ReadLicences(content)),
        ("plates.json", content => PlateOutlineReader.Read(Text(content)).PlateAt(new(35, 139, 0))),
        ("export.json", content => EntryJson.Read<V1.RegistryExport>(new MemoryStream(content), "made-up")),
        ("address-*", content => ReadAddress(Text(content).TrimEnd('\n'))),
        ("lever-arms.txt", content => LeverArms.Parse(Text(content).TrimEnd('\n').Split('\n'))),
        ("epoch-*", content => ReadEpoch(Text(content).TrimEnd('\n'))),
        ("page-token.txt", content => Paging.InOrder(["a", "b"], id => id, 1, Text(content).TrimEnd('\n'))),
    ];

    public override string Name => "settings";

    public override string[] Sources =>
        ["Server/Security", "Cli/Grids/GridIndex.cs", "Formats/Stations/PlateOutlineReader.cs", "Bridge/Network", "Bridge/Serial"];

    public override IEnumerable<byte[]> Seeds() =>
        Parsers.SelectMany((parser, variant) => OwnFiles(parser.SeedFiles).Select(file => Input(variant, file)));

    public override void Read(byte variant, byte[] content)
    {
        const int Places = 16;
        Parsers.ElementAtOrDefault(variant % Places).Read?.Invoke(content);
    }

    private static string Text(byte[] content) => Encoding.UTF8.GetString(content);

    private static void ReadIssuerKeys(byte[] content)
    {
        try
        {
            _ = new JwtVerifier(Text(content), new("made-up", "issuer", "audience"));
        }
        catch (Exception failure) when (failure is CryptographicException or ArgumentException or PlatformNotSupportedException)
        {
            // WatchedFiles, which reads the file, makes these into refusals.
        }
    }

    private static void ReadIndex(byte[] content)
    {
        var entries = GridIndex.Read(content, leaveOut: _ => { }).Values;
        Promise(entries.All(entry => entry.Name == Path.GetFileName(entry.Name) && entry.Name[0] != '.' && entry.Bytes >= 0));
    }

    private static void ReadAddress(string text)
    {
        var place = OutputAddress.Parse(text, defaultFormat: "csv").Place;
        var address = NetworkAddress.Parse(place, "tcp", "udp", "tcp-listen", "gpsd");
        Promise(address?.Port is null or (>= 0 and <= ushort.MaxValue));
    }

    private static void ReadEpoch(string text)
    {
        if (DateText.TryReadYear(text, out var year, out _))
        {
            Geodesy.Units.Epoch.FromYear(year).ToUtc();
        }

        FixReaderOptions.ParseDate(text);
    }
}
