using System.CommandLine;
using Grpc.Core;
using GrpcFrames.Cli.Shell;
using GrpcFrames.Client;
using GrpcFrames.Geodesy.Refusals;
using GrpcFrames.V1;

namespace GrpcFrames.Cli.Catalogue;

/// <summary><c>grpcframes registry</c>.</summary>
internal static class RegistryCommand
{
    private static readonly Argument<string> File = new("FILE")
    {
        Description = "The JSON to read. Standard input by default.",
        Arity = ArgumentArity.ZeroOrOne,
    };

    public static Command Create() => new("registry", "Exports, imports and checks all that has been saved.")
    {
        new Command("export", "Writes every saved frame, system, transformation, height model and station set to standard output.")
            .Calls(ExportAsync),
        new Command("import", "Saves the entries of an export. Those already there are left as they are, or repaired.") { File }
            .Calls(ImportAsync),
        new Command("check", "Reads every saved entry, and lists those that are damaged.").Calls(DamageReport.CheckAsync),
        AuditCommand.Create(),
    };

    private static async Task<ExitCode> ExportAsync(Invocation run, GrpcFramesClient client)
    {
        var sets = await ConnectionExtensions.AllPagesAsync<StationSetSummary>(async token =>
        {
            var request = new ListStationSetsRequest { PageSize = ListPage.Size, PageToken = token };
            var page = await client.Stations.ListStationSetsAsync(request, cancellationToken: run.Cancellation);
            return (page.Sets.Where(set => !set.BuiltIn), page.NextPageToken);
        });

        // Frames come last, so that whatever is saved meanwhile, nothing in the export lacks its frame.
        var export = new RegistryExport
        {
            Systems = { await SavedSystemsAsync(run, client) },
            Transformations = { await new TransformationsCommand().ListAsync(run, client, "", savedOnly: true) },
            HeightModels = { await new HeightModelsCommand().ListAsync(run, client, "", savedOnly: true) },
            Frames = { await new FramesCommand().ListAsync(run, client, "", savedOnly: true) },
        };
        foreach (var set in sets)
        {
            try
            {
                var whole = await client.Stations.GetStationSetAsync(new() { Id = set.Id }, cancellationToken: run.Cancellation);
                export.StationSets.Add(whole.Set);
            }
            catch (RpcException failure) when (failure.GetReason() == RegistryDamage.Reason.Code)
            {
                var cause = failure.Status.Detail;
                export.LeftOut.Add(new DamagedEntry { Kind = "station set", Id = set.Id, Fault = EntryFault.Checksum, Cause = cause });
            }
        }

        // The check comes last, so it names whatever the lists left out. A server may have given a sound copy from memory.
        var damaged = await DamageReport.FindAsync(run, client);
        var accountedFor = NamesIn(export).ToHashSet();
        export.LeftOut.AddRange(damaged.Where(entry => !accountedFor.Contains((entry.Kind, entry.Id))));
        EntryJson.Write(export, run.Out);
        run.WarnOf(export.LeftOut, "The export lacks it.");
        run.WarnOf(damaged.Where(entry => !export.LeftOut.Any(lost => lost.Id == entry.Id)), "The export has a sound copy.");
        return damaged.Count + export.LeftOut.Count == 0 ? ExitCode.Success : ExitCode.SomeRowsFailed;
    }

    private static IEnumerable<(string Kind, string Id)> NamesIn(RegistryExport export) =>
    [
        .. export.Frames.Select(frame => ("frame", frame.Id)),
        .. export.Transformations.Select(link => ("transformation", link.Id)),
        .. export.HeightModels.Select(model => ("height model", model.Id)),
        .. export.Systems.Select(system => ("coordinate system", system.Id)),
        .. export.StationSets.Select(set => ("station set", set.Id)),
        .. export.LeftOut.Select(entry => (entry.Kind, entry.Id)),
    ];

    /// <summary>One that stands on another comes after it.</summary>
    private static async Task<IEnumerable<SavedSystem>> SavedSystemsAsync(Invocation run, GrpcFramesClient client)
    {
        try
        {
            var systems = await SystemsCommand.ListAsync(run, client, new() { SavedOnly = true });
            return systems.Select(system => system.Saved).OrderBy(saved => saved.Needs.SystemId.Length > 0);
        }
        catch (RpcException older) when (older.StatusCode == StatusCode.Unimplemented)
        {
            // An older server saves no systems.
            return [];
        }
    }

    private static async Task<ExitCode> ImportAsync(Invocation run, GrpcFramesClient client)
    {
        var export = EntryJson.Read<RegistryExport>(run.OpenInput(run.Get(File)), run.Get(File) ?? "standard input");
        var entries = SavesOf(export, run, client).ToList();
        var refused = 0;
        foreach (var (kind, id, save) in entries)
        {
            try
            {
                await save();
            }
            catch (RpcException failure) when (IsFaultOfEntry(failure))
            {
                run.Say(
                    $"The {kind} {UserText.Quote(id)} was not saved: {failure.Status.Detail} ({failure.GetReason()})");
                refused++;
            }
        }

        run.Say($"{entries.Count - refused} of {entries.Count} entries are in the registry.");
        run.WarnOf(export.LeftOut, "That was so when this export was made, which therefore lacks it.");
        var damaged = await DamageReport.FindAsync(run, client);
        run.WarnOf(damaged, "The import did not repair it.");
        return refused + export.LeftOut.Count + damaged.Count == 0 ? ExitCode.Success : ExitCode.SomeRowsFailed;
    }

    /// <summary>How to save each entry. Frames come first, since the others use them.</summary>
    private static IEnumerable<(string Kind, string Id, Func<Task> Save)> SavesOf(
        RegistryExport export, Invocation run, GrpcFramesClient client)
    {
        foreach (var frame in export.Frames)
        {
            yield return ("frame", frame.Id, () => new FramesCommand().SaveAsync(run, client, frame));
        }

        foreach (var link in export.Transformations)
        {
            yield return ("transformation", link.Id, () => new TransformationsCommand().SaveAsync(run, client, link));
        }

        foreach (var model in export.HeightModels)
        {
            yield return ("height model", model.Id, () => new HeightModelsCommand().SaveAsync(run, client, model));
        }

        foreach (var set in export.StationSets)
        {
            yield return ("station set", set.Id, () => SaveSetAsync(set));
        }

        foreach (var system in export.Systems)
        {
            yield return ("system", system.Id, () => SaveSystemAsync(system));
        }

        async Task SaveSystemAsync(SavedSystem system) =>
            await client.Frames.CreateSystemAsync(new() { System = system }, cancellationToken: run.Cancellation);

        async Task SaveSetAsync(StationSet set) =>
            await client.Stations.CreateStationSetAsync(new() { Set = set }, cancellationToken: run.Cancellation);
    }

    /// <summary>As against a failure of the caller's rights or of the registry, which would meet every entry.</summary>
    private static bool IsFaultOfEntry(RpcException failure)
    {
        if (failure.StatusCode is StatusCode.Unauthenticated or StatusCode.PermissionDenied)
        {
            return false;
        }

        return failure.GetReason() is { } reason
            && (reason == RegistryDamage.Reason.Code || !reason.StartsWith("REGISTRY_", StringComparison.Ordinal));
    }
}
