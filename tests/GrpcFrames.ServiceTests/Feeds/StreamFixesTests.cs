using Google.Protobuf.WellKnownTypes;
using Grpc.Core;
using GrpcFrames.ServiceTests.Harness;
using GrpcFrames.V1;
using static GrpcFrames.ServiceTests.Feeds.Calls;

namespace GrpcFrames.ServiceTests.Feeds;

/// <summary>Expected positions are from PROJ 9.1.1.</summary>
public sealed class StreamFixesTests(RunningServer server) : IClassFixture<RunningServer>
{
    private static readonly double[] Hostile = [double.NaN, double.PositiveInfinity, double.NegativeInfinity, 1e308, -1e308, 1e150, 5e-324, 0, -1, 90, 360, 35, 139.7, 2024];

    [Fact]
    public async Task EachFixIsAnsweredInOrderAndTheRouteIsSaidWhenItChanges()
    {
        Fix hakata = At(33.62, 130.38), busan = At(35.1, 129.04);

        var answers = await server.Client.Transforms.StreamFixes().ExchangeAsync(
            new() { Settings = ToTokyo, Sequence = 7, Fix = hakata }, new() { Sequence = 7, Fix = hakata }, new() { Sequence = 3, Fix = busan }, new() { Fix = hakata });

        Assert.Equal([7UL, 7, 3, 0], answers.Select(answer => answer.Sequence));
        Assert.Equal(["EPSG:15484", null, "EPSG:1305", "EPSG:15484"], answers.Select(answer => answer.Result.Route?.Id));
        var place = answers[1].Result.Position.Geodetic;
        Assert.Equal(33.616741151, place.LatitudeDeg, 1e-8);
        Assert.Equal(130.382340310, place.LongitudeDeg, 1e-8);
        Assert.False(place.HasHeightM);
        Assert.Null(answers[1].Result.Covariance);
    }

    [Fact]
    public async Task TheEpochIsTheFixsTimeOrYearOrElseTheSettings()
    {
        Fix timed = At(45, 1), dated = At(45, 1);
        (timed.Time, dated.EpochYear) = (Timestamp.FromDateTime(new(2024, 9, 4, 2, 0, 0, DateTimeKind.Utc)), 2024.6751);
        TransformSettings settings = new() { SourceCrs = "ITRF2020", TargetCrs = "ETRF2000", EpochYear = 2000 };

        var own = await ResultsAsync(settings, timed, dated);
        settings.EpochYear = 2024.6751;
        var inherited = await ResultsAsync(settings, At(45, 1));
        settings.ClearEpochYear();

        Assert.All(own.Concat(inherited), result => Assert.Equal(44.999994176, result.Position.Geodetic.LatitudeDeg, 1e-9));
        Assert.Equal([PointStatus.EpochRequired, PointStatus.Ok], (await ResultsAsync(settings, At(45, 1), dated)).Select(result => result.Outcome.Status));
    }

    [Fact]
    public async Task ABadFixGetsItsOwnStatusAndTheStreamGoesOn()
    {
        Fix late = At(35, 139.7), indefinite = At(35, 139.7);
        (late.Time, indefinite.Covariance) = (new() { Seconds = long.MaxValue }, new() { EastEastM2 = 1, NorthNorthM2 = 1, EastNorthM2 = 2 });

        var results = await ResultsAsync(
            ToTokyo, At(double.NaN, 139), At(91, 139), At(48, 2), late, indefinite, new(), null, new() { Position = new() { Projected = new() } }, At(35, 139.7));

        Assert.Equal(
            [
                PointStatus.InvalidCoordinate, PointStatus.InvalidLatitude, PointStatus.OutsideArea, PointStatus.InvalidEpoch, PointStatus.InvalidCovariance,
                PointStatus.InvalidCoordinate, PointStatus.InvalidCoordinate, PointStatus.InvalidCoordinate, PointStatus.Ok,
            ],
            results.Select(result => result.Outcome.Status));
        Assert.All(results[..^1], result => Assert.True(result.Position is null && result.Outcome.Message.Length > 0));
    }

