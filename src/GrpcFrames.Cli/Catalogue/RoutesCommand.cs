using System.CommandLine;
using GrpcFrames.Cli.Shell;
using GrpcFrames.Client;
using GrpcFrames.Geodesy.Refusals;
using GrpcFrames.V1;

namespace GrpcFrames.Cli.Catalogue;

/// <summary><c>grpcframes routes</c>.</summary>
internal static class RoutesCommand
{
    // FindRoutes answers with an empty list. A script gets the reason with which a transformation would be refused.
    private static readonly Reason NoRoute = new("NO_ROUTE", RefusalKind.FailedPrecondition);

    private const int UsualCount = 10;

    private static readonly Option<string> At = new("--at")
    {
        Description = "Keeps routes whose area holds this place, and marks the one that a point there takes.",
        HelpName = "LAT,LON",
    };

    private static readonly Option<string> Epoch = CommonOptions.EpochOption("Keeps routes that hold at this time.");

    private static readonly Option<bool> All = new("--all")
    {
        Description = $"Lists every route, not only the best {UsualCount}.",
    };

    private static readonly Option<string> Format = new Option<string>("--format")
    {
        Description = "How to print them. JSON has every route. [default: table]",
    }.AcceptOnlyFromAmong("table", "json");

    public static Command Create() => new Command("routes", "Lists the routes between two coordinate systems, best first.")
    {
        CommonOptions.From, CommonOptions.To, At, Epoch, All, Format,
    }.Calls(RunAsync);

    private static async Task<ExitCode> RunAsync(Invocation run, GrpcFramesClient client)
    {
        var request = new FindRoutesRequest
        {
            SourceCrs = run.GetSystem(CommonOptions.From),
            TargetCrs = run.GetSystem(CommonOptions.To),
            At = PlaceOf(run.Get(At)),
            PageSize = ListPage.Size,
        };
        if (run.GetYear(Epoch) is { } year)
        {
            request.EpochYear = year;
        }

        var chosenId = "";
        var routes = await ConnectionExtensions.AllPagesAsync<Route>(async token =>
        {
            request.PageToken = token;
            var page = await client.Transforms.FindRoutesAsync(request, cancellationToken: run.Cancellation);
            chosenId = page.ChosenRouteId;
            return (page.Routes, page.NextPageToken);
        });

        if (routes.Count == 0)
        {
            throw NoRoute.Because("No route holds at that place and time. Leave out --at and --epoch to see them all.");
        }

        if (run.Get(Format) == "json")
        {
            EntryJson.Write(new FindRoutesResponse { Routes = { routes }, ChosenRouteId = chosenId }, run.Out);
            return ExitCode.Success;
        }

        // A pipe gets the lines that scripts already read, and the choice as a message.
        var isMarked = run.Terminal.IsOutputWatched || run.Has(Format);
        var chosen = routes.Where(route => route.Id == chosenId);
        var shown = run.Get(All) ? routes : [.. Best(routes, request.HasEpochYear).Union(chosen)];
        shown.ForEach(route => Write(route, isMarked && route.Id == chosenId ? "* " : "", run.Out));
        await run.Out.FlushAsync();
        SayChoice(run, chosenId, isMarked);
        if (shown.Count < routes.Count)
        {
            var advice = run.Has(At) ? "--all lists them." : "Give --at and --epoch, or --all.";
            run.Say($"{routes.Count - shown.Count} more rank lower or hold only in certain years. {advice}");
        }

        return ExitCode.Success;
    }

    private static void SayChoice(Invocation run, string chosenId, bool isMarked)
    {
        var point = run.Has(Epoch) ? "A point at that place and time" : "A point there with no epoch";
        if (chosenId.Length > 0)
        {
            run.Say($"{(isMarked ? "* " : "")}{point} takes {chosenId}.");
        }
        else if (run.Has(At))
        {
            run.Say($"{point} would fail: none of these serves it.");
        }
        else if (isMarked)
        {
            run.Say("Each point takes the best route for its place. --at LAT,LON marks that one.");
        }
    }

    private static List<Route> Best(List<Route> routes, bool hasEpoch)
    {
        // With no epoch, routes of particular years would bury those that always hold.
        var lasting = routes.FindAll(route => !route.HasValidFromYear && !route.HasValidUntilYear);
        var candidates = hasEpoch || lasting.Count == 0 ? routes : lasting;
        return [.. candidates.Take(UsualCount)];
    }

    public static GeodeticPosition? PlaceOf(string? text)
    {
        if (text is null)
        {
            return null;
        }

        if (text.Split(',') is [var latitude, var longitude] && EntryOptions.ReadPlace(latitude, longitude) is { } place)
        {
            return place;
        }

        throw Reason.InvalidRequest.Because(
            $"--at {UserText.Quote(text)} is not a latitude and longitude, such as 35.6,139.7.");
    }

    private static string DescribeStep(RouteStep step)
    {
        var name = step.Inverse ? $"{step.Name}, inverse" : step.Name;
        var accuracy = Accuracy(step.HasAccuracyM, step.AccuracyM);
        return $"{step.SourceFrame} -> {step.TargetFrame}: {name}; {accuracy}; {step.AreaName}";
    }

    private static void Write(Route route, string mark, TextOutput output)
    {
        string?[] facts =
        [
            Accuracy(route.HasAccuracyM, route.AccuracyM),
            route.HasValidFromYear ? $"from {route.ValidFromYear:0.0#}" : null,
            route.HasValidUntilYear ? $"before {route.ValidUntilYear:0.0#}" : null,
            route.NeedsEpoch ? "needs an epoch" : null,
            route.MissingGrids.Count > 0 ? $"UNAVAILABLE: needs {string.Join(" and ", route.MissingGrids)}" : null,
        ];
        output.WriteWrapped(mark, $"{route.Id}  {string.Join(", ", facts.OfType<string>())}", indent: 2);
        foreach (var line in route.Steps.Select(DescribeStep).Concat(route.Notes.Select(note => $"note: {note.Text}")))
        {
            output.WriteWrapped("    ", line, indent: 6);
        }
    }

    private static string Accuracy(bool isStated, double metres) =>
        isStated ? $"{metres:0.#####} m" : "accuracy not stated";
}
