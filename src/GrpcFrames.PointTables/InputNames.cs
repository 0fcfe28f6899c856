namespace GrpcFrames.PointTables;

/// <summary>What messages call the inputs, which a command takes as flags and the service as fields.</summary>
/// <param name="Point">A point that is typed with no header.</param>
/// <param name="Source">The source system.</param>
/// <param name="Columns">The means of naming the columns.</param>
internal sealed record InputNames(string Point, string Source, string Columns)
{
    public static InputNames OfCommand { get; } = new("--point", "--from", "--columns");

    public static InputNames OfService { get; } = new("The line", "the source", "the header");
}
