using Grpc.Core;
using GrpcFrames.Client;
using GrpcFrames.ServiceTests.Harness;
using GrpcFrames.V1;

namespace GrpcFrames.ServiceTests.Clients;

/// <summary>What the .NET client adds. The cases that all the clients share are in tests/interop/clients.</summary>
public sealed class ClientTests(RunningServer server) : IClassFixture<RunningServer>
{
    private const int Count = 21_000;

    private static readonly TransformSettings ToUtm = new() { SourceCrs = "ITRF2014", TargetCrs = "ITRF93/UTM", EpochYear = 2020, WantProjectionFactors = true };

    private static double[] Ramp(double from, double to) => [.. Enumerable.Range(0, Count).Select(i => from + ((to - from) * i / Count))];

    [Fact]
    public async Task ABatchSentInPartsHasTheAnswerOfOneSentWhole()
    {
        var points = PointBatches.Geodetic(Ramp(-100, 80), Ramp(0, 30), Ramp(0, 100), Ramp(2000, 2020));
        points.Velocity = new() { XMPerYr = { Ramp(0, 1) }, YMPerYr = { Ramp(1, 0) }, ZMPerYr = { Ramp(0, 2) } };
        points.Covariance = new() { EastEastM2 = { Ramp(1, 2) }, NorthNorthM2 = { Ramp(3, 4) } };

        var joined = await server.Client.Transforms.TransformAsync(ToUtm, points);
        var whole = (await server.Client.Transforms.TransformPointsAsync(new() { Settings = ToUtm, Points = points })).Result;

        Assert.Equal(Enumerable.Range(0, Count).Select(whole.OutcomeAt), Enumerable.Range(0, Count).Select(joined.OutcomeAt));
        Assert.Equal(whole.Points, joined.Points);
        Assert.Equal(whole.ErrorEllipse, joined.ErrorEllipse);
        Assert.Equal(whole.ScaleFactor, joined.ScaleFactor);
        Assert.Equal(whole.Routes, joined.Routes);
        Assert.Equal(joined.Points.Projected.EastingCrsUnits.Count(double.IsNaN), joined.CountFailed());
        Assert.InRange(joined.CountFailed(), 1, Count - 1);
    }

    [Fact]
    public async Task EachFormKeepsItsColumnsApart()
    {
        var geocentric = await server.Client.Transforms.TransformAsync(
            new() { SourceCrs = "ITRF2020", TargetCrs = "ITRF2020", OutputForm = CoordinateForm.Geodetic }, PointBatches.Geocentric([0], [6_378_137], [0]));
        var projected = await server.Client.Transforms.TransformAsync(
            new() { SourceCrs = "ITRF2020/UTM31N", TargetCrs = "ITRF2020" }, PointBatches.Projected([500_000], [0]));

        Assert.Equal(90, geocentric.Points.Geodetic.LongitudeDeg[0], 1e-11);
        Assert.Equal(3, projected.Points.Geodetic.LongitudeDeg[0], 1e-11);
    }

    [Fact]
    public async Task ALongerColumnIsNotCutToFit()
    {
        var points = PointBatches.Geodetic(Ramp(0, 1), [.. Ramp(0, 1), 1]);
        var failure = await Assert.ThrowsAsync<ArgumentException>(() => server.Client.Transforms.TransformAsync(ToUtm, points));
        Assert.Contains("longitude_deg has 21001 values", failure.Message);
    }

    [Theory]
    [InlineData(false, 3)]
    [InlineData(true, 1)]
    public async Task EachTryHasAFreshTokenAndADeletionIsTriedOnce(bool isDeletion, int expectedTries)
    {
        var (handler, issued) = (new DeadLink(), 0);
        using var client = new GrpcFramesClient(server.Address, new() { HttpHandler = handler, Retries = 2, TokenProvider = () => $"made-up-{++issued}\n" });

        var failure = await Assert.ThrowsAsync<RpcException>(() => isDeletion
            ? client.Frames.DeleteFrameAsync(new() { Id = "SITE" }).ResponseAsync
            : client.Frames.GetFrameAsync(new() { Id = "SITE" }).ResponseAsync);

        Assert.Equal(StatusCode.Unavailable, failure.StatusCode);
        Assert.Equal(Enumerable.Range(1, expectedTries).Select(number => $"Bearer made-up-{number}"), handler.Credentials);
    }

    /// <summary>Answers as a proxy with no server behind it does.</summary>
    private sealed class DeadLink : HttpMessageHandler
    {
        public List<string> Credentials { get; } = [];

        protected override Task<HttpResponseMessage> SendAsync(HttpRequestMessage request, CancellationToken cancellationToken)
        {
            Credentials.Add(request.Headers.GetValues("authorization").Single());
            return Task.FromResult(new HttpResponseMessage(System.Net.HttpStatusCode.ServiceUnavailable) { Version = new(2, 0) });
        }
    }

    [Fact]
    public async Task StreamedBatchesAreAnsweredInOrderBeforeAFailureOfTheInput()
    {
        static async IAsyncEnumerable<V1.Points> BatchesAsync()
        {
            for (var latitude = 0; latitude < 5; latitude++)
            {
                await Task.Yield();
                yield return PointBatches.Geodetic([latitude], [139]);
            }

            throw new IOException("The disk has gone.");
        }

        List<double> latitudes = [];
        await Assert.ThrowsAsync<IOException>(async () =>
        {
            var settings = new TransformSettings { SourceCrs = "WGS84", TargetCrs = "WGS84" };
            await foreach (var answer in server.Client.Transforms.TransformPointBatchesAsync(settings, BatchesAsync()))
            {
                latitudes.AddRange(answer.Points.Geodetic.LatitudeDeg);
            }
        });

        Assert.Equal([0, 1, 2, 3, 4], latitudes);
    }
}
