namespace GrpcFrames.PointTables;

/// <summary>Counts rows by status, and keeps the first of each kind of failure for the summary.</summary>
internal sealed class PointTally
{
    private const string Ok = "ok";

    private readonly SortedDictionary<string, StatusCount> _byStatus = new(StringComparer.Ordinal);

    public long Total => _byStatus.Values.Sum(rows => rows.Count);

    public long Failed => Total - Of(Ok).Count;

    public string Summary => $"{Total:N0} {(Total == 1 ? "point" : "points")}: {Total - Failed:N0} transformed, {Failed:N0} failed.";

    public StatusCount Of(string status)
    {
        if (!_byStatus.TryGetValue(status, out var rows))
        {
            rows = new();
            _byStatus.Add(status, rows);
        }

        return rows;
    }

    /// <summary>Where each kind of failure first occurs.</summary>
    /// <param name="placeOf">What to call a line of the table.</param>
    public List<string> Failures(Func<long, string> placeOf)
    {
        List<string> lines = [];
        foreach (var (status, rows) in _byStatus)
        {
            if (status != Ok && rows.Count > 0)
            {
                var others = rows.Count > 1 ? $", and {rows.Count - 1:N0} more" : "";
                lines.Add($"{placeOf(rows.FirstLine)}: {rows.FirstMessage} ({status}{others})");
            }
        }

        return lines;
    }

    /// <summary>The rows with one status.</summary>
    internal sealed class StatusCount
    {
        public long Count { get; private set; }

        public long FirstLine { get; private set; }

        public string FirstMessage { get; private set; } = "";

        public void Add(long line, string message)
        {
            if (Count == 0)
            {
                FirstLine = line;
                FirstMessage = message;
            }

            Count++;
        }
    }
}