    [Fact]
    public async Task RollPitchAndHeadingTurnTheLeverArmAndCovarianceBringsAnEllipse()
    {
        var fix = new Fix { Position = new() { Geocentric = new() { XM = 6_378_137 } }, HeadingDeg = 90, RollDeg = 90, Covariance = new() { EastEastM2 = 4, NorthNorthM2 = 1 } };

        var result = (await server.Client.Transforms.StreamFixes().ExchangeAsync(new StreamFixesRequest
        {
            Settings = new() { SourceCrs = "ITRF2020", TargetCrs = "ITRF2020" },
            LeverArm = new() { ForwardM = 10, StarboardM = 2, DownM = 5 },
            Fix = fix,
        })).Single().Result;

        // At 0 N 0 E, x is up, y east and z north. Heading east on its starboard side, the vessel has its keel to the north.
        var place = result.Position.Geocentric;
        Assert.Equal([6_378_135, 10, 5], [Math.Round(place.XM, 6), Math.Round(place.YM, 6), Math.Round(place.ZM, 6)]);
        Assert.Equal(2 * 2.4477, result.ErrorEllipse.SemiMajorM, 1e-3);
        Assert.Equal(90, result.ErrorEllipse.AzimuthDeg, 1e-6);
    }

    [Fact]
    public async Task BadSettingsAreRefusedBeforeAnyFix()
    {
        await RefusedAsync("INVALID_REQUEST", new StreamFixesRequest { Fix = At(35, 139) });
        await RefusedAsync("UNKNOWN_FRAME", new StreamFixesRequest { Settings = new() { SourceCrs = "WGS84", TargetCrs = "Tokio" } });
        await RefusedAsync("INVALID_REQUEST", new StreamFixesRequest { Settings = ToTokyo, LeverArm = new() { DownM = double.NaN } });
        await RefusedAsync("INVALID_REQUEST", new() { Settings = ToTokyo }, new() { Settings = ToTokyo, Fix = At(35, 139) });
        await RefusedAsync("INVALID_REQUEST", new() { Settings = ToTokyo }, new() { LeverArm = new(), Fix = At(35, 139) });

        Task<Status> RefusedAsync(string reason, params StreamFixesRequest[] requests) => Refused.WithAsync(reason, () => server.Client.Transforms.StreamFixes().ExchangeAsync(requests));
    }

    [Theory]
    [InlineData("WGS84", "Tokyo", 0)]
    [InlineData("WGS84", "WGS84/UTM", 10)]
    [InlineData("ITRF2020", "EPSG:4978", 10)]
    [InlineData("JGD2011/UTM54N", "WGS84", 0)]
    public async Task HostileNumbersNeverComeBackAsOk(string source, string target, double arm)
    {
        var random = new Random(5);
        var opening = new StreamFixesRequest { Settings = new() { SourceCrs = source, TargetCrs = target, AllowOutsideArea = true }, LeverArm = new() { ForwardM = arm } };

        var answers = await server.Client.Transforms.StreamFixes().ExchangeAsync([opening, .. Enumerable.Range(0, 1500).Select(_ => new StreamFixesRequest { Fix = Draw() })]);

        Assert.Equal(1500, answers.Count);
        Assert.Contains(answers, answer => answer.Result.Outcome.Status == PointStatus.Ok);
        Assert.All(answers, answer => Assert.DoesNotMatch("\"(NaN|-?Infinity)\"", $"{answer.Result}"));

        double Any(double usual) => random.Next(5) == 0 ? Hostile[random.Next(Hostile.Length)] : usual;

        Fix Draw() => new()
        {
            Position = random.Next(3) switch
            {
                0 => new() { Geodetic = new() { LatitudeDeg = Any(35), LongitudeDeg = Any(139), HeightM = Any(0) } },
                1 => new() { Geocentric = new() { XM = Any(-3.9e6), YM = Any(3.4e6), ZM = Any(3.7e6) } },
                _ => new() { Projected = new() { EastingCrsUnits = Any(4e5), NorthingCrsUnits = Any(3.9e6), HeightM = Any(0) } },
            },
            EpochYear = Any(2024),
            HeadingDeg = Any(10),
            RollDeg = Any(0),
            Covariance = new() { EastEastM2 = Any(1), NorthNorthM2 = Any(1), EastUpM2 = Any(0) },
            Datum = random.Next(2) == 0 ? null : new() { LocalCode = random.GetItems(["999", "TOY", "W84", "\0\n", new string('x', 500)], 1)[0], LatitudeOffsetDeg = Any(0.001), HeightOffsetM = Any(0) },
        };
    }

    private async Task<List<TransformedFix>> ResultsAsync(TransformSettings settings, params Fix?[] fixes) =>
        (await server.Client.Transforms.StreamFixes().ExchangeAsync([new() { Settings = settings }, .. fixes.Select(fix => new StreamFixesRequest { Fix = fix })]))
        .ConvertAll(answer => answer.Result);
}
