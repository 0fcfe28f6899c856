using GrpcFrames.Geodesy.BuiltInData;
using GrpcFrames.Geodesy.Catalogue;

namespace GrpcFrames.Geodesy.Accuracy;

/// <summary>A great earthquake, which a move at a steady velocity leaves out.</summary>
/// <param name="Metres">The most that it moved the ground.</param>
public sealed record Earthquake(string Name, Area Area, double FirstYear, double LastYear, double Metres)
{
    public static Earthquake[] All { get; } = [.. DataRow.Read<Area>("earthquakes.tsv").Select(Read)];

    /// <summary>The place in <see cref="All"/> of one that struck a place between two epochs, in either order. Else −1.</summary>
    public static int Between(double latitude, double longitude, double year, double otherYear)
    {
        for (var i = 0; i < All.Length; i++)
        {
            if (All[i].IsBetween(year, otherYear) && All[i].Area.Holds(latitude, longitude))
            {
                return i;
            }
        }

        return -1;
    }

    /// <summary>Whether it struck between two epochs, in either order.</summary>
    public bool IsBetween(double year, double otherYear) =>
        Math.Min(year, otherYear) < LastYear && Math.Max(year, otherYear) > FirstYear;

    /// <summary>Whether an epoch, such as that of a break in a station's solutions, is one of its own.</summary>
    public bool IsAt(double year) => year >= FirstYear && year <= LastYear;

    private static Earthquake Read(DataRow row)
    {
        var (area, metres) = PlaceCaveat.ReachOf(row.Id);
        return new(row["name"], area, row.Number("first"), row.Number("last"), metres);
    }
}
