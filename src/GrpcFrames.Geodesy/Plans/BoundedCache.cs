using System.Collections.Concurrent;

namespace GrpcFrames.Geodesy.Plans;

/// <summary>
/// Remembers what is costly to make. Callers choose the keys, so a full cache makes room. It keeps what was asked for
/// again since it was last full, so that one caller's many new keys do not drive out the few that others rely on.
/// </summary>
/// <param name="weigh">How much of the capacity an entry takes. By default each takes 1.</param>
internal sealed class BoundedCache<TKey, TValue>(long capacity, Func<TKey, TValue> make, Func<TKey, TValue, long>? weigh = null)
    where TKey : notnull
{
    private readonly ConcurrentDictionary<TKey, Entry> _entries = new();
    private readonly Lock _adding = new();
    private long _weight;

    public bool Contains(TKey key) => _entries.ContainsKey(key);

    public TValue Get(TKey key)
    {
        if (_entries.TryGetValue(key, out var known))
        {
            known.IsUsedAgain = true;
            return known.Value;
        }

        var value = make(key);
        var made = new Entry(value, weigh?.Invoke(key, value) ?? 1);
        lock (_adding)
        {
            if (_weight + made.Weight > capacity)
            {
                MakeRoom();
            }

            _weight += _entries.TryAdd(key, made) ? made.Weight : 0;
            return _entries[key].Value;
        }
    }

    /// <summary>Frees half of the capacity at least.</summary>
    private void MakeRoom()
    {
        _weight = 0;
        foreach (var (key, entry) in _entries)
        {
            if (entry.IsUsedAgain && _weight + entry.Weight <= capacity / 2)
            {
                entry.IsUsedAgain = false;
                _weight += entry.Weight;
            }
            else
            {
                _entries.TryRemove(key, out _);
            }
        }
    }

    private sealed class Entry(TValue value, long weight)
    {
        public TValue Value => value;

        public long Weight => weight;

        public bool IsUsedAgain { get; set; }
    }
}
