using GrpcFrames.Geodesy.BuiltInData;
using GrpcFrames.Geodesy.Catalogue;
using GrpcFrames.Geodesy.Refusals;

namespace GrpcFrames.Geodesy.Systems;

public enum SystemKind
{
    /// <summary>A saved system that this release cannot read.</summary>
    Unknown = 0,
    Geodetic = 1,
    Projected = 2,
    Compound = 3,
    Vertical = 4,
}

/// <summary>One line of a search.</summary>
/// <param name="Crs">What to write to name it.</param>
public sealed record ListedSystem(string Crs, string Name, SystemKind Kind, Area Area)
{
    public IReadOnlyList<string> OtherNames { get; init; } = [];

    public bool IsSaved { get; init; }
}

/// <summary>Finds coordinate systems by name, code and place.</summary>
public static class SystemSearch
{
    private const string Epsg = "EPSG:";
    private const int MaxSuggestions = 4;

    private static readonly Once<ListedSystem[]> Coded = new(() =>
    [
        .. CatalogueRows.ReadAll("projected").Values.Select(row => Listed(row, SystemKind.Projected)),
        .. CatalogueRows.ReadAll("compounds").Values.Select(row => Listed(row, SystemKind.Compound)),
        .. VerticalSystems.Rows.Select(row => Listed(row, SystemKind.Vertical)),
    ]);

    /// <summary>
    /// The systems with every word of the query in their codes, names or area. One that the query names exactly comes
    /// first, then users' own, and then, at a place, those with the smallest area.
    /// </summary>
    public static List<ListedSystem> Find(
        FrameCatalogue catalogue, string query, (double Latitude, double Longitude)? at, bool savedOnly)
    {
        var words = WordsOf(query);
        var key = NameKey.Of(query);
        var systems = catalogue.SavedSystems.Values
            .OrderBy(saved => saved.Id, StringComparer.OrdinalIgnoreCase)
            .Select(saved => Listed(saved, catalogue));
        if (!savedOnly)
        {
            systems = systems.Concat(catalogue.Frames.Select(Listed)).Concat(Coded.Value).DistinctBy(system => system.Crs);
        }

        if (at is var (latitude, longitude))
        {
            systems = systems.Where(system => system.Area.Holds(latitude, Math.IEEERemainder(longitude, 360)));
        }

        return
        [
            .. systems
                .Where(system => Mentions(system, words))
                .OrderByDescending(system => IsCalled(system, key))
                .ThenByDescending(system => system.IsSaved)
                .ThenBy(system => at is null ? 0 : system.Area.Size),
        ];
    }

    /// <summary>A sentence with the codes that a refused name may mean. Null if there are none, or it may mean a frame.</summary>
    internal static string? SuggestCodes(FrameCatalogue catalogue, string name)
    {
        var words = WordsOf(name);
        var key = NameKey.Of(name);
        var matches = Coded.Value.Where(system => system.Kind != SystemKind.Vertical && Mentions(system, words)).ToList();
        if (matches.FindAll(system => IsCalled(system, key)) is [_, ..] exact)
        {
            matches = exact;
        }
        else if (matches.Count == 0 || catalogue.Frames.Any(frame => Mentions(Listed(frame), words)))
        {
            return null;
        }

        // The first few of many would be on datums picked by chance.
        return matches.Count > MaxSuggestions
            ? $"Those words fit {matches.Count} systems. Find the code of yours with: grpcframes systems WORDS"
            : $"Did you mean {string.Join(" or ", matches.Select(system => $"{system.Crs} ({system.Name})"))}?";
    }

    private static List<string> WordsOf(string query) =>
        [.. query.Split(' ', StringSplitOptions.RemoveEmptyEntries).Select(NameKey.Of).Distinct()];

    private static bool IsCalled(ListedSystem system, string key) => NamesOf(system).Any(name => name == key || name == Epsg + key);

    private static IEnumerable<string> NamesOf(ListedSystem system) =>
        system.OtherNames.Append(system.Crs).Append(system.Name).Select(NameKey.Of);

    private static bool Mentions(ListedSystem system, List<string> words)
    {
        var text = string.Join('\n', NamesOf(system).Append(NameKey.Of(system.Area.Name)));
        return words.TrueForAll(word => text.Contains(word, StringComparison.Ordinal));
    }

    private static ListedSystem Listed(DataRow row, SystemKind kind) =>
        new(Epsg + row.Id, row["name"], kind, BuiltInCatalogue.AreaOf(row));

    private static ListedSystem Listed(Frame frame) => new(frame.Id, frame.Name, SystemKind.Geodetic, frame.Area)
    {
        OtherNames = [.. frame.Aliases, .. frame.GeodeticCodes.Concat(frame.GeocentricCodes).Select(code => Epsg + code)],
    };

    private static ListedSystem Listed(SavedSystem saved, FrameCatalogue catalogue)
    {
        var listed = new ListedSystem(saved.Id, saved.Name, SystemKind.Unknown, Area.World) { IsSaved = true };
        try
        {
            var system = SavedSystems.Read(saved, catalogue);
            return listed with { Kind = KindOf(system), Area = system.Area };
        }
        catch (Exception failure) when (failure is RefusalException or DamageException)
        {
            // It is still listed, so that an export loses nothing.
            return listed;
        }
    }

    private static SystemKind KindOf(CoordinateSystem system) => system switch
    {
        { Vertical: not null } => SystemKind.Compound,
        { Form: CoordinateForm.Projected } => SystemKind.Projected,
        _ => SystemKind.Geodetic,
    };
}
