using GrpcFrames.ServiceTests.Harness;

namespace GrpcFrames.ServiceTests.Points;

/// <summary>Made-up tables in the shapes that survey software exports, which say more of their system than a plain header.</summary>
public class SurveyExportTests(RunningServer server) : IClassFixture<RunningServer>
{
    private const string Doubt = "SYSTEM_IN_DOUBT", Conflict = "datum_conflict", Clean = "";

    // Sydney's northing is 6,250,948 m, and that of 35°N about 3,900,000 m, in band S.
    [Theory]
    [InlineData("56N", 6250948, "56S|56H|56 South|Zone 56 s|UTM 56M", Conflict)]
    [InlineData("56S", 6250948, "56S|56H|56 South|56|north pier", Clean)]
    [InlineData("54S", 3900000, "54N|54 North|54T|53S", Conflict)]
    [InlineData("54N", 3900000, "54N|54S|54 north|54", Clean)]
    [InlineData("54N", 3900000, "54 South|54F|53S", Conflict)]
    [InlineData("54S", 3900000, "54S|55", Doubt)]
    [InlineData("54S", 3900000, "54 South|54F", Clean)]
    public async Task AZonesHemisphereIsChecked(string source, int northing, string zones, string expected)
    {
        var rows = string.Concat(zones.Split('|').Select(zone => $"334369,{northing},{zone}\n"));

        var run = await TransformAsync($"easting,northing,zone\n{rows}", $"WGS84/UTM{source}", "WGS84");

        Assert.Equal(zones.Split('|').Select(_ => expected), run.Rows().Select(Verdict));
    }

    [Theory]
    [InlineData("E,N,Zone,Hemisphere\n334369,3900000,56,S", "WGS84/UTM56N", Conflict)]
    [InlineData("E,N,Zone,Hemisphere\n334369,3900000,56,S", "WGS84/UTM56S", Clean)]
    [InlineData("E,N,Zone\n334369,6250948,55", "EPSG:7856", Doubt)]
    [InlineData("E,N,Zone\n300000,60000,3", "EPSG:32118", Clean)]
    [InlineData("# Datum: NAD27\nlat,lon\n40,-100", "NAD83", Doubt)]
    [InlineData("# Datum: NAD 1983 (Conus)\nlat,lon\n40,-100", "NAD27", Doubt)]
    [InlineData("# Datum: NAD 1983 (Conus)\nlat,lon\n40,-100", "NAD83(2011)", Clean)]
    [InlineData("# Converted from NAD27\n# Datum: 02.07.2024\nlat,lon\n40,-100", "NAD83", Clean)]
    [InlineData("REF FRAME: NAD_83(2011)(EPOCH:2010.0000)\nlat,lon\n40,-100", "ITRF2014", Doubt)]
    [InlineData("Coordinate System,NAD83 / UTM zone 15N\nE,N\n500000,4400000", "EPSG:26914", Doubt)]
    [InlineData("Coordinate System,NAD83 / UTM zone 14N\nE,N\n500000,4400000", "EPSG:26914", Clean)]
    [InlineData("Latitude (NAD27),Longitude (NAD27)\n40,-100", "NAD83", Doubt)]
    [InlineData("Easting (MGA94 Zone 56),Northing (MGA94 Zone 56)\n334369,6250948", "EPSG:7856", Doubt)]
    [InlineData("Easting (MGA2020 Zone 56),Northing (MGA2020 Zone 56)\n334369,6250948", "EPSG:7856", Clean)]
    [InlineData("lat,lon,Horizontal Datum\n40,-100,NAD27", "NAD83", Doubt)]
    [InlineData("lat,lon,EPSG Code\n40,-100,4267", "NAD83", Doubt)]
    [InlineData("lat,lon,CS name\n40,-100,Global CS", "NAD83", Clean)]
    [InlineData("E,N,lat,lon,CS name\n468748,233978,52,-1,EPSG:27700", "ETRS89", Clean)]
    [InlineData("lat,lon,h,Vertical Datum\n40,-100,700,NAVD88", "NAD83", Doubt)]
    [InlineData("lat,lon,h,Vertical Datum\n40,-100,700,EGM96", "WGS84+EGM96", Clean)]
    [InlineData("# Geoid: GEOID18\nlat,lon,Ellipsoid height\n40,-100,700", "NAD83", Clean)]
    [InlineData("% (lat/lon/height=WGS84/geodetic,Q=1:fix)\nlat,lon,h\n48,11,700", "ETRS89", Doubt)]
    [InlineData("% (lat/lon/height=WGS84/ellipsoidal,Q=1:fix)\nlat,lon,h\n48,11,700", "ETRS89", Clean)]
    [InlineData("Units: US survey feet\nE,N\n300000,60000", "EPSG:32118", Doubt)]
    [InlineData("Units: International feet\nE,N\n984250,200000", "EPSG:2263", Doubt)]
    [InlineData("Units: feet\nE,N\n984250,200000", "EPSG:2263", Clean)]
    [InlineData("lat,lon,h,Units\n40,-100,700,ft", "NAD83", Doubt)]
    public async Task WhatATableSaysOfItsSystemIsCompared(string table, string source, string expected) =>
        Assert.Equal(expected, Verdict((await TransformAsync(table + "\n", source, source)).Rows().Single()));

