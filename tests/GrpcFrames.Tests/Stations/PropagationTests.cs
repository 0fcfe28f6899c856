using GrpcFrames.Estimation.Combining;
using GrpcFrames.Estimation.Fitting;
using GrpcFrames.Estimation.Motion;
using GrpcFrames.Estimation.Reductions;
using GrpcFrames.Estimation.Stations;
using GrpcFrames.Geodesy.Plans;
using GrpcFrames.Geodesy.Space;
using GrpcFrames.Geodesy.Tectonics;
using GrpcFrames.Geodesy.Units;

namespace GrpcFrames.Tests.Stations;

public class PropagationTests
{
    // EUREF Technical Note 1 (2024-03-04), Appendix B, example 1.
    private const string Brussels = "id,x,y,z,vx,vy,vz,epoch,frame\nB,4027893.6750,307045.9069,4919475.1721,-0.01361,0.01686,0.01024,2010.0,ITRF2020\n";

    [Theory]
    [InlineData("ETRF2020", 4027893.9585, 307045.5550, 4919474.9619, -0.00011, 0.00011, 0.00024)]
    [InlineData("ITRF2014", 4027893.6719, 307045.9064, 4919475.1704, -0.01361, 0.01676, 0.01044)]
    [InlineData("ETRF2014", 4027893.9620, 307045.5480, 4919474.9553, 0.00020, -0.00030, 0.00020)]
    [InlineData("ITRF2000", 4027893.6812, 307045.9082, 4919475.1547, -0.01307, 0.01690, 0.00908)]
    [InlineData("ETRF2000", 4027894.0053, 307045.5939, 4919474.9083, -0.00020, -0.00050, -0.00036)]
    public void TheEurefExamplesHoldForVelocitiesToo(string frame, double x, double y, double z, double vx, double vy, double vz)
    {
        var station = new Propagation { Frame = frame }.Apply(Sets.Read(Brussels), Sets.Transformer).Set.Stations[0];

        Sets.Near(new(x, y, z), station.Position, 1.5e-4);
        Sets.Near(new(vx, vy, vz), station.Velocity, 1.5e-5);
    }

    [Theory]
    [InlineData(2011.0, 0.02)]
    [InlineData(2020.0, 0.7)]
    public void TheSolutionValidAtTheEpochMovesWithItsCovariance(double year, double y)
    {
        var station = To(year, Sets.Read(Sets.Ssc)).Set.Stations[0];

        Sets.Near(new(6378137 - (0.01 * (year - 2010)), y, 0), station.Position, 1e-9);
        Assert.Equal(double.Hypot(0.003, 0.0004 * (year - 2010)), station.Covariance!.Value.Sigmas.X, 1e-12);
    }

    [Fact]
    public void CovarianceShrinksAgainOnTheWayBack()
    {
        var back = To(2010, To(2030, Sets.Read(Sets.Ssc)).Set).Set.Stations[^1];

        Sets.Near(new(0.001, 0.001, 0.001), back.Covariance!.Value.Sigmas, 1e-12);
    }

    [Fact]
    public void PostSeismicTermsCountFromTheEarthquake()
    {
        var set = Sets.Read(Sets.Ssc).Join(Sets.PostSeismic);
        double east = (0.010 * Math.Log(1 + (4 / 2.0))) + (0.020 * (1 - Math.Exp(-4 / 4.0))), up = -0.005 * (1 - Math.Exp(-4));

        Sets.Near(new(6378137 - 0.06 + up, 0.62 + east, 0), To(2016, set).Set.Stations[0].Position, 1e-8);
        Sets.Near(new(6378137 - 0.01, 0.02, 0), To(2011, set).Set.Stations[0].Position, 1e-9);
    }

    [Fact]
    public void AStationWithNoWayToMoveSaysSo()
    {
        var set = Sets.Read("id,x,y,z,epoch,plate,plate_model\nA,6378137,0,0,2000,,ITRF2014\nB,0,6378137,0,2000,Okhotsk,\nC,0,0,6356752,2000,NOAM,\n");

        var result = To(2010, set);

        Assert.Equal("C", Assert.Single(result.Set.Stations).Id);
        Assert.All(result.LeftOut, station => Assert.Equal(LeftOutReason.NoMotion, station.LeftOut!.Reason));
        Assert.Contains("ITRF2014 lacks its plate, Okhotsk", result.LeftOut[1].LeftOut!.Message, StringComparison.Ordinal);
        Sets.Refuses("EPOCH_REQUIRED", () => To(2010, Sets.Read("id,x,y,z\nA,6378137,0,0\n")), "'A'");
    }

    [Fact]
    public void APlateStandsStillInTheFrameThatRidesOnIt()
    {
        var set = Sets.Read("id,x,y,z,epoch,plate,plate_model,frame\nB,4027893.9620,307045.5480,4919474.9553,2000,EURA,ITRF2014,ETRF2014\n");

        var moved = To(2020, set with { FrameDrift = FrameChange.DriftOf(set, Sets.Transformer) });

        // The plate moves half a metre in the ITRF. What is left is the drift of ITRF2014 against ITRF2020.
        Sets.Near(set.Stations[0].Position, moved.Set.Stations[0].Position, 0.005);
    }

    [Fact]
    public void ThePermanentTideRaisesTheEquatorAndLowersThePoles()
    {
        var set = Sets.Read("id,x,y,z,tide_system\nE,6378137,0,0,tide-free\nN,0,0,6356752,\n");

        var stations = new Propagation { TideSystem = TideSystem.MeanTide }.Apply(set, Sets.Transformer).Set.Stations;

        // IERS Conventions (2010), equation 7.14a: (−0.1206 + 0.0001 P₂) P₂.
        Sets.Near(new(6378137.0603, 0, 0), stations[0].Position, 5e-4);
        Sets.Near(new(0, 0, 6356752 - 0.1205), stations[1].Position, 5e-4);
    }

