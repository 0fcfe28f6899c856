using Google.Protobuf.WellKnownTypes;
using GrpcFrames.Formats.Nmea;
using GrpcFrames.Geodesy.Plans;
using GrpcFrames.Geodesy.Refusals;
using GrpcFrames.Geodesy.Units;
using GrpcFrames.Server.Calls;

namespace GrpcFrames.Server.Feeds;

/// <summary>What the NMEA reader takes and gives, to and from messages.</summary>
public static class NmeaMapping
{
    public static V1.Fix ToFix(this NmeaFix read)
    {
        var fix = new V1.Fix
        {
            Position = Point.Geodetic(read.LatitudeDegrees, read.LongitudeDegrees, read.HeightMetres).ToPosition(),
            Covariance = read.Covariance?.ToLocalCovariance(),
            Datum = read.Datum?.ToMessage(),
        }.With(read.HeadingDegrees, (message, degrees) => message.HeadingDeg = degrees);
        if (read.Utc is { } utc)
        {
            fix.Time = Timestamp.FromDateTime(utc);
        }
        else if (read.EpochYear is { } year)
        {
            fix.EpochYear = year;
        }

        return fix;
    }

    /// <exception cref="RefusalException">The text is not such a date.</exception>
    public static DateOnly ReadDate(string text) => DateOnly.TryParseExact(text, "yyyy-MM-dd", out var date) && Epoch.IsValidYear(date.Year)
        ? date
        : throw Reason.InvalidRequest.Because($"The date {UserText.Quote(text)} is not a day between {Epoch.EarliestYear} and {Epoch.LatestYear}, written as 2024-07-01.");

    public static RefusalException SourceRefusal(string name) => Reason.InvalidRequest.Because(
        $"NMEA gives latitude, longitude and ellipsoidal height, which the source {UserText.Quote(name)} does not take. Name its frame alone.");

    internal static V1.NmeaDetails ToDetails(this NmeaFix read) => new V1.NmeaDetails
    {
        Receiver = read.Receiver,
        DateSource = (V1.DateSource)read.DateSource,
        Quality = (V1.FixQuality)read.Quality,
        Notes = { read.Notes.Spell().Select(note => new V1.Note { Code = note.Code, Text = note.Text }) },
        OffsetBytes = (ulong)read.Offset,
    }
        .With(read.TimeOfDay?.TotalSeconds, (details, seconds) => details.TimeOfDayS = seconds)
        .With(read.AltitudeMetres, (details, metres) => details.AltitudeM = metres)
        .With(read.SatelliteCount, (details, count) => details.SatelliteCount = (uint)count)
        .With(read.Hdop, (details, hdop) => details.Hdop = hdop)
        .With(read.SpeedMetresPerSecond, (details, speed) => details.SpeedMPerS = speed)
        .With(read.CourseDegrees, (details, degrees) => details.CourseDeg = degrees);

    /// <exception cref="RefusalException">The date or the resumption cannot be read.</exception>
    internal static NmeaOptions ToOptions(this V1.StreamNmeaRequest opening, int longestLine)
    {
        var (settings, resumption) = (opening.NmeaSettings ?? new(), opening.Resumption ?? new());
        if (resumption.OffsetBytes > long.MaxValue / 2 || resumption.LastAnswers.Count > NmeaOptions.MostTalkers)
        {
            throw BadResumption();
        }

        return new()
        {
            Date = settings.Date.Length > 0 ? ReadDate(settings.Date) : null,
            Receiver = settings.Receiver.Length > 0 ? settings.Receiver : null,
            IgnoreDtm = settings.IgnoreDtm,
            LongestLine = longestLine,
            StartOffset = (long)resumption.OffsetBytes,
            LastFixes = [.. resumption.LastAnswers.Select(ToLastFix)],
        };
    }

    /// <summary>Keeps only what a resumed reader needs.</summary>
    private static NmeaFix ToLastFix(V1.StreamNmeaResponse answer)
    {
        if (answer is not { Fix: { } fix, Details: { OffsetBytes: <= long.MaxValue } details })
        {
            throw BadResumption();
        }

        double? year = fix.Time is { } time ? FixMapping.YearOf(time) : fix.HasEpochYear ? fix.EpochYear : null;
        DateTime? utc = Epoch.IsValidYear(year ?? double.NaN) ? fix.Time?.ToDateTime() ?? Epoch.FromYear(year!.Value).ToUtc() : null;
        return new()
        {
            Receiver = details.Receiver,
            Offset = (long)details.OffsetBytes,
            Date = utc is null ? null : DateOnly.FromDateTime(utc.Value),
            TimeOfDay = utc?.TimeOfDay,
            DateSource = (DateSource)details.DateSource,
            Notes = details.Notes.Aggregate(NmeaNotes.None, (notes, note) => notes | NmeaNoteWording.FromCode(note.Code)),
            Datum = fix.Datum?.ToDomain(),
        };
    }

    private static RefusalException BadResumption() => Reason.InvalidRequest.Because(
        $"The resumption is not that of an earlier stream. Give an offset within the feed, and the fix and details of at most {NmeaOptions.MostTalkers} answers.");
}
