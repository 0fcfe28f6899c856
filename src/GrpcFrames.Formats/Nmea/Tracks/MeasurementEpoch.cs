using GrpcFrames.Formats.Fixes;
using GrpcFrames.Formats.Nmea.Sentences;
using GrpcFrames.Geodesy.Space;
using GrpcFrames.Geodesy.Vessels;

namespace GrpcFrames.Formats.Nmea.Tracks;

/// <summary>A value, and the talker that said it.</summary>
internal readonly record struct Heard<T>(T Value, Talker From);

/// <summary>The sentences of one epoch from one receiver, merging into a fix.</summary>
/// <param name="openedAt">The number of the first sentence, counting through the feed.</param>
internal sealed class MeasurementEpoch(string receiver, long offset, long openedAt, DateTime? loggedAt)
{
    /// <summary>One time, written to hundredths and to thousandths of a second, differs by less.</summary>
    private const long RoundingTicks = 10 * TimeSpan.TicksPerMillisecond;

    /// <summary>A fast ferry's, in metres a second. It stands in for a speed that is not stated.</summary>
    private const double FastSpeed = 20;

    /// <summary>In this many seconds a ship can cast off and gather speed, so its last speed tells nothing.</summary>
    private const double LongGapSeconds = 300;

    private readonly VesselFix _fix = new() { Receiver = receiver, Offset = offset };
    private bool _hasWholeSeconds;
    private DateOnly? _statedDate;
    private SentenceKinds _timeFrom;
    private SentenceKinds _qualityFrom;
    private SentenceKinds _positionFrom;
    private double? _separation;
    private (Place Place, int Decimals, SkipCause Flaw)? _unmeasured;

    public long OpenedAt => openedAt;

    public DateTime? LoggedAt { get; set; } = loggedAt;

    public bool IsFromRepeater { get; init; }

    public SentenceKinds Kinds { get; set; }

    /// <summary>The time that the sentences state.</summary>
    public TimeSpan? Time { get; private set; }

    public TimeSpan? AssumedTime { get; set; }

    /// <summary>Decimals of a minute in the position, or -1 if there is none.</summary>
    public int Decimals { get; private set; } = -1;

    public bool HasPosition => Decimals >= 0 && Flaw is null;

    public Place Place => new(_fix.LatitudeDegrees, _fix.LongitudeDegrees);

    /// <summary>Where a sentence that disagreed, and did not stand, put the ship.</summary>
    public Place? RivalPlace { get; private set; }

    public bool HasSpeed => _fix.SpeedMetresPerSecond is not null;

    public int? SatelliteCount => _fix.SatelliteCount;

    /// <summary>Why this is no measurement. One sentence that says so outweighs others that lack the field to say it.</summary>
    public SkipCause? Flaw { get; private set; }

    public Dating? Dating { get; set; }

    /// <summary>Whether the date was stated for this very second, rather than carried to it.</summary>
    public bool IsDateStated { get; set; }

    public ShipAttitude Attitude { get; set; }

    /// <summary>The first readings after the position, from sensors that are not the receiver's own.</summary>
    public ShipAttitude LaterAttitude { get; set; }

    /// <summary>From VTG. It serves if no position sentence gives a speed.</summary>
    public Velocity? Velocity { get; set; }

    public Heard<Covariance3>? Covariance { get; set; }

    /// <summary>What was last stated, before the position, by the talker that gave it.</summary>
    public StatedDatum? OwnDatum { get; set; }

    /// <summary>The same from another talker, which may yet prove to be another receiver's.</summary>
    public StatedDatum? OtherDatum { get; set; }

    /// <summary>The last statement before the position from the same source, whoever made it.</summary>
    public StatedDatum? LatestOnLine { get; set; }

    /// <summary>The datum that the fix went out with.</summary>
    public DatumStatement? Datum { get; set; }

    public FixNotes Notes { get; set; }

    /// <summary>The stopwatch's reading when a live feed first had to wait for the rest of it.</summary>
    public long? AwaitedSince { get; set; }

    /// <summary>Whether the fix has gone out. The epoch stays open, so that a late sentence does not start a second fix.</summary>
    public bool IsReleased { get; set; }

