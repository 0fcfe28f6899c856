using System.Globalization;
using System.Text;
using GrpcFrames.Geodesy.Grids;
using GrpcFrames.Geodesy.Refusals;

namespace GrpcFrames.Formats.Grids;

/// <summary>
/// Reads the text geoid of the Geospatial Information Authority of Japan: a line with the south-west corner, the
/// spacings and the counts, then heights from the south. As in the authority's program, a cell that lacks a node has no height.
/// </summary>
internal static class GsiGeoidGrid
{
    private const double NoData = 999;

    public static Grid Read(Stream file)
    {
        using var text = new StreamReader(file, Encoding.Latin1, leaveOpen: true);
        var header = Words(text.ReadLine() ?? "").Take(6).Select(word => Number(word, 1)).ToArray();
        if (header is not [var south, var west, var latitudeStep, var longitudeStep, var rows, var columns])
        {
            throw GridFormats.Bad("its first line is not a corner, two spacings and two counts");
        }

        var lattice = GridFormats.Checked(south, west, Unrounded(latitudeStep), Unrounded(longitudeStep), rows, columns, file.Length / 2);
        var (values, count, lineNumber) = (new float[lattice.Rows * lattice.Columns], 0, 1);
        while (text.ReadLine() is { } line)
        {
            lineNumber++;
            foreach (var word in Words(line))
            {
                // Every height has four decimals, so one with fewer is where the file was cut.
                var height = word is [.., '.', _, _, _, _] || !text.EndOfStream ? Number(word, lineNumber) : throw GridFormats.Truncated();
                values[count < values.Length ? count++ : throw GridFormats.Bad("it has more heights than its header claims")] =
                    height == NoData ? float.NaN : GridFormats.HeightOrHole(height);
            }
        }

        return count == values.Length ? new(GridKind.Heights, [new(lattice, 1, values)]) : throw GridFormats.Truncated();
    }

    internal static string[] Words(string line) => line.Split([' ', '\t', '\u001a'], StringSplitOptions.RemoveEmptyEntries);

    internal static double Number(string word, int line) => double.TryParse(word, NumberStyles.Float, null, out var value)
        ? value
        : throw GridFormats.Bad($"its line {line} has {UserText.Quote(word)} where a number belongs");

    // The header rounds to six decimals: 0.016667 is one minute, and over 1,800 rows the difference is 66 m.
    private static double Unrounded(double degrees) => Math.Round(degrees * 3600) / 3600 is var whole && Math.Abs(whole - degrees) < 1e-6 ? whole : degrees;
}