    [Theory]
    [InlineData("Elevation", "Tokyo", true)]
    [InlineData("z", "Tokyo", true)]
    [InlineData("altitude", "EPSG:4978", true)]
    [InlineData("Elevation", "WGS84/UTM54N", false)]
    [InlineData("h (m)", "Tokyo", false)]
    [InlineData("Ellipsoidal height", "EPSG:4978", false)]
    public async Task AHeightOfUnsaidKindIsNotedWhereItMatters(string title, string target, bool isNoted)
    {
        var rows = (await TransformAsync($"lat,lon,{title}\n35.4,139.6,10\n35.4,139.6,\n", "WGS84", target)).Rows();

        Assert.Equal(
            [isNoted, false], rows.Select(row => row["notes"].Contains("HEIGHT_ASSUMED_ELLIPSOIDAL", StringComparison.Ordinal)));
    }

    [Theory]
    [InlineData("H,Ellipsoidal height\n,m", "WGS84", 148)]
    [InlineData("Height,Ellip. Hgt", "WGS84", 148)]
    [InlineData("Elevation,Ellipsoidal height", "WGS84", 148)]
    [InlineData("Elevation (ft),Ellipsoidal height", "WGS84+EGM96", 30.48)]
    [InlineData("H (m AOD),Ellipsoidal height", "WGS84+EGM96", 100)]
    public async Task OfTwoHeightsTheOneOfTheSystemsKindIsRead(string titles, string source, double metres)
    {
        var header = $"lat,lon,{titles.Replace("\n", "\ndeg,deg,", StringComparison.Ordinal)}";

        var row = (await TransformAsync($"{header}\n48,11,100,148\n", source, source)).Rows().Single();

        Assert.Equal(metres, double.Parse(row["h"]), 1e-5);
    }

    [Theory]
    [InlineData("lon,h (WGS84; ft)", "h", 304.8)]
    [InlineData("lon,h (ellipsoid ft)", "h", 304.8)]
    [InlineData("lon,h (NAD83 US SURVEY FEET)", "h", 304.80061)]
    [InlineData("lon,h (U.S. survey ft)", "h", 304.80061)]
    [InlineData("lon,h (Int. Feet)", "h", 304.8)]
    [InlineData("lon,h (WGS 84)", "h", 1000)]
    [InlineData("lon (positive west),h", "lon", -2.3)]
    [InlineData("lon (+W),h", "lon", -2.3)]
    [InlineData("lon (WGS84 W),h", "lon", -2.3)]
    [InlineData("lon (west negative),h", "lon", 2.3)]
    [InlineData("lon (+E/-W),h", "lon", 2.3)]
    [InlineData("lon (HP),h", "lon", 2.5)]
    [InlineData("lon (WGS84 DD.MMSS),h", "lon", 2.5)]
    public async Task AUnitAmongOtherWordsCounts(string titles, string column, double expected)
    {
        var row = (await TransformAsync($"lat,{titles}\n50,2.30,1000\n", "WGS84", "WGS84")).Rows().Single();

        Assert.Equal(expected, double.Parse(row[column]), 1e-5);
    }

    [Theory]
    [InlineData("Elevation", true)]
    [InlineData("Elevation (m)", false)]
    [InlineData("h", false)]
    public async Task AHeightWithNoUnitIsNotedOnItsWayToFeet(string title, bool isNoted)
    {
        var row = (await TransformAsync($"lat,lon,{title}\n35.2,-80.8,700\n", "NAD83+5703", "NAD83+6360")).Rows().Single();

        Assert.Equal(("ok", isNoted), (row["status"], row["notes"].Contains("HEIGHT_ASSUMED_METRES", StringComparison.Ordinal)));
    }

    [Fact]
    public async Task CommentsCountWhereTheCallerNamesTheColumns()
    {
        var run = await TransformAsync("# Datum: NAD27\n40,-100\n", "NAD83", "NAD83", "--columns", "lat,lon");

        Assert.Equal(Doubt, Verdict(run.Rows().Single()));
    }

    [Fact]
    public async Task ARefusedHeightIsNotFirstSaidToBeRead()
    {
        var run = await TransformAsync("lat,lon,H (NAVD88)\n40,-100,700\n", "NAD83", "NAD83");

        Assert.Equal(2, run.ExitCode);
        Assert.DoesNotContain("is read as", run.Messages, StringComparison.Ordinal);
    }

    [Fact]
    public async Task AFailedPointIsCountedAmongThePoints()
    {
        var run = await TransformAsync("", "WGS84", "WGS84", "--point", "35,139", "--point", "95,139");

        Assert.Contains("--point number 2:", run.Messages, StringComparison.Ordinal);
    }

    private static string Verdict(IReadOnlyDictionary<string, string> row)
    {
        if (row["status"] != "ok")
        {
            return row["status"];
        }

        return row["notes"].Contains(Doubt, StringComparison.Ordinal) ? Doubt : Clean;
    }

    private Task<CommandRun> TransformAsync(string table, string source, string target, params string[] options) =>
        CommandRun.WithInputAsync(
            table, ["transform", "--server", server.Address, "--from", source, "--to", target, "--notes", "codes", .. options]);
}