    public bool Has(SentenceKinds kind) => (Kinds & kind) != 0;

    public bool IsTimed(TimeSpan time) => Time is { } own && Math.Abs(own.Ticks - time.Ticks) < RoundingTicks;

    /// <summary>Never negative. One second if either time is not known.</summary>
    public double SecondsFrom(TimeSpan? time) =>
        (Time ?? AssumedTime) is { } own && time is { } other ? Math.Abs(ReceiverClock.Difference(other, own).TotalSeconds) : 1;

    /// <summary>How far the ship may have gone by another time, in metres. Its speed may have grown by half, and 2 m/s.</summary>
    public double ReachBy(TimeSpan? time)
    {
        var seconds = SecondsFrom(time);
        var speed = ((_fix.SpeedMetresPerSecond ?? Velocity?.MetresPerSecond) * 1.5) + 2 ?? FastSpeed;
        return seconds * (seconds > LongGapSeconds ? Math.Max(speed, FastSpeed) : speed);
    }

    /// <summary>Whether their dates put them over half a day apart, which times of day cannot show.</summary>
    public bool IsDaysFrom(MeasurementEpoch other) =>
        (Dating?.Date.DayNumber - other.Dating?.Date.DayNumber) + (Time - other.Time)?.TotalDays is < -0.5 or > 0.5;

    /// <summary>How this epoch's position was made up, if it was no measurement and the sentence gives that very one.</summary>
    public SkipCause? FlawRepeatedBy(in PositionSentence sentence) =>
        _unmeasured is var (place, decimals, flaw) && sentence.IsAt(place.Latitude, place.Longitude, decimals) ? flaw : null;

    /// <summary>Whether a sentence of the same receiver describes this epoch, and not the next one.</summary>
    public bool Holds(in PositionSentence sentence, DateTime? sentenceLoggedAt)
    {
        var isNewKind = !Has(sentence.Kind);
        if (Time is not { } time || sentence.Time is not { } other)
        {
            return isNewKind && IsAt(sentence);
        }

        if (time == other)
        {
            return isNewKind || (!IsAnotherDay(sentence, sentenceLoggedAt) && (sentence.Flaw is not null || IsAt(sentence)));
        }

        // Some receivers drop the fraction of a second from their older sentences.
        var lacksFraction = (_hasWholeSeconds || sentence.HasWholeSeconds) && (time - other).Duration() < TimeSpan.FromSeconds(1);
        return isNewKind && (lacksFraction || IsTimed(other)) && IsAt(sentence);
    }

    public bool IsAnotherDay(in PositionSentence sentence, DateTime? sentenceLoggedAt) =>
        (_statedDate is { } date && sentence.Date is { } other && date != other) || sentenceLoggedAt - LoggedAt > TimeSpan.FromHours(1);

    /// <summary>Whether both give one position, or both give none.</summary>
    public bool IsAt(in PositionSentence sentence)
    {
        if (sentence.Flaw is not null)
        {
            return Flaw is not null;
        }

        return Decimals >= 0 && sentence.IsAt(_fix.LatitudeDegrees, _fix.LongitudeDegrees, Decimals);
    }

    /// <summary>Whether a GGA repeats what is known besides the position.</summary>
    public bool HasDetailsOf(in PositionSentence gga) =>
        gga.SatelliteCount == _fix.SatelliteCount
        && gga.Hdop == _fix.Hdop
        && AreAlike(gga.Altitude, _fix.AltitudeMetres ?? _fix.HeightMetres);

    /// <summary>The time so far was a GLL's, and in local time.</summary>
    public void ForgetTime()
    {
        Time = null;
        Dating = null;
    }

