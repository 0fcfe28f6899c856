using System.Text.Json;
using GrpcFrames.Estimation.Motion;
using GrpcFrames.Geodesy.Refusals;
using GrpcFrames.Geodesy.Space;
using GrpcFrames.Geodesy.Tectonics;

namespace GrpcFrames.Formats.Stations;

/// <summary>
/// Reads the outlines of plates and of deforming zones from a GeoJSON collection of polygons, such as those of PB2002.
/// </summary>
public static class PlateOutlineReader
{
    private static readonly string[] PlateProperties = ["code", "plate", "platename", "name"];

    /// <exception cref="RefusalException">The message names the feature at fault.</exception>
    public static PlateOutlines Read(string geoJson)
    {
        using var document = Parse(geoJson);
        try
        {
            return OutlinesOf(document.RootElement);
        }
        catch (InvalidOperationException fault)
        {
            // JsonElement finds this only when a name or a text is read.
            throw new RefusalException(Reason.InvalidFile, "It has an escape such as \\ud800, which is half a character.", fault);
        }
    }

    private static PlateOutlines OutlinesOf(JsonElement collection)
    {
        if (Member(collection, "features") is not { ValueKind: JsonValueKind.Array } features
            || features.GetArrayLength() == 0)
        {
            throw Reason.InvalidFile.Because("It has no features. Give a GeoJSON FeatureCollection of polygons.");
        }

        List<(Plate, SphericalPolygon)> plates = [];
        List<(string, SphericalPolygon)> zones = [];
        foreach (var (index, feature) in features.EnumerateArray().Index())
        {
            var polygons = PolygonsOf(Member(feature, "geometry")) ?? throw Reason.InvalidFile.Because(
                $"Feature {index + 1} is not a Polygon or MultiPolygon "
                + "whose rings have three or more pairs of longitude and latitude in degrees.");
            var names = PlateProperties.Select(key => Property(feature, key)).Where(name => name.Length > 0).ToList();
            if (Property(feature, "layer").Equals("orogen", StringComparison.OrdinalIgnoreCase))
            {
                zones.AddRange(polygons.Select(polygon => (names.LastOrDefault($"feature {index + 1}"), polygon)));
                continue;
            }

            var plate = PlateNamed(names, featureNumber: index + 1);
            plates.AddRange(polygons.Select(polygon => (plate, polygon)));
        }

        return new(plates, zones);
    }

    private static Plate PlateNamed(List<string> names, int featureNumber)
    {
        if (names.Count == 0)
        {
            throw Reason.InvalidFile.Because(
                $"Feature {featureNumber} names no plate. Give it the property Code, "
                + "or LAYER with the value orogen for a deforming zone.");
        }

        return names.Select(Plate.Find).FirstOrDefault(found => found is not null)
            ?? throw Reason.InvalidFile.Because($"Feature {featureNumber} is {Plate.DescribeUnknown(names[0])}");
    }

    private static string Property(JsonElement feature, string name) =>
        Member(Member(feature, "properties"), name) is { ValueKind: JsonValueKind.String } text ? text.GetString()! : "";

    private static JsonDocument Parse(string text)
    {
        try
        {
            return JsonDocument.Parse(text, new() { AllowTrailingCommas = true, CommentHandling = JsonCommentHandling.Skip });
        }
        catch (JsonException fault)
        {
            var message = $"Line {fault.LineNumber + 1}: it is not JSON, or is truncated. Give plate outlines as GeoJSON.";
            throw new RefusalException(Reason.InvalidFile, message, fault);
        }
    }

    /// <summary>An undefined element if there is no such member.</summary>
    private static JsonElement Member(JsonElement element, string name) => element.ValueKind == JsonValueKind.Object
        ? element.EnumerateObject().FirstOrDefault(member => member.Name.Equals(name, StringComparison.OrdinalIgnoreCase)).Value
        : default;

    private static List<SphericalPolygon>? PolygonsOf(JsonElement geometry) => Member(geometry, "type").ToString() switch
    {
        "Polygon" => PolygonOf(Member(geometry, "coordinates")) is { } polygon ? [polygon] : null,
        "MultiPolygon" => Each(Member(geometry, "coordinates"), minCount: 1, PolygonOf),
        _ => null,
    };

    private static SphericalPolygon? PolygonOf(JsonElement polygon) =>
        Each(polygon, minCount: 1, ring => Each(ring, minCount: 3, CornerOf)) is { } rings
            ? new(rings.Select(ring => ring.Select(corner => new GeodeticPosition(corner[1], corner[0], 0))))
            : null;

    private static double[]? CornerOf(JsonElement corner)
    {
        if (corner.ValueKind != JsonValueKind.Array || corner.GetArrayLength() < 2)
        {
            return null;
        }

        var longitude = NumberOrNaN(corner[0]);
        var latitude = NumberOrNaN(corner[1]);
        return Math.Abs(longitude) <= 360 && Math.Abs(latitude) <= 90 ? [longitude, latitude] : null;
    }

    private static double NumberOrNaN(JsonElement element) =>
        element.ValueKind == JsonValueKind.Number && element.TryGetDouble(out var value) ? value : double.NaN;

    /// <summary>Null if it is no array, is too short or has an item that cannot be read.</summary>
    private static List<T>? Each<T>(JsonElement array, int minCount, Func<JsonElement, T?> read)
        where T : class
    {
        var items = array.ValueKind == JsonValueKind.Array ? array.EnumerateArray().Select(read).ToList() : [];
        return items.Count >= minCount && !items.Contains(null) ? [.. items.OfType<T>()] : null;
    }
}