    [Theory]
    [InlineData("JHDSC-1", 0.6)]
    [InlineData("JHDSC-2", 0.15)]
    [InlineData("JHDSC-3", 0.15)]
    [InlineData("JHDSC-4", 0.15)]
    public void TableSixTakesEachSetOntoItrf89(string id, double rmsMetres)
    {
        var moved = new Propagation { Frame = "ITRF89" }.Apply(BuiltInSets.Find(id)!, Sets.Transformer).Set;

        var pairs = GrpcFrames.Estimation.Pairing.SetPairer.Pair(moved, BuiltInSets.Find("ITRF89")!, new()).Pairs;

        // The bounds are twice or three times the paper's residual per component. With the signs reversed, every set fails.
        Assert.Equal(moved.Stations.Count, pairs.Count);
        Assert.InRange(Math.Sqrt(pairs.Average(pair => Math.Pow(pair.Source.Station.Position.DistanceTo(pair.Target.Station.Position), 2))), 0, rmsMetres);
    }

    [Theory]
    [InlineData("JHDSC-1")]
    [InlineData("JHDSC-4")]
    [InlineData("LPM81.12")]
    [InlineData("NSWC 9Z-2")]
    public void ThePapersFramesReachTheOthers(string frame) => Assert.All(["ITRF2020", "WGS84", "Tokyo", "JGD2000", "JHDSC-2"], target =>
        Assert.Equal(PointStatus.Ok, Sets.Transformer.Resolve(new(frame, target)).Apply(Point.Geodetic(33.58, 135.94, 100, 1988)).Outcome.Status));

    [Fact]
    public void Nswc9Z2MovesNorthEastAndInwards()
    {
        var moved = Sets.Transformer.Resolve(new("NSWC 9Z-2", "WGS84(Transit)")).Apply(Point.Geocentric(new(6378137, 0, 0))).Point;

        // 0.6 ppm is 3.827 m here, and 0.814″ is 25.171 m.
        Sets.Near(new(6378137 - 3.827, 25.171, 4.5), new Vector3d(moved.A, moved.B, moved.C!.Value), 1e-3);
    }

    [ReferenceFact]
    public void PlateModelsHoldThePublishedRotations()
    {
        var rows = File.ReadLines(ReferenceData.PathOf("plates/plate_rotations.csv")).Skip(1).Select(line => line.Split(',')).Where(row => row[1] != "ORB").ToList();

        Assert.Equal(11 + 16 + 56 + 14 + 11 + 13, rows.Count);
        Assert.All(rows, row => Sets.Near(
            (row[5] == "deg/Myr" ? 3.6 : 1) * new Vector3d(double.Parse(row[2]), double.Parse(row[3]), double.Parse(row[4])),
            PlateModel.Named(row[0]).RotationOf(Plate.Find(row[1])!)?.MasPerYear,
            1e-9));
    }

    // Made-up stations near Sendai, and one near Fukuoka, which the earthquake of March 2011 did not reach.
    [Theory]
    [InlineData(38.3, 141.0, 2010, null, null, 2020, true)]
    [InlineData(38.3, 141.0, 2015, null, null, 2005, true)]
    [InlineData(38.3, 141.0, 2005, 2003.0, null, 2020, true)]
    [InlineData(38.3, 141.0, 2012, null, null, 2020, false)]
    [InlineData(38.3, 141.0, 2010, 2011.19, null, 2020, false)]
    [InlineData(38.3, 141.0, 2010, 2013.0, null, 2020, false)]
    [InlineData(38.3, 141.0, 2015, null, 2011.19, 2005, false)]
    [InlineData(33.6, 130.4, 2010, null, null, 2020, false)]
    public void AMoveAcrossAnEarthquakeThatTheSolutionLacksSaysSo(
        double latitude, double longitude, double year, double? validFrom, double? validUntil, double toYear, bool isNoted)
    {
        var set = Sets.Read($"id,lat,lon,h,vx,vy,vz,epoch,frame\nS,{latitude},{longitude},0,0.01,0,0,{year},ITRF2020\n");
        set = set with { Stations = [set.Stations[0] with { Validity = Period.FromYears(validFrom, validUntil) }] };

        var moved = To(toYear, set);

        Assert.Equal(isNoted, moved.Moved.Single().Notes.Any(note => note.Code == "EARTHQUAKE_LEFT_OUT"));
    }

    [Fact]
    public void AFitOrACombinationAcrossAnEarthquakeSaysSo()
    {
        static StationSet At(int year)
        {
            string[] places = ["A,38,141", "B,39,140", "C,37,139", "D,40,141"];
            var rows = string.Concat(places.Select(place => $"{place},0,0,0,0,{year},ITRF2020\n"));
            return Sets.Read("id,lat,lon,h,vx,vy,vz,epoch,frame\n" + rows) with { Id = $"of {year}" };
        }

        var fit = SetFit.Of(At(2010), At(2012), new());
        var combination = FrameCombiner.Combine([At(2010), At(2012)], new());

        Assert.Contains("Tohoku", fit.ToTransformation()!.Caveat, StringComparison.Ordinal);
        Assert.Contains(combination.Notes, note => note.Code == "EARTHQUAKE_LEFT_OUT");
    }

    private static PropagatedSet To(double year, StationSet set) => new Propagation { Epoch = Epoch.FromYear(year) }.Apply(set, Sets.Transformer);
}
