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
    /// <summary>Receivers say W84 of every modern frame, in which corrections may put them. No such frame lies this far from WGS 84.</summary>
    private const double NamedAgreementMetres = 5;

    /// <summary>Offsets may be written to 0.01 minute, which is 18 m, and come from another set of parameters.</summary>
    private const double OffsetAgreementMetres = 30;

    /// <summary>The offsets that the receiver added, if they are all that is known of its datum.</summary>
    private readonly Vector3d _offsets;
    private readonly bool _overrules;
    private readonly Plan? _statedToSource;
    private readonly Outcome _conflict;

    public DatumRuling(Transformer transformer, TransformSettings settings, Plan declared, DatumStatement statement)
    {
        Statement = statement;
        var source = declared.Source;
        var said = $"The receiver names the datum {UserText.Quote(statement.LocalCode)}";
        var system = DatumCodes.SystemOf(statement.LocalCode);
        var offsets = new Vector3d(statement.LatitudeOffsetDegrees, statement.LongitudeOffsetDegrees, statement.HeightOffsetMetres);
        if (system is null && offsets != default && Math.Abs(offsets.X) <= 1 && Math.Abs(offsets.Y) <= 1 && Math.Abs(offsets.Z) <= 10_000)
        {
            (system, _offsets) = (DatumCodes.SystemOf(statement.ReferenceCode.Length > 0 ? statement.ReferenceCode : DatumCodes.Wgs84), offsets);
        }

        var stated = system is null ? null : transformer.Catalogue.FindFrame(system);
        var isAssumed = source.Frame == transformer.Catalogue.FindFrame(DatumCodes.SystemOf(DatumCodes.Wgs84)!);
        _conflict = Conflict($"{said}, but the source is {source.Name}. Name the receiver's datum as the source, or ignore the DTM.");
        if (statement.LocalCode.Length == 0 || (_offsets == default && DatumCodes.SystemOf(DatumCodes.Of(source.Frame) ?? "") is { } own && own == system))
        {
            Plan = declared;
        }
        else if (isAssumed && stated is not null && source is { Form: null or CoordinateForm.Geodetic, HeightModels.Count: 0 })
        {
            _overrules = true;
            Plan = Try(transformer, settings with { Source = stated.Id }, out var cause);
            Note = new(DatumCodes.ConflictNote, _offsets == default
                ? $"{said}, so the position was taken as {stated.Id}, not {source.Name}."
                : $"{said}. Its offsets, which may be coarse, were taken off to give {stated.Id}.");
            _conflict = Conflict($"{said}, which cannot serve as the source. {cause}");
        }
        else if (isAssumed)
        {
            _conflict = Conflict($"{said}, which cannot be related to {source.Name}. Name the receiver's datum as the source, or ignore the DTM.");
        }
        else
        {
            // A datum that is not known cannot contradict the source.
            _statedToSource = stated is null ? null : Try(transformer, new(stated.Id, source.Frame.Id) { AllowOutsideArea = true }, out _);
            Plan = stated is null || _statedToSource is not null ? declared : null;
            Note = new("SOURCE_TRUSTED", $"{said}. The position was taken as {source.Name}, as declared.");
        }
    }

    public DatumStatement Statement { get; }

    /// <summary>The plan that takes the receiver's positions. Null if none does.</summary>
    public Plan? Plan { get; }

    public Note? Note { get; }

    /// <summary>Puts a valid point in the source system of <see cref="Plan"/>.</summary>
    /// <returns>Null, or why the point fails.</returns>
    public Outcome? Admit(ref Point point)
    {
        if (Plan is null || (point.Form != CoordinateForm.Geodetic && (_offsets != default || _statedToSource is not null || _overrules)))
        {
            return _conflict;
        }

        var stated = point with { A = point.A - _offsets.X, B = point.B - _offsets.Y, C = point.C - _offsets.Z };
        point = _overrules ? stated : point;
        return _statedToSource is null || Agrees(point, stated, _statedToSource) ? null : _conflict;
    }

    private static Outcome Conflict(string message) => new() { Status = PointStatus.DatumConflict, Message = message };

    private static Plan? Try(Transformer transformer, TransformSettings settings, out string cause)
    {
        try
        {
            cause = "Its positions must be latitudes and longitudes.";
            return transformer.Resolve(settings);
        }
        catch (RefusalException refusal)
        {
            cause = refusal.Message;
            return null;
        }
    }

    private bool Agrees(in Point given, in Point stated, Plan plan)
    {
        // The test is in metres, so any recent epoch serves a fix that has none.
        var expected = plan.Apply(Point.Geodetic(stated.A, stated.B, null, stated.EpochYear is >= 1980 and <= 2100 ? stated.EpochYear : 2020)).Point;
        var ellipsoid = plan.Target.Frame.Ellipsoid;
        var miss = ellipsoid.ToGeocentric(new(expected.A, expected.B, 0)).DistanceTo(ellipsoid.ToGeocentric(new(given.A, given.B, 0)));
        return miss <= (_offsets == default ? NamedAgreementMetres : OffsetAgreementMetres);
    }
}
