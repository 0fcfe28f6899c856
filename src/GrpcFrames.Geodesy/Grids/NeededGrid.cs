using GrpcFrames.Geodesy.Refusals;

namespace GrpcFrames.Geodesy.Grids;

/// <summary>One grid that a transformation or height model needs, under whichever of its names is at hand.</summary>
internal sealed class NeededGrid
{
    private readonly Once<(Grid? Grid, string? Problem)> _loaded;

    public NeededGrid(IReadOnlyList<GridFile> files, IGridSource source, bool ofHeights)
        : this(
            files,
            source,
            ofHeights ? kind => kind == GridKind.Heights : GridKinds.IsShift,
            ofHeights ? "heights" : "horizontal shifts")
    {
    }

    /// <param name="serves">Which kinds of grid will do.</param>
    /// <param name="wanted">What those hold, for the message about one that will not.</param>
    public NeededGrid(IReadOnlyList<GridFile> files, IGridSource source, Func<GridKind, bool> serves, string wanted)
    {
        Files = files;
        IsAtHand = files.Any(file => source.Has(file.Name));
        File = IsAtHand ? files.First(file => source.Has(file.Name)) : files[0];
        _loaded = new(() => Load(source, serves, wanted));
    }

    /// <summary>All its names.</summary>
    public IReadOnlyList<GridFile> Files { get; }

    /// <summary>A file that names grids and holds none, such as a deformation model's master file.</summary>
    public NeededGrid(GridFile file, bool isAtHand, Func<string?> problem)
    {
        Files = [file];
        IsAtHand = isAtHand;
        File = file;
        _loaded = new(() => (null, problem()));
    }

    public GridFile File { get; }

    public bool IsAtHand { get; }

    /// <summary>Loads the file. Null if it is missing or unreadable.</summary>
    public Grid? Grid => _loaded.Value.Grid;

    /// <summary>The file's name, with the cause if it is there and unreadable. Null if all is well.</summary>
    public string? Problem => _loaded.Value.Problem;

    private (Grid? Grid, string? Problem) Load(IGridSource source, Func<GridKind, bool> serves, string wanted)
    {
        if (!IsAtHand)
        {
            return (null, File.Name);
        }

        try
        {
            var grid = source.Load(File.Name);
            if (!serves(grid.Kind))
            {
                return (null, $"{File.Name} (the file of that name holds no {wanted})");
            }

            return (grid, null);
        }
        catch (RefusalException refusal)
        {
            return (null, $"{File.Name} ({refusal.Message.TrimEnd('.')})");
        }
    }
}
