using System.CommandLine;
using GrpcFrames.Cli.Shell;
using GrpcFrames.Client;
using GrpcFrames.Formats.Tables;
using GrpcFrames.Geodesy.Refusals;
using GrpcFrames.V1;

namespace GrpcFrames.Cli.Catalogue;

/// <summary><c>grpcframes routes</c>.</summary>
internal static class RoutesCommand
{
    private const int UsualCount = 10;

    private static readonly Option<string> At = new("--at") { Description = "Keeps routes whose area holds this place.", HelpName = "LAT,LON" };
    private static readonly Option<string> Epoch = CommonOptions.EpochOption("Keeps routes that hold at this time.");
    private static readonly Option<bool> All = new("--all") { Description = $"Lists every route, not only the best {UsualCount}." };

    public static Command Create() =>
        new Command("routes", "Lists the routes between two coordinate systems, best first.") { CommonOptions.From, CommonOptions.To, At, Epoch, All }.Calls(RunAsync);

    private static async Task<ExitCode> RunAsync(Invocation run, GrpcFramesClient client)
    {
        var request = new FindRoutesRequest { SourceCrs = run.Get(CommonOptions.From), TargetCrs = run.Get(CommonOptions.To), At = PlaceOf(run.Get(At)), PageSize = 1000 };
        if (run.GetYear(Epoch) is { } year)
        {
            request.EpochYear = year;
        }

        var routes = await ConnectionExtensions.AllPagesAsync<Route>(async token =>
        {
            request.PageToken = token;
            var page = await client.Transforms.FindRoutesAsync(request, cancellationToken: run.Cancellation);
            return (page.Routes, page.NextPageToken);
        });

        // With no epoch, routes of particular years would bury those that always hold.
        var lasting = routes.FindAll(route => request.HasEpochYear || !(route.HasValidFromYear || route.HasValidUntilYear));
        var shown = run.Get(All) ? routes : (lasting.Count > 0 ? lasting : routes).Take(UsualCount).ToList();
        foreach (var line in shown.SelectMany(Describe))
        {
            run.Out.WriteLine(TextTable.Printable(line));
        }

        await run.Out.FlushAsync();
        if (routes.Count == 0)
        {
            throw Geodesy.Plans.Transformer.NoRoute.Because("No route holds at that place and time. Leave out --at and --epoch to see them all.");
        }

        if (shown.Count < routes.Count)
        {
            run.Say($"{routes.Count - shown.Count} more rank lower or hold only in certain years. Give --at and --epoch, or --all.");
        }

        return ExitCode.Success;
    }

    private static GeodeticPosition? PlaceOf(string? text) => text is null ? null
        : text.Split(',') is [var north, var east] && AngleText.TryRead(north, Axis.Latitude, out var latitude) && AngleText.TryRead(east, Axis.Longitude, out var longitude)
            ? new() { LatitudeDeg = latitude, LongitudeDeg = longitude }
            : throw Reason.InvalidRequest.Because($"--at {UserText.Quote(text)} is not a latitude and longitude, such as 35.6,139.7.");

    private static IEnumerable<string> Describe(Route route)
    {
        string?[] facts =
        [
            Accuracy(route.HasAccuracyM, route.AccuracyM),
            route.HasValidFromYear ? $"from {route.ValidFromYear:0.0#}" : null,
            route.HasValidUntilYear ? $"before {route.ValidUntilYear:0.0#}" : null,
            route.NeedsEpoch ? "needs an epoch" : null,
            route.MissingGrids.Count > 0 ? $"UNAVAILABLE: needs {string.Join(" and ", route.MissingGrids)}" : null,
        ];
        return
        [
            $"{route.Id}  {string.Join(", ", facts.OfType<string>())}",
            .. route.Steps.Select(step => $"    {step.SourceFrame} -> {step.TargetFrame}: {step.Name}{(step.Inverse ? ", inverse" : "")}; {Accuracy(step.HasAccuracyM, step.AccuracyM)}; {step.AreaName}"),
            .. route.Notes.Select(note => $"    note: {note.Text}"),
        ];
    }

    private static string Accuracy(bool isStated, double metres) => isStated ? $"{metres:0.#####} m" : "accuracy not stated";
}
