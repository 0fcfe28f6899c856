using System.CommandLine;
using GrpcFrames.Cli.Shell;
using GrpcFrames.Server.Hosting;

namespace GrpcFrames.Cli.Serving;

/// <summary>The options of a server, whether <c>serve</c> starts it or a command hosts it for itself.</summary>
internal static class HostOptions
{
    public static Option<string> Data { get; } = new("--data") { Description = "The folder of saved frames, transformations and station sets. [env: GRPCFRAMES_DATA]", HelpName = "DIR" };

    public static Option<string[]> Grids { get; } = new("--grids") { Description = "A folder of grid files. May be repeated. [env: GRPCFRAMES_GRIDS]", HelpName = "DIR" };

    public static ServerSettings Read(Invocation run) => new()
    {
        DataFolder = run.Get(Data, "GRPCFRAMES_DATA"),
        GridFolders = run.Get(Grids) is [_, ..] folders ? folders : run.Terminal.Environment("GRPCFRAMES_GRIDS")?.Split(Path.PathSeparator, StringSplitOptions.RemoveEmptyEntries) ?? [],
    };
}
