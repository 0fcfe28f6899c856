using GrpcFrames.Geodesy.Catalogue;
using GrpcFrames.Geodesy.Definitions;
using GrpcFrames.Geodesy.Plans;
using GrpcFrames.Geodesy.Refusals;
using GrpcFrames.Geodesy.Systems;
using GrpcFrames.Tests.Engine;

namespace GrpcFrames.Tests.Definitions;

/// <summary>The expected coordinates are the worked examples of IOGP Guidance Note 7-2.</summary>
public class DefinitionTests
{
    private const string WebMercator = "+proj=merc +a=6378137 +b=6378137 +lat_ts=0 +k=1 +units=m +nadgrids=@null +wktext +no_defs";

    private static readonly Point InKent = new(CoordinateForm.Geodetic, 50.5, 0.5, null);

    [Theory]
    [InlineData(Texts.BritishWkt1, "OSGB36", 50.5, 0.5, 577274.99, 69740.50)]
    [InlineData(Texts.BritishWkt2, "OSGB36", 50.5, 0.5, 577274.99, 69740.50)]
    [InlineData(Texts.BritishJson, "OSGB36", 50.5, 0.5, 577274.99, 69740.50)]
    [InlineData(Texts.BritishProj, "OSGB36", 50.5, 0.5, 577274.99, 69740.50)]
    [InlineData(Texts.TexasEsri, "NAD27", 28.5, -96, 2963503.91, 254759.80)]
    [InlineData(WebMercator + " +towgs84=0,0,0", "WGS84", 24.381786944, -100.333333333, -11169055.58, 2800000.00)]
    [InlineData(Texts.WebMercatorOnSphere, "WGS84", 24.381786944, -100.333333333, -11169055.58, 2800000.00)]
    [InlineData(WebMercator, "WGS84", 24.381786944, -100.333333333, -11169055.58, 2800000.00)]
    public void EachFormatAndWhatWeWriteOfItGiveThePublishedCoordinates(string text, string frame, double lat, double lon, double e, double n)
    {
        var system = Read(text);
        Assert.Equal(frame, system.Frame.Id);
        foreach (var spelling in new[] { text, WktWriter.Write(system)!, ProjStringWriter.Write(system)! })
        {
            var result = Engines.Move(frame, spelling, new(CoordinateForm.Geodetic, lat, lon, null));
            Assert.Equal(e, result.Point.A, 0.015);
            Assert.Equal(n, result.Point.B, 0.015);
            Assert.Empty(result.NoteCodes());
        }
    }

    [Theory]
    [InlineData(Texts.BoundByCoordinateFrame)]
    [InlineData("+proj=geocent +ellps=WGS72 +towgs84=0,0,4.5,0,0,0.554,0.219")]
    public void ADefinitionsOwnShiftIsAppliedInItsConvention(string text)
    {
        foreach (var spelling in new[] { text, WktWriter.Write(Read(text))!, ProjStringWriter.Write(Read(text))! })
        {
            var result = Engines.Move(spelling, "EPSG:4978", new(CoordinateForm.Geocentric, 3657660.66, 255768.55, 5201382.11));
            Engines.AssertEachWithin(new(3657660.78, 255778.43, 5201387.75), result.Point.Xyz(), 0.01, spelling);
            Assert.Null(result.Outcome.AccuracyMetres);
        }
    }

    [Theory]
    [InlineData("urn:ogc:def:crs:EPSG::32654", "EPSG:32654")]
    [InlineData("urn:x-ogc:def:crs:EPSG:6.9:4301", "EPSG:4301")]
    [InlineData("http://www.opengis.net/def/crs/EPSG/0/27700", "EPSG:27700")]
    [InlineData("urn:ogc:def:crs,crs:EPSG::4326,crs:EPSG::5773", "EPSG:4326+5773")]
    [InlineData("urn:ogc:def:crs:OGC:1.3:CRS84", "EPSG:4326")]
    [InlineData("OGC:CRS84+5773", "EPSG:4326+5773")]
    [InlineData("+init=epsg:6677 +no_defs", "EPSG:6677")]
    [InlineData("\uFEFF+proj=utm +zone=54 +south +datum=WGS84\r\n", "EPSG:32754")]
    [InlineData("+proj=longlat +datum=WGS84 +geoidgrids=egm96_15.gtx", "EPSG:4326+5773")]
    [InlineData("+proj=longlat +ellps=intl +nadgrids=nzgd2kgrid0005.gsb", "EPSG:4272")]
    [InlineData(Texts.BritishWkt1 + "," + Texts.EsriHeights, "EPSG:27700+5773")]
    [InlineData("+proj=utm +zone=54 +north +datum=WGS84 +units=m +to_meter=1", "EPSG:32654")]
    [InlineData("+proj=nzmg +datum=nzgd49", "EPSG:27200")]
    [InlineData("Tokyo Datum", "Tokyo")]
    [InlineData("D_North_American_1983", "NAD83")]
    public void OtherSpellingsMeanTheSameSystem(string text, string name)
    {
        var (ours, expected) = (Read(text), Read(name));
        Assert.Equal((expected.Frame.Id, expected.Form, expected.ProjectionKey), (ours.Frame.Id, ours.Form, ours.ProjectionKey));
        Assert.Equal(expected.Vertical?.Code, ours.Vertical?.Code);
    }

