using GrpcFrames.Geodesy.Plans;
using GrpcFrames.Geodesy.Refusals;
using GrpcFrames.Geodesy.Systems;
using GrpcFrames.Tests.Engine;

namespace GrpcFrames.Tests.Routing;

public class ChoiceTests
{
    [Theory]
    [InlineData("NAD27", 55.34, -131.65, "EPSG:1176")]
    [InlineData("NAD27", 49.90, -97.14, "EPSG:1180")] // Winnipeg
    [InlineData("NAD27", 43.65, -79.38, "EPSG:1180")] // Toronto
    [InlineData("NAD27", 51.05, -114.07, "EPSG:1179")] // Calgary
    [InlineData("NAD27", 60.72, -135.05, "EPSG:1183")] // Whitehorse
    [InlineData("NAD27", 52.94, -66.91, "EPSG:1181")] // Labrador City
    [InlineData("NAD27", 48.24, -79.02, "EPSG:1181")] // Rouyn-Noranda
    [InlineData("NAD27", 62.20, -75.65, "EPSG:1181")] // Salluit
    [InlineData("NAD27", 50.45, -104.60, "EPSG:1182")] // Regina
    [InlineData("NAD27", 68.36, -133.72, "EPSG:1182")] // Inuvik
    [InlineData("NAD27", 63.75, -68.52, "EPSG:1182")] // Iqaluit
    [InlineData("Nahrwan 1967", 24.95, 51.59, "EPSG:1536")]
    [InlineData("SAD69", -34.6, -58.45, "EPSG:1865")]
    public void ACountrysOwnSetComesBeforeANeighboursBetterOne(string datum, double latitude, double longitude, string route)
    {
        foreach (var year in (double?[])[null, 2026.5])
        {
            var result = Engines.Move("WGS84", datum, Point.Geodetic(latitude, longitude, null, year));

            Assert.Equal(route, result.Outcome.Route!.Route.Id);
            Assert.DoesNotContain("OUTSIDE_COUNTRY", result.NoteCodes());
        }

        var listed = Engines.WithoutGrids.FindRoutes("WGS84", datum, (latitude, longitude), 2026.5);
        Assert.Equal(route, listed.First(planned => planned.MissingGrids.Count == 0).Route.Id);
    }

    [Theory]
    [InlineData("Tokyo", 43.12, 131.89, "")]
    [InlineData("SAD69", -34.6, -58.45, "EPSG:1877")]
    [InlineData("NAD27", 43.65, -79.38, "EPSG:1181")] // Quebec's set in Toronto
    [InlineData("NAD27", 49.90, -97.14, "EPSG:1182")] // Saskatchewan's in Winnipeg
    [InlineData("DHDN", 53.55, 9.99, "EPSG:15869")] // The former East Germany's in Hamburg
    public void ASetUsedAbroadServesAndSaysSo(string datum, double latitude, double longitude, string route) =>
        Assert.Contains("OUTSIDE_COUNTRY", Engines.Move("WGS84", datum, Point.Geodetic(latitude, longitude), route).NoteCodes());

    // From cct, with EPSG:5840's translations between WGS 84 and the Krassowsky ellipsoid.
    [Fact]
    public void UkrainesOwnParametersServePulkovo1942ThereAndNotInMoldova()
    {
        var lviv = Engines.Move("WGS84", "Pulkovo 1942", Point.Geodetic(49.84, 24.03));
        var chisinau = Engines.Move("WGS84", "Pulkovo 1942", Point.Geodetic(47.02, 28.84));

        Assert.Equal(49.8402287283, lviv.Point.A, tolerance: 1e-9);
        Assert.Equal(24.0316721795, lviv.Point.B, tolerance: 1e-9);
        Assert.Equal("EPSG:15865", chisinau.Outcome.Route!.Route.Id);
    }

    // EPSG supersedes OSTN02 by OSTN15, and Western Australia's grid by the national one. Each has the smaller area.
    [Theory]
    [InlineData("ETRS89", "EPSG:27700", 52, -1, "EPSG:7709")]
    [InlineData("WGS84", "EPSG:27700", 52, -1, "EPSG:7710")]
    [InlineData("GDA94", "AGD84", -31.95, 115.86, "EPSG:1804")]
    public void ACurrentGridComesBeforeASupersededOne(string from, string to, double latitude, double longitude, string route)
    {
        var notes = Engines.Move(from, to, Point.Geodetic(latitude, longitude)).Outcome.Notes;

        Assert.Equal(route, Engines.WithoutGrids.FindRoutes(from, to, (latitude, longitude), null)[0].Route.Id);
        Assert.Contains("grids fetch", notes.Single(note => note.Code == "GRID_MISSING").Text);
    }

    [Theory]
    [InlineData("RD New", "EPSG:28992 (Amersfoort / RD New)")]
    [InlineData("28992", "Did you mean EPSG:28992 (Amersfoort / RD New)?")]
    [InlineData("SWEREF99 TM", "Did you mean EPSG:3006 (SWEREF99 TM)?")]
    [InlineData("UTM 32N", "grpcframes systems")]
    [InlineData("british national grid", "EPSG:27700")]
    public void AGridsNameIsRefusedWithItsCode(string name, string hint) =>
        Assert.Contains(hint, Assert.Throws<RefusalException>(() => Engines.Move("ETRS89", name, Point.Geodetic(52, 5))).Message);

