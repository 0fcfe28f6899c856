using System.CommandLine;
using GrpcFrames.Cli.Shell;
using GrpcFrames.Client;
using GrpcFrames.V1;

namespace GrpcFrames.Cli.Catalogue;

/// <summary><c>grpcframes frames</c>.</summary>
internal static class FramesCommand
{
    private static readonly Argument<string> Query = new("QUERY") { Description = "Text to find in a frame's id, name, aliases, EPSG codes or area.", Arity = ArgumentArity.ZeroOrOne };

    public static Command Create() => new Command("frames", "Lists the frames, or those that match a query.") { Query }.Calls(RunAsync);

    private static async Task<ExitCode> RunAsync(Invocation run, GrpcFramesClient client)
    {
        var query = run.Get(Query) ?? "";
        var frames = await ConnectionExtensions.AllPagesAsync<Frame>(async token =>
        {
            var page = await client.Frames.ListFramesAsync(new() { Query = query, PageSize = 1000, PageToken = token }, cancellationToken: run.Cancellation);
            return (page.Frames, page.NextPageToken);
        });
        if (frames.Count == 0)
        {
            // Getting it either finds it after all, or is refused with the nearest names.
            frames.Add((await client.Frames.GetFrameAsync(new() { Id = query }, cancellationToken: run.Cancellation)).Frame);
        }

        var table = new TextTable("FRAME", "CODE", "ELLIPSOID", "NAME", "AREA");
        foreach (var frame in frames)
        {
            table.Add(frame.Id, frame.EpsgCodes.FirstOrDefault(frame.BuiltIn ? "" : "(saved)"), frame.Ellipsoid.Name, frame.Name, frame.Area?.Name ?? "World");
        }

        table.WriteTo(run.Out);
        return ExitCode.Success;
    }
}
