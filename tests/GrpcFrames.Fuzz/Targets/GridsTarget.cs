using GrpcFrames.Formats.Grids;
using GrpcFrames.Geodesy.Grids;
using GrpcFrames.Tests.Grids;

namespace GrpcFrames.Fuzz.Targets;

/// <summary>NTv2, GTX, GeoTIFF, the Japanese survey's two text formats, and a deformation model's master file.</summary>
internal sealed class GridsTarget : Target
{
    // No shift is this many arcseconds, and no height, velocity or displacement this many metres.
    private const double MaxValue = 1e5;

    private static readonly string[] Names = ["made-up.gtx", "made-up.par", "made-up.asc", "made-up.json"];

    public override string Name => "grids";

    public override string[] Sources => ["Formats/Grids"];

    public override IEnumerable<byte[]> Seeds() =>
    [
        .. Files("tests/GrpcFrames.Tests/Grids/MadeUp", "*.gsb", "*.tif").Concat(Tiffs()).Select(file => Input(0, file)),
        Input(0, MadeUpGrids.Ntv2()),
        Input(0, MadeUpGrids.Gtx()),
        Input(1, MadeUpGrids.Par()),
        Input(1, "MeshCode dB(sec) dL(sec) dH(m)\n53390000 -0.01000 0.02000 0.03000\n53390005 -0.01000 0.02000 0.03000\n"),
        Input(2, MadeUpGrids.Geoid()),
        .. OwnFiles("*.json").Select(file => Input(3, file)),
    ];

    public override void Read(byte variant, byte[] content)
    {
        var name = Names[variant % Names.Length];
        var file = new MemoryStream(content, writable: false);
        if (name.EndsWith(".json", StringComparison.Ordinal))
        {
            var model = DeformationModelFile.Read(file);
            Promise(model.Components.All(component => AreFinite(component.Extent.West, component.Extent.North)));
            return;
        }

        var grid = GridFormats.Read(file, name, new GridMemory(GridMemory.UsualLimitBytes));
        var lattice = grid.LatticeOf(0);
        var part = 0;
        foreach (var fraction in new[] { -0.1, 0, 0.3, 0.5, 1, 1.1 })
        {
            var latitude = double.Lerp(lattice.South, lattice.North, fraction);
            var longitude = double.Lerp(lattice.West, lattice.East, fraction);
            var value = grid.FirstGuessAt(latitude, longitude, ref part);
            Promise(double.IsNaN(value.Length) || value.Length < MaxValue, "a value is a hole or of a possible size");
        }
    }

    private static IEnumerable<byte[]> Tiffs()
    {
        const int TileSide = 16;
        static MadeUpImage Image(string type, int bands, double step = 1) =>
            new(type, South: 35, West: 139, step, Rows: 4, Columns: 18, bands, (latitude, _, band) => (latitude / 100) + band);

        yield return new MadeUpTiff(tileSide: TileSide, deflates: true)
            .Write(Image("HORIZONTAL_OFFSET", 2), Image("HORIZONTAL_OFFSET", 2, step: 0.5));
        yield return new MadeUpTiff(isBigTiff: true, tileSide: TileSide, deflates: true).Write(Image("VELOCITY", 3));
        yield return new MadeUpTiff(isBigEndian: true, tileSide: TileSide, deflates: true).Write(Image("GEOCENTRIC_TRANSLATION", 3));
        yield return new MadeUpTiff(tileSide: TileSide)
            .Write(Image("VERTICAL_OFFSET_GEOGRAPHIC_TO_VERTICAL", 1) with { Columns = 4, Interpolation = "biquadratic" });
    }
}
