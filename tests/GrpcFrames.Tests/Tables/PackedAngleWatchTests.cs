using GrpcFrames.Formats.Tables;
using GrpcFrames.Tests.Stations;

namespace GrpcFrames.Tests.Tables;

/// <summary>Made-up surveys, from a building site to a country.</summary>
public class PackedAngleWatchTests
{
    [Theory]
    [InlineData(12, 5.0)]
    [InlineData(30, 0.3)]
    [InlineData(200, 0.06)]
    public void PackedAnglesAreSeen(int rows, double spanDegrees) =>
        Assert.InRange(CountFlagged(200, rows, spanDegrees, Packed), 195, 200);

    [Theory]
    [InlineData(8, 5.0)]
    [InlineData(10, 0.3)]
    [InlineData(12, 0.03)]
    [InlineData(200, 0.005)]
    public void DecimalDegreesSeldomPassForThem(int rows, double spanDegrees) =>
        Assert.InRange(CountFlagged(2000, rows, spanDegrees, degrees => Math.Round(degrees, 7)), 0, 2);

    [Theory]
    [InlineData("lat,lon", true)]
    [InlineData("lat (deg),lon (deg)", false)]
    [InlineData("lat (dd.mmss),lon (dd.mmss)", false)]
    public void AStationTableIsNotedUnlessItsHeaderSays(string header, bool isNoted)
    {
        var rows = Enumerable.Range(0, 12).Select(i => $"S{i},{Packed(35 + (0.1371 * i))},{Packed(139 + (0.0917 * i))},0,WGS84\n");

        var set = Sets.Read($"id,{header},h,frame\n{string.Concat(rows)}");

        Assert.Equal(isNoted, set.Notes.Any(note => note.Code == "ANGLES_ASSUMED_DECIMAL"));
    }

    private static double Packed(double degrees)
    {
        var centiseconds = (long)(degrees * 360_000);
        return double.Parse($"{centiseconds / 360_000}.{centiseconds / 6000 % 60:00}{centiseconds % 6000:0000}");
    }

    private static int CountFlagged(int tables, int rows, double spanDegrees, Func<double, double> written)
    {
        var random = new Random(21);
        return Enumerable.Range(0, tables).Count(_ =>
        {
            var watch = new PackedAngleWatch();
            var (south, west) = (80 * random.NextDouble(), 170 * random.NextDouble());
            for (var row = 0; row < rows && !watch.IsRuledOut; row++)
            {
                watch.See(written(south + (spanDegrees * random.NextDouble())), written(west + (spanDegrees * random.NextDouble())));
            }

            return watch.SeemsPacked;
        });
    }
}
