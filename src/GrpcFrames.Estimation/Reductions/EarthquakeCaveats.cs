using GrpcFrames.Estimation.Stations;
using GrpcFrames.Geodesy.Accuracy;
using GrpcFrames.Geodesy.Refusals;
using GrpcFrames.Geodesy.Space;
using GrpcFrames.Geodesy.Units;

namespace GrpcFrames.Estimation.Reductions;

/// <summary>Warns of a listed earthquake that a station's steady motion leaves out.</summary>
internal static class EarthquakeCaveats
{
    public const string Code = "EARTHQUAKE_LEFT_OUT";

    // Coordinates on a site's own axes are thousands of kilometres below the ground.
    private const double MaxHeightMetres = 100_000;

    /// <param name="station">As it stands before it is moved.</param>
    public static IEnumerable<Note> OnMoving(Station station, Epoch to, Ellipsoid ellipsoid)
    {
        if (station.Epoch is not { } own)
        {
            yield break;
        }

        // A set may state every solution at one epoch, even one that holds only on the far side of a break.
        var from = Math.Min(Math.Max(own.Year, station.Validity.FromYear), station.Validity.UntilYear);
        foreach (var earthquake in Earthquake.All)
        {
            if (earthquake.IsBetween(from, to.Year)
                && !Knows(station, earthquake)
                && Struck(earthquake, ellipsoid.ToGeodetic(station.Position)))
            {
                yield return new(
                    Code,
                    $"The change of epoch leaves out {earthquake.Name}, which shifted the ground by up to {earthquake.Metres} m. "
                    + "Use positions from the same side of it.");
            }
        }
    }

    /// <summary>The stations' warnings, each once, for the result as a whole.</summary>
    public static IEnumerable<Note> Among(IEnumerable<ReducedStation> stations) =>
        stations.SelectMany(station => station.Notes).Where(note => note.Code == Code).Distinct();

    /// <summary>Whether the solution begins or ends with the earthquake, or has a model of what followed it.</summary>
    private static bool Knows(Station station, Earthquake earthquake) =>
        earthquake.IsAt(station.Validity.FromYear)
        || earthquake.IsAt(station.Validity.UntilYear)
        || station.PostSeismic?.Terms.Any(term => earthquake.IsAt(term.Earthquake.Year)) is true;

    private static bool Struck(Earthquake earthquake, GeodeticPosition place) =>
        Math.Abs(place.HeightMetres) < MaxHeightMetres && earthquake.Area.Holds(place.LatitudeDegrees, place.LongitudeDegrees);
}
