using GrpcFrames.Geodesy.Lanes;

namespace GrpcFrames.Geodesy.Steps;

/// <summary>One immutable operation on every point of a tile. Steps are shared between threads.</summary>
internal interface IStep
{
    void Apply(Tile tile);
}

/// <summary>A step whose formula is written once and runs at the tile's width.</summary>
internal abstract class VectorStep : IStep
{
    public void Apply(Tile tile) => tile.Width.Run<Work, bool>(new(this, tile));

    protected abstract void Apply<T>(TileLanes tile, int count)
        where T : struct, ILanes<T>;

    private readonly struct Work(VectorStep step, Tile tile) : ILaneWork<bool>
    {
        public bool Run<T>()
            where T : struct, ILanes<T>
        {
            step.Apply<T>(tile.Lanes, tile.Count);
            return true;
        }
    }
}
