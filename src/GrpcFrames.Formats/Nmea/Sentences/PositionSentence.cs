using GrpcFrames.Formats.Fixes;

namespace GrpcFrames.Formats.Nmea.Sentences;

/// <summary>One GGA, GNS, RMC, GLL or GGK sentence.</summary>
internal struct PositionSentence
{
    private bool _isMalformed;
    private bool _hasCoordinates;
    private (int Latitude, int Longitude) _wholeDigits;

    public SentenceKinds Kind { get; private init; }

    public TimeSpan? Time { get; private set; }

    public bool HasWholeSeconds { get; private set; }

    public DateOnly? Date { get; private set; }

    public double Latitude { get; private set; }

    public double Longitude { get; private set; }

    /// <summary>Decimals of a minute in the coordinates.</summary>
    public int Decimals { get; private set; }

    /// <summary>Why the position is not a measurement, or null if it is one.</summary>
    public SkipCause? Flaw { get; set; }

    public FixQuality Quality { get; private set; }

    public double? Altitude { get; private set; }

    public double? Separation { get; private set; }

    public double? EllipsoidalHeight { get; private set; }

    public int? SatelliteCount { get; private set; }

    public double? Hdop { get; private set; }

    public double? SpeedKnots { get; private set; }

    public double? Course { get; private set; }

    /// <summary>Magnetic variation, in degrees east.</summary>
    public double? Variation { get; private set; }

    /// <returns>Why the sentence is of no use, or null if it was read.</returns>
    public static SkipCause? Parse(SentenceKinds kind, FieldReader fields, bool hasChecksum, out PositionSentence sentence)
    {
        sentence = new() { Kind = kind };
        switch (kind)
        {
            case SentenceKinds.Gga:
                sentence.ReadGga(ref fields);
                break;
            case SentenceKinds.Rmc:
                sentence.ReadRmc(ref fields);
                break;
            case SentenceKinds.Gll:
                sentence.ReadGll(ref fields);
                break;
            case SentenceKinds.Ggk:
                sentence.ReadGgk(ref fields);
                break;
            case SentenceKinds.Gns when !sentence.ReadGns(ref fields):
                return SkipCause.OtherSentence;
        }

        // Receivers write zeros before their first fix, and some call that valid.
        if (!sentence._hasCoordinates || sentence is { Latitude: 0, Longitude: 0 })
        {
            sentence.Flaw ??= SkipCause.Void;
        }

        // A checksum vouches for a receiver that drops leading zeros, but not for one that writes decimal degrees.
        var hasWidths = hasChecksum ? sentence._wholeDigits is not ( <= 2, <= 3) : sentence._wholeDigits is (4, 5);
        return sentence._isMalformed || (sentence.Flaw is null && !hasWidths) ? SkipCause.Malformed : null;
    }

    /// <summary>Whether both give one position, to the last digit of the coarser.</summary>
    public readonly bool IsAt(double latitude, double longitude, int decimals)
    {
        // One unit of that digit, in degrees, and a hundredth more for the rounding of doubles.
        var tolerance = 1.01 / 60 / Field.PowersOfTen[Math.Min(decimals, Decimals)];
        return Math.Abs(latitude - Latitude) < tolerance && Math.Abs(longitude - Longitude) < tolerance;
    }

    /// <summary>Turns a local time into UTC.</summary>
    public void TakeOffZone(TimeSpan zone)
    {
        if (Time is { } local)
        {
            Time = new(((local - zone).Ticks + TimeSpan.TicksPerDay) % TimeSpan.TicksPerDay);
        }
    }

    private void ReadGga(ref FieldReader fields)
    {
        ReadTime(fields.Next());
        ReadCoordinates(ref fields);
        (Quality, Flaw) = Field.Integer(fields.Next()) switch
        {
            >= 1 and <= 5 and var code => ((FixQuality)code, (SkipCause?)null),
            6 => (default, SkipCause.DeadReckoned),
            7 => (default, SkipCause.Manual),
            8 => (default, SkipCause.Simulated),
            9 => (FixQuality.Differential, null), // NovAtel's code for SBAS.
            _ => (default, SkipCause.Void),
        };
        SatelliteCount = Field.Integer(fields.Next());
        Hdop = Field.NonNegative(fields.Next());

        // The unit shows that the number was not cut short, where there is no checksum to show it.
        Altitude = InMetres(fields.Next(), fields.Next());
        Separation = InMetres(fields.Next(), fields.Next());
    }

    private void ReadRmc(ref FieldReader fields)
    {
        ReadTime(fields.Next());
        var status = fields.Next();
        ReadCoordinates(ref fields);
        SpeedKnots = Field.NonNegative(fields.Next());
        Course = Field.Bearing(fields.Next());
        if (fields.Next() is { Length: 6 } date)
        {
            Date = Field.Date(Field.Integer(date[4..]), Field.Integer(date[2..4]), Field.Integer(date[..2]));
        }

        // A receiver with no magnetic model may write 0.0 rather than nothing.
        var variation = Field.DegreesEast(fields.Next(), fields.Next());
        Variation = variation == 0 ? null : variation;
        ReadFlags(status, fields.Next());
        ReadNavigationalStatus(fields.Next());
    }

