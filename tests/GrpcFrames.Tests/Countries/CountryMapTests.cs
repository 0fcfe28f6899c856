using GrpcFrames.Geodesy.Countries;
using GrpcFrames.Geodesy.Units;

namespace GrpcFrames.Tests.Countries;

public class CountryMapTests
{
    private static readonly CountryMap Map = CountryMap.BuiltIn;

    [Theory]
    [InlineData(26.22, 50.58, "Bahrain")] // Manama
    [InlineData(34.4, 129.33, "Japan")] // Tsushima
    [InlineData(24.46, 122.99, "Japan")] // Yonaguni
    [InlineData(35.1, 129.04, "South Korea")] // Busan
    [InlineData(35.89, -5.32, "Spain")] // Ceuta
    [InlineData(46.78, -56.18, "St Pierre and Miquelon")]
    [InlineData(48.58, 7.7, "France")] // Strasbourg
    [InlineData(4.93, -52.33, "French Guiana")] // Cayenne
    [InlineData(-29.31, 27.6, "Lesotho")]
    [InlineData(43.65, -79.38, "Canada")] // Toronto
    [InlineData(42.89, -78.8, "New York (USA)")] // Buffalo
    [InlineData(52.9, 172.9, "Alaska (USA)")] // Attu
    [InlineData(-16.8, 179.99, "Fiji")] // Taveuni
    [InlineData(67, 180, "Russia")]
    [InlineData(67, -180, "Russia")]
    [InlineData(-90, 0, "Antarctica")]
    public void LandIsInItsTerritory(double latitude, double longitude, string name) =>
        Assert.Equal(name, Map.At(latitude, longitude).Name);

    [Theory]
    [InlineData(39, 144, "Japan")] // off Sanriku
    [InlineData(56.5, 1, "United Kingdom")]
    [InlineData(28, -91, "Louisiana (USA)")]
    [InlineData(-37.6, 20, "South Africa")] // 166 nautical miles south of Cape Agulhas
    [InlineData(-38.6, 20, "the high seas")] // 226
    [InlineData(90, 180, "the high seas")]
    [InlineData(double.NaN, 10, "the high seas")]
    [InlineData(50, double.NaN, "the high seas")]
    [InlineData(50, double.PositiveInfinity, "the high seas")]
    public void TheSeaGoesWithTheNearestCoast(double latitude, double longitude, string name) =>
        Assert.Equal(name, Map.At(latitude, longitude).Name);

    [Fact]
    public void TheCitiesOfTheTimeZoneDatabaseAreInOrNearTheirCountries()
    {
        var names = File.ReadLines("/usr/share/zoneinfo/iso3166.tab").Where(line => line[0] != '#')
            .ToDictionary(line => line[..2], line => line[3..]);
        var territories = Enumerable.Range(0, Territory.Count).Select(id => new Territory(id)).ToDictionary(each => each.Name);
        var cities = City.All.Where(city => territories.ContainsKey(names[city.Country])).ToList();
        var missed = cities.Where(city => Map.At(city.Latitude, city.Longitude).Name != names[city.Country]).ToList();
        var far = missed.Where(city => !Map.IsInOrNear(city.Latitude, city.Longitude, new(territories[names[city.Country]])));

        Assert.True(cities.Count > 300);
        Assert.InRange(missed.Count, 0, cities.Count / 100);
        Assert.Equal(["Africa/El_Aaiun"], far.Select(city => city.Name)); // beyond the line of control
    }

    [Fact]
    public void ATileIsWithinASetOnlyIfEachOfItsPointsIs()
    {
        var random = new Random(14);
        var within = 0;
        for (var tile = 0; tile < 2000; tile++)
        {
            var (south, west, side) = (35 + (20 * random.NextDouble()), 30 * random.NextDouble(), random.NextDouble());
            var set = new TerritorySet(Map.At(south, west));
            if (!Map.IsAllWithin(new(south, south + side), new(west, west + side), set))
            {
                continue;
            }

            within++;
            for (var point = 0; point < 121; point++)
            {
                Assert.True(set.Contains(Map.At(south + (point / 11 / 10.0 * side), west + (point % 11 / 10.0 * side))));
            }
        }

        Assert.InRange(within, 1000, 1900);
        Assert.False(Map.IsAllWithin(new Interval(double.NaN, 0), new(-30, -30), new(Territory.HighSeas)));
    }
}
