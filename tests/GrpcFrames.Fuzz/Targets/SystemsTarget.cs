using System.Text;
using GrpcFrames.Geodesy.Catalogue;
using GrpcFrames.Geodesy.Systems;

namespace GrpcFrames.Fuzz.Targets;

/// <summary>Names, URNs, PROJ strings, WKT 1 and 2, and PROJJSON, which one reader tells apart.</summary>
internal sealed class SystemsTarget : Target
{
    public override string Name => "systems";

    public override string[] Sources => ["Geodesy/Definitions", "Geodesy/Systems"];

    public override IEnumerable<byte[]> Seeds() =>
        OwnFiles("*").SelectMany(file => Encoding.UTF8.GetString(file).Trim().Split('\n')).Select(line => Input(0, line));

    public override IEnumerable<byte[]> SeedsAmong(IEnumerable<string> literals)
    {
        string[] marks = ["+proj=", "CS[", "CRS[", "CRS\"", "urn:", "opengis"];
        return literals.Where(literal => marks.Any(literal.Contains)).Select(definition => Input(0, definition));
    }

    public override void Read(byte variant, byte[] content)
    {
        var system = new CoordinateSystemReader(FrameCatalogue.BuiltIn).Read(Encoding.UTF8.GetString(content));
        Promise(system.UnitMetres > 0 && AreFinite(system.UnitMetres));
        Promise(system.Vertical is null || (system.Vertical.UnitMetres > 0 && AreFinite(system.Vertical.UnitMetres)));

        // DescribeSystem answers with these.
        WktWriter.Write(system);
        var projString = ProjStringWriter.Write(system) ?? "";
        Promise(!projString.Contains("=NaN", StringComparison.Ordinal) && !projString.Contains("Infinity", StringComparison.Ordinal));
    }
}
