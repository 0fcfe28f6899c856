using System.Globalization;
using GrpcFrames.Geodesy.Countries;

namespace GrpcFrames.Tests.Countries;

// The expected territories are read from the descriptions in EPSG v12.029.
public class NamedTerritoriesTests
{
    [Theory]
    [InlineData("3957", "Japan")]
    [InlineData("JP-stable", "Japan")]
    [InlineData("1096", "France")]
    [InlineData("1187", "Papua New Guinea")]
    [InlineData("1305", "Ireland, United Kingdom")]
    [InlineData("1399", "New Jersey (USA)")]
    [InlineData("2957", "Kuwait")] // 'the Kuwait/Iraq/Saudi Arabia border tripoint'
    [InlineData("3613", "Democratic Republic of the Congo")]
    [InlineData("1262", null)] // World
    [InlineData("3448", null)] // South America, with Ecuador singled out
    [InlineData("no such area", null)]
    public void AnAreaNamesItsTerritories(string area, string? names) =>
        Assert.Equal(names, NamedTerritories.Of(area)?.ToString());

    [Theory]
    [InlineData("2390", "Arizona (USA)", true)] // listed straight after an exclusion
    [InlineData("2948", "Illinois (USA)", true)] // misprinted
    [InlineData("3357", "Louisiana (USA)", true)] // Gulf of Mexico
    [InlineData("3357", "Mexico", false)]
    [InlineData("1323", "District of Columbia (USA)", true)]
    [InlineData("1323", "Georgia", false)]
    public void WordsAreReadInTheirContext(string area, string name, bool named) =>
        Assert.Equal(named, NamedTerritories.Of(area)!.Contains(Territory.Named(name)));

    [Fact]
    public void TheHalvesOfTheContiguousStatesMakeTheWhole()
    {
        var (whole, east, west) = (NamedTerritories.Of("1323")!, NamedTerritories.Of("2389")!, NamedTerritories.Of("2390")!);

        Assert.Equal(49, whole.Members.Count());
        Assert.Equal(whole.Members, east.Union(west).Members);
        Assert.True(east.IsSubsetOf(whole) && east.Overlaps(whole));
        Assert.False(whole.IsSubsetOf(east) || east.Overlaps(west));
    }

    [ReferenceFact]
    public void NamesAgreeWithEpsgOutlines()
    {
        // Sendai is in the part of Japan that 4163 leaves out, and Kehl is in France's outline only by its buffer.
        var places = File.ReadLines(ReferenceData.PathOf("areas/expected.csv")).Skip(1).Select(line => line.Split(','));
        var differing = places.Where(cells => Names(cells) != bool.Parse(cells[^1])).Select(cells => cells[0].Split(' ')[0]);

        Assert.Equal(["Sendai", "Kehl"], differing);

        static bool Names(string[] cells) => NamedTerritories.Of(cells[3])!.Contains(CountryMap.BuiltIn.At(
            double.Parse(cells[1], CultureInfo.InvariantCulture), double.Parse(cells[2], CultureInfo.InvariantCulture)));
    }
}