    [Theory]
    [InlineData("+proj=longlat +ellps=WGS84")]
    [InlineData("+proj=longlat +datum=WGS84 +pm=paris")]
    [InlineData("""GEOGCS["WGS 84",DATUM["Mine",SPHEROID["WGS 84",6378137,298.257223563]]]""")]
    [InlineData("""GEOGCS["Tokyo",DATUM["Tokyo",SPHEROID["GRS 1980",6378137,298.257222101]],AUTHORITY["EPSG","4301"]]""")]
    public void AnUnknownDatumHasARouteOnlyToItself(string text)
    {
        Assert.Equal("NO_ROUTE", Assert.Throws<RefusalException>(() => Engines.Move(text, "WGS84", InKent)).Reason.Code);
        Assert.Contains("UNKNOWN_DATUM", Engines.Move(text, text, InKent).NoteCodes());
    }

    [Fact]
    public void TwoUnknownDatumsOnOneEllipsoidAreNotJoined()
    {
        var (first, second) = (Texts.BritishGeographic.Replace("OSGB_1936", "Pit"), Texts.BritishWkt1.Replace("OSGB_1936", "Quay"));
        Assert.Equal("NO_ROUTE", Assert.Throws<RefusalException>(() => Engines.Move(first, second, InKent)).Reason.Code);
        Assert.Equal(577274.99, Engines.Move(first.Replace("Pit", "D_QUAY"), second, InKent).Point.A, 0.015);
    }

    [Fact]
    public void ParametersWinOverTheCodeAndEveryAnswerSaysSo()
    {
        var coded = Texts.BritishWkt1[..^1] + ",AUTHORITY[\"EPSG\",\"27700\"]]";
        Assert.Empty(Engines.Move("OSGB36", coded, InKent).NoteCodes());
        var edited = Engines.Move("OSGB36", coded.Replace("400000", "400100"), InKent);
        Assert.Equal(577374.99, edited.Point.A, 0.015);
        Assert.Equal(["CODE_CONTRADICTED"], edited.NoteCodes());
    }

    [Theory]
    [InlineData("446.448,-125.157,542.06,0.15,0.247,0.842,-20.489", false, "DATUM_MATCHED")]
    [InlineData("446.448,-125.157,542.06,-0.15,-0.247,-0.842,-20.489", true, "CODE_CONTRADICTED")]
    public void OnlyAShiftThatNobodyPublishedOverrulesTheDatumsName(string shift, bool isOwn, string note)
    {
        var system = Read(Texts.BritishGeographic.Replace("646]]", $"646],TOWGS84[{shift}]]"));
        Assert.Equal((isOwn, note), (system.HasOwnFrame, Assert.Single(system.Notes).Code));
    }

    [Fact]
    public void ADeprecatedCodeIsReadAsItWasDefined()
    {
        // EPSG withdrew this code of Gauss-Kruger zone 3 because of its axis order, and kept the parameters.
        var system = Read("EPSG:31463");
        Assert.Equal(Read("EPSG:31467").ProjectionKey, system.ProjectionKey);
        Assert.Contains("EPSG:31467", Assert.Single(system.Notes, note => note.Code == "DEPRECATED_CODE").Text);
    }

