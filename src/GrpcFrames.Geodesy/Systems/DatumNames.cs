using GrpcFrames.Geodesy.BuiltInData;
using GrpcFrames.Geodesy.Catalogue;
using GrpcFrames.Geodesy.Definitions;
using GrpcFrames.Geodesy.Refusals;
using GrpcFrames.Geodesy.Space;

namespace GrpcFrames.Geodesy.Systems;

/// <summary>The built-in frames by the codes and names of their datums, as EPSG and Esri spell them.</summary>
internal static class DatumNames
{
    private static readonly Dictionary<string, DataRow> Rows =
        DataRow.Read<CoordinateSystem>("datum-names.tsv").ToDictionary(row => row.Id);

    private static readonly Once<ILookup<string, (int Rank, string FrameId)>> ByKey =
        new(() => AllNames().ToLookup(entry => KeyOf(entry.Name), entry => (entry.Rank, entry.FrameId)));

    /// <summary>
    /// Without Esri's prefixes. Empty for the names that programs give to a datum that they do not know.
    /// </summary>
    public static string KeyOf(string name)
    {
        var prefix = Array.Find(["D_", "GCS_"], prefix => name.StartsWith(prefix, StringComparison.OrdinalIgnoreCase));
        var key = DefinitionText.KeyOf(name[(prefix?.Length ?? 0)..]);
        return key is "unknown" or "unnamed" || key.StartsWith("unknownbasedon", StringComparison.Ordinal) ? "" : key;
    }

    /// <summary>
    /// The ids of the frames that go by a name, in groups: a datum's own name comes before another's alias.
    /// </summary>
    public static IEnumerable<List<string>> FramesCalled(string name) => ByKey.Value[KeyOf(name)]
        .GroupBy(entry => entry.Rank, entry => entry.FrameId)
        .OrderBy(group => group.Key)
        .Select(group => group.Distinct().ToList());

    /// <summary>
    /// The one frame that a name such as "Tokyo Datum" or "D_Tokyo" means. Null if there is none, or several.
    /// </summary>
    public static string? FrameCalled(string name)
    {
        const string Word = " datum";
        var bare = name.EndsWith(Word, StringComparison.OrdinalIgnoreCase) ? name[..^Word.Length] : name;
        var best = FramesCalled(name).Concat(FramesCalled(bare)).FirstOrDefault();
        return best is [var only] ? only : null;
    }

    public static string? FrameOf(string? datumCode) =>
        Rows.GetValueOrDefault(datumCode ?? "")?["frame"] is { Length: > 0 } id ? id : null;

    /// <summary>The EPSG code of a built-in frame's datum, if it has one.</summary>
    public static string? CodeOf(Frame frame) =>
        frame.IsBuiltIn
            ? Rows.Values.FirstOrDefault(row => row["frame"] == frame.Id && row["name"] == frame.Name)?.Id
            : null;

    public static DatumDefinition DefinitionOf(string datumCode)
    {
        var row = Rows[datumCode];
        var ellipsoid = new Ellipsoid($"Ellipsoid of {row["name"]}", row.Number("a_m"), row.Number("inverse_flattening"));
        return new(row["name"], ellipsoid, row.Number("prime_meridian_deg")) { Code = datumCode };
    }

    private static IEnumerable<(string Name, int Rank, string FrameId)> AllNames()
    {
        var datums = Rows.Values.Where(row => row["frame"].Length > 0).ToList();
        var frames = FrameCatalogue.BuiltIn.Frames;
        return
        [
            .. datums.Select(row => (row["name"], 0, row["frame"])),
            .. datums.SelectMany(row => row.List("esri_names", '|').Select(name => (name, 1, row["frame"]))),
            .. frames.SelectMany(frame => new[] { (frame.Id, 2, frame.Id), (frame.Name, 2, frame.Id) }),
            .. datums.SelectMany(row => row.List("aliases", '|').Select(name => (name, 3, row["frame"]))),
            .. frames.SelectMany(frame => frame.Aliases.Select(name => (name, 3, frame.Id))),
        ];
    }
}
