using System.CommandLine;
using GrpcFrames.Cli.Shell;
using GrpcFrames.Server.Hosting;

namespace GrpcFrames.Cli.Serving;

/// <summary>The options of a server, whether <c>serve</c> starts it or a command hosts it for itself.</summary>
internal static class HostOptions
{
    public static Option<string> Data { get; } = new("--data") { Description = "The folder of saved frames, transformations and station sets. [env: GRPCFRAMES_DATA]", HelpName = "DIR" };

    public static Option<string[]> Grids { get; } = new("--grids") { Description = "A folder of grid files. May be repeated. [env: GRPCFRAMES_GRIDS]", HelpName = "DIR" };

    public static Option<string[]> PlateOutlines { get; } = new("--plate-outlines")
    {
        Description = "A GeoJSON file of plates or deforming zones, to place stations that name no plate. May be repeated. [env: GRPCFRAMES_PLATE_OUTLINES]",
        HelpName = "FILE",
    };

    public static ServerSettings Read(Invocation run) => new()
    {
        DataFolder = run.Get(Data, "GRPCFRAMES_DATA") ?? UsersOwnFolder(),
        GridFolders = Paths(run, Grids, "GRPCFRAMES_GRIDS"),
        PlateOutlineFiles = Paths(run, PlateOutlines, "GRPCFRAMES_PLATE_OUTLINES"),
    };

    private static string[] Paths(Invocation run, Option<string[]> option, string variable) =>
        run.Get(option) is [_, ..] paths ? paths : run.Terminal.Environment(variable)?.Split(Path.PathSeparator, StringSplitOptions.RemoveEmptyEntries) ?? [];

    private static string? UsersOwnFolder() =>
        Environment.GetFolderPath(Environment.SpecialFolder.LocalApplicationData, Environment.SpecialFolderOption.DoNotVerify) is { Length: > 0 } folder
            ? Path.Combine(folder, "grpcframes")
            : null;
}
