using System.CommandLine;
using System.Globalization;
using GrpcFrames.Cli.Shell;
using GrpcFrames.Formats.Tables;
using GrpcFrames.Geodesy.Refusals;
using GrpcFrames.V1;

namespace GrpcFrames.Cli.Catalogue;

/// <summary>Options that describe any kind of entry, and readers of the numbers in them.</summary>
internal static class EntryOptions
{
    public static Option<string> Name { get; } = Text("--name", "TEXT", "The full name.");

    public static Option<string> Citation { get; } = Text("--citation", "TEXT", "Where the figures come from.");

    public static Option<string> Accuracy { get; } = Text("--accuracy", "METRES", "The stated accuracy.");

    public static Option<string[]> Area { get; } = new("--area") { Description = "A box in degrees within which it holds. May be repeated.", HelpName = "SOUTH,NORTH,WEST,EAST" };

    public static Option<string> Text(string name, string valueName, string description) => new(name) { Description = description, HelpName = valueName };

    public static Area? GetArea(this Invocation run) => run.Get(Area) is not [_, ..] boxes ? null : new()
    {
        Boxes = { boxes.Select(text => Numbers(Area, text, 4)).Select(edges => new BoundingBox { SouthDeg = edges[0], NorthDeg = edges[1], WestDeg = edges[2], EastDeg = edges[3] }) },
    };

    /// <summary>Sets an optional field if the option was given.</summary>
    public static void IfNumber(this Invocation run, Option<string> option, Action<double> set)
    {
        if (run.Get(option) is { } text)
        {
            set(Numbers(option, text, 1)[0]);
        }
    }

    /// <summary>Numbers with commas between them and one unit after them, such as <c>1,2,3mm</c>. Null if the option was not given.</summary>
    /// <param name="units">With the factor of each, and any that ends another after that one.</param>
    public static double[]? GetMeasures(this Invocation run, Option<string> option, int count, params (string Name, decimal Factor)[] units)
    {
        if (run.Get(option)?.Trim() is not { } text)
        {
            return null;
        }

        // In decimal, so that 0.07 m is saved as 70 mm to the last digit.
        var (unit, factor) = Array.Find(units, unit => text.EndsWith(unit.Name, StringComparison.Ordinal));
        return unit is null
            ? throw Reason.InvalidRequest.Because($"{option.Name} {UserText.Quote(text)} does not end in its unit. Add {string.Join(" or ", units.Select(unit => unit.Name))}.")
            : Array.ConvertAll(Numbers(option, text[..^unit.Length], count), value => Math.Abs(value) is > 1e-9 and < 1e15 ? (double)((decimal)value * factor) : value * (double)factor);
    }

    public static double[] Numbers(Option option, string text, int count)
    {
        var values = Array.ConvertAll(text.Split(','), part => double.TryParse(part, NumberStyles.Float, null, out var value) ? value : double.NaN);
        return values.Length == count && values.All(double.IsFinite) ? values : throw NotA(option, text);
    }

    /// <summary>A latitude, a longitude and perhaps a height.</summary>
    public static GeodeticPosition? GetPlace(this Invocation run, Option<string> option)
    {
        if (run.Get(option) is not { } text)
        {
            return null;
        }

        var place = text.Split(',', 3) is [var north, var east, ..] && AngleText.TryRead(north, Axis.Latitude, out var latitude) && AngleText.TryRead(east, Axis.Longitude, out var longitude)
            ? new GeodeticPosition { LatitudeDeg = latitude, LongitudeDeg = longitude }
            : throw NotA(option, text);
        if (text.Split(',', 3) is [_, _, var height])
        {
            place.HeightM = Numbers(option, height, 1)[0];
        }

        return place;
    }

    private static RefusalException NotA(Option option, string text) =>
        Reason.InvalidRequest.Because($"{option.Name} takes {option.HelpName}, in numbers with decimal points, not {UserText.Quote(text)}.");
}
