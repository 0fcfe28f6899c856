using GrpcFrames.Geodesy.BuiltInData;

namespace GrpcFrames.Geodesy.Countries;

/// <summary>What the words of each EPSG area say. An area's code is bare, such as "3957" or "JP".</summary>
public static class NamedTerritories
{
    private static readonly Dictionary<string, Wording> ByArea = Read();

    /// <summary>Null for an unknown code, and for an area that names no country: the world, a sea or a continent.</summary>
    public static TerritorySet? Of(string areaCode) => ByArea.GetValueOrDefault(areaCode)?.Territories;

    private static Dictionary<string, Wording> Read()
    {
        var byArea = new Dictionary<string, Wording>();
        foreach (var row in DataRow.Read<Territory>("named-territories.tsv"))
        {
            var wording = new Wording(row);
            foreach (var code in row.List("areas", ' '))
            {
                byArea.Add(code, wording);
            }
        }

        return byArea;
    }

    private sealed class Wording(DataRow row)
    {
        private TerritorySet? _territories;

        public TerritorySet Territories => _territories ??= new(Array.ConvertAll(row.List("territories", '|'), Territory.Named));
    }
}
