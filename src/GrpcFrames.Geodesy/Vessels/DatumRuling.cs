using GrpcFrames.Geodesy.Catalogue;
using GrpcFrames.Geodesy.Plans;
using GrpcFrames.Geodesy.Refusals;
using GrpcFrames.Geodesy.Space;
using GrpcFrames.Geodesy.Systems;

namespace GrpcFrames.Geodesy.Vessels;

/// <summary>
/// Weighs what a receiver says of its datum against the declared source. Plain WGS 84 is what callers assume, so the
/// receiver overrules it. Any other source was chosen, so it stands if the two agree, and the fix fails if they do not.
/// </summary>
internal sealed class DatumRuling
{
    /// <summary>Receivers say W84 of every modern frame, in which corrections may put them. None lies this far from WGS 84.</summary>
    private const double NamedAgreementMetres = 5;

    /// <summary>Offsets may be written to 0.01 minute, which is 18 m, and come from another set of parameters.</summary>
    private const double OffsetAgreementMetres = 30;

    /// <summary>Datums differ by a few kilometres at most, so an offset beyond this (111 km) is damage.</summary>
    private const double MaxOffsetDegrees = 1;

    /// <summary>The same for a height.</summary>
    private const double MaxOffsetMetres = 10_000;

    /// <summary>The test of agreement is in metres, so any recent epoch serves a fix that has none.</summary>
    private const double RecentYear = 2020;

    /// <summary>Published sets of parameters for one datum give shifts that differ by about this share: 9 m in Tokyo's 450.</summary>
    private const double ParameterSpread = 0.02;

    private const string Cure = "Name the receiver's datum as the source, or ignore the DTM.";

    private readonly Transformer _transformer;

    /// <summary>The offsets that the receiver added, if they are all that is known of its datum. Otherwise zero.</summary>
    private readonly Vector3d _offsets;

    /// <summary>Takes a position from the receiver's datum to the declared source, to see whether the two agree there.</summary>
    private Plan? _statedToSource;

    /// <summary>Takes a position from a named datum to the one that its offsets count from, to check them.</summary>
    private Plan? _statedToReference;

    /// <summary>For positions at which the receiver's shift is not ours.</summary>
    private DatumRuling? _byOffsets;

    /// <summary>For positions at which the offsets cannot be those of the named datum.</summary>
    private DatumRuling? _contradicted;

    private Outcome _conflict;
    private bool _failsEveryFix;

    /// <summary>A ruling that fails every fix.</summary>
    private DatumRuling(Transformer transformer, Plan declared, DatumStatement statement, string cause)
    {
        _transformer = transformer;
        Statement = statement;
        Plan = declared;
        _conflict = Conflict(cause);
        _failsEveryFix = true;
    }

    /// <param name="system">The system that the code names, or null to go by the offsets alone.</param>
    private DatumRuling(Transformer transformer, TransformSettings settings, Plan declared, DatumStatement statement, string? system)
    {
        _transformer = transformer;
        Statement = statement;
        Plan = declared;
        _conflict = Conflict($"{Claim}, but the source is {Source.Name}. {Cure}");

        if (system is null && UsableOffsets(statement) is { } offsets)
        {
            system = DatumCodes.SystemOf(statement.ReferenceCode.Length > 0 ? statement.ReferenceCode : DatumCodes.Wgs84);
            _offsets = offsets;
        }

        if ((statement.LocalCode.Length == 0 && !HasOffsets) || IsDatumOfSource(system))
        {
            return;
        }

        var stated = system is null ? null : transformer.Catalogue.FindFrame(system);
        if (Source.Frame.Id == DatumCodes.PlainWgs84Frame)
        {
            OverruleSource(stated, settings);
            if (OverrulesSource && !HasOffsets && statement.HasOffsets && UsableOffsets(statement) is not null)
            {
                PrepareToCheckOffsets(stated!, settings, declared);
            }
        }
        else
        {
            TrustSourceWhereItAgrees(stated);
        }
    }

    public DatumStatement Statement { get; }

    /// <summary>The plan that takes the positions which are admitted.</summary>
    public Plan Plan { get; private set; }

    /// <summary>Whether the receiver's datum is taken in place of the declared source.</summary>
    public bool OverrulesSource { get; private set; }

    public Note? Note { get; private set; }

    private CoordinateSystem Source => Plan.Source;

    private bool HasOffsets => _offsets != default;

    private string Claim => ClaimOf(Statement);

