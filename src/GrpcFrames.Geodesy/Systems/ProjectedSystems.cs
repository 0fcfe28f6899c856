using GrpcFrames.Geodesy.BuiltInData;
using GrpcFrames.Geodesy.Catalogue;
using GrpcFrames.Geodesy.Projections;
using GrpcFrames.Geodesy.Refusals;

namespace GrpcFrames.Geodesy.Systems;

/// <summary>EPSG's projected systems, read when one is first asked for.</summary>
internal static class ProjectedSystems
{
    private const int MaxZonesListed = 6;

    private static readonly Once<Dictionary<string, DataRow>> Rows = new(() => CatalogueRows.ReadAll("projected"));

    public static CoordinateSystem? ByCode(string code, FrameCatalogue catalogue) =>
        Rows.Value.TryGetValue(code, out var row) ? Read(row, catalogue.GetBuiltInFrame(row["frame"])) : null;

    /// <summary>By the part of EPSG's name after the frame, or by its last words alone if only one system ends in them.</summary>
    public static CoordinateSystem ByZone(Frame frame, string zone)
    {
        var key = NameKey.Of(zone);
        var systems = Rows.Value.Values.Where(row => row["frame"] == frame.Id).ToList();
        var matches = systems.FindAll(row => NameKey.Of(ZoneOf(row)) == key);
        if (matches.Count == 0)
        {
            matches = systems.FindAll(row => EndsIn(ZoneOf(row), key));
        }

        return matches switch
        {
            [var only] => Read(only, frame),
            [] => throw FrameCatalogue.UnknownFrame.Because(
                $"{frame.Id} has no zone {UserText.Quote(zone)}. Write a UTM zone as {frame.Id}/UTM54N, or give an EPSG code."
                + UserText.Suggest(zone, systems.Select(ZoneOf))),
            _ => throw FrameCatalogue.UnknownFrame.Because(
                $"{frame.Id} has several zones called {UserText.Quote(zone)}. "
                + $"Choose one by its code: {string.Join(", ", matches.Take(MaxZonesListed).Select(NameOf))}."),
        };
    }

    private static string NameOf(DataRow row) => $"EPSG:{row.Id} ({row["name"]})";

    private static string ZoneOf(DataRow row) => row["name"].Split(" / ", 2)[^1];

    private static bool EndsIn(string name, string key) =>
        Enumerable.Range(0, name.Length).Any(i => name[i] == ' ' && NameKey.Of(name[i..]) == key);

    private static CoordinateSystem Read(DataRow row, Frame frame)
    {
        var system = new CoordinateSystem(NameOf(row), frame, CoordinateForm.Projected) { Zone = BuiltInCatalogue.AreaOf(row) };
        return system.ProjectedBy(DefinitionOf(row)) with { Title = row["name"] };
    }

    private static ProjectionDefinition DefinitionOf(DataRow row)
    {
        var method = ProjectionMethod.Find(row["method"]) ?? throw ProjectionFactory.Unsupported.Because(
            $"{NameOf(row)} uses the projection method '{row["method"]}', which is not supported. "
            + $"Use its frame, {row["frame"]}, and project elsewhere.");
        var reversed = row.List("reversed_axes", ' ');
        var axes = new GridAxes(IsWesting: reversed.Contains("west"), IsSouthing: reversed.Contains("south"));
        return ProjectionDefinition.FromKeys(method, row.Values("parameters"), row.Number("unit_m"), axes);
    }
}
