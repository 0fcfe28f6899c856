using GrpcFrames.ServiceTests.Harness;
using GrpcFrames.V1;

namespace GrpcFrames.ServiceTests.Stations;

public class PlatesTests(RunningServer server) : IClassFixture<RunningServer>
{
    private static readonly string Sample = Repository.PathOf("samples/stations.csv");

    [Fact]
    public async Task AFittedPlateIsSavedAsAFrameInWhichItStandsStill()
    {
        using var folder = new TemporaryFolder();
        var fit = await CommandRun.OfAsync(
            "plates", "fit", Sample, "--reject", "--plate-model", "ITRF2014", "--departures", folder.PathOf("all.csv"),
            "--save", "Eurasia-fixed", "--at-epoch", "1989", "--server", server.Address);
        var riding = await CommandRun.OfAsync("stations", "propagate", Sample, "--to", "Eurasia-fixed", "--server", server.Address);
        var etrf = await CommandRun.OfAsync("stations", "propagate", Sample, "--to", "ETRF2014", "--server", server.Address);

        // The sample was made from the rotation that defines ETRF2014.
        Assert.Equal(["wx", "wy", "wz", "rms", "stations"], fit.Rows().Select(row => row["parameter"]));
        Assert.Equal([-0.085, -0.531, 0.770], fit.Rows().Take(3).Select(row => double.Parse(row["value"])), (a, b) => Math.Abs(a - b) < 0.01);
        Assert.Matches(@"\nEDGE,EURA,rejected,-0\.0(29|30)", File.ReadAllText(folder.PathOf("all.csv")));
        Assert.All(riding.Rows()[..^1], row => Assert.All(["vx", "vy", "vz"], axis => Assert.InRange(double.Parse(row[axis]), -0.0007, 0.0007)));
        Assert.All(["x", "y", "z"], axis => Assert.Equal(double.Parse(etrf.Rows()[0][axis]), double.Parse(riding.Rows()[0][axis]), 0.005));
    }

    [Theory]
    [InlineData("3", "--stations", "EU01,EU05", "--stations", "eu09")]
    [InlineData("5", "--within", "40,60,-10,20")]
    [InlineData("12", "--plate", "Eurasia")]
    public async Task FiltersChooseTheStations(string used, params string[] filter) =>
        Assert.Equal(used, (await CommandRun.OfAsync(["plates", "fit", Sample, "--format", "csv", "--server", server.Address, .. filter])).Rows()[^1]["value"]);

    [Fact]
    public async Task AFieldWithItsRotationRemovedHasNone()
    {
        using var folder = new TemporaryFolder();
        var first = await CommandRun.OfAsync("plates", "net-rotation", Sample, "--format", "table", "--output", folder.PathOf("still.csv"), "--server", server.Address);
        var second = await CommandRun.OfAsync("plates", "net-rotation", folder.PathOf("still.csv"), "--server", server.Address);

        Assert.Contains("Pole: latitude", first.Output, StringComparison.Ordinal);
        Assert.Contains("UNEVEN_COVERAGE", first.Messages, StringComparison.Ordinal);
        Assert.All(second.Rows().Take(3), row => Assert.Equal(0, double.Parse(row["value"]), 1e-5));
    }

    [Theory]
    [InlineData("fit")]
    [InlineData("net-rotation")]
    public async Task LatitudesWithNoFrameAreTakenOnGrs80(string command)
    {
        // A milliarcsecond about z is 30.922 mm on the equator.
        const string Table = "id,lat,lon,ve (mm/yr),vn (mm/yr)\nA,0,0,30.922,0\nB,0,60,30.922,0\nC,0,120,30.922,0\n";
        var bare = await CommandRun.WithInputAsync(Table, "plates", command, "-", "--server", server.Address);
        var named = await CommandRun.WithInputAsync(Table, "plates", command, "-", "--frame", "ITRF2020", "--server", server.Address);

        Assert.Equal([0, 0, 1], bare.Rows().Take(3).Select(row => double.Parse(row["value"])), (a, b) => Math.Abs(a - b) < 1e-4);
        Assert.Contains("ELLIPSOID_ASSUMED", bare.Messages, StringComparison.Ordinal);
        Assert.DoesNotContain("ELLIPSOID_ASSUMED", named.Messages, StringComparison.Ordinal);
    }

    [Fact]
    public async Task TheServersOutlinesPlaceStationsThatNameNoPlate()
    {
        using var folder = new TemporaryFolder();
        var outlines = folder.Write(
            "made-up.geojson", """{"features": [{"properties": {"Code": "AF"}, "geometry": {"type": "Polygon", "coordinates": [[[-9, -9], [9, -9], [0, 9]]]}}]}""");

        var run = await CommandRun.WithInputAsync(
            "id,x,y,z,epoch\nA,6378137,0,0,2000\nB,0,6378137,0,2000\n",
            "stations", "propagate", "-", "--epoch", "2010", "--plate-model", "ITRF2014", "--plate-outlines", outlines);

        // Nubia turns by 0.733 mas a year about z, and a milliarcsecond is 30.922 mm.
        Assert.Equal([("0.22666", "ok"), ("", "no_motion")], run.Rows().Select(row => (row["y"], row["status"])));
    }

    [Fact]
    public async Task AnyNumberMadeHostileIsRefusedOrGivesFiniteAnswers()
    {
        static FitPlateRotationRequest Request() => new()
        {
            Set = new() { Set = StationServiceTests.EveryField("") },
            IncludeDeforming = true,
            Area = new() { Boxes = { new BoundingBox { NorthDeg = 90, EastDeg = 90 } } },
            EpochYear = 2010,
            Outliers = new() { Reject = true, Significance = 0.01 },
        };

        Assert.Equal(2, (await server.Client.Fits.FitPlateRotationAsync(Request())).StationsUsed);
        for (var place = 0; place < StationServiceTests.Numbers(Request()).Count(); place++)
        {
            foreach (var value in new[] { double.NaN, 1e200, 5e-324 })
            {
                var request = Request();
                StationServiceTests.Numbers(request).ElementAt(place)(value);
                await StationServiceTests.AssertSoundAsync(server.Client.Fits.FitPlateRotationAsync(request).ResponseAsync);
                await StationServiceTests.AssertSoundAsync(server.Client.Fits.MeasureNetRotationAsync(new() { Set = request.Set }).ResponseAsync);
            }
        }

        await Refused.WithAsync("UNKNOWN_PLATE", async () => await server.Client.Fits.FitPlateRotationAsync(new() { Plate = "Atlantis" }));
        await Refused.WithAsync("INVALID_STATION", async () => await server.Client.Fits.MeasureNetRotationAsync(new()
        {
            Set = new() { Set = new() { Stations = { new Station { Id = "centre", Geocentric = new(), Velocity = new() } } } },
        }));
    }
}
