using System.CommandLine;
using GrpcFrames.Cli.Shell;
using GrpcFrames.Client;
using GrpcFrames.Geodesy.Refusals;
using GrpcFrames.V1;

namespace GrpcFrames.Cli.Catalogue;

/// <summary><c>grpcframes transformations</c>.</summary>
internal sealed class TransformationsCommand() : EntryCommands<Transformation>("transformation")
{
    private static readonly Option<string> Frame =
        EntryOptions.Text("--frame", "FRAME", "Keeps those that leave or reach this frame.");

    private static readonly Option<string> From = new("--from")
    {
        Description = "The frame that it leaves.",
        HelpName = "FRAME",
        Required = true,
    };

    private static readonly Option<string> To = new("--to")
    {
        Description = "The frame that it reaches.",
        HelpName = "FRAME",
        Required = true,
    };

    private static readonly Option<string> Grid = EntryOptions.Text(
        "--grid", "NAME", "A file in the grid folders that holds the shift from the first frame to the second.");
    private static readonly Option<string> Offset =
        EntryOptions.Text("--offset", "LAT,LON", "Constants added to latitude and longitude, ending in arcsec or deg.");
    private static readonly Option<string> ValidFrom =
        EntryOptions.Text("--valid-from", "YEAR|DATE", "The time from which it holds.");
    private static readonly Option<string> ValidUntil =
        EntryOptions.Text("--valid-until", "YEAR|DATE", "The time before which it holds.");
    private static readonly Option<string> Caveat =
        EntryOptions.Text("--caveat", "TEXT", "A warning that every answer through it repeats.");

    protected override string[] Headings => ["TRANSFORMATION", "FROM", "TO", "METHOD", ">ACCURACY (m)", "~AREA"];

    protected override IReadOnlyList<Option> ListOptions => [Frame];

    protected override IReadOnlyList<Option> CreationOptions =>
    [
        From, To, .. HelmertOptions.All, Grid, Offset, .. MotionOptions.All, EntryOptions.Accuracy, EntryOptions.Area,
        ValidFrom, ValidUntil, EntryOptions.Name, EntryOptions.Citation, Caveat,
    ];

    public static Command Create() => new TransformationsCommand().ToCommand();

    public override async Task<IReadOnlyList<V1.Note>> SaveAsync(
        Invocation run, GrpcFramesClient client, Transformation entry)
    {
        var request = new CreateTransformationRequest { Transformation = entry };
        var response = await client.Frames.CreateTransformationAsync(request, cancellationToken: run.Cancellation);
        return response.Notes;
    }

    protected override string[] RowOf(Transformation entry) =>
    [
        entry.Id,
        entry.SourceFrame,
        entry.TargetFrame,
        entry.MethodCase.ToString().ToLowerInvariant() + (entry.BuiltIn ? "" : " (saved)"),
        entry.HasAccuracyM ? $"{entry.AccuracyM:0.#####}" : "",
        entry.Area?.Name ?? "World",
    ];

    protected override async Task<(IEnumerable<Transformation> Entries, string NextToken)> ListPageAsync(
        Invocation run, GrpcFramesClient client, ListPage page)
    {
        var request = new ListTransformationsRequest
        {
            Query = page.Query,
            SavedOnly = page.SavedOnly,
            Frame = run.Get(Frame) ?? "",
            PageSize = ListPage.Size,
            PageToken = page.Token,
        };
        var found = await client.Frames.ListTransformationsAsync(request, cancellationToken: run.Cancellation);
        run.WarnOf(found.Damaged);
        return (found.Transformations, found.NextPageToken);
    }

    protected override async Task<Transformation> GetAsync(Invocation run, GrpcFramesClient client, string id) =>
        (await client.Frames.GetTransformationAsync(new() { Id = id }, cancellationToken: run.Cancellation)).Transformation;

    protected override async Task DeleteAsync(Invocation run, GrpcFramesClient client, string id) =>
        await client.Frames.DeleteTransformationAsync(new() { Id = id }, cancellationToken: run.Cancellation);

    protected override Task<Transformation> FromOptionsAsync(Invocation run, GrpcFramesClient client, string id)
    {
        var entry = WithMethod(run);
        entry.Id = id;
        entry.Name = run.Get(EntryOptions.Name) ?? "";
        entry.SourceFrame = run.Get(From);
        entry.TargetFrame = run.Get(To);
        entry.Area = run.GetArea();
        entry.Citation = run.Get(EntryOptions.Citation) ?? "";
        entry.Caveat = run.Get(Caveat) ?? "";
        run.IfNumber(EntryOptions.Accuracy, metres => entry.AccuracyM = metres);
        if (run.GetYear(ValidFrom) is { } from)
        {
            entry.ValidFromYear = from;
        }

        if (run.GetYear(ValidUntil) is { } until)
        {
            entry.ValidUntilYear = until;
        }

        return Task.FromResult(entry);
    }

    /// <summary>A transformation that has only its method.</summary>
    private static Transformation WithMethod(Invocation run)
    {
        var hasHelmert = HelmertOptions.All.Any(run.Has);
        var gridFile = run.Get(Grid);
        var offsetDegrees = run.GetMeasures(Offset, 2, ("arcsec", 1m / 3600), ("deg", 1));
        if (MotionOptions.Read(run, hasHelmert, hasOtherMethod: gridFile is not null || offsetDegrees is not null) is { } motion)
        {
            return motion;
        }

        return (hasHelmert, gridFile, offsetDegrees) switch
        {
            (true, null, null) => new() { Helmert = HelmertOptions.Read(run) },
            (false, not null, null) => new() { Grid = new() { Files = { new GridFile { Name = gridFile } } } },
            (false, null, [var north, var east]) => new() { Offset = new() { LatitudeDeg = north, LongitudeDeg = east } },
            _ => throw Reason.InvalidRequest.Because(
                "A transformation has one method. Give Helmert parameters such as --translation, or --grid, or --offset, "
                + "or --velocity-grid, or --deformation-model."),
        };
    }
}
