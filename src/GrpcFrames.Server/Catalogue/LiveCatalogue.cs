using GrpcFrames.Geodesy.Catalogue;
using GrpcFrames.Geodesy.Grids;
using GrpcFrames.Geodesy.Plans;
using GrpcFrames.Geodesy.Refusals;
using GrpcFrames.Server.Sharing;
using GrpcFrames.Storage;
using GrpcFrames.Storage.Entries;
using Microsoft.Extensions.Logging;

namespace GrpcFrames.Server.Catalogue;

/// <summary>
/// The catalogue as last read from the registry, kept in memory so that transformations never wait for a database.
/// A call takes <see cref="Transformer"/> once, and so sees one state throughout.
/// </summary>
internal sealed partial class LiveCatalogue(
    IGridSource grids, Registry registry, MemoryShares memory, ILogger<LiveCatalogue> log)
{
    // Restoring a backup can mend an entry and leave the revision as it was, so a damaged registry is read this often.
    private const int DamagedRereadMilliseconds = 1000;

    private readonly Lock _gate = new();
    private volatile State _state =
        new(new(Contents.Empty), grids.Revision, new(() => new Transformer(FrameCatalogue.BuiltIn, grids, memory.PlanBytes)));
    private long _revision;
    private long _rereadAt = long.MaxValue;
    private bool _mustRead;

    // Readings run one after another. A caller may share one that is queued, but not one that has begun,
    // which may have missed the caller's write.
    private Task _lastReading = Task.CompletedTask;
    private Task? _queuedReading;

    public Transformer Transformer => WithPresentGrids().Transformer.Value;

    public FrameCatalogue Current => Transformer.Catalogue;

    /// <summary>The saved entries that the catalogue does without.</summary>
    public IReadOnlyList<Damage> Damage => _state.Saved.Damage;

    /// <summary>The catalogue, with the messages of its saved entries.</summary>
    public (FrameCatalogue Catalogue, SavedEntries Saved) WithMessages
    {
        get
        {
            // Read once, so that both are of one moment.
            var state = _state;
            return (state.Transformer.Value.Catalogue, state.Saved);
        }
    }

    /// <summary>Those of the named frames that users saved, for <see cref="Entry.Uses"/>.</summary>
    public IReadOnlyList<EntryName> UsesOf(params string[] frames) => UsesOf(Current, frames);

    public static IReadOnlyList<EntryName> UsesOf(FrameCatalogue catalogue, params string[] frames) =>
    [
        .. frames.Select(catalogue.FindFrame)
            .OfType<Frame>()
            .Where(frame => !frame.IsBuiltIn)
            .Select(frame => new EntryName(EntryKind.Frame, frame.Id)),
    ];

    /// <summary>Takes in every write made before this call. Callers that come together share one reading.</summary>
    /// <exception cref="RefusalException">The registry cannot be read. The catalogue stays as it was.</exception>
    public Task RefreshAsync()
    {
        lock (_gate)
        {
            if (_queuedReading is null)
            {
                _queuedReading = ReadAfterAsync(_lastReading);
                _lastReading = _queuedReading;
            }

            return _queuedReading;
        }
    }

    /// <summary>Reads the entries even if nothing was written, since damage changes no revision.</summary>
    public Task ReadAgainAsync()
    {
        lock (_gate)
        {
            _mustRead = true;
            return RefreshAsync();
        }
    }

    private async Task ReadAfterAsync(Task earlier)
    {
        await earlier.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing | ConfigureAwaitOptions.ForceYielding);
        bool mustRead;
        lock (_gate)
        {
            _queuedReading = null;
            mustRead = _mustRead || Environment.TickCount64 >= _rereadAt;
            _mustRead = false;
        }

        var revision = await registry.GetRevisionAsync(CancellationToken.None);
        if (revision == _revision && !mustRead)
        {
            return;
        }

        var contents = await registry.ReadContentsAsync(CancellationToken.None);
        if (_state.Transformer.IsMade)
        {
            // Ships may be calling. They go on with the old catalogue, and keep their threads, until the new one is ready.
            await Task.Factory.StartNew(
                () => Adopt(contents, isInUse: true), default, TaskCreationOptions.LongRunning, TaskScheduler.Default);
        }
        else
        {
            Adopt(contents, isInUse: false);
        }

        _revision = revision;
        _rereadAt = Damage.Count > 0 ? Environment.TickCount64 + DamagedRereadMilliseconds : long.MaxValue;
    }

    /// <summary>A change to station sets alone keeps the plans already made.</summary>
    private void Adopt(Contents contents, bool isInUse)
    {
        var saved = new SavedEntries(contents);
        if (saved.IsSameAs(_state.Saved))
        {
            return;
        }

        var transformer = new Once<Transformer>(() => TransformerFor(saved));
        if (isInUse)
        {
            _ = transformer.Value;
        }

        lock (_gate)
        {
            _state = new(saved, _state.GridRevision, transformer);
        }

        foreach (var damage in saved.Damage)
        {
            LogLeftOut(damage.Cause);
        }
    }

    /// <summary>A plan knows which files were at hand when it was made, so a change in them calls for new plans.</summary>
    private State WithPresentGrids()
    {
        var revision = grids.Revision;
        if (_state.GridRevision < revision)
        {
            lock (_gate)
            {
                var (saved, known, _) = _state;
                _state = known < revision ? new(saved, revision, new(() => TransformerFor(saved))) : _state;
            }
        }

        return _state;
    }

    private Transformer TransformerFor(SavedEntries saved) => new(saved.Catalogue, grids, memory.PlanBytes);

    [LoggerMessage(LogLevel.Warning, "{Cause} Whatever might need it is refused.")]
    private partial void LogLeftOut(string cause);

    private sealed record State(SavedEntries Saved, long GridRevision, Once<Transformer> Transformer);
}
