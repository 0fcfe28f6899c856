using GrpcFrames.Geodesy.Refusals;

namespace GrpcFrames.Formats.Fixes;

/// <summary>What was assumed or corrected in reading a fix.</summary>
[Flags]
public enum FixNotes
{
    None = 0,
    WeekRollover = 1,
    MidnightDate = 2,
    DateConflict = 4,
    TimeAssumed = 8,
    NoSeparation = 16,
    ZeroSeparation = 32,
    NoVerticalSigma = 64,
    LateDatum = 1 << 16,
    DateOrderAssumed = 1 << 17,
    DatumUnconfirmed = 1 << 18,
    FewSatellites = 1 << 19,
    AltitudeAssumed = 1 << 20,
    GpsdWithoutSentences = 1 << 21,

    /// <summary>Set by the bridge, not by a reader.</summary>
    LeverArmAssumed = 1 << 30,
}

/// <summary>The stable codes of <see cref="FixNotes"/>, and their sentences.</summary>
public static class FixNoteWording
{
    private static readonly (FixNotes Flag, Note Note)[] All =
    [
        (FixNotes.LeverArmAssumed, new(
            "LEVER_ARM_ASSUMED",
            "The lever arm could be any of several receivers', and was taken as this one's, the first heard.")),
        (FixNotes.WeekRollover, new(
            "WEEK_ROLLOVER",
            "The receiver's date was a multiple of 1024 weeks behind a second clock, and was corrected.")),
        (FixNotes.MidnightDate, new(
            "MIDNIGHT_DATE",
            "The receiver's date did not turn with its time at midnight, and was corrected.")),
        (FixNotes.DateConflict, new(
            "DATE_CONFLICT",
            "The receiver's date differs from the logger's or the one supplied. The receiver's was used.")),
        (FixNotes.TimeAssumed, new(
            "TIME_ASSUMED",
            "The position came without a time, so it has the logger's or that of the ZDA before it.")),
        (FixNotes.NoSeparation, new(
            "NO_SEPARATION",
            "The receiver gave an altitude but no geoid separation, so the fix has no ellipsoidal height.")),
        (FixNotes.ZeroSeparation, new(
            "ZERO_SEPARATION",
            "The receiver gave a geoid separation of 0, so its altitude was taken as the ellipsoidal height.")),
        (FixNotes.NoVerticalSigma, new(
            "NO_VERTICAL_SIGMA",
            "The GST sentence gave no vertical error, so the covariance is horizontal only.")),
        (FixNotes.AltitudeAssumed, new(
            "ALTITUDE_ASSUMED",
            "The NMEA 2000 altitude was taken as above the geoid. If the receiver means the ellipsoid, "
            + "the height is out by its geoid separation. --nmea2000-altitude says which.")),
        (FixNotes.GpsdWithoutSentences, new(
            "GPSD_WITHOUT_SENTENCES",
            "Only gpsd's JSON was read. For an NMEA receiver it drops the datum, and may supply the geoid separation "
            + "or move the date by 1024 weeks.")),
        (FixNotes.LateDatum, new(
            "LATE_DATUM",
            "The receiver named its datum only after its first fixes. Those with this note are taken in that datum, "
            + "and any before them are suspect.")),
        (FixNotes.DatumUnconfirmed, new(
            "DATUM_UNCONFIRMED",
            "The receiver has stopped naming its datum, or its track has jumped since it last did. "
            + "The datum that it last named was used: check that it has not been switched.")),
        (FixNotes.FewSatellites, new(
            "FEW_SATELLITES",
            "The receiver reports fewer than 4 satellites, too few to measure a height. "
            + "With fewer than 3, its position too may be an old one, or an estimate.")),
        (FixNotes.DateOrderAssumed, new(
            "DATE_ORDER_ASSUMED",
            "The logger's date could have the day or the month first. The month was assumed.")),
    ];

    /// <returns><see cref="FixNotes.None"/> for any other note's code.</returns>
    public static FixNotes FromCode(string code) => Array.Find(All, entry => entry.Note.Code == code).Flag;

    public static IEnumerable<Note> ToNotes(this FixNotes notes) =>
        All.Where(entry => notes.HasFlag(entry.Flag)).Select(entry => entry.Note);
}
