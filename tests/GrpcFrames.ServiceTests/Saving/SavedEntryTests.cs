using Google.Protobuf;
using Google.Protobuf.Reflection;
using Grpc.Core;
using GrpcFrames.Client;
using GrpcFrames.ServiceTests.Harness;
using GrpcFrames.V1;
using static GrpcFrames.ServiceTests.Saving.MadeUp;

namespace GrpcFrames.ServiceTests.Saving;

public sealed class SavedEntryTests(RunningServer server) : IClassFixture<RunningServer>
{
    private GrpcFramesClient Client => server.Client;

    [Fact]
    public async Task ASavedTransformationRoutesLikeAnyOtherUntilItIsDeleted()
    {
        await Client.SaveAsync(Frame("Quay"), Frame("Quay"), Shift("quay-tie", "quay", "itrf 2014", 5), Shift("quay-tie", "Quay", "ITRF2014", 5));
        Assert.Equal(5, await Client.ShiftAsync("QUAY", "ITRF2014"), 1e-6);

        // The IERS gives ITRF2020 to ITRF2014 at 2015.0 as -1.4 mm in x and -0.42 ppb.
        Assert.Equal(-5 - 0.0014 - (0.42e-9 * EquatorM), await Client.ShiftAsync("ITRF2020", "Quay"), 1e-6);

        await Refused.WithAsync("ALREADY_EXISTS", () => Client.SaveAsync(Shift("quay-tie", "Quay", "ITRF2014", 6)));
        await Refused.WithAsync("IN_USE", () => Client.Frames.DeleteFrameAsync(new() { Id = "Quay" }).ResponseAsync);
        await Client.Frames.DeleteTransformationAsync(new() { Id = "QUAY-TIE" });
        await Refused.WithAsync("NO_ROUTE", () => Client.ShiftAsync("Quay", "ITRF2014"));
        await Client.Frames.DeleteFrameAsync(new() { Id = "Quay" });
        await Refused.WithAsync("UNKNOWN_FRAME", () => Client.Frames.DeleteFrameAsync(new() { Id = "Quay" }).ResponseAsync);
    }

    [Fact]
    public async Task BetweenBuiltInFramesASavedTransformationAppliesOnlyWhenPinned()
    {
        string[] frames = ["WGS84", "ITRF2014", "ITRF2020", "Tokyo", "JGD2011"];
        var before = await RoutesAsync();
        await Client.SaveAsync(Frame("Hub"));
        foreach (var (frame, next) in frames.Zip(frames.Skip(1)))
        {
            await Client.SaveAsync(Shift($"hub {frame}", "Hub", frame, 100));
            var direct = await Client.Frames.CreateTransformationAsync(new() { Transformation = Shift($"from {frame}", frame, next, 7) });
            Assert.Equal("PIN_REQUIRED", Assert.Single(direct.Notes).Code);
        }

        Assert.Equal(before, await RoutesAsync());
        Assert.Equal(7, await Client.ShiftAsync("ITRF2014", "ITRF2020", route: "from ITRF2014"), 1e-6);
        Assert.Equal(-7, await Client.ShiftAsync("ITRF2020", "ITRF2014", route: "from ITRF2014"), 1e-6);

        Task<string[]> RoutesAsync() => Task.WhenAll(frames.SelectMany(_ => frames, async (source, target) =>
            (await Client.Transforms.FindRoutesAsync(new() { SourceCrs = source, TargetCrs = target, PageSize = 1000 })).ToString()));
    }

    [Fact]
    public async Task WhereOnlyASavedTransformationLinksBuiltInFramesTheRefusalNamesIt()
    {
        await Client.SaveAsync(Shift("far apart", "ETRS89", "Tokyo", 1));
        Assert.Contains("pin far apart", (await Refused.WithAsync("NO_ROUTE", () => Client.ShiftAsync("Tokyo", "ETRS89"))).Detail);
    }

    [Fact]
    public async Task AnOpenStreamKeepsThePlanItBeganWith()
    {
        await Client.SaveAsync(Frame("Pier"), Shift("pier", "Pier", "ITRF2014", 1));
        using var stream = Client.Transforms.StreamPoints();
        Assert.Equal(1, await NextAsync(new() { SourceCrs = "Pier", TargetCrs = "ITRF2014" }), 1e-6);
        await Client.Frames.DeleteTransformationAsync(new() { Id = "pier" });
        await Client.SaveAsync(Shift("pier", "Pier", "ITRF2014", 2));
        Assert.Equal(1, await NextAsync(null), 1e-6);
        Assert.Equal(2, await Client.ShiftAsync("Pier", "ITRF2014"), 1e-6);

        async Task<double> NextAsync(TransformSettings? settings)
        {
            await stream.RequestStream.WriteAsync(new() { Settings = settings, Points = OnTheEquator() });
            Assert.True(await stream.ResponseStream.MoveNext());
            return stream.ResponseStream.Current.Result.Points.Geocentric.XM[0] - EquatorM;
        }
    }

