namespace GrpcFrames.Cli.Points;

/// <summary>Counts rows by status, and keeps the first of each kind of failure for the summary.</summary>
internal sealed class PointTally
{
    private const string Ok = "ok";

    private readonly SortedDictionary<string, Kind> _kinds = new(StringComparer.Ordinal);

    public long Total => _kinds.Values.Sum(kind => kind.Count);

    public long Failed => Total - Of(Ok).Count;

    public Kind Of(string status) => _kinds.TryGetValue(status, out var kind) ? kind : _kinds[status] = new();

    public IEnumerable<string> Summary(string file) =>
    [
        .. from each in _kinds
           where each.Key != Ok && each.Value.Count > 0
           select $"{file}, line {each.Value.FirstLine}: {each.Value.FirstMessage} ({each.Key}{(each.Value.Count > 1 ? $", and {each.Value.Count - 1:N0} more" : "")})",
        $"{Total:N0} {(Total == 1 ? "point" : "points")}: {Total - Failed:N0} transformed, {Failed:N0} failed.",
    ];

    internal sealed class Kind
    {
        public long Count { get; private set; }

        public long FirstLine { get; private set; }

        public string FirstMessage { get; private set; } = "";

        public void Add(long line, string message)
        {
            if (Count++ == 0)
            {
                (FirstLine, FirstMessage) = (line, message);
            }
        }
    }
}
