using GrpcFrames.Geodesy.Catalogue;
using GrpcFrames.Geodesy.Grids;
using GrpcFrames.Geodesy.Plans;
using GrpcFrames.Geodesy.Refusals;
using GrpcFrames.Storage;
using Microsoft.Extensions.Logging;

namespace GrpcFrames.Server.Catalogue;

/// <summary>
/// The catalogue as last read from the registry, kept in memory so that transformations never wait for a database.
/// A call takes <see cref="Transformer"/> once, and so sees one state throughout.
/// </summary>
internal sealed partial class LiveCatalogue(IGridSource grids, Registry registry, ILogger<LiveCatalogue> log)
{
    private readonly Lock _gate = new();
    private volatile State _state = new(new([]), new(() => new(FrameCatalogue.BuiltIn, grids)));
    private long _revision;
    private Task _latest = Task.CompletedTask;
    private Task? _notYetBegun;

    public Transformer Transformer => _state.Transformer.Value;

    public FrameCatalogue Current => Transformer.Catalogue;

    /// <summary>The catalogue, with the messages of its saved entries.</summary>
    public (FrameCatalogue Catalogue, SavedEntries Saved) WithMessages => _state is var state ? (state.Transformer.Value.Catalogue, state.Saved) : default;

    /// <summary>Those of the named frames that users saved, for <see cref="Entry.Uses"/>.</summary>
    public IReadOnlyList<EntryName> UsesOf(params string[] frames) => UsesOf(Current, frames);

    public static IReadOnlyList<EntryName> UsesOf(FrameCatalogue catalogue, params string[] frames) =>
        [.. frames.Select(catalogue.FindFrame).Where(frame => frame is { IsBuiltIn: false }).Select(frame => new EntryName(EntryKind.Frame, frame!.Id))];

    /// <summary>Takes in every write made before this call. Callers that come together share one reading.</summary>
    /// <exception cref="RefusalException">The registry cannot be read. The catalogue stays as it was.</exception>
    public Task RefreshAsync()
    {
        lock (_gate)
        {
            return _notYetBegun ??= _latest = ReadAfterAsync(_latest);
        }
    }

    private async Task ReadAfterAsync(Task earlier)
    {
        await earlier.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing | ConfigureAwaitOptions.ForceYielding);
        lock (_gate)
        {
            _notYetBegun = null;
        }

        var revision = await registry.GetRevisionAsync(CancellationToken.None);
        if (revision != _revision)
        {
            // A change to station sets alone keeps the plans already made.
            var saved = new SavedEntries(await registry.ListAsync(SavedEntries.Kinds, CancellationToken.None));
            _state = saved.IsSameAs(_state.Saved) ? _state : new(saved, new(() => new(saved.ToCatalogue((name, why) => LogLeftOut(name, why.Message)), grids)));
            _revision = revision;
        }
    }

    [LoggerMessage(LogLevel.Warning, "The saved {Entry} is left out: {Cause}")]
    private partial void LogLeftOut(EntryName entry, string cause);

    private sealed record State(SavedEntries Saved, Lazy<Transformer> Transformer);
}
