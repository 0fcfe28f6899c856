using GrpcFrames.Geodesy.Catalogue;
using GrpcFrames.Geodesy.Grids;
using GrpcFrames.Geodesy.Plans;

namespace GrpcFrames.Server.Catalogue;

/// <summary>The catalogue as it stands now. A call takes <see cref="Transformer"/> once, and so sees one state throughout.</summary>
internal sealed class LiveCatalogue(IGridSource grids)
{
    private volatile Lazy<Transformer> _transformer = new(() => new(FrameCatalogue.BuiltIn, grids));

    public Transformer Transformer => _transformer.Value;

    public FrameCatalogue Current => Transformer.Catalogue;

    public void Replace(FrameCatalogue catalogue) => _transformer = new(() => new(catalogue, grids));
}
