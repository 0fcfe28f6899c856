using GrpcFrames.Geodesy.Plans;
using GrpcFrames.Geodesy.Refusals;
using GrpcFrames.Geodesy.Systems;

namespace GrpcFrames.Geodesy.Vessels;

/// <summary>Works out the DTM sentence that goes with a transformed fix, so that no reader shifts it a second time.</summary>
internal sealed class TargetDatum
{
    /// <summary>The last digit that is written of a horizontal offset: 1e-7 of a minute, or 0.2 mm.</summary>
    private const double MinOffsetDegrees = 1e-7 / 60;

    /// <summary>The last digit that is written of a height offset.</summary>
    private const double MinOffsetMetres = 0.001;

    private static readonly DatumStatement Wgs84 = new(DatumCodes.Wgs84, DatumCodes.Wgs84);

    private readonly string _code;
    private readonly bool _isSourceWgs84;

    /// <summary>Gives the offsets of a fix that did not come in WGS 84. A reader may take empty ones for zero.</summary>
    private readonly Plan? _toWgs84;

    /// <exception cref="RefusalException">The answers are not latitudes, longitudes and ellipsoidal heights.</exception>
    public TargetDatum(Transformer transformer, Plan plan, CoordinateForm? outputForm)
    {
        var target = plan.Target;
        if ((target.Form ?? outputForm) is CoordinateForm.Geocentric or CoordinateForm.Projected)
        {
            throw NotForNmea("latitude and longitude", target);
        }

        if (target.Vertical is not null)
        {
            throw NotForNmea("ellipsoidal heights", target);
        }

        _code = DatumCodes.Of(target.Frame) ?? DatumCodes.UserDefined;
        _isSourceWgs84 = DatumCodes.Of(plan.Source.Frame) == DatumCodes.Wgs84 && plan.Source.Vertical is null;
        _toWgs84 = _code == DatumCodes.Wgs84 ? null : PlanToWgs84(transformer, target, isNamed: _code != DatumCodes.UserDefined);
    }

    /// <summary>Offsets are the fix's own shift if it came in WGS 84, or else that of the best route there, if any.</summary>
    /// <param name="before">The point that the plan took. It has its lever arm, so the offsets are the datum's alone.</param>
    /// <param name="after">The point that the plan gave.</param>
    /// <param name="isSourceOverruled">Whether the receiver's own datum was taken in place of the declared source.</param>
    public DatumStatement Of(in Point before, in Point after, bool isSourceOverruled)
    {
        if (_code == DatumCodes.Wgs84)
        {
            return Wgs84;
        }

        if (_isSourceWgs84 && !isSourceOverruled && before.Form == CoordinateForm.Geodetic)
        {
            return WithOffsets(before, after);
        }

        return _toWgs84?.Apply(Point.Geodetic(after.A, after.B, after.C, after.EpochYear)) is { Outcome.Status: PointStatus.Ok } inWgs84
            ? WithOffsets(inWgs84.Point, after)
            : new(_code, ReferenceCode: "");
    }

    /// <param name="isNamed">Whether a code names the target, so that no offsets are better than another region's.</param>
    /// <returns>Null if nothing joins the target to WGS 84.</returns>
    private static Plan? PlanToWgs84(Transformer transformer, CoordinateSystem target, bool isNamed)
    {
        try
        {
            // The fix has passed its own route's check of area, or the caller has waived that.
            return transformer.Resolve(new(target.Frame.Id, DatumCodes.PlainWgs84Frame) { AllowOutsideArea = !isNamed });
        }
        catch (RefusalException)
        {
            return null;
        }
    }

    private DatumStatement WithOffsets(in Point before, in Point after)
    {
        var north = after.A - before.A;
        var east = Math.IEEERemainder(after.B - before.B, 360);
        var up = (after.C - before.C) ?? 0;

        // A user's datum with offsets of zero reads as one whose offsets are not known, and this position is WGS 84's too.
        var areOffsetsZero = Math.Max(Math.Abs(north), Math.Abs(east)) < MinOffsetDegrees && Math.Abs(up) < MinOffsetMetres;
        return _code == DatumCodes.UserDefined && areOffsetsZero ? Wgs84 : new(_code, DatumCodes.Wgs84, north, east, up);
    }

    private static RefusalException NotForNmea(string needed, CoordinateSystem target) => Reason.InvalidRequest.Because(
        $"NMEA carries {needed}, which {UserText.Quote(target.Name)} does not give. Name its frame alone, or another format.");
}
