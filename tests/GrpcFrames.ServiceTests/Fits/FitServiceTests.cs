using Google.Protobuf;
using Grpc.Core;
using GrpcFrames.ServiceTests.Harness;
using GrpcFrames.V1;

namespace GrpcFrames.ServiceTests.Fits;

public sealed class FitServiceTests(RunningServer server) : IClassFixture<RunningServer>
{
    private static readonly double[] Hostile = [double.NaN, double.PositiveInfinity, -1e308, 1e150, 1e-300, 0, -1, 4e8, 1e-9];

    private FitService.FitServiceClient Fits => server.Client.Fits;

    [Fact]
    public async Task AStreamAnswersEachBatchAndEndsOnTheBatchAnswer()
    {
        var (source, target) = (MadeUp("a", 1, 700), MadeUp("b", 2, 700));
        PositionPair[] pairs = [.. source.Stations.Zip(target.Stations, (a, b) => new PositionPair { Source = new() { Geodetic = a.Geodetic }, Target = new() { Geodetic = b.Geodetic } })];
        var bad = new PositionPair { Source = pairs[0].Source, Target = new() { Geodetic = new() { LatitudeDeg = 139, LongitudeDeg = 35 } } };
        using var call = Fits.StreamFit();

        await call.RequestStream.WriteAsync(new() { Settings = new() });
        await call.ResponseHeadersAsync;
        await call.RequestStream.WriteAsync(new() { Sequence = 7, Pairs = { pairs[0], bad, pairs[1] } });
        await call.RequestStream.WriteAsync(new() { Sequence = 8, Pairs = { pairs[2..] } });
        await call.RequestStream.CompleteAsync();
        var answers = await call.ResponseStream.ReadAllAsync().ToListAsync();
        var batch = (await Fits.FitHelmertAsync(new() { Source = new() { Set = source }, Target = new() { Set = target }, Weighting = Weighting.Equal })).Fit;

        Assert.Equal([7ul, 8], answers.Select(answer => answer.Sequence));
        Assert.Equal(("TOO_FEW_STATIONS", 1u), (answers[0].Pending.Code, Assert.Single(answers[0].Skipped).Index));
        Assert.Equal(700, answers[1].Fit.StationsUsed);
        Assert.False(answers[1].Fit.PositionScatter.HasRmsM);
        Assert.All(batch.Parameters.Zip(answers[1].Fit.Parameters), pair =>
        {
            Assert.Equal(pair.First.Value, pair.Second.Value, 1e-4);
            Assert.Equal(pair.First.Sigma, pair.Second.Sigma, 1e-4);
        });
    }

    [Theory]
    [InlineData(false, 7)]
    [InlineData(true, 7)]
    [InlineData(true, 14)]
    public async Task AStreamRefusesSettingsThatAreMissingRepeatedOrAskForRates(bool hasSettings, int size)
    {
        var first = new StreamFitRequest { Settings = hasSettings ? new() { Model = new() { ParameterCount = size } } : null };
        using var call = Fits.StreamFit();

        await Refused.WithAsync("INVALID_REQUEST", async () =>
        {
            await call.RequestStream.WriteAsync(first);
            await (hasSettings && size == 7 ? call.RequestStream.WriteAsync(first) : Task.CompletedTask);
            await call.ResponseStream.MoveNext();
        });
    }

    [Fact]
    public async Task AStreamTakesCovarianceOnEachPositionsOwnAxes()
    {
        // Two pairs at one place: one is sure of its height, and the other of where it is on the map.
        static PositionPair Pair(double up, double sigmaUp) => new()
        {
            Source = new() { Geodetic = new() { HeightM = 0 } },
            Target = new() { Geodetic = new() { HeightM = up } },
            TargetCovariance = new() { EastEastM2 = 1 / (sigmaUp * sigmaUp), NorthNorthM2 = 1 / (sigmaUp * sigmaUp), UpUpM2 = sigmaUp * sigmaUp },
        };
        using var call = Fits.StreamFit();

        await call.RequestStream.WriteAsync(new() { Settings = new() { Model = new() { ParameterCount = 3 }, Weighting = Weighting.Covariance }, Pairs = { Pair(1, 1), Pair(6, 2) } });
        await call.ResponseStream.MoveNext();

        // Up is x at latitude and longitude 0, and the weights are 1 and 1/4.
        Assert.Equal(2000, call.ResponseStream.Current.Fit.PositionVector.Terms.TxMm, 1e-4);
    }

    [Theory]
    [InlineData("TOO_FEW_STATIONS", 2, 100)]
    [InlineData("COINCIDENT_STATIONS", 4, 0)]
    [InlineData("COLLINEAR_STATIONS", 4, 100)]
    public async Task RefusesANetworkThatCannotCarryTheModel(string reason, int count, double spacing)
    {
        var line = new StationSource
        {
            Set = new() { Stations = { Enumerable.Range(0, count).Select(i => new Station { Id = $"P{i}", Geocentric = new() { XM = 6378137, YM = i * spacing } }) } },
        };

        await Refused.WithAsync(reason, async () => await Fits.FitHelmertAsync(new() { Source = line, Target = line }));
    }