    [Theory]
    [InlineData(Texts.BritishWkt1, "\"false_easting\"", "\"false_westing\"", "false_westing")]
    [InlineData(Texts.BritishWkt1, "PARAMETER[\"central_meridian\",-2],", "", "Longitude of natural origin")]
    [InlineData(Texts.BritishWkt1, "UNIT[\"metre\",1]", "PARAMETER[\"azimuth\",5],UNIT[\"metre\",1]", "azimuth")]
    [InlineData(Texts.BritishWkt1, "UNIT[\"metre\",1],", "", "UNIT")]
    [InlineData(Texts.BritishWkt1, "NORTH]", "OTHER]", "other")]
    [InlineData(Texts.BritishWkt1, "EAST]", "EAST],EXTENSION[\"PROJ4\",\"+proj=moll\"]", "moll")]
    [InlineData(Texts.BritishWkt1, "Transverse_Mercator", "Robinson", "Robinson")]
    [InlineData(Texts.BritishWkt1, "-100000]", "-100,000]", "too many")]
    [InlineData(Texts.BritishWkt2, "9807", "9806", "9806")]
    [InlineData(Texts.BritishWkt2, "LENGTHUNIT[\"kilo", "ANGLEUNIT[\"kilo", "kilometre")]
    [InlineData(Texts.BritishJson, "\"subtype\"", "\"turn\":3,\"subtype\"", "turn")]
    [InlineData(Texts.BritishJson, "\"unity\"", "\"percent\"", "percent")]
    [InlineData(Texts.BritishProj, "+units=m", "+units=furlong", "furlong")]
    [InlineData(Texts.BritishProj, "+units=m", "+units=us-ft +to_meter=0.3048", "contradicts")]
    [InlineData("+proj=utm +zone=54 +datum=WGS84", "54", "54 +north +south", "+south")]
    [InlineData(Texts.WebMercatorOnSphere, "EXTENSION[\"PROJ4\",", "AUTHORITY[\"Mine\",", "sphere")]
    [InlineData(Texts.SwissByOlderGdal, "Mercator", "Mercator_Azimuth_Natural_Origin", "variant A")]
    [InlineData(Texts.BritishProj, "+units=m", "+lon_wrap=180", "lon_wrap")]
    [InlineData(Texts.BritishProj, "+units=m", "+nadgrids=/data/mine.gsb", "mine.gsb")]
    [InlineData(Texts.BritishProj, "+units=m", "+geoidgrids=mine.gtx", "mine.gtx")]
    [InlineData(Texts.BritishProj, "+units=m", "+init=mine:1", "+init")]
    [InlineData(Texts.BritishProj, "+datum=OSGB36", "", "+ellps")]
    [InlineData(Texts.BritishProj, "+datum=OSGB36", "+ellps=airy +towgs84=1,2", "TOWGS84")]
    [InlineData("+proj=merc +datum=WGS84", "merc", "merc +lat_0=10", "atitude")]
    [InlineData("+proj=merc +datum=WGS84", "merc", "merc +lat_ts=10 +k=0.9", "+k")]
    [InlineData(Texts.BritishWkt1 + "," + Texts.EsriHeights, "Shift\",0.0", "Shift\",1.5", "Vertical_Shift")]
    public void WhatIsNotUnderstoodIsRefusedByName(string text, string part, string replacement, string cause) =>
        Assert.Contains(cause, Assert.Throws<RefusalException>(() => Read(text.Replace(part, replacement))).Message);

    [Theory]
    [InlineData("+proj=merc +a=6378137 +b=6378137 +towgs84=0,0,0,0,0,0,0", "sphere")]
    [InlineData("+proj=lcc +lat_1=30 +lat_2=60 +R=6370000 +towgs84=0,0,0", "sphere")]
    [InlineData("+proj=lcc +lat_1=40 +datum=WGS84", "+lat_2")]
    [InlineData("+proj=lcc +lat_1=40 +lat_0=30 +datum=WGS84", "+lat_2")]
    [InlineData("+proj=stere +lat_0=-90 +lat_ts=71 +datum=WGS84", "+lat_ts")]
    [InlineData("+proj=omerc +lat_0=47 +lonc=7 +alpha=90 +no_uoff +datum=WGS84", "variant A")]
    [InlineData("+proj=tmerc +axis=wsu +x_0=1000 +datum=WGS84", "false origin")]
    [InlineData("+proj=nzmg +datum=WGS84", "EPSG:27200")]
    [InlineData("+proj=nzmg +x_0=0 +datum=nzgd49", "EPSG:27200")]
    [InlineData("+proj=utm +zone=18 +datum=WGS84 +units=us-ft +geoidgrids=egm96_15.gtx", "+vunits")]
    public void WhatProgramsReadInDifferentWaysIsRefused(string text, string cause)
    {
        var refusal = Assert.Throws<RefusalException>(() => Read(text));
        Assert.Contains("different ways", refusal.Message);
        Assert.Contains(cause, refusal.Message);
    }

