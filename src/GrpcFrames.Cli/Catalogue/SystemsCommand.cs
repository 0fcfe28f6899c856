using System.CommandLine;
using GrpcFrames.Cli.Shell;
using GrpcFrames.Client;
using GrpcFrames.Geodesy.Refusals;
using GrpcFrames.V1;

namespace GrpcFrames.Cli.Catalogue;

/// <summary><c>grpcframes systems</c>.</summary>
internal static class SystemsCommand
{
    private static readonly Argument<string[]> Query = new("QUERY")
    {
        Description = "Words to find in a system's codes, names or area.",
        Arity = ArgumentArity.ZeroOrMore,
    };

    private static readonly Option<string> At = new("--at")
    {
        Description = "Keeps systems whose area holds this place, the smallest areas first.",
        HelpName = "LAT,LON",
    };

    private static readonly Option<bool> SavedOnly = new("--saved") { Description = "Keeps saved systems only." };
    private static readonly Argument<string> Crs = new("CRS") { Description = "A name, a code, a definition or @FILE." };
    private static readonly Argument<string> Id = new("ID") { Description = "The system's id." };
    private static readonly Option<bool> Json = new("--json") { Description = "Prints the whole description as JSON." };

    private static readonly Option<string> Definition = new("--definition")
    {
        Description = "WKT, PROJJSON, a PROJ string, a system's name, or @FILE.",
        HelpName = "CRS",
        Required = true,
    };

    public static Command Create()
    {
        var command = ListCommand(
            "systems", "Searches coordinate systems by name, code and place. Also shows, creates and deletes one.");
        command.Add(ListCommand("list", "Searches coordinate systems."));
        command.Add(new Command("show", "Gives a system's frame, axes, area and heights, and its WKT 2 and PROJ string.")
        {
            Crs, Json,
        }.Calls(ShowAsync));
        command.Add(new Command("create", "Saves a system.")
        {
            Id, Definition, EntryOptions.Name, EntryOptions.Citation,
        }.Calls(CreateAsync));
        command.Add(new Command("delete", "Deletes a saved system.") { Id }.Calls(DeleteAsync));
        return command;
    }

    public static Task<List<SystemSummary>> ListAsync(Invocation run, GrpcFramesClient client, ListSystemsRequest request) =>
        ConnectionExtensions.AllPagesAsync<SystemSummary>(async token =>
        {
            request.PageSize = ListPage.Size;
            request.PageToken = token;
            var page = await client.Frames.ListSystemsAsync(request, cancellationToken: run.Cancellation);
            run.WarnOf(page.Damaged);
            return (page.Systems, page.NextPageToken);
        });

    private static Command ListCommand(string name, string description) =>
        new Command(name, description) { Query, At, SavedOnly }.Calls(SearchAsync);

    private static async Task<ExitCode> SearchAsync(Invocation run, GrpcFramesClient client)
    {
        var words = run.Get(Query) ?? [];
        if (Array.Find(words, word => word.StartsWith("--", StringComparison.Ordinal)) is { } option)
        {
            throw Reason.InvalidRequest.Because($"There is no option {UserText.Quote(option)}. See grpcframes systems --help.");
        }

        var request = new ListSystemsRequest
        {
            Query = string.Join(' ', words),
            At = RoutesCommand.PlaceOf(run.Get(At)),
            SavedOnly = run.Get(SavedOnly),
        };
        var systems = await ListAsync(run, client, request);
        var table = new TextTable("CRS", "KIND", "NAME", "~AREA");
        foreach (var system in systems)
        {
            var kind = system.Kind.ToWord() + (system.Saved is null ? "" : " (saved)");
            table.Add(system.Crs, kind, system.Name, system.Area?.Name ?? "World");
        }

        table.WriteTo(run.Out);
        if (systems.Count == 0)
        {
            run.Say("No system matches. Try fewer words, or a place with --at LAT,LON.");
        }

        return ExitCode.Success;
    }

    private static async Task<ExitCode> ShowAsync(Invocation run, GrpcFramesClient client)
    {
        var crs = run.ReadSystem(run.Get(Crs))!;
        var isVertical = await IsVerticalCodeAsync(run, client, crs);

        // The service describes heights only as part of a system. Any horizontal part serves.
        var system = await client.Frames.DescribeAsync(isVertical ? $"EPSG:4326+{crs}" : crs, run.Cancellation);
        if (run.Get(Json))
        {
            EntryJson.Write(isVertical ? new() { Name = system.Heights.Name, Heights = system.Heights } : system, run.Out);
        }
        else if (isVertical)
        {
            SystemText.WriteHeights(system, run.Out);
        }
        else
        {
            SystemText.Write(system, run.Out);
        }

        return ExitCode.Success;
    }

    private static async Task<bool> IsVerticalCodeAsync(Invocation run, GrpcFramesClient client, string crs)
    {
        const int MaxCodeLength = 12;
        if (crs.Length > MaxCodeLength || !crs.StartsWith("EPSG:", StringComparison.OrdinalIgnoreCase))
        {
            return false;
        }

        var listed = await ListAsync(run, client, new() { Query = crs });
        return listed.Exists(system =>
            system.Kind == SystemKind.Vertical && system.Crs.Equals(crs, StringComparison.OrdinalIgnoreCase));
    }

    private static async Task<ExitCode> CreateAsync(Invocation run, GrpcFramesClient client)
    {
        var system = new SavedSystem
        {
            Id = run.Get(Id),
            Name = run.Get(EntryOptions.Name) ?? "",
            Definition = run.GetSystem(Definition),
            Citation = run.Get(EntryOptions.Citation) ?? "",
        };
        var saved = await client.Frames.CreateSystemAsync(new() { System = system }, cancellationToken: run.Cancellation);
        run.Say(string.Join(' ', saved.Notes.Select(note => note.Text).Prepend($"Saved the system {system.Id}.")));
        return ExitCode.Success;
    }

    private static async Task<ExitCode> DeleteAsync(Invocation run, GrpcFramesClient client)
    {
        await client.Frames.DeleteSystemAsync(new() { Id = run.Get(Id) }, cancellationToken: run.Cancellation);
        run.Say($"Deleted the system {run.Get(Id)}.");
        return ExitCode.Success;
    }
}