    /// <summary>
    /// Whether a height may be above either ellipsoid. GGA defines its separation from WGS 84's, and receivers that are set
    /// to a local datum differ on whether they keep to that. One that gives a height offset has said what it did.
    /// </summary>
    public bool LeavesEllipsoidOpen =>
        !Statement.IsWgs84
        && Statement.HeightOffsetMetres == 0
        && (HasOffsets ? Statement.ReferenceCode : Statement.LocalCode) is var code and not DatumCodes.PlainWgs84Frame
        && DatumCodes.SystemOf(code) is not null
        && !DatumCodes.IsNearWgs84(code[..3].ToUpperInvariant());

    public static DatumRuling On(DatumStatement statement, Transformer transformer, TransformSettings settings, Plan declared)
    {
        if (statement == DatumStatement.InDoubt)
        {
            return Failing("The position and the DTM sentences disagree, so its datum is in doubt until the next DTM.");
        }

        if (IsOffsetFromItself(statement))
        {
            return Failing($"{ClaimOf(statement)}, and gives offsets from that same datum. Clear its position offset, or ignore the DTM.");
        }

        try
        {
            return new(transformer, settings, declared, statement, DatumCodes.SystemOf(statement.LocalCode));
        }
        catch (DamageException damage)
        {
            // The stream goes on, for the fixes that do not need the damaged entry.
            return Failing($"{ClaimOf(statement)}, which cannot be looked up. {damage.Message}");
        }

        DatumRuling Failing(string cause) => new(transformer, declared, statement, cause);
    }

    /// <summary>
    /// The ruling for one position. A receiver that gives offsets with a named datum has said what it did. If our own shift
    /// is another, as between realizations of PZ-90, taking off its offsets is the way back.
    /// </summary>
    public DatumRuling At(in Point point)
    {
        if (_byOffsets is null || point.Form != CoordinateForm.Geodetic)
        {
            return this;
        }

        var ours = _statedToReference!.Apply(Point.Geodetic(point.A, point.B, null, point.EpochYear ?? RecentYear)).Point;
        var ellipsoid = _statedToReference.Target.Frame.Ellipsoid;
        var byRoute = ellipsoid.ToGeocentric(new(ours.A, ours.B, 0));
        var byOffsets = ellipsoid.ToGeocentric(new(point.A - _byOffsets._offsets.X, point.B - _byOffsets._offsets.Y, 0));
        var shiftMetres = byRoute.DistanceTo(ellipsoid.ToGeocentric(new(point.A, point.B, 0)));
        var missMetres = byRoute.DistanceTo(byOffsets) - RoundingMetres(Statement);
        if (missMetres > Math.Max(OffsetAgreementMetres, shiftMetres / 2))
        {
            return _contradicted ??= Contradicted();
        }

        return missMetres > shiftMetres * ParameterSpread ? _byOffsets : this;
    }

    /// <summary>Puts a valid point in the source system of <see cref="Plan"/>.</summary>
    /// <returns>Null, or why the point fails.</returns>
    public Outcome? Admit(ref Point point)
    {
        var needsLatitudeAndLongitude = HasOffsets || OverrulesSource || _statedToSource is not null;
        if (_failsEveryFix || (needsLatitudeAndLongitude && point.Form != CoordinateForm.Geodetic))
        {
            return _conflict;
        }

        var withoutOffsets = point with { A = point.A - _offsets.X, B = point.B - _offsets.Y, C = point.C - _offsets.Z };
        if (OverrulesSource)
        {
            point = withoutOffsets;
        }
        else if (_statedToSource is not null && !Agrees(point, withoutOffsets, _statedToSource))
        {
            return _conflict;
        }

        return null;
    }

    private static string ClaimOf(DatumStatement statement) => $"The receiver names the datum {UserText.Quote(statement.LocalCode)}";

    /// <summary>A correction that was keyed in shows so. Either the name or the offsets are then untrue of the position.</summary>
    private static bool IsOffsetFromItself(DatumStatement statement)
    {
        var reference = statement.ReferenceCode.Length > 0 ? statement.ReferenceCode : DatumCodes.Wgs84;
        var degrees = double.Hypot(statement.LatitudeOffsetDegrees, statement.LongitudeOffsetDegrees);
        return degrees * Ellipsoid.MeanMetresPerDegree > NamedAgreementMetres
            && DatumCodes.SystemOf(statement.LocalCode) is { } system
            && system == DatumCodes.SystemOf(reference);
    }

    private static Outcome Conflict(string message) => new() { Status = PointStatus.DatumConflict, Message = message };

