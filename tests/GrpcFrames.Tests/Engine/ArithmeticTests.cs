using GrpcFrames.Geodesy.Helmert;
using GrpcFrames.Geodesy.Plans;
using GrpcFrames.Geodesy.Space;
using GrpcFrames.Geodesy.Systems;

namespace GrpcFrames.Tests.Engine;

public class ArithmeticTests
{
    private const int Count = 1500;

    public static TheoryData<string, string> Plans => new()
    {
        { "ITRF2014", "ITRF93" },
        { "WGS84", "Tokyo" },
        { "WGS84", "EPSG:4978" },
        { "WGS84", "JGD2011/UTM" },
        { "WGS84", "EPSG:3395" },
        { "WGS84", "EPSG:3413" },
        { "WGS84", "EPSG:5179" },
    };

    [Theory]
    [MemberData(nameof(Plans))]
    public void EveryWidthAndBatchSizeGivesTheSameBits(string from, string to)
    {
        var plan = Engines.WithoutGrids.Resolve(new(from, to));
        var points = MixedPoints();
        var alone = Enumerable.Range(0, Count).Select(i => plan.Apply(Point.Geodetic(points[0][i], points[1][i], points[2][i], points[3][i]))).ToList();
        Assert.Contains(alone, result => result.Outcome.Status == PointStatus.Ok);

        foreach (var width in (int[])[1, 2, 4, 8])
        {
            var (results, outcomes) = Apply(plan, points, new(new(width)));

            Assert.Equal(alone.Select(result => result.Point.Xyz()), Enumerable.Range(0, Count).Select(i => new Vector3d(results[0][i], results[1][i], results[2][i])));
            Assert.Equal(alone.Select(result => result.Outcome), Enumerable.Range(0, Count).Select(i => outcomes[i]));
        }
    }

    [Fact]
    public void FiftyThreadsOnOnePlanGetTheBitsOfOne()
    {
        var (plan, points) = (Engines.WithoutGrids.Resolve(new("WGS84", "Tokyo/UTM")), MixedPoints());
        var results = new double[50][][];
        var threads = Enumerable.Range(0, results.Length).Select(i => new Thread(() => results[i] = Apply(plan, points, Workspace.OfThisThread).Results)).ToList();

        threads.ForEach(thread => thread.Start());
        threads.ForEach(thread => thread.Join());

        var expected = Apply(plan, points, Workspace.OfThisThread).Results;
        Assert.All(results, result => Assert.Equal(expected, result));
    }

    [Fact]
    public void APlanIsResolvedOnceAndAllocatesNothingPerPoint()
    {
        var plan = Engines.WithoutGrids.Resolve(new("WGS84", "Tokyo"));
        var (points, outcomes) = (MixedPoints(), new BatchOutcomes());
        var input = new InputColumns { Form = CoordinateForm.Geodetic, A = points[0], B = points[1], Epochs = points[3] };
        var output = new OutputColumns { A = new double[Count], B = new double[Count] };
        plan.Apply(input, output, outcomes);

        var before = GC.GetAllocatedBytesForCurrentThread();
        plan.Apply(input, output, outcomes);

        Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, Count - 1);
        Assert.Same(plan, Engines.WithoutGrids.Resolve(new("WGS84", "Tokyo")));
    }

    [Fact]
    public void ConversionsCloseToAMicrometreFromTheTrenchesToOrbit()
    {
        var random = new Random(7);
        double[] latitudes = [90, -90, 0, 89.9999999, 1e-12], longitudes = [180, -180, 0, 90, 179.9999999];
        for (var i = 0; i < 5000; i++)
        {
            var start = new GeodeticPosition(i < 25 ? latitudes[i % 5] : random.Between(-90, 90), i < 25 ? longitudes[i / 5] : random.Between(-180, 180), Math.Exp(random.Between(0, 17.5)) - 12_000);
            var position = Ellipsoid.Grs80.ToGeocentric(start);

            var back = Ellipsoid.Grs80.ToGeodetic(position);

            Assert.Equal(start.HeightMetres, back.HeightMetres, 1e-6);
            Engines.AssertEachWithin(position, Ellipsoid.Grs80.ToGeocentric(back), 1e-6, start.ToString());
        }
    }

    // A transposed matrix would miss by 8 cm.
    [Theory]
    [InlineData(RotationConvention.PositionVector)]
    [InlineData(RotationConvention.CoordinateFrame)]
    public void TheInverseOfLargeRotationsCloses(RotationConvention convention)
    {
        var parameters = new HelmertParameters { Terms = new(new(1_243_664, 422_935, 241_661), -48_820, new(16_007, -18_740, 3_283)), Convention = convention };
        var start = new Vector3d(4027893.675, 307045.9069, 4919475.1721);

        Engines.AssertEachWithin(start, parameters.ApplyInverse(parameters.Apply(start, null), null), 1e-6, "there and back");
    }

    [Theory]
    [InlineData(double.NaN, 0, 0, 2020, PointStatus.InvalidCoordinate)]
    [InlineData(0, double.PositiveInfinity, 0, 2020, PointStatus.InvalidCoordinate)]
    [InlineData(91, 0, 0, 2020, PointStatus.InvalidLatitude)]
    [InlineData(0, 361, 0, 2020, PointStatus.InvalidLongitude)]
    [InlineData(0, 0, -7e6, 2020, PointStatus.InvalidHeight)]
    [InlineData(0, 0, 0, 0, PointStatus.InvalidEpoch)]
    [InlineData(0, 0, 0, double.NaN, PointStatus.EpochRequired)]
    public void ABadPointHasAStatusAndNoCoordinates(double latitude, double longitude, double height, double year, PointStatus status)
    {
        var result = Engines.Move("ITRF2014", "ITRF93", Point.Geodetic(latitude, longitude, height, year));

        Assert.Equal(status, result.Outcome.Status);
        Assert.Equal([double.NaN, double.NaN, double.NaN], [result.Point.A, result.Point.B, result.Point.C!.Value]);
    }

    [Fact]
    public void KilometresTakenForMetresAreNotAPlace() =>
        Assert.Equal(PointStatus.InvalidCoordinate, Engines.Move("ITRF2014", "ITRF93", Point.Geocentric(new(4027.893, 307.045, 4919.475), 2020)).Outcome.Status);

    /// <summary>Points round Japan and Korea: a run in one place, then a scatter over several routes with bad ones among it.</summary>
    private static double[][] MixedPoints()
    {
        var random = new Random(1992);
        double[] Column(double least, double most) => [.. Enumerable.Range(0, Count).Select(i =>
            i < 600 ? ((least + most) / 2) + random.Between(0, 0.01) : random.Next(200) == 0 ? double.NaN : random.Between(least, most))];
        return [Column(25, 46), Column(124, 150), Column(-100, 9000), Column(1990, 2030)];
    }

    private static (double[][] Results, BatchOutcomes Outcomes) Apply(Plan plan, double[][] points, Workspace work)
    {
        double[][] results = [new double[Count], new double[Count], new double[Count]];
        var outcomes = new BatchOutcomes();
        plan.Apply(new() { Form = CoordinateForm.Geodetic, A = points[0], B = points[1], C = points[2], Epochs = points[3] }, new() { A = results[0], B = results[1], C = results[2] }, outcomes, work, default);
        return (results, outcomes);
    }
}