    /// <summary>Of sentences that disagree on the position, the kind listed first stands, with only its own quality and height.</summary>
    /// <param name="stated">The datum that its talker last stated.</param>
    public void Merge(in PositionSentence sentence, StatedDatum? stated)
    {
        Kinds |= sentence.Kind;
        if (IsReleased)
        {
            return;
        }

        MergeTime(sentence);
        if (sentence.Flaw is not null)
        {
            Flaw = Flaw is null or SkipCause.Void ? sentence.Flaw : Flaw;
            if (sentence.Flaw is SkipCause.DeadReckoned or SkipCause.Manual or SkipCause.Simulated)
            {
                _unmeasured = (new(sentence.Latitude, sentence.Longitude), sentence.Decimals, sentence.Flaw.Value);
            }

            return;
        }

        _statedDate ??= sentence.Date;
        _fix.SpeedMetresPerSecond ??= sentence.SpeedKnots * Field.MetresPerSecondPerKnot;
        _fix.CourseDegrees ??= sentence.Course;
        if (Decimals >= 0 && !IsAt(sentence))
        {
            if (sentence.Kind > _positionFrom)
            {
                RivalPlace = new(sentence.Latitude, sentence.Longitude);
                return;
            }

            RivalPlace = Place;
            OwnDatum = stated ?? OwnDatum;
            ForgetPosition();
        }

        MergePosition(sentence);
    }

    public VesselFix ToFix()
    {
        _fix.Date = Dating?.Date;
        _fix.DateSource = Dating?.Source ?? DateSource.None;
        _fix.TimeOfDay = Time ?? AssumedTime;
        _fix.Covariance = Covariance?.Value;
        _fix.Datum = Datum;
        _fix.SpeedMetresPerSecond ??= Velocity?.MetresPerSecond;
        _fix.CourseDegrees ??= Velocity?.CourseDegrees;
        Attitude.Or(LaterAttitude).ApplyTo(_fix);

        _fix.Notes = Notes | (Dating?.Notes ?? FixNotes.None);
        _fix.Notes |= Time is null && AssumedTime is not null ? FixNotes.TimeAssumed : FixNotes.None;
        _fix.Notes |= _fix.Covariance?.ZZ == 0 ? FixNotes.NoVerticalSigma : FixNotes.None;
        if (_fix.HeightMetres is null && _fix.AltitudeMetres is { } altitude)
        {
            _fix.HeightMetres = altitude + _separation;
            _fix.Notes |= _separation switch
            {
                null => FixNotes.NoSeparation,
                0 => FixNotes.ZeroSeparation,
                _ => FixNotes.None,
            };
        }

        return _fix;
    }

    /// <summary>Heights are written to the millimetre.</summary>
    private static bool AreAlike(double? metres, double? other) => metres == other || metres - other is > -0.001 and < 0.001;

    private void MergeTime(in PositionSentence sentence)
    {
        var isBetter = _hasWholeSeconds || (_timeFrom == SentenceKinds.Gll && !sentence.HasWholeSeconds);
        if (Time is null || (isBetter && sentence.Time is not null))
        {
            Time = sentence.Time;
            _hasWholeSeconds = sentence.HasWholeSeconds;
            _timeFrom = sentence.Kind;
        }
    }

    private void MergePosition(in PositionSentence sentence)
    {
        if (Decimals < 0 || sentence.Kind < _positionFrom)
        {
            _positionFrom = sentence.Kind;
        }

        if (sentence.Decimals > Decimals)
        {
            _fix.LatitudeDegrees = sentence.Latitude;
            _fix.LongitudeDegrees = sentence.Longitude;
            Decimals = sentence.Decimals;
        }

        if (sentence.Quality != FixQuality.Unknown && (_qualityFrom == SentenceKinds.None || sentence.Kind < _qualityFrom))
        {
            _fix.Quality = sentence.Quality;
            _qualityFrom = sentence.Kind;
        }

        if (_separation is null && sentence.Altitude is not null)
        {
            _fix.AltitudeMetres = sentence.Altitude;
            _separation = sentence.Separation;
        }

        _fix.HeightMetres ??= sentence.EllipsoidalHeight;
        _fix.SatelliteCount ??= sentence.SatelliteCount;
        _fix.Hdop ??= sentence.Hdop;
    }

    private void ForgetPosition()
    {
        Decimals = -1;
        _qualityFrom = SentenceKinds.None;
        _separation = null;
        _fix.Quality = FixQuality.Unknown;
        _fix.AltitudeMetres = null;
        _fix.HeightMetres = null;
        _fix.SatelliteCount = null;
        _fix.Hdop = null;
    }
}
