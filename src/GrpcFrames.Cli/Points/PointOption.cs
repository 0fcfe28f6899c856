using System.CommandLine;
using GrpcFrames.Cli.Shell;
using GrpcFrames.Geodesy.Countries;
using GrpcFrames.PointTables;
using GrpcFrames.V1;

namespace GrpcFrames.Cli.Points;

/// <summary><c>--point</c>.</summary>
internal static class PointOption
{
    public static Option<string[]> Option { get; } = new("--point")
    {
        Description = "A point, in the place of a file. In a projected system it is EASTING,NORTHING[,H], and in a "
            + "geocentric one X,Y,Z. --columns names another order. May be repeated.",
        HelpName = "LAT,LON[,H]",
    };

    /// <param name="columns">The caller's names for the values, if any.</param>
    public static Stream ToTable(Invocation run, CoordinateSystem source, IReadOnlyList<string> columns)
    {
        var points = new TypedPoints(run.Get(Option)!, source, columns, InputNames.OfCommand);
        if (columns.Count == 0 && source.Form == CoordinateForm.Projected)
        {
            run.Say($"{Option.Name} is read as {points.Titles[0]}, then {points.Titles[1]}. --columns names another order.");
        }

        if (columns.Count == 0 && run.Terminal.IsWatched && source.Form is not (CoordinateForm.Projected or CoordinateForm.Geocentric))
        {
            SayPlace(run, points);
        }

        return points.ToTable();
    }

    /// <summary>Where the other order is a place too, only the person who typed the point can tell which was meant.</summary>
    private static void SayPlace(Invocation run, TypedPoints points)
    {
        const double MaxLatitude = 90;
        if (points.FirstNumbers is ({ } latitude, { } longitude) && Math.Max(Math.Abs(latitude), Math.Abs(longitude)) <= MaxLatitude)
        {
            var territory = CountryMap.BuiltIn.At(latitude, longitude);
            var place = territory == Territory.HighSeas ? $"on {territory}" : $"in or off {territory}";
            run.Say($"{Option.Name} is read as latitude, then longitude: {place}.");
        }
    }
}