    [Fact]
    public async Task NothingBuiltInCanBeReplacedDeletedOrCaptured()
    {
        object[] usurpers =
        [
            Frame("wgs 84"), Frame("JGD2024"), Frame("epsg:32654"), new Frame(Frame("Mine")) { Aliases = { "Tokyo" } },
            Shift("EPSG:15484", "Tokyo", "WGS84", 1), Shift("Identity", "Tokyo", "WGS84", 1), new HeightModel { Id = "EGM96" }, new HeightModel { Id = "5773" },
        ];
        foreach (var entry in usurpers)
        {
            await Refused.WithAsync("BUILT_IN", () => Client.SaveAsync(entry));
        }

        await Refused.WithAsync("BUILT_IN", () => Client.Frames.DeleteFrameAsync(new() { Id = "EPSG:4301" }).ResponseAsync);
        await Refused.WithAsync("BUILT_IN", () => Client.Frames.DeleteTransformationAsync(new() { Id = "EPSG:15484" }).ResponseAsync);
        await Refused.WithAsync("BUILT_IN", () => Client.Frames.DeleteHeightModelAsync(new() { Id = "GSI:GSIGEO2011" }).ResponseAsync);

        await Client.SaveAsync(new Frame(Frame("Lookalike")) { Name = "WGS84/UTM31N", Aliases = { "Twin" } });
        var zoned = await Client.Transforms.TransformPointsAsync(new() { Settings = new() { SourceCrs = "WGS84", TargetCrs = "WGS84/UTM31N" }, Points = OnTheEquator() });
        Assert.NotNull(zoned.Result.Points.Projected);
        await Refused.WithAsync("ALREADY_EXISTS", () => Client.SaveAsync(Frame("twin")));
    }

    [Theory]
    [InlineData("")]
    [InlineData("a+b")]
    [InlineData("WGS84/UTM54N")]
    [InlineData("=cmd()")]
    [InlineData("a\nb")]
    [InlineData("aaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaa")]
    public async Task AnUnlawfulIdIsRefused(string id)
    {
        await Refused.WithAsync("INVALID_REQUEST", () => Client.SaveAsync(Frame(id)));
        await Refused.WithAsync("INVALID_REQUEST", () => Client.SaveAsync(Shift(id, "Tokyo", "WGS84", 1)));
    }

    [Theory]
    [InlineData("CONVENTION_REQUIRED", "'helmert': {'terms': {'rz_mas': 1}}")]
    [InlineData("INVALID_REQUEST", "'name': 'no method'")]
    [InlineData("INVALID_REQUEST", "'membership': {}")]
    [InlineData("INVALID_REQUEST", "'helmert': {'convention': 1, 'terms': {'d_ppb': -1e9}}")]
    [InlineData("INVALID_REQUEST", "'offset': {}, 'valid_from_year': 2020, 'valid_until_year': 2010")]
    [InlineData("INVALID_REQUEST", "'offset': {}, 'area': {'boxes': [{'south_deg': 130, 'north_deg': 140, 'west_deg': 30, 'east_deg': 40}]}")]
    [InlineData("INVALID_REQUEST", "'grid': {'files': [{'name': '../grid.gsb'}]}")]
    [InlineData("GRID_UNAVAILABLE", "'grid': {'files': [{'name': 'grid.gsb'}]}")]
    public Task AnUnsoundTransformationIsRefused(string reason, string fields) => Refused.WithAsync(
        reason, () => Client.SaveAsync(Transformation.Parser.ParseJson($"{{'id': 'bad', 'source_frame': 'Tokyo', 'target_frame': 'WGS84', {fields}}}".Replace('\'', '"'))));

    [Fact]
    public async Task ACovarianceWithPlausibleTermsAndANegativeEigenvalueIsRefused()
    {
        var link = Shift("indefinite", "Tokyo", "WGS84", 1);
        link.Helmert.Covariance.AddRange(Enumerable.Range(0, 49).Select(i => i % 8 == 0 ? 1 : -0.5));
        Assert.Contains("semi-definite", (await Refused.WithAsync("INVALID_REQUEST", () => Client.SaveAsync(link))).Detail);
    }

    [Fact]
    public async Task AHostileNumberIsRefusedOrGivesFiniteAnswers()
    {
        var (random, accepted) = (new Random(6), 0);
        double[] hostile = [double.NaN, double.PositiveInfinity, double.MaxValue, -1e300, 1e-320, -9e8, 1e9, 1e5, -1, 0];
        for (var round = 0; round < 80; round++)
        {
            var link = Shift($"hostile{round}", "ITRF2014", "ITRF2020", 1);
            (link.Helmert.RatesPerYr, link.Helmert.Pivot, link.Helmert.ReferenceEpochYear) = (new() { DPpb = 1 }, new(), 2200);
            link.Helmert.Covariance.AddRange(Enumerable.Range(0, 196).Select(i => i % 15 == 0 ? 1.0 : 0));
            var value = hostile[random.Next(hostile.Length)];
            Action<double>[] setters = [.. NumbersIn(link), number => link.Helmert.Covariance[0] = number, number => link.Helmert.Covariance[1] = number];
            setters[random.Next(setters.Length)](value);
            if (await Record.ExceptionAsync(() => Client.SaveAsync(link)) is { } failure)
            {
                Assert.Equal("INVALID_REQUEST", Assert.IsType<RpcException>(failure).GetReason());
                continue;
            }

            var settings = new TransformSettings { SourceCrs = "ITRF2020", TargetCrs = "ITRF2014", RouteId = link.Id, EpochYear = 1800, WantUncertainty = true };
            var result = (await Client.Transforms.TransformPointsAsync(new() { Settings = settings, Points = OnTheEquator() })).Result;
            Assert.DoesNotMatch("NaN|Infinity", result.Outcomes[0].Status == PointStatus.Ok ? result.ToString() : "");
            accepted++;
        }

        Assert.InRange(accepted, 10, 70);
    }

    private static IEnumerable<Action<double>> NumbersIn(IMessage message) => message.Descriptor.Fields.InFieldNumberOrder().SelectMany(field =>
        field is { FieldType: FieldType.Double, IsRepeated: false } ? [number => field.Accessor.SetValue(message, number)]
        : field.Accessor.GetValue(message) is IMessage inner ? NumbersIn(inner) : []);
}