    [Fact]
    public void OlderGdalsSwissGridCountsFromBern()
    {
        // By swisstopo's definition of LV03, the old observatory is at 600 km east and 200 km north.
        var bern = Engines.Move("CH1903", Texts.SwissByOlderGdal, new(CoordinateForm.Geodetic, 46.95240555556, 7.43958333333, null));
        Assert.Equal(600_000, bern.Point.A, 1e-4);
        Assert.Equal(200_000, bern.Point.B, 1e-4);
    }

    [Fact]
    public void ModifiedKrovakMayListItsPolynomialButNotChangeIt()
    {
        const string Polynomial = """
            PARAMETER["Ordinate 1 of evaluation point",1089000,LENGTHUNIT["metre",1]],
            PARAMETER["Ordinate 2 of evaluation point",654000,LENGTHUNIT["metre",1]],
            PARAMETER["C1",0.02946529277],PARAMETER["C2",0.02515965696],PARAMETER["C3",1.193845912E-07],
            PARAMETER["C4",-4.668270147E-07],PARAMETER["C5",9.233980362E-12],PARAMETER["C6",1.523735715E-12],
            PARAMETER["C7",1.696780024E-18],PARAMETER["C8",4.408314235E-18],PARAMETER["C9",-8.331083518E-24],
            PARAMETER["C10",-3.689471323E-24,SCALEUNIT["coefficient",1]],
            """;
        var coded = Read("EPSG:5516");
        var written = WktWriter.Write(coded)!;
        var text = written.Insert(written.IndexOf("PARAMETER", StringComparison.Ordinal), Polynomial);
        Assert.Equal(coded.ProjectionKey, Read(text).ProjectionKey);
        Assert.Contains("C3", Assert.Throws<RefusalException>(() => Read(text.Replace("1.1938", "1.2938"))).Message);
    }

    [Theory]
    [InlineData("GEOGCS[", 1000, "nested")]
    [InlineData("{\"a\":", 1000, "nested")]
    [InlineData("+proj=longlat ", DefinitionText.MaxLength / 10, "65,536")]
    public void ADefinitionPastALimitIsRefused(string piece, int count, string cause) =>
        Assert.Contains(cause, Assert.Throws<RefusalException>(() => Read(string.Concat(Enumerable.Repeat(piece, count)))).Message);

    [Theory]
    [InlineData(Texts.BritishWkt1)]
    [InlineData(Texts.BritishWkt2)]
    [InlineData(Texts.BritishJson)]
    [InlineData(Texts.BritishProj)]
    [InlineData(Texts.BoundByCoordinateFrame)]
    [InlineData(Texts.TexasEsri + "," + Texts.EsriHeights)]
    public void ADamagedDefinitionIsReadOrRefusedAndNeverFaults(string text)
    {
        string[] pieces = ["", "", "[", "]", ",", "\"", "{", "}", ":", "-", "0", "9", "1e308", "NaN", "null", "[]", " +", "=", "\uD800", "\\ud800"];
        var random = new Random(1992);
        var outcomes = new HashSet<bool>();
        for (var trial = 0; trial < 1500; trial++)
        {
            var at = random.Next(text.Length);
            var piece = trial % 4 == 0 ? text.Substring(random.Next(text.Length - 20), 20) : pieces[random.Next(pieces.Length)];
            var damaged = text.Remove(at, Math.Min(random.Next(trial % 2 == 0 ? 3 : 30), text.Length - at)).Insert(at, piece);
            var fault = Record.Exception(() => WktWriter.Write(Read(damaged)));
            Assert.True(fault is null or RefusalException, $"{damaged}: {fault}");
            outcomes.Add(fault is null);
        }

        Assert.Equal(2, outcomes.Count);
    }

    [Fact]
    public void TheCacheCountsWeightsAndKeepsWhatIsAskedForAgain()
    {
        var cache = new BoundedCache<int, object>(10, _ => new(), (weight, _) => weight);
        var light = cache.Get(1);
        var heavy = cache.Get(8);
        Assert.Same(light, cache.Get(1));
        cache.Get(2);
        Assert.True(cache.Contains(1));
        Assert.NotSame(heavy, cache.Get(8));

        // It was not asked for again before the cache filled a second time.
        Assert.False(cache.Contains(1));
    }

    private static CoordinateSystem Read(string text) => new CoordinateSystemReader(FrameCatalogue.BuiltIn).Read(text);
}
