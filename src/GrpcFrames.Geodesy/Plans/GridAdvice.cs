using System.Text.RegularExpressions;
using GrpcFrames.Geodesy.Grids;
using GrpcFrames.Geodesy.Systems;

namespace GrpcFrames.Geodesy.Plans;

/// <summary>Tells a user how to get the grids that a transformation lacks.</summary>
internal static partial class GridAdvice
{
    private const string FromJapan =
        "Japan's files come from its Geospatial Information Authority, https://www.gsi.go.jp/. "
        + "Put them in a grids folder.";

    private const string FromPublisher = "Get it from its publisher, and put it in a grids folder.";

    /// <summary>For grids of which some are missing or unreadable.</summary>
    public static string For(IEnumerable<NeededGrid> grids, CoordinateSystem source, CoordinateSystem target)
    {
        var fetch = $"Run: grpcframes grids fetch --from {ArgumentFor(source)} --to {ArgumentFor(target)}";
        var lacking = grids.Where(grid => !grid.IsAtHand).ToList();
        if (lacking.Count == 0)
        {
            return "Put a sound copy in a grids folder.";
        }

        // The command comes last, so that it can be copied to the end of the line.
        var sentences = lacking.Select(grid => OutsideCollection(grid) ?? fetch).Distinct();
        return string.Join(' ', sentences.OrderBy(sentence => sentence == fetch));
    }

    /// <summary>Whether one of its names is of PROJ's collection, from which <c>grids fetch</c> gets files.</summary>
    public static bool IsInCollection(NeededGrid grid) => grid.Files.Any(file => CollectionName().IsMatch(file.Name));

    /// <summary>Where to get a grid that PROJ's collection lacks. Null if one of its names is of that collection.</summary>
    public static string? OutsideCollection(NeededGrid grid)
    {
        if (IsInCollection(grid))
        {
            return null;
        }

        return grid.Files.Any(file => JapaneseName().IsMatch(file.Name)) ? FromJapan : FromPublisher;
    }

    /// <summary>Grids depend on the frame and the heights alone. A definition is too long to repeat.</summary>
    private static string ArgumentFor(CoordinateSystem system)
    {
        if (system.HasOwnFrame)
        {
            return "CRS";
        }

        var name = system.RoutedVertical switch
        {
            null => system.Frame.Id,
            { Code.Length: > 0, DatumCode.Length: > 0 } heights => $"{system.Frame.Id}+{heights.Code}",
            { Models: [var model, ..] } => $"{system.Frame.Id}+{model.Id}",
            var heights => $"{system.Frame.Id}+{heights.Name}",
        };
        return PlainWord().IsMatch(name) ? name : $"'{name.Replace("'", @"'\''", StringComparison.Ordinal)}'";
    }

    // The collection's names begin with a country and an agency, as in nl_nsgi_nlgeo2018.tif.
    [GeneratedRegex(@"^[a-z]{2,3}_[a-z]+_.+\.(tif|json)$")]
    private static partial Regex CollectionName();

    [GeneratedRegex("^(tky2jgd|touhokutaiheiyouoki|semidyna|gsigeo|jpgeo)", RegexOptions.IgnoreCase)]
    private static partial Regex JapaneseName();

    [GeneratedRegex("^[A-Za-z0-9_.:+-]+$")]
    private static partial Regex PlainWord();
}
