using System.Runtime.InteropServices;
using GrpcFrames.Estimation.Stations;

namespace GrpcFrames.Estimation.Pairing;

/// <summary>Finds the stations of a list that share an identifier with another station.</summary>
internal sealed class Namesakes
{
    // An identifier that so many share identifies nothing, and weighing them all would take quadratic time.
    private const int MaxNamesakes = 50;

    private readonly Func<Station, string>[] _keys;

    // Nearly every identifier has one station, which needs no list.
    private readonly Dictionary<string, int> _first = new(StringComparer.OrdinalIgnoreCase);
    private readonly Dictionary<string, List<int>> _shared = new(StringComparer.OrdinalIgnoreCase);

    /// <param name="indexes">The stations that may be found.</param>
    /// <param name="keys">Each gives one identifier of a station, which is empty if it has none.</param>
    public Namesakes(IReadOnlyList<Station> stations, IEnumerable<int> indexes, Func<Station, string>[] keys)
    {
        _keys = keys;
        foreach (var index in indexes)
        {
            foreach (var key in keys)
            {
                Add(key(stations[index]), index, stations.Count);
            }
        }
    }

    public bool IsEmpty => _first.Count == 0;

    /// <param name="found">Is emptied, and receives the index of each namesake.</param>
    public void Find(Station station, List<int> found)
    {
        found.Clear();
        foreach (var keyOf in _keys)
        {
            var key = keyOf(station);
            if (!_first.TryGetValue(key, out var first))
            {
                continue;
            }

            ReadOnlySpan<int> all = _shared.TryGetValue(key, out var shared) ? CollectionsMarshal.AsSpan(shared) : [first];
            foreach (var index in all.Length <= MaxNamesakes ? all : [])
            {
                if (!found.Contains(index))
                {
                    found.Add(index);
                }
            }
        }
    }

    private void Add(string key, int index, int expected)
    {
        if (key.Length == 0)
        {
            return;
        }

        if (IsEmpty)
        {
            _first.EnsureCapacity(expected);
        }

        if (_first.TryAdd(key, index))
        {
            return;
        }

        // A station counts once, even if its name is also its id.
        var earlier = _shared.GetValueOrDefault(key);
        if (index != (earlier?[^1] ?? _first[key]))
        {
            _shared[key] = earlier ?? [_first[key]];
            _shared[key].Add(index);
        }
    }
}
