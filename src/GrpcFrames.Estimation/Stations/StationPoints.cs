namespace GrpcFrames.Estimation.Stations;

/// <summary>Gathers the solutions of each point, as equal values of <see cref="Station.PointKey"/> would, without making the keys.</summary>
internal sealed class StationPoints(IReadOnlyList<Station> stations) : IEqualityComparer<int>
{
    private static readonly StringComparer Text = StringComparer.OrdinalIgnoreCase;

    /// <summary>For each point in the order of its first solution, the places of all its solutions.</summary>
    public static IEnumerable<ArraySegment<int>> Of(IReadOnlyList<Station> stations)
    {
        // Each solution leads to the next of its point. 0 ends the chain.
        var next = new int[stations.Count];
        var isLater = new bool[stations.Count];
        var latest = new Dictionary<int, int>(stations.Count, new StationPoints(stations));
        for (var i = 0; i < stations.Count; i++)
        {
            if (!latest.TryAdd(i, i))
            {
                next[latest[i]] = i;
                latest[i] = i;
                isLater[i] = true;
            }
        }

        var byPoint = new int[stations.Count];
        var end = 0;
        foreach (var first in Enumerable.Range(0, stations.Count).Where(i => !isLater[i]))
        {
            var start = end;
            byPoint[end++] = first;
            for (var later = next[first]; later > 0; later = next[later])
            {
                byPoint[end++] = later;
            }

            yield return new(byPoint, start, end - start);
        }
    }

    /// <summary>Whether the solutions at two places are of one point.</summary>
    public bool Equals(int x, int y) => AreOfOnePoint(stations[x], stations[y]);

    public int GetHashCode(int obj) => Hash(stations[obj]);

    private static bool AreOfOnePoint(Station x, Station y) =>
        Text.Equals(x.Id, y.Id)
        && Text.Equals(x.Domes, y.Domes)
        && Text.Equals(x.Cdp, y.Cdp)
        && Text.Equals(x.PointCode, y.PointCode)
        && Text.Equals(x.NameIfUnnumbered, y.NameIfUnnumbered)
        && (x.Technique, x.Monument) == (y.Technique, y.Monument);

    private static int Hash(Station station) => HashCode.Combine(
        Hash(station.Id), Hash(station.Domes), Hash(station.Cdp), Hash(station.PointCode), Hash(station.NameIfUnnumbered));

    private static int Hash(string text) => text.Length == 0 ? 0 : Text.GetHashCode(text);
}
