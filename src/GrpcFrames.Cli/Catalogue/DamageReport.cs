using Grpc.Core;
using GrpcFrames.Cli.Shell;
using GrpcFrames.Client;
using GrpcFrames.V1;

namespace GrpcFrames.Cli.Catalogue;

/// <summary><c>grpcframes registry check</c>.</summary>
internal static class DamageReport
{
    public static async Task<ExitCode> CheckAsync(Invocation run, GrpcFramesClient client)
    {
        var found = await client.Frames.CheckRegistryAsync(new(), cancellationToken: run.Cancellation);
        if (found.Damaged.Count == 0)
        {
            run.Say($"All {found.EntryCount} entries are sound.");
            return ExitCode.Success;
        }

        var table = new TextTable("kind", "id", "cause");
        foreach (var entry in found.Damaged)
        {
            table.Add(entry.Kind.Length > 0 ? entry.Kind : "unknown", entry.Id, entry.Cause);
        }

        table.WriteTo(run.Out);
        await run.Out.FlushAsync(run.Cancellation);
        run.Say($"Entries that cannot be used: {found.Damaged.Count}. "
            + "Repair them with 'grpcframes registry import BACKUP', or delete them by their ids.");
        return ExitCode.SomeRowsFailed;
    }

    public static async Task<IReadOnlyList<DamagedEntry>> FindAsync(Invocation run, GrpcFramesClient client)
    {
        try
        {
            return (await client.Frames.CheckRegistryAsync(new(), cancellationToken: run.Cancellation)).Damaged;
        }
        catch (RpcException older) when (older.StatusCode == StatusCode.Unimplemented)
        {
            // An older server refuses to read damage, and leaves none of it out.
            return [];
        }
    }
}
