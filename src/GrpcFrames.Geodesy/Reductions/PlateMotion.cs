using GrpcFrames.Geodesy.Motion;
using GrpcFrames.Geodesy.Refusals;
using GrpcFrames.Geodesy.Space;
using GrpcFrames.Geodesy.Stations;

namespace GrpcFrames.Geodesy.Reductions;

/// <summary>What a set's plate model says of one station.</summary>
/// <param name="Velocity">In the set's frame, in metres a year. Null if the model cannot say.</param>
/// <param name="Account">The plate and model, or else what is lacking.</param>
public sealed record PlateMotion(Vector3d? Velocity, string Account, IReadOnlyList<Note> Notes)
{
    // Global frames drift against each other by less, which no plate model resolves. Plate-fixed ones drift by more.
    private const double PlateFixedMetresPerYear = 0.005;

    public static PlateMotion Of(StationSet set, Station station)
    {
        if (set.PlateModel is not { } model)
        {
            return new(null, station.Plate.Length > 0 ? "no plate model is named" : "no plate or plate model", []);
        }

        var (plate, notes) = Locate(set, station);
        if (plate is null || model.RotationOf(plate) is not { } rotation)
        {
            return new(null, plate is null ? $"no plate of {model.Id} is given for it" : $"{model.Id} lacks its plate, {plate.Name}", notes);
        }

        var drift = set.FrameDrift?.Invoke(station.Position) ?? default;
        return drift.Length > PlateFixedMetresPerYear
            ? new(rotation.VelocityAt(station.Position) + drift, $"plate {plate.Code} of {model.Id} as seen from {set.Frame}", notes)
            : new(rotation.VelocityAt(station.Position), $"plate {plate.Code} of {model.Id}", notes);
    }

    /// <summary>The plate that the station names, or else the one under it.</summary>
    public static (Plate? Plate, List<Note> Notes) Locate(StationSet set, Station station)
    {
        var (plate, notes) = (Plate.Find(station.Plate), new List<Note>());
        var place = set.Ellipsoid.ToGeodetic(station.Position);
        if (plate is null && (plate = set.PlateOutlines?.PlateAt(place)) is not null)
        {
            notes.Add(new("PLATE_LOOKED_UP", $"The plate outlines put it on {plate.Name}."));
        }

        if (set.PlateOutlines?.DeformingZoneAt(place) is { } zone)
        {
            notes.Add(new("DEFORMING_ZONE", $"It lies in the deforming zone {UserText.Quote(zone)}, where a rigid plate can be centimetres a year out."));
        }

        return (plate, notes);
    }
}
