using GrpcFrames.Geodesy.BuiltInData;
using GrpcFrames.Geodesy.Catalogue;
using GrpcFrames.Geodesy.Grids;
using GrpcFrames.Geodesy.Refusals;

namespace GrpcFrames.Geodesy.Systems;

/// <summary>A grid of the difference between two vertical datums, in one direction.</summary>
/// <param name="Model">Its frame is that in which the grid's nodes are placed.</param>
/// <param name="Sign">1 if its values are added to a height, and −1 if they are taken away.</param>
internal sealed record VerticalOffset(HeightModel Model, int Sign)
{
    public NeededGrid GridIn(IGridSource grids) =>
        new(Model.Files, grids, kind => kind == GridKind.VerticalOffsets, "offsets between vertical datums");
}

/// <summary>EPSG's grids between vertical datums, such as VERTCON.</summary>
internal static class VerticalOffsets
{
    private static readonly Once<List<(HeightModel Model, string From, string To)>> Links =
        new(() => [.. CatalogueRows.ReadAll("offsets").Values.Select(Read)]);

    public static IEnumerable<HeightModel> Models => Links.Value.Select(link => link.Model);

    /// <summary>None where both surfaces have geoid models, which serve instead.</summary>
    public static List<VerticalOffset> Between(VerticalSystem? source, VerticalSystem? target)
    {
        if (source is null || target is null || (source.Models.Count > 0 && target.Models.Count > 0))
        {
            return [];
        }

        var forward = Links.Value.Where(link => link.From == source.DatumCode && link.To == target.DatumCode);
        var inverse = Links.Value.Where(link => link.To == source.DatumCode && link.From == target.DatumCode);
        return
        [
            .. forward.Select(link => new VerticalOffset(link.Model, Sign: 1)),
            .. inverse.Select(link => new VerticalOffset(link.Model, Sign: -1)),
        ];
    }

    private static (HeightModel Model, string From, string To) Read(DataRow row)
    {
        var model = new HeightModel(row.Id, row["name"], row["frame"], [new(row["file"])])
        {
            AccuracyMetres = row.OptionalNumber("accuracy_m"),
            Area = BuiltInCatalogue.AreaOf(row),
            IsBuiltIn = true,
        };
        return (model, row["source_datum_code"], row["target_datum_code"]);
    }
}
