using GrpcFrames.Geodesy.BuiltInData;
using GrpcFrames.Geodesy.Catalogue;
using GrpcFrames.Geodesy.Refusals;

namespace GrpcFrames.Geodesy.Systems;

/// <summary>Finds the vertical system that is named after a plus.</summary>
public static class VerticalSystems
{
    private const string Epsg = "EPSG:";

    private static readonly Once<Dictionary<string, DataRow>> RowsByCode = new(() => CatalogueRows.ReadAll("verticals"));

    internal static IEnumerable<DataRow> Rows => RowsByCode.Value.Values;

    /// <summary>A saved model by its id, or else an EPSG system by its code or name, or else a built-in model by its id.</summary>
    /// <exception cref="RefusalException">The text names none of them.</exception>
    public static VerticalSystem Get(string text, FrameCatalogue catalogue)
    {
        var model = catalogue.FindHeightModel(text);
        if (model is { IsBuiltIn: false })
        {
            return new(model.Id, model.Id) { Area = model.Area, Models = [model] };
        }

        if (FindRow(text) is { } row)
        {
            return Read(row, catalogue);
        }

        if (model is not null)
        {
            return Read(RowsByCode.Value[model.HeightsCode], catalogue) with { DatumCode = "", Models = [model] };
        }

        var savedIds = catalogue.HeightModels.Where(known => !known.IsBuiltIn).Select(known => known.Id);
        throw FrameCatalogue.UnknownHeightModel.Because(
            $"{UserText.Quote(text)} is neither an EPSG vertical system nor a height model."
            + UserText.Suggest(text, Rows.Select(known => known["name"]).Concat(savedIds)));
    }

    /// <summary>Whether the text calls for built-in models. The name of a system that has none is free for a user's grid.</summary>
    public static bool NamesBuiltInModels(string text) =>
        FrameCatalogue.BuiltIn.FindHeightModel(text) is not null
        || (FindRow(text) is { } row && ModelsOf(row, FrameCatalogue.BuiltIn).Count > 0);

    internal static DataRow? RowOfCode(string code) => RowsByCode.Value.GetValueOrDefault(code);

    /// <summary>A name may lack the word "height", but never "depth" or a unit: "NAVD88" is metres upwards.</summary>
    private static DataRow? FindRow(string text)
    {
        var key = NameKey.Of(text);
        var code = key.StartsWith(Epsg, StringComparison.Ordinal) ? key[Epsg.Length..] : key;
        return RowOfCode(code) ?? RowCalled(key) ?? RowCalled(key + "HEIGHT");
    }

    private static DataRow? RowCalled(string key) => Rows.FirstOrDefault(row => NameKey.Of(row["name"]) == key);

    private static VerticalSystem Read(DataRow row, FrameCatalogue catalogue) => new(row["name"], row["datum_name"])
    {
        Code = row.Id,
        DatumCode = row["datum_code"],
        IsDepth = row["direction"] == "down",
        UnitName = row["unit"],
        UnitMetres = row.Number("unit_m"),
        Area = BuiltInCatalogue.AreaOf(row),
        Models = ModelsOf(row, catalogue),
    };

    /// <summary>A model serves every system on its vertical datum.</summary>
    private static List<HeightModel> ModelsOf(DataRow row, FrameCatalogue catalogue) =>
    [
        .. catalogue.HeightModels
            .Where(model => model.IsBuiltIn && RowsByCode.Value[model.HeightsCode]["datum_code"] == row["datum_code"])
            .OrderBy(model => model.AccuracyMetres ?? double.PositiveInfinity)
            .ThenByDescending(model => model.Id, StringComparer.Ordinal),
    ];
}
