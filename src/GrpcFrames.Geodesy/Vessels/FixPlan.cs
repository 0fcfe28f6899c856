using GrpcFrames.Geodesy.Plans;
using GrpcFrames.Geodesy.Refusals;
using GrpcFrames.Geodesy.Systems;

namespace GrpcFrames.Geodesy.Vessels;

/// <summary>
/// Takes one stream's fixes from the receiver's datum and antenna to the target system and the vessel's reference
/// point. No answer depends on an earlier fix; what is remembered only saves time. For one thread at a time.
/// </summary>
public sealed class FixPlan
{
    private static readonly Outcome NoHeading = new()
    {
        Status = PointStatus.HeadingRequired,
        Message = "The lever arm needs the vessel's heading, and this fix has none. In NMEA, it comes from an HDT sentence.",
    };

    private static readonly Outcome BadAttitude = new()
    {
        Status = PointStatus.InvalidAttitude,
        Message = "The heading, roll or pitch is not a number of degrees from -360 to 360.",
    };

    private readonly Transformer _transformer;
    private readonly TransformSettings _settings;
    private readonly LeverArm? _arm;
    private DatumRuling? _ruling;
    private (Outcome Plain, Note Note, Outcome Noted)? _lastNoted;

    /// <exception cref="RefusalException">The settings are refused, or the arm cannot serve.</exception>
    public FixPlan(Transformer transformer, TransformSettings settings, LeverArm? arm = null)
    {
        (_transformer, _settings, _arm, Plan) = (transformer, settings, arm == default(LeverArm) ? null : arm, transformer.Resolve(settings));
        _arm?.Check();
        if (_arm is not null && Plan.Source.Form == CoordinateForm.Projected)
        {
            throw Reason.InvalidRequest.Because($"A lever arm needs geodetic or geocentric fixes, and {Plan.Source.Name} is projected. Send the receiver's own positions.");
        }
    }

    /// <summary>The plan of the declared source.</summary>
    public Plan Plan { get; }

    public static PointResult Failure(Outcome outcome) => new(Point.Geodetic(double.NaN, double.NaN), outcome, null, null);

    /// <summary>A bad fix gets its own status, even one that is not in a form of the source system.</summary>
    public PointResult Apply(Point antenna, Attitude attitude = default, DatumStatement? datum = null)
    {
        try
        {
            // Moving a point that is no position could make it look like one.
            return (_arm is null && datum is null) || !IsPosition(antenna) ? Plan.Apply(antenna) : Move(antenna, attitude, datum);
        }
        catch (RefusalException wrongForm)
        {
            return Failure(new() { Status = PointStatus.InvalidCoordinate, Message = wrongForm.Message });
        }
    }

    private static bool IsPosition(in Point point) => point.Form != CoordinateForm.Geodetic
        || (Math.Abs(point.A) <= 90 && Math.Abs(point.B) <= 360 && PointChecks.Heights.Holds(point.C ?? 0));

    private PointResult Move(Point point, Attitude attitude, DatumStatement? datum)
    {
        var ruling = datum is null ? null : _ruling = _ruling?.Statement == datum ? _ruling : new(_transformer, _settings, Plan, datum);
        if (ruling?.Admit(ref point) is { } conflict)
        {
            return Failure(conflict);
        }

        var plan = ruling?.Plan ?? Plan;
        if (_arm is { } arm && point.Form != CoordinateForm.Projected && IsPosition(point))
        {
            if (!attitude.IsValid || arm.From(point, attitude, plan.Source.Frame.Ellipsoid) is not { } reference)
            {
                return Failure(attitude.IsValid ? NoHeading : BadAttitude);
            }

            point = reference;
        }

        var result = plan.Apply(point);
        return ruling?.Note is { } note && result.Outcome.Status == PointStatus.Ok ? result with { Outcome = Noted(result.Outcome, note) } : result;
    }

    private Outcome Noted(Outcome plain, Note note)
    {
        if (_lastNoted is not { } last || last.Plain != plain || last.Note != note)
        {
            _lastNoted = last = (plain, note, new() { Status = plain.Status, Route = plain.Route, Zone = plain.Zone, Notes = [note, .. plain.Notes] });
        }

        return last.Noted;
    }
}
