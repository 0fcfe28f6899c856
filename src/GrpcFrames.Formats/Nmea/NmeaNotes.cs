namespace GrpcFrames.Formats.Nmea;

/// <summary>What was assumed or corrected in reading a fix.</summary>
[Flags]
public enum NmeaNotes
{
    None = 0,
    WeekRollover = 1,
    MidnightDate = 2,
    DateConflict = 4,
    TimeAssumed = 8,
    NoSeparation = 16,
    ZeroSeparation = 32,
    NoVerticalSigma = 64,
    RtkBaseFrame = 128,
}

/// <summary>The stable codes of <see cref="NmeaNotes"/>, and their sentences.</summary>
public static class NmeaNoteWording
{
    private static readonly (NmeaNotes Flag, string Code, string Text)[] All =
    [
        (NmeaNotes.WeekRollover, "WEEK_ROLLOVER", "The receiver's date was a multiple of 1024 weeks behind a second clock, and was corrected."),
        (NmeaNotes.MidnightDate, "MIDNIGHT_DATE", "The receiver's date did not turn with its time at midnight, and was corrected."),
        (NmeaNotes.DateConflict, "DATE_CONFLICT", "The receiver's date differs from the logger's or the one supplied. The receiver's was used."),
        (NmeaNotes.TimeAssumed, "TIME_ASSUMED", "The position came without a time, so it has the logger's or that of the ZDA before it."),
        (NmeaNotes.NoSeparation, "NO_SEPARATION", "The receiver gave an altitude but no geoid separation, so the fix has no ellipsoidal height."),
        (NmeaNotes.ZeroSeparation, "ZERO_SEPARATION", "The receiver gave a geoid separation of 0, so its altitude was taken as the ellipsoidal height."),
        (NmeaNotes.NoVerticalSigma, "NO_VERTICAL_SIGMA", "The GST sentence gave no vertical error, so the covariance is horizontal only."),
        (NmeaNotes.RtkBaseFrame, "RTK_BASE_FRAME", "An RTK position is in its base station's frame, which may be metres from WGS 84. Name that frame as the source (--from)."),
    ];

    public static NmeaNotes FromCode(string code) => Array.Find(All, note => note.Code == code).Flag;

    public static IEnumerable<(string Code, string Text)> Spell(this NmeaNotes notes) =>
        All.Where(note => notes.HasFlag(note.Flag)).Select(note => (note.Code, note.Text));
}
