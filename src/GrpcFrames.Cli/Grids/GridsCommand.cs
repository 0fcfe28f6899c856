using System.CommandLine;
using GrpcFrames.Cli.Catalogue;
using GrpcFrames.Cli.Shell;
using GrpcFrames.Client;
using GrpcFrames.Formats.Grids;
using GrpcFrames.Geodesy.Refusals;
using GrpcFrames.V1;

namespace GrpcFrames.Cli.Grids;

/// <summary><c>grpcframes grids</c>. Its <c>fetch</c> is the only command that downloads.</summary>
internal static class GridsCommand
{
    private const string ProjCollection = "https://cdn.proj.org";

    private static readonly Option<string> At = new("--at")
    {
        Description = "Fetches only what serves this place.",
        HelpName = "LAT,LON",
    };

    private static readonly Option<string> Epoch = CommonOptions.EpochOption("Fetches only what serves this time.");

    private static readonly Option<string> Source = new("--source")
    {
        Description = $"A mirror that serves {GridIndex.FileName} and the files by name. By default, {ProjCollection}.",
        HelpName = "URL",
    };

    public static Command Create() => new("grids", "Lists grid files, and fetches those that a transformation needs.")
    {
        new Command("list", "Lists the grid files at hand, and what uses each.").Calls(ListAsync),
        new Command("fetch", "Downloads what the best route between two systems needs, into the data folder.")
        {
            CommonOptions.From, CommonOptions.To, At, Epoch, Source,
        }.Calls(FetchAsync),
    };

    public static string SizeText(long bytes) => bytes < 1_000_000 ? $"{Math.Ceiling(bytes / 1e3)} kB" : $"{bytes / 1e6:0.0} MB";

    private static async Task<ExitCode> ListAsync(Invocation run, GrpcFramesClient client)
    {
        var grids = await ConnectionExtensions.AllPagesAsync<InstalledGrid>(async token =>
        {
            var request = new ListGridsRequest { PageSize = ListPage.Size, PageToken = token };
            var page = await client.Transforms.ListGridsAsync(request, cancellationToken: run.Cancellation);
            return (page.Grids, page.NextPageToken);
        });
        if (grids.Count == 0)
        {
            run.Say("There are no grids. Get some with 'grpcframes grids fetch', or name a folder of them with --grids.");
            return ExitCode.Success;
        }

        var table = new TextTable("file", ">size", "~used by");
        foreach (var grid in grids)
        {
            table.Add(grid.Name, SizeText(grid.SizeBytes), string.Join(", ", grid.UsedBy));
        }

        table.WriteTo(run.Out);
        return ExitCode.Success;
    }

    private static async Task<ExitCode> FetchAsync(Invocation run, GrpcFramesClient client)
    {
        var request = new FindGridsRequest
        {
            SourceCrs = run.GetSystem(CommonOptions.From),
            TargetCrs = run.GetSystem(CommonOptions.To),
            At = RoutesCommand.PlaceOf(run.Get(At)),
        };
        if (run.GetYear(Epoch) is { } year)
        {
            request.EpochYear = year;
        }

        var data = HostOptions.Read(run).DataFolder
            ?? throw Reason.InvalidRequest.Because("There is no data folder to fetch into. Give --data.");
        using var mirror = new GridMirror(run.Get(Source) ?? ProjCollection);
        return await new GridFetch(run, client, mirror, GridFolders.FetchedIn(data)).RunAsync(request);
    }
}
