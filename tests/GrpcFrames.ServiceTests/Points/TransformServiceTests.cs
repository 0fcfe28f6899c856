using Google.Protobuf;
using Grpc.Core;
using GrpcFrames.ServiceTests.Harness;
using GrpcFrames.V1;

namespace GrpcFrames.ServiceTests.Points;

// Coordinates are from PROJ 9.1.1 on the same route.
public class TransformServiceTests(RunningServer server) : IClassFixture<RunningServer>
{
    private static readonly TransformSettings ToTokyo = new() { SourceCrs = "WGS84", TargetCrs = "Tokyo" };

    private TransformService.TransformServiceClient Service => server.Client.Transforms;

    [Fact]
    public async Task EachPointGetsItsOwnRouteOrStatus()
    {
        var result = await TransformAsync(ToTokyo, Geodetic([33.62, double.NaN, 91, 48, 35.1], [130.38, 130, 130, 2, 129.04]));

        var outcomes = result.OutcomeIndexes.Select(index => result.Outcomes[(int)index]).ToList();
        Assert.Equal([PointStatus.Ok, PointStatus.InvalidCoordinate, PointStatus.InvalidLatitude, PointStatus.OutsideArea, PointStatus.Ok], outcomes.Select(outcome => outcome.Status));
        Assert.Equal([33.616741151, double.NaN, double.NaN, double.NaN, 35.096886854], result.Points.Geodetic.LatitudeDeg.Select(value => Math.Round(value, 9)));
        Assert.Empty(result.Points.Geodetic.HeightM);
        Assert.Equal([("EPSG:15484", 9.0), ("EPSG:1305", 4)], result.Routes.Select(route => (route.Id, route.AccuracyM)));
    }

    [Fact]
    public async Task AStreamAnswersEachBatchInOrderAndDescribesEachRouteOnce()
    {
        using var call = Service.StreamPoints();
        await call.RequestStream.WriteAsync(new() { Settings = ToTokyo });
        foreach (var (sequence, latitude) in new[] { (7UL, 33.62), (3UL, 91), (9UL, 33.62) })
        {
            await call.RequestStream.WriteAsync(new() { Sequence = sequence, Points = Geodetic([latitude], [130.38]) });
        }

        await call.RequestStream.CompleteAsync();

        var answers = await call.ResponseStream.ReadAllAsync().ToListAsync();
        Assert.Equal([(7UL, PointStatus.Ok, 1), (3UL, PointStatus.InvalidLatitude, 0), (9UL, PointStatus.Ok, 0)], answers.Select(a => (a.Sequence, a.Result.Outcomes.Single().Status, a.Result.Routes.Count)));
    }

    [Theory]
    [InlineData("ITRF2020", "ETRF2000", 1, "EPOCH_REQUIRED", StatusCode.InvalidArgument)]
    [InlineData("WGS84", "Tokio", 1, "UNKNOWN_FRAME", StatusCode.NotFound)]
    [InlineData("WGS84", "東京\r\n", 1, "UNKNOWN_FRAME", StatusCode.NotFound)]
    [InlineData("Tokyo", "NZGD49", 1, "NO_ROUTE", StatusCode.FailedPrecondition)]
    [InlineData("WGS84", "Tokyo", 2, "RAGGED_COLUMNS", StatusCode.InvalidArgument)]
    [InlineData("WGS84/UTM54N", "Tokyo", 1, "INVALID_REQUEST", StatusCode.InvalidArgument)]
    [InlineData("", "Tokyo", 1, "INVALID_REQUEST", StatusCode.InvalidArgument)]
    public async Task ABadRequestHasItsCodeAndReason(string source, string target, int longitudes, string reason, StatusCode code)
    {
        var status = await Refused.WithAsync(reason, () => TransformAsync(new() { SourceCrs = source, TargetCrs = target }, Geodetic([45], new double[longitudes])));

        Assert.Equal(code, status.StatusCode);
    }

    [Fact]
    public async Task CovarianceComesBackWithItsEllipse()
    {
        var points = Geodetic([35], [139]);
        points.Covariance = new() { EastEastM2 = { 4 }, NorthNorthM2 = { 1 } };

        var ellipse = (await TransformAsync(new() { SourceCrs = "WGS84", TargetCrs = "WGS84/UTM" }, points)).ErrorEllipse;

        // 2.4477 sigmas hold 95% in two dimensions.
        Assert.Equal([4.895, 2.448, 90], ellipse.SemiMajorM.Concat(ellipse.SemiMinorM).Concat(ellipse.AzimuthDeg).Select(value => Math.Round(value, 3)));
    }