    [Fact]
    public async Task ACombinationIsHeldToItsLimit()
    {
        await using var small = await RunningServer.StartAsync(settings => settings with
        {
            Limits = settings.Limits with { StationsPerCombination = settings.Limits.StationsPerCombination with { Value = 10 } },
        });
        Task Combine(int second) => small.Client.Fits.CombineFramesAsync(
            new() { Sets = { new StationSource { Set = MadeUp("a", 1, 5) }, new StationSource { Set = MadeUp("b", 2, second) } } }).ResponseAsync;

        await Combine(5);
        Assert.Contains("stations-per-combination", (await Refused.WithAsync("LIMIT_EXCEEDED", () => Combine(6))).Detail);
    }

    [Fact]
    public async Task HostileNumbersAreRefusedOrGiveFiniteAnswers()
    {
        var (random, answered) = (new Random(4), 0);
        for (var round = 0; round < 120; round++)
        {
            StationSource Source(int seed) => new() { Set = MadeUp($"s{seed}", seed, 6, withVelocities: round % 4 < 2) };
            var outliers = new OutlierSettings { Reject = random.Next(2) == 0, Significance = 0.01 };
            IMessage request = round % 2 == 0
                ? new FitHelmertRequest
                {
                    Source = Source(1),
                    Target = Source(2),
                    Model = new() { ParameterCount = random.GetItems([3, 4, 6, 7, 10, 14], 1)[0], Held = { { "rx", random.Next(4) == 0 ? random.GetItems(Hostile, 1)[0] : 0 } } },
                    Outliers = outliers,
                    WantReport = true,
                }
                : new CombineFramesRequest
                {
                    Sets = { Source(1), Source(2), Source(3) },
                    Outliers = outliers,
                    VelocitySpanYr = 2,
                    LocalTies = { new LocalTie { FromStation = "P0", ToStation = "P1", Vector = new() { XM = 1 }, Covariance = new() { XxM2 = 1e10, YyM2 = 1e10, ZzM2 = 1e10 } } },
                    WantReport = true,
                    WantCsv = true,
                    WantSinex = true,
                };
            random.GetItems(Doubles(request).ToArray(), 1)[0](random.GetItems(Hostile, 1)[0]);
            try
            {
                IMessage answer = request is FitHelmertRequest fit ? await Fits.FitHelmertAsync(fit) : await Fits.CombineFramesAsync((CombineFramesRequest)request);
                Assert.DoesNotMatch("NaN|Infinity|∞", answer.ToString()!);
                answered++;
            }
            catch (RpcException refusal)
            {
                Assert.True(refusal.StatusCode == StatusCode.InvalidArgument, $"Round {round}: {refusal.Status}");
            }
        }

        Assert.InRange(answered, 15, 105);
    }

    /// <summary>A setter for each number in a message, at any depth.</summary>
    private static IEnumerable<Action<double>> Doubles(IMessage message) => message.Descriptor.Fields.InFieldNumberOrder().SelectMany(field => field.Accessor.GetValue(message) switch
    {
        double => [value => field.Accessor.SetValue(message, value)],
        IMessage inner => Doubles(inner),
        IEnumerable<IMessage> list => list.SelectMany(Doubles),
        _ => [],
    });

    /// <summary>The same made-up stations for every seed, with different noise.</summary>
    private static StationSet MadeUp(string id, int seed, int count, bool withVelocities = false)
    {
        var (places, noise) = (new Random(0), new Random(seed));
        return new()
        {
            Id = id,
            Frame = "ITRF2020",
            EpochYear = 2020,
            Stations =
            {
                Enumerable.Range(0, count).Select(i => new Station
                {
                    Id = $"P{i}",
                    Geodetic = new()
                    {
                        LatitudeDeg = 20 + (30 * places.NextDouble()) + (1e-7 * noise.NextDouble()),
                        LongitudeDeg = 120 + (30 * places.NextDouble()) + (1e-7 * noise.NextDouble()),
                        HeightM = seed + (0.01 * noise.NextDouble()),
                    },
                    Covariance = new() { XxM2 = 1e-5, YyM2 = 1e-5, ZzM2 = 1e-5 },
                    Velocity = withVelocities ? new() { XMPerYr = 0.001 * noise.NextDouble() } : null,
                    VelocityCovariance = withVelocities ? new() { XxM2PerYr2 = 1e-7, YyM2PerYr2 = 1e-7, ZzM2PerYr2 = 1e-7 } : null,
                }),
            },
        };
    }
}
