using System.Buffers;
using GrpcFrames.Geodesy.Plans;
using GrpcFrames.Geodesy.Refusals;
using GrpcFrames.Geodesy.Systems;

namespace GrpcFrames.Geodesy.Vessels;

/// <summary>
/// Takes one stream's fixes from the receiver's datum and antenna to the target system and the vessel's reference
/// point: settle the datum, add the lever arm, transform, add the notes. Only the notes of <see cref="RouteJumps"/>
/// and <see cref="AntennaArms"/> depend on an earlier fix. For one thread at a time.
/// </summary>
public sealed class FixPlan
{
    /// <summary>A feed has a few outcomes. This bounds the memory of one whose datum changes with every fix.</summary>
    private const int MaxRememberedOutcomes = 64;

    private static readonly Outcome NoHeading = new()
    {
        Status = PointStatus.HeadingRequired,
        Message = "The lever arm needs the vessel's heading, and this fix has none. In NMEA, it comes from HDT, THS or HDG.",
    };

    private static readonly Outcome BadAttitude = new()
    {
        Status = PointStatus.InvalidAttitude,
        Message = "The heading, roll or pitch is not a number of degrees from -360 to 360.",
    };

    private static readonly Note OpenEllipsoid = new(
        "HEIGHT_UNRELIABLE",
        "The receiver is set to a local datum, and its height was taken as above that datum's ellipsoid. "
        + "If it keeps WGS 84's geoid separation, as many do, the height is tens of metres out.");

    private readonly Transformer _transformer;
    private readonly TransformSettings _settings;
    private readonly LeverArm? _arm;
    private readonly TargetDatum? _targetDatum;
    private readonly AntennaArms _antennas = new();
    private readonly FixGrouper _grouper = new();
    private readonly RouteJumps _jumps = new();
    private readonly Dictionary<(Outcome Plain, AddedNotes Added), Outcome> _notedOutcomes = [];
    private DatumRuling? _lastRuling;

    /// <param name="wantDatum">Whether each result should say what a DTM sentence would of it.</param>
    /// <exception cref="RefusalException">The settings are refused, the arm cannot serve, or no DTM fits the target.</exception>
    public FixPlan(Transformer transformer, TransformSettings settings, LeverArm? arm = null, bool wantDatum = false)
    {
        _transformer = transformer;
        _settings = settings;
        Plan = transformer.Resolve(settings);
        if (wantDatum && settings.TargetEpoch is not null)
        {
            throw Reason.InvalidRequest.Because(
                "NMEA cannot say that a position holds at another epoch. Leave out the target epoch, or give another format.");
        }

        _targetDatum = wantDatum ? new(transformer, Plan, settings.OutputForm) : null;
        _arm = arm == default(LeverArm) ? null : arm;
        _arm?.Check();
        if (_arm is not null && Plan.Source.Form == CoordinateForm.Projected)
        {
            throw Reason.InvalidRequest.Because(
                $"A lever arm needs geodetic or geocentric fixes, and {Plan.Source.Name} is projected. "
                + "Send the receiver's own positions.");
        }
    }

    /// <summary>The note on a fix for which <see cref="IsRtkTakenAsPlainWgs84"/>.</summary>
    public static Note RtkBaseFrame { get; } = new(
        "RTK_BASE_FRAME",
        "An RTK position is in its base station's frame, which may be metres from WGS 84. "
        + "Name that frame as the source (--from).");

    /// <summary>The note on a fix whose lever arm had no roll or no pitch.</summary>
    public static Note LevelAssumed { get; } = new(
        "LEVEL_ASSUMED",
        "The lever arm had no roll or pitch, so the vessel was taken as level. Each degree is worth 1.7% of the arm: "
        + "a roll of 6 degrees moves a 20 m mast by 2.1 m. The stated accuracy leaves this out.");

    /// <summary>The plan of the declared source.</summary>
    public Plan Plan { get; }

    /// <summary>
    /// Plain WGS 84 is what callers assume, and an RTK fix is seldom in it. A receiver that names another datum
    /// overrules it.
    /// </summary>
    public bool IsRtkTakenAsPlainWgs84(in AntennaFix fix)
    {
        var namesOtherDatum = fix.Datum is { IsWgs84: false };
        return fix.IsRtk && !namesOtherDatum && Plan.Source.Frame.Id == DatumCodes.PlainWgs84Frame;
    }

    /// <summary>A batch of one.</summary>
    public FixResult Apply(in AntennaFix fix)
    {
        FixResult result = default;
        Apply(new ReadOnlySpan<AntennaFix>(in fix), new Span<FixResult>(ref result));
        return result;
    }

    /// <summary>A bad fix gets its own status, even one that is not in a form of the source system.</summary>
    /// <param name="results">Receives the answer to each fix.</param>
    public void Apply(ReadOnlySpan<AntennaFix> fixes, Span<FixResult> results)
    {
        var rented = ArrayPool<PreparedFix>.Shared.Rent(fixes.Length);
        var prepared = rented.AsSpan(0, fixes.Length);
        for (var i = 0; i < fixes.Length; i++)
        {
            prepared[i] = Prepare(fixes[i]);
        }

        _grouper.Transform(prepared, results);
        for (var i = 0; i < fixes.Length; i++)
        {
            if (results[i].Result.Outcome.Status == PointStatus.Ok)
            {
                Annotate(fixes[i], prepared[i], ref results[i]);
            }
        }

        prepared.Clear();
        ArrayPool<PreparedFix>.Shared.Return(rented);
    }

