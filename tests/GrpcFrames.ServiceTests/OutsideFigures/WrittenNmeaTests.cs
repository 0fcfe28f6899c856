using System.Globalization;
using GrpcFrames.ServiceTests.Harness;
using static GrpcFrames.TestSupport.MadeUpNmea;

namespace GrpcFrames.ServiceTests.OutsideFigures;

/// <summary>The NMEA that <c>stream</c> writes of a made-up fix in Hakata, read field by field.</summary>
public sealed class WrittenNmeaTests(RunningServer server) : IClassFixture<RunningServer>
{
    // 33.62 N, 130.38 E and 46 m in WGS 84, as PROJ 9.1.1's cct gives it in Tokyo Datum with the shifts of EPSG:15484.
    private const double Latitude = 33.6167411748, Longitude = 130.3823402928, Height = -12.0775;

    // Heights are written to 1 mm, and angles to 0.2 mm. These allow two roundings.
    private const double Degrees = 4e-9, Metres = 0.002;

    [Theory]
    [InlineData("WGS84", "3337.2000,N,13022.8000,E", "10.0,M,36.0,M")]
    [InlineData("Tokyo", "3337.0044705,N,13022.9404176,E", "10.0,M,-22.078,M")]
    public async Task HasThePositionAndTheOffsetsThatProjGives(string source, string position, string heights)
    {
        var feed = Gga("120000", position, heights: heights) + Rmc("120000", "110324", position);

        var run = await CommandRun.WithInputAsync(
            feed, "stream", "--from", source, "--to", "Tokyo", "--format", "nmea", "--server", server.Address);

        var bodies = run.Output.Split("\r\n", StringSplitOptions.RemoveEmptyEntries).Select(line => line[1..^3]).ToList();
        Assert.Equal(string.Concat(bodies.Select(Sentence)), run.Output);
        var (dtm, gga, rmc) = (bodies[0].Split(','), bodies[1].Split(','), bodies[2].Split(','));

        Assert.Equal(["GPDTM", "TOY", "S", "E", "W84"], [dtm[0], dtm[1], dtm[4], dtm[6], dtm[8]]);
        Assert.Equal(33.62 - Latitude, Number(dtm[3]) / 60, Degrees);
        Assert.Equal(Longitude - 130.38, Number(dtm[5]) / 60, Degrees);
        Assert.Equal(Height - 46, Number(dtm[7]), Metres);

        Assert.Equal(["GPGGA", "120000.00", "N", "E"], [gga[0], gga[1], gga[3], gga[5]]);
        Assert.Equal(Latitude, Number(gga[2][..2]) + (Number(gga[2][2..]) / 60), Degrees);
        Assert.Equal(Longitude, Number(gga[4][..3]) + (Number(gga[4][3..]) / 60), Degrees);
        Assert.Equal(Height, Number(gga[9]) + Number(gga[11]), Metres);

        Assert.Equal(["GPRMC", "120000.00", "A", .. gga[2..6], "12.0", "205.0", "110324"], rmc[..10]);
    }

    private static double Number(string field) => double.Parse(field, CultureInfo.InvariantCulture);
}
