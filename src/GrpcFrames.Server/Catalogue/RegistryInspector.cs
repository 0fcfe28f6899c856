using System.Collections.Concurrent;
using GrpcFrames.Storage;
using GrpcFrames.Storage.Entries;

namespace GrpcFrames.Server.Catalogue;

/// <summary>Looks for damage in the registry itself, and not in what was last read from it.</summary>
internal sealed class RegistryInspector(Registry registry, LiveCatalogue live) : IDisposable
{
    // The summaries that have been seen to belong to their checksums.
    private readonly ConcurrentDictionary<string, byte[]> _soundSummaries = new();

    // A check reads every byte, so callers take turns, and leave the database's other connections free.
    private readonly SemaphoreSlim _oneAtATime = new(1);

    /// <summary>Reads every byte of every entry. This server's catalogue then agrees with what was found.</summary>
    public async Task<(int EntryCount, IReadOnlyList<Damage> Damage)> CheckAsync(CancellationToken cancellation)
    {
        await _oneAtATime.WaitAsync(cancellation);
        try
        {
            await live.ReadAgainAsync().WaitAsync(cancellation);
            var ofCatalogue = live.Damage;
            var contents = await registry.ReadContentsAsync(cancellation);
            _soundSummaries.Clear();
            var (_, ofSets) = await SortSetsAsync(contents, cancellation);
            return (contents.Entries.Count, [.. ofSets.UnionBy(ofCatalogue, damage => damage.Name)]);
        }
        finally
        {
            _oneAtATime.Release();
        }
    }

    /// <summary>A checksum covers a set's summary and body together, so the first listing of a set reads all of it.</summary>
    public async Task<(List<StoredEntry> Sound, List<Damage> Damage)> ListSetsAsync(CancellationToken cancellation) =>
        await SortSetsAsync(await registry.ReadContentsAsync(cancellation), cancellation);

    public void Dispose() => _oneAtATime.Dispose();

    private async Task<(List<StoredEntry>, List<Damage>)> SortSetsAsync(Contents contents, CancellationToken cancellation)
    {
        var sound = new List<StoredEntry>();
        var damage = new List<Damage>();
        foreach (var row in contents.Entries.Select(entry => new SavedRow(entry)))
        {
            if (row.Name.Kind != EntryKind.StationSet)
            {
                continue;
            }

            if (row.Damage is null && await IsIntactAsync(row.Stored, cancellation))
            {
                sound.Add(row.Stored);
            }
            else
            {
                damage.Add(row.Damage ?? Damage.OfContent(row.Name));
            }
        }

        return (sound, damage);
    }

    private async Task<bool> IsIntactAsync(StoredEntry set, CancellationToken cancellation)
    {
        if (_soundSummaries.TryGetValue(set.Digest, out var summary) && summary.AsSpan().SequenceEqual(set.Summary))
        {
            return true;
        }

        var isIntact = await registry.IsIntactAsync(set, cancellation);
        if (isIntact)
        {
            _soundSummaries[set.Digest] = set.Summary;
        }

        return isIntact;
    }
}