    [Fact]
    public async Task HostileNumbersAreNeverServedAsNaN()
    {
        double[] hostile = [0, -0.0, 35, 139, 90, -90, 180, 4e6, 2024, 1e-320, 1e19, 1e155, -1e308, double.MaxValue, double.NaN, double.PositiveInfinity];
        string[] systems = ["WGS84", "ITRF93", "Tokyo", "WGS84/UTM", "EPSG:32654", "EPSG:3395", "EPSG:3413", "EPSG:4978", "EPSG:4807"];
        var (random, served) = (new Random(4), 0);
        double[] Column(double usual) => [.. Enumerable.Range(0, 300).Select(_ => random.Next(4) > 0 ? usual : hostile[random.Next(hostile.Length)])];
        foreach (var (source, target) in systems.Where(system => system != "WGS84/UTM").SelectMany(_ => systems, (source, target) => (source, target)))
        {
            V1.Points points = source switch
            {
                "EPSG:4978" => new() { Geocentric = new() { XM = { Column(-3.9e6) }, YM = { Column(3.4e6) }, ZM = { Column(3.7e6) } } },
                "EPSG:32654" or "EPSG:3395" or "EPSG:3413" => new() { Projected = new() { EastingCrsUnits = { Column(4e5) }, NorthingCrsUnits = { Column(4e6) }, HeightM = { Column(0) } } },
                _ => Geodetic(Column(35), Column(139)),
            };
            points.EpochYear.Add(Column(2024));
            points.Velocity = new() { XMPerYr = { Column(0) }, YMPerYr = { Column(0) }, ZMPerYr = { Column(0) } };
            points.Covariance = new() { EastEastM2 = { Column(1) }, UpUpM2 = { Column(1) } };
            var settings = new TransformSettings { SourceCrs = source, TargetCrs = target, AllowOutsideArea = true, WantProjectionFactors = Array.IndexOf(systems, target) is >= 3 and < 7 };
            if (await Record.ExceptionAsync(() => TransformAsync(settings, Geodetic([], []))) is RpcException { StatusCode: StatusCode.FailedPrecondition })
            {
                continue;
            }

            var result = await TransformAsync(settings, points);

            var columns = ColumnsOf(result).Where(column => column.Count > 0).ToList();
            for (var i = 0; i < 300; i++)
            {
                var isServed = result.Outcomes[(int)result.OutcomeIndexes.ElementAtOrDefault(i)].Status == PointStatus.Ok;
                Assert.True(columns.All(column => isServed ? double.IsFinite(column[i]) : double.IsNaN(column[i])), $"{source} to {target}: {string.Join(' ', ColumnsOf(points).Where(c => c.Count > 0).Select(c => c[i]))} gives {string.Join(' ', columns.Select(c => c[i]))}");
                served += isServed ? 1 : 0;
            }
        }

        Assert.True(served > 1000, $"Only {served} were served.");
    }

    [Fact]
    public async Task PagesOfRoutesJoinUp()
    {
        var request = new FindRoutesRequest { SourceCrs = "WGS84", TargetCrs = "Tokyo", At = new() { LatitudeDeg = 33.62, LongitudeDeg = 130.38 }, EpochYear = 2024 };
        var whole = (await Service.FindRoutesAsync(request)).Routes;

        request.PageSize = 2;
        var first = await Service.FindRoutesAsync(request);
        (request.PageSize, request.PageToken) = (0, first.NextPageToken);

        Assert.Equal(whole, first.Routes.Concat((await Service.FindRoutesAsync(request)).Routes));
        Assert.Contains("TKY2JGD.par", whole[0].MissingGrids);
        Assert.Equal("EPSG:15484", whole.First(route => route.MissingGrids.Count == 0).Id);
    }

    [Fact]
    public async Task TheCatalogueIsListedInPagesAndFoundByAnyName()
    {
        var frames = await Cli.Shell.ConnectionExtensions.AllPagesAsync<Frame>(async token =>
            await server.Client.Frames.ListFramesAsync(new() { PageToken = token }) is var page ? (page.Frames, page.NextPageToken) : default);

        Assert.InRange(frames.Count, 570, 700);
        Assert.Distinct(frames.Select(frame => frame.Id));
        Assert.Equal(6377397.155, (await server.Client.Frames.GetFrameAsync(new() { Id = "epsg:4301" })).Frame.Ellipsoid.SemiMajorAxisM);
        Assert.Equal(-146_414, (await server.Client.Frames.GetTransformationAsync(new() { Id = "EPSG:15484" })).Transformation.Helmert.Terms.TxMm);
        await Refused.WithAsync("INVALID_REQUEST", async () => await server.Client.Frames.ListFramesAsync(new() { PageToken = "?" }));
    }

    private static IEnumerable<IList<double>> ColumnsOf(IMessage message) => message.Descriptor.Fields.InDeclarationOrder().SelectMany(field => field.Accessor.GetValue(message) switch
    {
        IList<double> column => [column],
        IMessage inner => ColumnsOf(inner),
        _ => [],
    });

    private static V1.Points Geodetic(double[] latitudes, double[] longitudes) => new() { Geodetic = new() { LatitudeDeg = { latitudes }, LongitudeDeg = { longitudes } } };

    private async Task<TransformedPoints> TransformAsync(TransformSettings settings, V1.Points points) =>
        (await Service.TransformPointsAsync(new() { Settings = settings, Points = points })).Result;
}
