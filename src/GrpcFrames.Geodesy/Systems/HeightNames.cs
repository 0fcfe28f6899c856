using GrpcFrames.Geodesy.BuiltInData;
using GrpcFrames.Geodesy.Catalogue;
using GrpcFrames.Geodesy.Definitions;
using GrpcFrames.Geodesy.Refusals;

namespace GrpcFrames.Geodesy.Systems;

/// <summary>EPSG's vertical systems by their datum, unit and direction.</summary>
internal static class HeightNames
{
    // The two feet differ by 2 parts in a million.
    private const double UnitRounding = 1e-7;

    private static readonly List<DataRow> Rows = [.. VerticalSystems.Rows.Where(row => row["deprecated"] != "yes")];

    private static readonly Once<Dictionary<string, string[]>> DatumAliases = new(() => DataRow
        .Read<CoordinateSystem>("height-names.tsv")
        .ToDictionary(row => row.Id, row => row.List("datum_aliases", '|')));

    /// <summary>What to write after a plus for these heights: an EPSG code, or the id of a saved height model.</summary>
    /// <exception cref="RefusalException">They are not known.</exception>
    public static string Match(HeightsDefinition heights, FrameCatalogue catalogue, List<Note> notes)
    {
        var isPlain = heights is { UnitMetres: 1, IsDepth: false, Grids: [] };
        if (isPlain && catalogue.FindHeightModel(heights.DatumName) is { IsBuiltIn: false } saved)
        {
            return saved.Id;
        }

        var onDatum = heights.Grids.Count > 0 ? OnDatumOfGrids(heights, catalogue) : OnDatum(heights);
        if (onDatum.Count == 0)
        {
            throw FrameCatalogue.UnknownHeightModel.Because(
                $"The vertical datum {UserText.Quote(heights.DatumName)} is not known.");
        }

        var matches = onDatum.FindAll(row => (row["direction"] == "down") == heights.IsDepth
            && Math.Abs((row.Number("unit_m") / heights.UnitMetres) - 1) < UnitRounding);
        var match = matches.Find(row => row.Id == heights.Code) ?? matches.FirstOrDefault()
            ?? throw DefinitionText.Unsupported(
                $"A {(heights.IsDepth ? "depth" : "height")} in units of {heights.UnitMetres} m on {onDatum[0]["datum_name"]}");
        if (heights.Code != match.Id && Find(heights.Code) is not null)
        {
            notes.Add(new(
                DefinedSystems.Contradicted,
                $"The heights carry the code EPSG:{heights.Code}, but are defined as {match["name"]}. The definition is followed."));
        }

        return $"EPSG:{match.Id}";
    }

    public static HeightsDefinition? Find(string? code) => Rows.Find(row => row.Id == code) is { } row
        ? new(row["name"], row["datum_name"], row.Number("unit_m"), row["direction"] == "down")
        {
            Code = code,
            DatumCode = row["datum_code"],
        }
        : null;

    private static List<DataRow> OnDatum(HeightsDefinition heights)
    {
        var key = DatumNames.KeyOf(heights.DatumName);
        var datumCode = heights.DatumCode ?? Find(heights.Code)?.DatumCode;
        List<DataRow>[] bestFirst =
        [
            Rows.FindAll(row => DatumNames.KeyOf(row["datum_name"]) == key),
            Rows.FindAll(row => DatumAliases.Value[row.Id].Any(alias => DatumNames.KeyOf(alias) == key)),
            Rows.FindAll(row => row["datum_code"] == datumCode),
        ];
        return Array.Find(bestFirst, IsOneDatum) ?? [];
    }

    /// <summary>A geoid's name stands for the heights that the catalogue gets from it. No file is opened.</summary>
    private static List<DataRow> OnDatumOfGrids(HeightsDefinition heights, FrameCatalogue catalogue)
    {
        var named = OnDatum(heights);
        var datumCodes = catalogue.HeightModels
            .Where(model => model.Files.Any(file => heights.Grids.Contains(file.Name, StringComparer.OrdinalIgnoreCase)))
            .Select(model => Find(model.HeightsCode)?.DatumCode)
            .ToHashSet();
        var rows = (named.Count > 0 ? named : Rows).FindAll(row => datumCodes.Contains(row["datum_code"]));
        return IsOneDatum(rows) ? rows : throw DefinitionText.UnsupportedDefinition.Because(
            $"The geoid {UserText.Quote(string.Join(',', heights.Grids))} is not the catalogue's for one such vertical datum. "
            + "A definition opens no file: name the heights, or register the grid as a height model.");
    }

    private static bool IsOneDatum(List<DataRow> rows) => rows.DistinctBy(row => row["datum_code"]).Count() == 1;
}
