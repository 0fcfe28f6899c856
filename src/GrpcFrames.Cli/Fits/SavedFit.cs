using System.CommandLine;
using Grpc.Core;
using GrpcFrames.Cli.Shell;
using GrpcFrames.Client;
using GrpcFrames.Geodesy.Refusals;
using GrpcFrames.V1;

namespace GrpcFrames.Cli.Fits;

/// <summary><c>grpcframes fit --save</c>: keeps the result as a transformation, with any frames that it needs.</summary>
/// <param name="box">Where it may be used, if not around its stations.</param>
internal sealed class SavedFit(string id, BoundingBox? box)
{
    public static Option<string> Id { get; } = new("--save")
    {
        Description = "Saves the result as a transformation. A set that names no frame gets one of this name.",
        HelpName = "ID",
    };

    public static Option<string> Area { get; } = new("--area")
    {
        Description = "Where the saved transformation may be used, in degrees. By default, around its stations.",
        HelpName = "SOUTH,NORTH,WEST,EAST",
    };

    /// <summary>Null if nothing is to be saved.</summary>
    public static SavedFit? Of(Invocation run) => run.Get(Id) is { } id ? new(id, BoxOf(run, Area))
        : run.Get(Area) is null ? null
        : throw Reason.InvalidRequest.Because("--area is that of a saved transformation. Give --save too.");

    /// <summary>Null if the option was not given.</summary>
    public static BoundingBox? BoxOf(Invocation run, Option<string> option) =>
        run.Get(option)?.Split(',').Select(text => double.TryParse(text, out var edge) ? edge : (double?)null).ToList() switch
        {
            null => null,
            [{ } south, { } north, { } west, { } east] => new() { SouthDeg = south, NorthDeg = north, WestDeg = west, EastDeg = east },
            _ => throw Reason.InvalidRequest.Because($"{option.Name} takes four numbers in degrees: south, north, west and east, such as 24,46,122,146."),
        };

    /// <returns>What to tell the user.</returns>
    public async Task<List<string>> SaveAsync(GrpcFramesClient client, FitHelmertResponse fit, CancellationToken cancellation)
    {
        var transformation = fit.Transformation?.Clone() ?? throw Reason.InvalidRequest.Because(
            "The coordinates are on a site's own axes, and a saved frame must be Earth-centred. Leave --save out, and use the PROJ pipeline.");
        var isUnnamed = transformation.SourceFrame.Length == 0;
        transformation.Id = id;
        transformation.SourceFrame = isUnnamed ? id : transformation.SourceFrame;
        transformation.TargetFrame = transformation.TargetFrame.Length > 0 ? transformation.TargetFrame : isUnnamed ? $"{id}-target" : id;
        transformation.Area = box is null ? transformation.Area : new() { Name = "As given", Boxes = { box } };
        List<string> created = [];
        try
        {
            foreach (var (frame, ellipsoid) in new[] { (transformation.SourceFrame, fit.SourceEllipsoid), (transformation.TargetFrame, fit.TargetEllipsoid) })
            {
                if (!await ExistsAsync(client, frame, cancellation))
                {
                    await client.Frames.CreateFrameAsync(new() { Frame = new() { Id = frame, Ellipsoid = ellipsoid } }, cancellationToken: cancellation);
                    created.Add(frame);
                }
                else if (frame != fit.Transformation.SourceFrame && frame != fit.Transformation.TargetFrame && !await IsSavedAsync(client, cancellation))
                {
                    throw Reason.InvalidRequest.Because(
                        $"A set names no frame, and there is already one called {UserText.Quote(frame)}. Give --from and --to, or save under another id.");
                }
            }

            var saved = await client.Frames.CreateTransformationAsync(new() { Transformation = transformation }, cancellationToken: cancellation);
            return
            [
                .. created.Select(frame => $"Created the frame {frame}."),
                $"Saved {id}, from {saved.Transformation.SourceFrame} to {saved.Transformation.TargetFrame}{Describe(saved.Transformation.Area)}.",
                .. saved.Notes.Select(note => $"note: {note.Text} ({note.Code})"),
            ];
        }
        catch (Exception failure) when (failure is RefusalException or RpcException { StatusCode: StatusCode.InvalidArgument or StatusCode.AlreadyExists })
        {
            foreach (var frame in created)
            {
                await client.Frames.DeleteFrameAsync(new() { Id = frame }, cancellationToken: cancellation);
            }

            throw;
        }
    }

    private static string Describe(Area? area) =>
        area?.Boxes is [var only] ? $", for latitudes {only.SouthDeg} to {only.NorthDeg} and longitudes {only.WestDeg} to {only.EastDeg}" : "";

    private static Task<bool> ExistsAsync(GrpcFramesClient client, string frame, CancellationToken cancellation) =>
        IsFoundAsync(client.Frames.GetFrameAsync(new() { Id = frame }, cancellationToken: cancellation).ResponseAsync);

    private static async Task<bool> IsFoundAsync(Task lookUp)
    {
        try
        {
            await lookUp;
            return true;
        }
        catch (RpcException failure) when (failure.StatusCode == StatusCode.NotFound)
        {
            return false;
        }
    }

    /// <summary>Whether this is a repeat, whose frames an earlier run created.</summary>
    private Task<bool> IsSavedAsync(GrpcFramesClient client, CancellationToken cancellation) =>
        IsFoundAsync(client.Frames.GetTransformationAsync(new() { Id = id }, cancellationToken: cancellation).ResponseAsync);
}
