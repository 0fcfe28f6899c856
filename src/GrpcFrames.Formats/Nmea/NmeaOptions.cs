namespace GrpcFrames.Formats.Nmea;

/// <summary>How to read a feed.</summary>
public sealed record NmeaOptions
{
    public const int DefaultLongestLine = 4096;

    /// <summary>Beyond this many senders on one bus, the one that has been silent longest is forgotten.</summary>
    public const int MostTalkers = 256;

    /// <summary>The UTC date of the first fix. It dates a feed that has no dates, and reveals a week rollover.</summary>
    public DateOnly? Date { get; init; }

    /// <summary>The one receiver to keep, named as in <see cref="NmeaFix.Receiver"/>.</summary>
    public string? Receiver { get; init; }

    public bool IgnoreDtm { get; init; }

    /// <summary>In bytes. A longer sentence is dropped.</summary>
    public int LongestLine { get; init; } = DefaultLongestLine;

    /// <summary>Where in the feed the first byte stands, if an earlier reader was lost part of the way through.</summary>
    public long StartOffset { get; init; }

    /// <summary>The last fix that the earlier reader gave for each receiver.</summary>
    public IReadOnlyList<NmeaFix> LastFixes { get; init; } = [];
}