    private static bool IsPosition(in Point point)
    {
        if (point.Form != CoordinateForm.Geodetic)
        {
            return true;
        }

        return Math.Abs(point.A) <= 90 && Math.Abs(point.B) <= 360 && PointChecks.Heights.Holds(point.C ?? 0);
    }

    /// <summary>Settles the fix's datum, and moves it from the antenna to the reference point.</summary>
    private PreparedFix Prepare(in AntennaFix fix)
    {
        if (AntennaArms.FaultOf(fix) is { } fault)
        {
            return new() { Failure = fault };
        }

        var prepared = new PreparedFix { Point = fix.Antenna, Plan = Plan };

        // Moving a point that is no position could make it look like one. The plan says what is wrong with it.
        if (fix.Datum is { } datum && IsPosition(prepared.Point))
        {
            var ruling = RulingOn(datum).At(prepared.Point);
            if (ruling.Admit(ref prepared.Point) is { } conflict)
            {
                return new() { Failure = conflict };
            }

            prepared.Plan = ruling.Plan;
            prepared.Ruling = ruling;
        }

        if ((fix.Arm ?? _arm) is { } arm && prepared.Point.Form != CoordinateForm.Projected && IsPosition(prepared.Point))
        {
            if (!fix.Attitude.IsValid)
            {
                return new() { Failure = BadAttitude };
            }

            if (arm.From(prepared.Point, fix.Attitude, prepared.Plan.Source.Frame.Ellipsoid) is not { } referencePoint)
            {
                return new() { Failure = NoHeading };
            }

            prepared.Point = referencePoint;
        }

        return prepared;
    }

    private DatumRuling RulingOn(DatumStatement datum)
    {
        if (_lastRuling is null || _lastRuling.Statement != datum)
        {
            _lastRuling = DatumRuling.On(datum, _transformer, _settings, Plan);
        }

        return _lastRuling;
    }

    /// <summary>
    /// Adds to a served fix what its plan cannot know: the notes on its datum and its track, and the datum that it is
    /// in.
    /// </summary>
    private void Annotate(in AntennaFix fix, in PreparedFix prepared, ref FixResult answer)
    {
        var added = new AddedNotes(
            prepared.Ruling?.Note,
            HasRtkNote: IsRtkTakenAsPlainWgs84(fix),
            HasLevelNote: fix.Attitude.IsLevelAssumed && (fix.Arm ?? _arm ?? default) != default,
            HasHeightNote: prepared.Point.C is not null && prepared.Ruling is { LeavesEllipsoidOpen: true });
        if (added != default)
        {
            var outcome = WithNotes(answer.Result.Outcome, added);
            answer = answer with { Result = answer.Result with { Outcome = outcome } };
        }

        if (_arm is not null && fix.Arm is null)
        {
            var outcome = _antennas.NoteIfShared(fix.Receiver ?? "", answer.Result.Outcome);
            answer = answer with { Result = answer.Result with { Outcome = outcome } };
        }

        var served = answer.Result.Outcome;
        if (_jumps.Follow(fix.Receiver ?? "", prepared.Plan, served.Route!, prepared.Point) is { } jump)
        {
            answer = answer with { Result = answer.Result with { Outcome = served.WithNotes([jump, .. served.Notes]) } };
        }

        if (_targetDatum is not null)
        {
            var isSourceOverruled = prepared.Ruling?.OverrulesSource ?? false;

            // A height offset would tell the next reader that the ellipsoid is known.
            var after = added.HasHeightNote ? answer.Result.Point with { C = null } : answer.Result.Point;
            answer = answer with { Datum = _targetDatum.Of(prepared.Point, after, isSourceOverruled) };
        }
    }

    /// <summary>Like a plan, gives the same instance for the same outcome, so that a batch lists it once.</summary>
    private Outcome WithNotes(Outcome plain, AddedNotes added)
    {
        if (_notedOutcomes.TryGetValue((plain, added), out var noted))
        {
            return noted;
        }

        var notes = plain.Notes.ToList();
        if (added.DatumNote is { } datumNote)
        {
            notes.Insert(0, datumNote);
        }

        if (added.HasRtkNote)
        {
            notes.Add(RtkBaseFrame);
        }

        if (added.HasLevelNote)
        {
            notes.Add(LevelAssumed);
        }

        if (added.HasHeightNote && !notes.Exists(note => note.Code == OpenEllipsoid.Code))
        {
            notes.Add(OpenEllipsoid);
        }

        if (_notedOutcomes.Count == MaxRememberedOutcomes)
        {
            _notedOutcomes.Clear();
        }

        noted = plain.WithNotes(notes);
        _notedOutcomes.Add((plain, added), noted);
        return noted;
    }

    private readonly record struct AddedNotes(Note? DatumNote, bool HasRtkNote, bool HasLevelNote, bool HasHeightNote);
}
