using GrpcFrames.Estimation.Pairing;
using GrpcFrames.Estimation.Reductions;
using GrpcFrames.Geodesy.Refusals;
using GrpcFrames.Server.Calls;

namespace GrpcFrames.Server.Stations;

/// <summary>Maps the messages about pairing stations, and about what was done to each.</summary>
internal static class PairingMapping
{
    public static PairingOptions ToDomain(this V1.PairingOptions? message) => message is null ? new() : new()
    {
        Pairs = [.. message.Pairs.Select(pair => (pair.Source.ToDomain(), pair.Target.ToDomain()))],
        SkippedCorrections = message.SkippedCorrections.ToDomain(),
        Epoch = StationMessages.EpochIf(message.HasEpochYear, message.EpochYear),
    };

    public static IReadOnlyCollection<Correction> ToDomain(this IEnumerable<V1.Correction> corrections) =>
        corrections.Select(correction => StationMessages.Known<Correction>((int)correction)).ToHashSet();

    public static StationKey ToDomain(this V1.StationKey? key) => key is { Label.Length: > 0 }
        ? new(key.Label, key.Solution)
        : throw Reason.InvalidRequest.Because("A station is picked with no label. Name it.");

    public static V1.StationKey ToKey(this ReducedStation reduced) => new()
    {
        Label = reduced.Station.Label,
        Solution = reduced.Station.Solution,
    };

    public static V1.Reduction ToReduction(this ReducedStation reduced)
    {
        var message = new V1.Reduction { Station = reduced.ToKey() };

        // A list that is left to grow makes room for eight.
        message.Corrections.Capacity = reduced.Corrections.Count;
        foreach (var applied in reduced.Corrections)
        {
            message.Corrections.Add(new V1.AppliedCorrection
            {
                Correction = (V1.Correction)applied.Correction,
                Offset = applied.EastNorthUp.ToLocalOffset(),
                Basis = applied.Basis,
            });
        }

        foreach (var note in reduced.Notes)
        {
            message.Notes.Add(note.ToMessage());
        }

        return message;
    }

    public static V1.LeftOutStation ToLeftOut(this ReducedStation reduced) => new()
    {
        Station = reduced.ToKey(),
        Reason = (V1.LeftOutReason)reduced.LeftOut!.Reason,
        Message = reduced.LeftOut.Message,
    };
}