    [Theory]
    [InlineData("NAD83", "EPSG:2263", 40.7, 74, true)] // New York with no minus sign
    [InlineData("WGS84", "EPSG:32633", -33, 15, true)]
    [InlineData("ETRS89", "EPSG:25833", 70.37, 31.1, false)] // Vardø, in the zone that Norway uses throughout
    [InlineData("WGS84", "EPSG:32660", 52, -176, false)]
    [InlineData("WGS84", "EPSG:3857", 87, 20, false)]
    public void APointFarOutsideItsZoneSaysSoBothWays(string frame, string grid, double latitude, double longitude, bool isFar)
    {
        var there = Engines.Move(frame, grid, Point.Geodetic(latitude, longitude));
        var back = Engines.Move(grid, frame, there.Point);

        foreach (var codes in new[] { there.NoteCodes(), back.NoteCodes() })
        {
            Assert.Contains("OUTSIDE_ZONE", codes);
            Assert.Equal(isFar, codes.Contains("FAR_OUTSIDE_ZONE"));
        }
    }

    [Fact]
    public void ParisIsWhereEpsgPrefersIt() =>
        Assert.Equal(600_000, Engines.Move("EPSG:4275", "EPSG:27572", Point.Geodetic(46.8, 2.33722917)).Point.A, 0.005);

    // GIGS 5208.
    [Fact]
    public void AChangeOfMeridianHoldsEverywhere() =>
        Engines.Move("EPSG:4275", "EPSG:4807", Point.Geodetic(58, 5)).AssertAt(58, 2.66277083, 0.001);

    [Theory]
    [InlineData("WGS84", "ETRS89")]
    [InlineData("ETRS89", "WGS84")]
    public void NoDetourIsMadeThroughAnOldDatum(string from, string to)
    {
        var result = Engines.Move(from, to, Point.Geodetic(59.45, 24.75));

        Assert.Equal("EPSG:1149", result.Outcome.Route!.Route.Id);
        result.AssertAt(59.45, 24.75, 0.0002);
    }

    // NADCON 5 moves the first by 1.5 cm.
    [Theory]
    [InlineData("NAD83(NSRS2007)", "NAD83(2011)")]
    [InlineData("NAD83(2011)", "NAD83(HARN)")]
    [InlineData("NAD83", "NAD83(2011)")]
    public void RealizationsOfNad83StayPutAndSaySo(string from, string to)
    {
        foreach (var year in (double?[])[null, 2026.5])
        {
            var result = Engines.Move(from, to, Point.Geodetic(37, -95.5, 0, year));

            Assert.Equal(new(37, -95.5, 0), result.Point.Xyz());
            Assert.Contains("CAVEAT", result.NoteCodes());
            Assert.InRange(result.Outcome.AccuracyMetres!.Value, 0.015, 3);
        }
    }

    [Theory]
    [InlineData("WGS84", "Tokyo", 22, 46, 122, 146)]
    [InlineData("WGS84", "JGD2011", 22, 46, 122, 146)]
    [InlineData("WGS84", "ED50", 35, 65, -10, 30)]
    [InlineData("WGS84", "NAD83(2011)", 25, 60, -130, -70)]
    [InlineData("QND95", "WGS84", 24.5, 26.3, 50.6, 51.7)]
    public void APointGetsTheSameAnswerWhateverItsNeighbours(string from, string to, double south, double north, double west, double east)
    {
        var random = new Random(14);
        var plan = Engines.WithoutGrids.Resolve(new(from, to));
        for (var batch = 0; batch < 200; batch++)
        {
            var (latitude, longitude, year) = (random.Between(south, north), random.Between(west, east), random.Between(2005, 2030));
            var spread = Math.Pow(10, random.Between(-2, 0.5));
            double[] Around(double middle) => [.. Enumerable.Range(0, 12).Select(_ => middle + random.Between(0, spread))];
            double[] latitudes = Around(latitude), longitudes = Around(longitude), years = Around(year), a = new double[12], b = new double[12];
            var outcomes = new BatchOutcomes();

            plan.Apply(new() { Form = CoordinateForm.Geodetic, A = latitudes, B = longitudes, Epochs = years }, new() { A = a, B = b }, outcomes);

            for (var i = 0; i < a.Length; i++)
            {
                var alone = plan.Apply(Point.Geodetic(latitudes[i], longitudes[i], null, years[i]));
                Assert.Same(alone.Outcome, outcomes[i]);
                Assert.Equal((alone.Point.A, alone.Point.B), (a[i], b[i]));
            }
        }
    }

    [Theory]
    [InlineData("ETRS89", "EPSG:25832", 9.7, 52.9, true)]
    [InlineData("WGS84", "EPSG:32632", 10.7, 59.9, true)]
    [InlineData("ETRS89", "ETRS89", 10.7, 59.9, true)]
    [InlineData("ETRS89", "EPSG:25832", 52.9, 9.7, false)]
    [InlineData("ETRS89", "EPSG:25832", 52.9, 14, false)]
    [InlineData("WGS84", "EPSG:32636", 31.2, 29.9, false)] // Alexandria, just west of Cairo's zone
    [InlineData("WGS84", "EPSG:32632", 9.2, 12.5, false)] // Yola, just east of Abuja's
    [InlineData("WGS84", "EPSG:3857", 87, 20, false)]
    [InlineData("WGS84", "WGS84/UTM", 10.7, 59.9, false)]
    public void APointThatIsAtHomeOnlyWhenSwappedSaysSo(string from, string to, double latitude, double longitude, bool isNoted) =>
        Assert.Equal(isNoted, Engines.Move(from, to, Point.Geodetic(latitude, longitude)).NoteCodes().Contains("AXES_MAY_BE_SWAPPED"));
}
