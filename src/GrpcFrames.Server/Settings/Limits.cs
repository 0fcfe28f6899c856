using GrpcFrames.Geodesy.Grids;
using GrpcFrames.Geodesy.Refusals;

namespace GrpcFrames.Server.Settings;

/// <summary>The most that callers may ask for.</summary>
public sealed record Limits
{
    private const string MemoryName = "memory-bytes";

    // One gigabyte, which keeps every other limit within an int.
    private const int MaxCounted = 1 << 30;

    public Limit PointsPerMessage { get; init; } = new("points-per-message", 1_000_000);

    public Limit StationsPerSet { get; init; } = new("stations-per-set", 100_000);

    public Limit StationsWithFullCovariance { get; init; } = new("stations-with-full-covariance", 2_000);

    public Limit StationsPerCombination { get; init; } = new("stations-per-combination", 200_000);

    public Limit ImportBytes { get; init; } = new("import-bytes", 256 << 20);

    public Limit NmeaLineBytes { get; init; } = new("nmea-line-bytes", 4096);

    public Limit OpenStreams { get; init; } = new("open-streams", 10_000);

    /// <summary>Room for two sets with the largest full covariance matrices, which is the largest lawful request.</summary>
    public Limit MessageBytes { get; init; } = new("message-bytes", 320 << 20);

    /// <summary>
    /// Stations, pairs and other entries of lists, apart from numbers. Each takes far more memory than its bytes do.
    /// </summary>
    public Limit ItemsPerMessage { get; init; } = new("items-per-message", 1_000_000);

    /// <summary>Fits, imports and the like, running or waiting for a processor.</summary>
    public Limit HeavyJobs { get; init; } = new("heavy-jobs", 256);

    /// <summary>The grid values held in memory. Beyond it, those unused for longest are dropped and read again.</summary>
    public Limit GridBytes { get; init; } = new("grid-bytes", GridMemory.UsualLimitBytes);

    /// <summary>All that the server may use. Null takes the runtime's heap limit, which follows a container's.</summary>
    public long? MemoryBytes { get; init; }

    private Limit[] Counted =>
    [
        PointsPerMessage, StationsPerSet, StationsWithFullCovariance, StationsPerCombination, ImportBytes, NmeaLineBytes,
        OpenStreams, MessageBytes, ItemsPerMessage, HeavyJobs, GridBytes,
    ];

    /// <exception cref="RefusalException">No limit has that name, or it cannot be so high.</exception>
    public Limits With(string name, long value)
    {
        if (name == MemoryName)
        {
            return this with { MemoryBytes = value };
        }

        if (!Array.Exists(Counted, limit => limit.Name == name))
        {
            var names = Counted.Select(limit => limit.Name).Append(MemoryName);
            throw Reason.InvalidRequest.Because(
                $"There is no limit {UserText.Quote(name)}. The limits are {string.Join(", ", names)}.");
        }

        if (value > MaxCounted)
        {
            throw Reason.InvalidRequest.Because($"The limit {name} must be a whole number from 1 to 1GB.");
        }

        return this with
        {
            PointsPerMessage = Changed(PointsPerMessage),
            StationsPerSet = Changed(StationsPerSet),
            StationsWithFullCovariance = Changed(StationsWithFullCovariance),
            StationsPerCombination = Changed(StationsPerCombination),
            ImportBytes = Changed(ImportBytes),
            NmeaLineBytes = Changed(NmeaLineBytes),
            OpenStreams = Changed(OpenStreams),
            MessageBytes = Changed(MessageBytes),
            ItemsPerMessage = Changed(ItemsPerMessage),
            HeavyJobs = Changed(HeavyJobs),
            GridBytes = Changed(GridBytes),
        };

        Limit Changed(Limit limit) => limit.Name == name ? limit with { Value = (int)value } : limit;
    }
}

/// <param name="Name">The name by which the operator sets it and a refusal cites it.</param>
public sealed record Limit(string Name, int Value)
{
    /// <param name="cure">A sentence that says what the caller can do.</param>
    /// <exception cref="RefusalException">The amount is over the limit.</exception>
    public void Check(long amount, string cure)
    {
        if (amount > Value)
        {
            throw Exceeded(amount, cure);
        }
    }

    internal RefusalException Exceeded(long amount, string cure) =>
        Reason.LimitExceeded.Because($"{amount:N0} is over the limit {Name} of {Value:N0}. {cure}");
}
