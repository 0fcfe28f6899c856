using GrpcFrames.Geodesy.Units;

namespace GrpcFrames.Geodesy.Catalogue;

/// <summary>A box of latitude and Greenwich longitude in degrees, edges included. It crosses 180° if west exceeds east.</summary>
public readonly record struct Box(double South, double North, double West, double East)
{
    internal static Box World => new(-90, 90, -180, 180);

    internal Interval Latitudes => new(South, North);

    internal Interval Longitudes => new(West, East);

    /// <summary>Reads boxes as the built-in files have them: <c>south north west east|south north west east</c>.</summary>
    internal static Box[] ParseAll(string text) => Array.ConvertAll(text.Split('|', StringSplitOptions.RemoveEmptyEntries), Parse);

    /// <summary>With a margin on every side. This box must not cross 180°, though the wider one may.</summary>
    internal Box Widened(double degrees)
    {
        var band = World with { South = Math.Max(South - degrees, -90), North = Math.Min(North + degrees, 90) };
        return East - West + 2 * degrees >= 360
            ? band
            : band with { West = Math.IEEERemainder(West - degrees, 360), East = Math.IEEERemainder(East + degrees, 360) };
    }

    private static Box Parse(string text)
    {
        var edges = Array.ConvertAll(text.Split(' '), double.Parse);
        return new(edges[0], edges[1], edges[2], edges[3]);
    }
}