    private void ReadGll(ref FieldReader fields)
    {
        ReadCoordinates(ref fields);
        ReadTime(fields.Next());
        ReadFlags(fields.Next(), fields.Next());
    }

    /// <returns>False for the kind that only adds one satellite system's details to another GNS.</returns>
    private bool ReadGns(ref FieldReader fields)
    {
        ReadTime(fields.Next());
        ReadCoordinates(ref fields);
        var modes = fields.Next();
        SatelliteCount = Field.Integer(fields.Next());
        Hdop = Field.NonNegative(fields.Next());
        Altitude = Field.Number(fields.Next());
        Separation = Field.Number(fields.Next());
        fields.Next();
        fields.Next();

        // One letter for each satellite system. Any that is not a measurement spoils the fix; else the best counts.
        foreach (var mode in "SMERFPDAN"u8)
        {
            if (modes.Contains(mode))
            {
                ReadFlags([], [mode]);
                ReadNavigationalStatus(fields.Next());
                return true;
            }
        }

        _isMalformed |= !modes.IsEmpty;
        return _hasCoordinates || _isMalformed;
    }

    private void ReadGgk(ref FieldReader fields)
    {
        ReadTime(fields.Next());
        if (fields.Next() is { Length: 6 } date)
        {
            // Receivers write the month first, although some manuals say otherwise.
            Date = Field.Date(Field.Integer(date[4..]), Field.Integer(date[..2]), Field.Integer(date[2..4]));
        }

        ReadCoordinates(ref fields);
        (Quality, Flaw) = Field.Integer(fields.Next()) switch
        {
            null or 0 => (default, SkipCause.Void),
            1 => (FixQuality.Autonomous, (SkipCause?)null),
            // Trimble's codes: 5 is SBAS, 6 to 9 network RTK, 10 and 11 OmniSTAR, and 13 a beacon.
            // 12 is Location RTK, which the SPSx51 manual classes with float RTK.
            2 or 6 or 8 or 12 => (FixQuality.RtkFloat, null),
            3 or 7 or 9 => (FixQuality.RtkFixed, null),
            4 or 5 or 10 or 11 or 13 => (FixQuality.Differential, null),
            _ => (FixQuality.Unknown, null),
        };
        SatelliteCount = Field.Integer(fields.Next());
        fields.Next();
        var height = fields.Next();
        EllipsoidalHeight = height.StartsWith("EHT"u8) ? InMetres(height[3..], fields.Next()) : null;
    }

    /// <summary>U is unsafe. V only means that the receiver does not rate its integrity.</summary>
    private void ReadNavigationalStatus(ReadOnlySpan<byte> status) => Flaw ??= status is [(byte)'U'] ? SkipCause.Unsafe : null;

    private void ReadTime(ReadOnlySpan<byte> text)
    {
        Time = Field.Time(text);
        HasWholeSeconds = text.Length == 6;
        _isMalformed |= Time is null && !text.IsEmpty;
    }

    private void ReadCoordinates(ref FieldReader fields)
    {
        var latitudeText = fields.Next();
        var latitude = Field.Coordinate(latitudeText, fields.Next(), "NS"u8, 90, out var latitudeDecimals);
        var longitudeText = fields.Next();
        var longitude = Field.Coordinate(longitudeText, fields.Next(), "EW"u8, 180, out var longitudeDecimals);
        (Latitude, Longitude, Decimals) = (latitude ?? 0, longitude ?? 0, Math.Min(latitudeDecimals, longitudeDecimals));
        _wholeDigits = (Field.WholeDigits(latitudeText), Field.WholeDigits(longitudeText));
        _hasCoordinates = latitude is not null && longitude is not null;
        _isMalformed |= !_hasCoordinates && !(latitudeText.IsEmpty && longitudeText.IsEmpty);
    }

    private void ReadFlags(ReadOnlySpan<byte> status, ReadOnlySpan<byte> mode)
    {
        (Quality, Flaw) = (mode.IsEmpty ? ' ' : (char)mode[0]) switch
        {
            ' ' => (FixQuality.Unknown, (SkipCause?)null),
            'A' => (FixQuality.Autonomous, null),
            'D' => (FixQuality.Differential, null),
            'P' => (FixQuality.Precise, null),
            'R' => (FixQuality.RtkFixed, null),
            'F' => (FixQuality.RtkFloat, null),
            'E' => (default, SkipCause.DeadReckoned),
            'M' => (default, SkipCause.Manual),
            'S' => (default, SkipCause.Simulated),
            _ => (default, SkipCause.Void),
        };
        Flaw ??= status is [(byte)'V'] ? SkipCause.Void : null;
        _isMalformed |= mode.Length > 1 || status is not ([] or [(byte)'A' or (byte)'V']);
    }

    private static double? InMetres(ReadOnlySpan<byte> value, ReadOnlySpan<byte> unit) =>
        unit is [(byte)'M' or (byte)'m'] ? Field.Number(value) : null;
}