    private static Vector3d? UsableOffsets(DatumStatement statement)
    {
        var offsets = new Vector3d(statement.LatitudeOffsetDegrees, statement.LongitudeOffsetDegrees, statement.HeightOffsetMetres);
        var arePlausible = Math.Abs(offsets.X) <= MaxOffsetDegrees
            && Math.Abs(offsets.Y) <= MaxOffsetDegrees
            && Math.Abs(offsets.Z) <= MaxOffsetMetres;
        return arePlausible && offsets != default ? offsets : null;
    }

    /// <summary>One unit of the last decimal that the offsets seem to have. A minute is 1,852 m.</summary>
    private static double RoundingMetres(DatumStatement statement)
    {
        var stepMinutes = 0.1;
        while (stepMinutes > 1e-6 && !(IsMultiple(statement.LatitudeOffsetDegrees) && IsMultiple(statement.LongitudeOffsetDegrees)))
        {
            stepMinutes /= 10;
        }

        return stepMinutes * 1852;

        bool IsMultiple(double degrees) => Math.Abs(Math.IEEERemainder(degrees * 60, stepMinutes)) < 1e-9;
    }

    private void PrepareToCheckOffsets(Frame stated, TransformSettings settings, Plan declared)
    {
        if (Statement.ReferenceCode is not ("" or DatumCodes.Wgs84))
        {
            return;
        }

        try
        {
            _statedToReference = _transformer.Resolve(new(stated.Id, DatumCodes.PlainWgs84Frame) { AllowOutsideArea = true });
            _byOffsets = new(_transformer, settings, declared, Statement, system: null);
        }
        catch (RefusalException)
        {
            // With no route to compare them with, the name stands.
        }
    }

    private DatumRuling Contradicted()
    {
        var ruling = (DatumRuling)MemberwiseClone();
        ruling.FailEveryFix($"{Claim}, but its offsets are not that datum's at this place. {Cure}");
        return ruling;
    }

    private bool IsDatumOfSource(string? system) =>
        !HasOffsets && DatumCodes.Of(Source.Frame) is { } code && DatumCodes.SystemOf(code) == system;

    /// <param name="stated">The frame that the receiver names, if it is known.</param>
    private void OverruleSource(Frame? stated, TransformSettings settings)
    {
        var declared = Source;
        if (stated is null || declared is not { Form: null or CoordinateForm.Geodetic, Vertical: null })
        {
            FailEveryFix($"{Claim}, which cannot be related to {declared.Name}. {Cure}");
            return;
        }

        try
        {
            Plan = _transformer.Resolve(settings with { Source = stated.Id });
        }
        catch (RefusalException refusal)
        {
            FailEveryFix($"{Claim}, which cannot serve as the source. {refusal.Message}");
            return;
        }

        OverrulesSource = true;
        _conflict = Conflict($"{Claim}, which cannot serve as the source. Its positions must be latitudes and longitudes.");
        var text = HasOffsets
            ? $"{Claim}. Its offsets, which may be coarse, were taken off to give {stated.Id}."
            : $"{Claim}, so the position was taken as {stated.Id}, not {declared.Name}.";
        Note = new("DATUM_CONFLICT", text);
    }

    /// <param name="stated">The frame that the receiver names. One that is not known cannot contradict the source.</param>
    private void TrustSourceWhereItAgrees(Frame? stated)
    {
        Note = new("SOURCE_TRUSTED", $"{Claim}. The position was taken as {Source.Name}, as declared.");
        if (stated is null)
        {
            return;
        }

        try
        {
            _statedToSource = _transformer.Resolve(new(stated.Id, Source.Frame.Id) { AllowOutsideArea = true });
        }
        catch (RefusalException)
        {
            _failsEveryFix = true;
        }
    }

    private void FailEveryFix(string message)
    {
        _failsEveryFix = true;
        _conflict = Conflict(message);
    }

    /// <summary>Whether the position is about the same in the receiver's datum as in the declared source.</summary>
    private bool Agrees(in Point given, in Point stated, Plan statedToSource)
    {
        var isInGpsEra = stated.EpochYear is >= 1980 and <= 2100;
        var year = isInGpsEra ? stated.EpochYear : RecentYear;
        var expected = statedToSource.Apply(Point.Geodetic(stated.A, stated.B, null, year)).Point;

        var ellipsoid = statedToSource.Target.Frame.Ellipsoid;
        var expectedPlace = ellipsoid.ToGeocentric(new(expected.A, expected.B, 0));
        var givenPlace = ellipsoid.ToGeocentric(new(given.A, given.B, 0));
        return expectedPlace.DistanceTo(givenPlace) <= (HasOffsets ? OffsetAgreementMetres : NamedAgreementMetres);
    }
}
