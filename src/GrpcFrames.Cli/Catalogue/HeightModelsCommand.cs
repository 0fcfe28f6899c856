using System.CommandLine;
using GrpcFrames.Cli.Shell;
using GrpcFrames.Client;
using GrpcFrames.V1;

namespace GrpcFrames.Cli.Catalogue;

/// <summary><c>grpcframes height-models</c>.</summary>
internal sealed class HeightModelsCommand() : EntryCommands<HeightModel>("height model")
{
    private static readonly Option<string> Frame = new("--frame")
    {
        Description = "The frame in which the grid is tabulated.",
        HelpName = "FRAME",
        Required = true,
    };

    private static readonly Option<string> Grid = new("--grid")
    {
        Description = "A file in the grid folders that holds the height of the geoid or chart datum above the ellipsoid.",
        HelpName = "NAME",
        Required = true,
    };

    protected override string[] Headings => ["MODEL", "CODE", "~HEIGHTS", "FRAME", "GRID", "~AREA"];

    protected override IReadOnlyList<Option> CreationOptions =>
        [Frame, Grid, EntryOptions.Accuracy, EntryOptions.Area, EntryOptions.Name, EntryOptions.Citation];

    public static Command Create() => new HeightModelsCommand().ToCommand();

    public override async Task<IReadOnlyList<Note>> SaveAsync(Invocation run, GrpcFramesClient client, HeightModel entry)
    {
        await client.Frames.CreateHeightModelAsync(new() { HeightModel = entry }, cancellationToken: run.Cancellation);
        return [];
    }

    protected override string[] RowOf(HeightModel entry) =>
    [
        entry.Id,
        entry.BuiltIn ? entry.HeightsEpsgCode : "(saved)",
        entry.BuiltIn ? entry.HeightsName : entry.Name,
        entry.Frame,
        entry.Files[0],
        entry.Area?.Name ?? "",
    ];

    protected override async Task<(IEnumerable<HeightModel> Entries, string NextToken)> ListPageAsync(
        Invocation run, GrpcFramesClient client, ListPage page)
    {
        var request = new ListHeightModelsRequest
        {
            Query = page.Query,
            SavedOnly = page.SavedOnly,
            PageSize = ListPage.Size,
            PageToken = page.Token,
        };
        var found = await client.Frames.ListHeightModelsAsync(request, cancellationToken: run.Cancellation);
        run.WarnOf(found.Damaged);
        return (found.HeightModels, found.NextPageToken);
    }

    protected override async Task<HeightModel> GetAsync(Invocation run, GrpcFramesClient client, string id) =>
        (await client.Frames.GetHeightModelAsync(new() { Id = id }, cancellationToken: run.Cancellation)).HeightModel;

    protected override async Task DeleteAsync(Invocation run, GrpcFramesClient client, string id) =>
        await client.Frames.DeleteHeightModelAsync(new() { Id = id }, cancellationToken: run.Cancellation);

    protected override Task<HeightModel> FromOptionsAsync(Invocation run, GrpcFramesClient client, string id)
    {
        var entry = new HeightModel
        {
            Id = id,
            Name = run.Get(EntryOptions.Name) ?? "",
            Frame = run.Get(Frame),
            Files = { run.Get(Grid) },
            Area = run.GetArea(),
            Citation = run.Get(EntryOptions.Citation) ?? "",
        };
        run.IfNumber(EntryOptions.Accuracy, metres => entry.AccuracyM = metres);
        return Task.FromResult(entry);
    }
}
