using System.CommandLine;
using GrpcFrames.Cli.Shell;
using GrpcFrames.Client;
using GrpcFrames.Geodesy.Refusals;
using GrpcFrames.V1;

namespace GrpcFrames.Cli.Catalogue;

/// <summary><c>grpcframes frames</c>.</summary>
internal sealed class FramesCommand() : EntryCommands<Frame>("frame")
{
    private static readonly Option<string> Ellipsoid = new("--ellipsoid")
    {
        Description = "A name that 'grpcframes frames' shows, such as \"Bessel 1841\", "
            + "or the semi-major axis in metres and the inverse flattening.",
        HelpName = "NAME|A,RF",
        Required = true,
    };

    private static readonly Option<string> PrimeMeridian =
        EntryOptions.Text("--prime-meridian", "DEGREES", "Where longitudes count from, east of Greenwich.");

    private static readonly Option<string[]> Alias = new("--alias")
    {
        Description = "Another id that finds it. May be repeated.",
        HelpName = "ID",
    };

    private static readonly Option<string> Origin =
        EntryOptions.Text("--origin", "LAT,LON[,H]", "For a local datum, the coordinates adopted for its origin.");
    private static readonly Option<string> OriginName =
        EntryOptions.Text("--origin-name", "TEXT", "The name of that mark.");
    private static readonly Option<string> Azimuth =
        EntryOptions.Text("--azimuth", "DEGREES", "The azimuth adopted from the origin to a second mark.");
    private static readonly Option<string> AzimuthMark =
        EntryOptions.Text("--azimuth-mark", "TEXT", "The name of the second mark.");

    protected override string[] Headings => ["FRAME", "CODE", "~ELLIPSOID", "~NAME", "~AREA"];

    protected override IReadOnlyList<Option> CreationOptions =>
    [
        Ellipsoid, PrimeMeridian, Origin, OriginName, Azimuth, AzimuthMark, Alias,
        EntryOptions.Name, EntryOptions.Area, EntryOptions.Citation,
    ];

    public static Command Create() => new FramesCommand().ToCommand();

    public override async Task<IReadOnlyList<V1.Note>> SaveAsync(Invocation run, GrpcFramesClient client, Frame entry)
    {
        await client.Frames.CreateFrameAsync(new() { Frame = entry }, cancellationToken: run.Cancellation);
        return [];
    }

    protected override string[] RowOf(Frame entry) =>
    [
        entry.Id,
        entry.BuiltIn ? entry.EpsgCodes.FirstOrDefault("") : "(saved)",
        entry.Ellipsoid.Name,
        entry.Name,
        entry.Area?.Name ?? "World",
    ];

    protected override async Task<(IEnumerable<Frame> Entries, string NextToken)> ListPageAsync(
        Invocation run, GrpcFramesClient client, ListPage page)
    {
        var request = new ListFramesRequest
        {
            Query = page.Query,
            SavedOnly = page.SavedOnly,
            PageSize = ListPage.Size,
            PageToken = page.Token,
        };
        var found = await client.Frames.ListFramesAsync(request, cancellationToken: run.Cancellation);
        run.WarnOf(found.Damaged);
        return (found.Frames, found.NextPageToken);
    }

    protected override async Task<Frame> GetAsync(Invocation run, GrpcFramesClient client, string id) =>
        (await client.Frames.GetFrameAsync(new() { Id = id }, cancellationToken: run.Cancellation)).Frame;

    protected override async Task DeleteAsync(Invocation run, GrpcFramesClient client, string id) =>
        await client.Frames.DeleteFrameAsync(new() { Id = id }, cancellationToken: run.Cancellation);

    protected override async Task<Frame> FromOptionsAsync(Invocation run, GrpcFramesClient client, string id)
    {
        var frame = new Frame
        {
            Id = id,
            Name = run.Get(EntryOptions.Name) ?? "",
            Ellipsoid = await EllipsoidOfAsync(run, client),
            Aliases = { run.Get(Alias) ?? [] },
            Area = run.GetArea(),
            Citation = run.Get(EntryOptions.Citation) ?? "",
        };
        run.IfNumber(PrimeMeridian, degrees => frame.PrimeMeridianDeg = degrees);
        if (new[] { Origin, OriginName, Azimuth, AzimuthMark }.Any(run.Has))
        {
            frame.Origin = new()
            {
                Name = run.Get(OriginName) ?? "",
                Position = run.GetPlace(Origin),
                AzimuthMark = run.Get(AzimuthMark) ?? "",
            };
            run.IfNumber(Azimuth, degrees => frame.Origin.AzimuthDeg = degrees);
        }

        return frame;
    }

    private async Task<Ellipsoid> EllipsoidOfAsync(Invocation run, GrpcFramesClient client)
    {
        var text = run.Get(Ellipsoid)!;
        if (text is [>= '0' and <= '9', ..])
        {
            var figures = EntryOptions.Numbers(Ellipsoid, text, 2);
            return new() { SemiMajorAxisM = figures[0], InverseFlattening = figures[1] };
        }

        static string KeyOf(string name) => name.Replace(" ", "", StringComparison.Ordinal).ToUpperInvariant();

        var key = KeyOf(text).Replace("GRS80", "GRS1980", StringComparison.Ordinal);
        var frames = await ListAsync(run, client, "", savedOnly: false);
        var known = frames.Where(frame => frame.BuiltIn).Select(frame => frame.Ellipsoid).ToList();
        if (known.Find(ellipsoid => KeyOf(ellipsoid.Name) == key) is { } found)
        {
            return found;
        }

        var suggestion = UserText.Suggest(text, known.Select(ellipsoid => ellipsoid.Name));
        throw Reason.InvalidRequest.Because(
            $"There is no ellipsoid {UserText.Quote(text)}.{suggestion} "
            + "Any other is given by its figures, as in 6378137,298.257222101.");
    }
}
