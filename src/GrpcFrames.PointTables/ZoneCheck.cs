using GrpcFrames.Formats.Tables;
using GrpcFrames.Geodesy.Refusals;

namespace GrpcFrames.PointTables;

/// <summary>Compares each row's UTM zone with the source system.</summary>
internal sealed class ZoneCheck(SourceSystem source)
{
    private readonly Dictionary<(int Zone, bool IsSouth), RowSystemCheck> _answers = [];

    private readonly Note _otherNumber = new(
        TableStatements.DoubtCode,
        $"The row's zone is not the UTM zone of {source.Names.Source}, in which it was read. Check which is right.");

    private readonly Note _mayBeNorth = new(
        TableStatements.DoubtCode,
        "The zone's S was read as the southern hemisphere. If it is the latitude band from 32°N to 40°N, "
        + $"give {source.Names.Source} the northern zone. If not, write South.");

    /// <returns>Why the row must fail, or else any doubt.</returns>
    public (string? Conflict, Note? Doubt) Of(ZoneLabel label, double? northing)
    {
        // A building site has zones of its own, such as 2C.
        if (source.System.Saved?.Calibration is not null)
        {
            return default;
        }

        if (label.Letter is null)
        {
            // A bare number may be any kind of zone.
            return (null, !FitsEitherHemisphere(label.Number) && IsUtm() ? _otherNumber : null);
        }

        var mayBeBandS = label.MayBeBandS(northing * source.System.UnitM);
        if (mayBeBandS && Answer(label.Number, isSouth: false).Conflict is null)
        {
            return default;
        }

        if (Answer(label.Number, label.IsSouth).Conflict is null)
        {
            return (null, mayBeBandS ? _mayBeNorth : null);
        }

        var hemisphere = label.IsSouth ? " south" : " north";
        return (source.Conflict($"UTM zone {label.Number}{(mayBeBandS ? "" : hemisphere)}", source.System.Name), null);
    }

    private bool FitsEitherHemisphere(int zone) =>
        Answer(zone, isSouth: false).Conflict is null || Answer(zone, isSouth: true).Conflict is null;

    /// <summary>Whether the source is the UTM zone that holds the middle of its own area.</summary>
    private bool IsUtm()
    {
        const int ZoneDegrees = 6;
        return source.System.Area?.Boxes is [var box, ..]
            && FitsEitherHemisphere((int)((((box.WestDeg + box.EastDeg) / 2) + 180) / ZoneDegrees) + 1);
    }

    private RowSystemCheck Answer(int zone, bool isSouth)
    {
        if (!_answers.TryGetValue((zone, isSouth), out var answer))
        {
            answer = source.Check($"{source.System.Frame.Id}/UTM{zone}{(isSouth ? 'S' : 'N')}");
            _answers[(zone, isSouth)] = answer;
        }

        return answer;
    }
}
