using System.Buffers;
using GrpcFrames.Formats.Nmea;
using GrpcFrames.Geodesy.Plans;
using GrpcFrames.Geodesy.Refusals;
using GrpcFrames.Geodesy.Units;
using GrpcFrames.Geodesy.Vessels;
using GrpcFrames.Server.Feeds;

namespace GrpcFrames.Cli.Feeds.Records;

/// <summary>Sentences for a chart plotter, led by a DTM that names the target. A failed fix gives none.</summary>
internal sealed class NmeaRecords : FixRecords
{
    private const double LeastOffsetDegrees = 1e-7 / 60, LeastOffsetMetres = 0.001;

    private readonly string _code;
    private readonly bool _isFromWgs84, _tagsSources;
    private readonly LeverArm _arm;

    /// <exception cref="RefusalException">The target is not a plain frame.</exception>
    public NmeaRecords(FeedEnds ends, V1.LeverArm? arm, bool tagsSources)
    {
        ends.RequireGeodetic("NMEA");
        var target = ends.TargetFrame ?? throw Reason.InvalidRequest.Because(
            $"NMEA carries ellipsoidal heights, which {UserText.Quote(ends.Target)} does not give. Name its frame alone, or another format.");
        _code = FeedEnds.DatumCodeOf(target) ?? DatumCodes.UserDefined;
        _isFromWgs84 = FeedEnds.DatumCodeOf(ends.SourceFrame) == DatumCodes.Wgs84;
        (_arm, _tagsSources) = (arm?.ToDomain() ?? default, tagsSources);
    }

    public override void Write(NmeaFix fix, V1.TransformedFix result, IBufferWriter<byte> output)
    {
        if (result.Position?.Geodetic is not { } place)
        {
            return;
        }

        var covariance = result.Covariance?.ToDomain();
        new NmeaWriter(output, _tagsSources).Write(fix with
        {
            LatitudeDegrees = place.LatitudeDeg,
            LongitudeDegrees = place.LongitudeDeg,
            HeightMetres = place.HasHeightM ? place.HeightM : null,
            AltitudeMetres = fix.AltitudeMetres - _arm.Down,
            Covariance = covariance is { } known && fix.Notes.HasFlag(NmeaNotes.NoVerticalSigma) ? known with { ZZ = 0 } : covariance,
            Datum = DatumOf(fix, place, result.Outcome),
        });
    }

    /// <summary>Offsets are given only if the fix came in WGS 84. They are the datum's alone, without the lever arm.</summary>
    private DatumStatement DatumOf(NmeaFix fix, V1.GeodeticPosition place, V1.Outcome outcome)
    {
        if (_code == DatumCodes.Wgs84)
        {
            return new(_code, _code);
        }

        if (!_isFromWgs84 || outcome.Notes.Any(note => note.Code == DatumCodes.ConflictNote))
        {
            return new(_code, "");
        }

        var antenna = Point.Geodetic(fix.LatitudeDegrees, fix.LongitudeDegrees, fix.HeightMetres);
        var from = _arm.From(antenna, new(Angle.FromDegrees(fix.HeadingDegrees ?? 0)), Geodesy.Space.Ellipsoid.Grs80)!.Value;
        var (north, east, up) = (place.LatitudeDeg - from.A, Math.IEEERemainder(place.LongitudeDeg - from.B, 360), (place.HeightM - from.C) ?? 0);

        // A user's datum with offsets of zero reads as one whose offsets are not known, and this position is WGS 84's too.
        return _code == DatumCodes.UserDefined && Math.Max(Math.Abs(north), Math.Abs(east)) < LeastOffsetDegrees && Math.Abs(up) < LeastOffsetMetres
            ? new(DatumCodes.Wgs84, DatumCodes.Wgs84)
            : new(_code, DatumCodes.Wgs84, north, east, up);
    }
}
