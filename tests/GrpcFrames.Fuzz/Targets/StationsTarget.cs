using GrpcFrames.Estimation.Stations;
using GrpcFrames.Formats.Grids;
using GrpcFrames.Formats.Stations;
using GrpcFrames.Geodesy.Catalogue;
using GrpcFrames.Geodesy.Plans;

namespace GrpcFrames.Fuzz.Targets;

/// <summary>Tables of stations, a site's control, pairs and local ties, as text, gzip or workbooks.</summary>
internal sealed class StationsTarget : Target
{
    private const int KindBits = 7;

    private static readonly Lazy<MapGrid?> Utm =
        new(() => MapGrid.Named("ITRF2020/UTM54N", new Transformer(FrameCatalogue.BuiltIn, new GridFolders([]))));

    private enum Kind
    {
        Set,
        ExportedSet,
        SetOnGrid,
        SetOnPlane,
        Control,
        ControlInFeet,
        Pairs,
        Ties,
    }

    public override string Name => "stations";

    public override string[] Sources => ["Formats/Tables", "Formats/Stations"];

    public override IEnumerable<byte[]> Seeds() =>
    [
        .. Files(Tables.Cases, "*.csv", "*.xlsx").Select(file => Input((int)Kind.Set, file)),
        .. OwnFiles("set*.csv").Select(file => Input((int)Kind.ExportedSet, file)),
        .. OwnFiles("set*.csv").Select(file => Input((int)Kind.Set, Tables.Gzip(file))),
        .. OwnFiles("*.sheet").Select(file => Input(Tables.AsWorkbook, file)),
        .. OwnFiles("grid.csv").SelectMany(file => new[] { Kind.SetOnGrid, Kind.Control }.Select(kind => Input((int)kind, file))),
        .. Files(Tables.Cases, "*pnezd.csv").Select(file => Input(Tables.AsPnezd | (int)Kind.ControlInFeet, file)),
        Input((int)Kind.SetOnPlane, "id,x,y,z\nA,100,200,3\nB,150,250,4\n"),
        Input((int)Kind.Pairs, "source,target\nAAAA,BBBB\n90001M001,7001\n"),
        Input((int)Kind.Pairs, "domes,id\n90001M001,AAAA\n"),
        Input((int)Kind.Ties, "from,to,dx,dy,dz,sx (mm),sy,sz,rxy\nAAAA,BBBB,1.5,-2.5,3.5,1,0.001,0.002,0.5\n"),
    ];

    public override IEnumerable<byte[]> SeedsAmong(IEnumerable<string> literals) => literals
        .Where(literal => Tables.LooksLikeOne(literal) && literal.Contains("id", StringComparison.OrdinalIgnoreCase))
        .Select(table => Input((int)Kind.ExportedSet, table));

    public override void Read(byte variant, byte[] content)
    {
        var file = Tables.FileOf(variant, content);
        var reading = Tables.OptionsOf(variant);
        var defaults = StationSets.Defaults(hasEpoch: true);
        switch ((Kind)(variant & KindBits))
        {
            case Kind.Set:
                Check(StationSets.Read(file, defaults with { Epoch = null }, reading));
                break;
            case Kind.ExportedSet:
                StationSets.Export(StationSets.Read(file, defaults, reading));
                break;
            case Kind.SetOnGrid:
                Check(StationSets.Read(file, defaults with { Grid = Utm.Value, Frame = "ITRF2020" }, reading));
                break;
            case Kind.SetOnPlane:
                Check(StationSets.Read(file, defaults with { AllowsPlane = true, FallbackFrame = "" }, reading));
                break;
            case Kind.Control:
                StationSets.NewFiles().ReadControl("made-up", file, new(), reading);
                break;
            case Kind.ControlInFeet:
                StationSets.NewFiles().ReadControl("made-up", file, new(StatedMetres: 0.3048), reading);
                break;
            case Kind.Pairs:
                PairListReader.Read(new MemoryStream(file), "made-up");
                break;
            case Kind.Ties:
                LocalTieReader.Read(new MemoryStream(file), "made-up");
                break;
        }
    }

    private static void Check(StationSet set) => Promise(set.Stations.All(station => double.IsFinite(station.Position.Length)));
}
