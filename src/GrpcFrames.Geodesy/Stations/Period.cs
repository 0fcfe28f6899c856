using GrpcFrames.Geodesy.Units;

namespace GrpcFrames.Geodesy.Stations;

/// <summary>From one instant up to, but without, another. An absent end is open, so the default value is all time.</summary>
public readonly record struct Period(Epoch? From, Epoch? Until)
{
    public bool IsEmpty => From >= Until;

    /// <summary>Halfway between the ends, or the one end that there is.</summary>
    public Epoch? Middle => From is { } from && Until is { } until ? Epoch.FromYear((from.Year + until.Year) / 2) : From ?? Until;

    public bool Holds(Epoch epoch) => !(epoch < From) && !(epoch >= Until);

    public Period Intersect(Period other) =>
        new(From is null || other.From > From ? other.From : From, Until is null || other.Until < Until ? other.Until : Until);

    public override string ToString() => (From, Until) switch
    {
        (null, null) => "at all times",
        (null, _) => $"until {Until}",
        (_, null) => $"from {From}",
        _ => $"from {From} until {Until}",
    };
}
