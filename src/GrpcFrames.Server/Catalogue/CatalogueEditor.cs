using Grpc.Core;
using GrpcFrames.Geodesy.Catalogue;
using GrpcFrames.Geodesy.Plans;
using GrpcFrames.Geodesy.Refusals;
using GrpcFrames.Server.Calls;
using GrpcFrames.Storage;
using GrpcFrames.Storage.Entries;

namespace GrpcFrames.Server.Catalogue;

/// <summary>Saves and deletes the catalogue's entries, and brings the live catalogue up to date.</summary>
internal sealed class CatalogueEditor(LiveCatalogue live, Registry registry)
{
    public Task CreateAsync(V1.Frame frame, ServerCallContext call) =>
        SaveAsync(entries => entries.Add(frame), call);

    public Task<IReadOnlyList<Note>> CreateAsync(V1.Transformation transformation, ServerCallContext call) =>
        SaveAsync(entries => entries.Add(transformation), call);

    public Task CreateAsync(V1.HeightModel model, ServerCallContext call) =>
        SaveAsync(entries => entries.Add(model), call);

    public Task<IReadOnlyList<Note>> CreateAsync(V1.SavedSystem system, ServerCallContext call) =>
        SaveAsync(entries => entries.Add(system), call);

    /// <summary>Saves entries in one transaction, all or nothing.</summary>
    /// <param name="add">Adds them, seeing the catalogue as the registry last held it.</param>
    /// <returns>What the caller should know before using them.</returns>
    public async Task<IReadOnlyList<Note>> SaveAsync(Action<NewEntries> add, ServerCallContext call)
    {
        var latest = await LatestAsync(call.CancellationToken);
        var entries = new NewEntries(latest.Catalogue, latest.Grids, live.Damage);
        add(entries);
        await registry.CreateAsync(entries.Entries, CallerName.Of(call), call.CancellationToken);
        await RefreshAfterWriteAsync();
        return entries.Notes;
    }

    /// <param name="get">Finds the entry, or refuses with the nearest names.</param>
    public async Task DeleteAsync(
        EntryKind kind, string id, Func<FrameCatalogue, (string Id, bool IsBuiltIn)> get, ServerCallContext call)
    {
        // The id as given comes first, so that even an entry that the catalogue had to leave out can be deleted.
        if (!await registry.DeleteAsync(new(kind, id), CallerName.Of(call), row => new SavedRow(row).MayHoldAnother, call.CancellationToken))
        {
            var latest = await LatestAsync(call.CancellationToken);
            var found = get(latest.Catalogue);
            if (found.IsBuiltIn)
            {
                throw SavedId.BuiltIn(kind.Name, id);
            }

            await registry.DeleteAsync(new(kind, found.Id), CallerName.Of(call), call.CancellationToken);
        }

        await RefreshAfterWriteAsync();
    }

    private async Task<Transformer> LatestAsync(CancellationToken cancellation)
    {
        await live.RefreshAsync().WaitAsync(cancellation);
        return live.Transformer;
    }

    // The write has been made, so a failure to read it back is not the caller's: the next reading brings it in.
    private async Task RefreshAfterWriteAsync() =>
        await live.RefreshAsync().ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
}
