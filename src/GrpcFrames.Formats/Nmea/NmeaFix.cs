using GrpcFrames.Geodesy.Space;
using GrpcFrames.Geodesy.Units;
using GrpcFrames.Geodesy.Vessels;

namespace GrpcFrames.Formats.Nmea;

/// <summary>What one receiver's sentences say about one instant.</summary>
public sealed record NmeaFix
{
    /// <summary>The talker, after the TAG block's source if there is one: "GP" or "GP0001/GP".</summary>
    public string Receiver { get; set; } = "";

    /// <summary>How many bytes of the feed had passed when the first position sentence ended.</summary>
    public long Offset { get; set; }

    public DateOnly? Date { get; set; }

    public DateSource DateSource { get; set; }

    /// <summary>The time since midnight UTC. It passes 24 hours in a leap second.</summary>
    public TimeSpan? TimeOfDay { get; set; }

    public double LatitudeDegrees { get; set; }

    public double LongitudeDegrees { get; set; }

    /// <summary>Above the ellipsoid.</summary>
    public double? HeightMetres { get; set; }

    /// <summary>Above the receiver's own geoid.</summary>
    public double? AltitudeMetres { get; set; }

    public FixQuality Quality { get; set; }

    public int? SatelliteCount { get; set; }

    public double? Hdop { get; set; }

    public double? SpeedMetresPerSecond { get; set; }

    public double? CourseDegrees { get; set; }

    public double? HeadingDegrees { get; set; }

    /// <summary>East, north and up, in square metres.</summary>
    public Covariance3? Covariance { get; set; }

    public DatumStatement? Datum { get; set; }

    public NmeaNotes Notes { get; set; }

    public bool IsLeapSecond => TimeOfDay?.Ticks >= TimeSpan.TicksPerDay;

    /// <summary>The instant, if both date and time are known. A leap second repeats the second before it.</summary>
    public DateTime? Utc => Date is { } date && TimeOfDay is { } time
        ? date.ToDateTime(default, DateTimeKind.Utc) + WithoutLeap(time)
        : null;

    /// <summary>The decimal year. A fix with a date and no time of day takes that noon.</summary>
    public double? EpochYear => (Utc ?? Date?.ToDateTime(new(12, 0), DateTimeKind.Utc)) is { } instant ? Epoch.DecimalYear(instant) : null;

    internal static TimeSpan WithoutLeap(TimeSpan time) => time.Ticks < TimeSpan.TicksPerDay ? time : time - TimeSpan.FromSeconds(1);

    /// <summary>For a feed whose source is plain WGS 84, which an RTK fix is seldom in. A datum that the receiver names overrules that source.</summary>
    public void NoteIfRtk()
    {
        if (Quality is FixQuality.RtkFixed or FixQuality.RtkFloat && Datum?.LocalCode is null or "" or DatumCodes.Wgs84)
        {
            Notes |= NmeaNotes.RtkBaseFrame;
        }
    }
}

/// <summary>Where a date came from. The numbers are the contract's.</summary>
public enum DateSource
{
    None,
    Rmc,
    Zda,
    Ggk,
    Logger,
    Supplied,
}

/// <summary>How a position was measured. The numbers are the contract's, and GGA's.</summary>
public enum FixQuality
{
    Unknown,
    Autonomous,
    Differential,
    Precise,
    RtkFixed,
    RtkFloat,
}
