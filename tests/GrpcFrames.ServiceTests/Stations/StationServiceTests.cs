using Google.Protobuf;
using Grpc.Core;
using GrpcFrames.ServiceTests.Harness;
using GrpcFrames.V1;

namespace GrpcFrames.ServiceTests.Stations;

public class StationServiceTests(RunningServer server) : IClassFixture<RunningServer>
{
    private static readonly double[] HostileNumbers = [double.NaN, double.PositiveInfinity, -1e308, 1e200, 5e-324, 0, -1];

    private static ByteString Sample => ByteString.CopyFrom(File.ReadAllBytes(Repository.PathOf("samples/stations.csv")));

    private StationService.StationServiceClient Stations => server.Client.Stations;

    [Fact]
    public async Task BuiltInSetsArePagedFoundAndKept()
    {
        var first = await Stations.ListStationSetsAsync(new() { Query = "jhdsc", PageSize = 3 });
        var rest = await Stations.ListStationSetsAsync(new() { Query = "jhdsc", PageToken = first.NextPageToken });
        var itrf = await Stations.GetStationSetAsync(new() { Id = "itrf 89", WantCsv = true, WantSinex = true });

        Assert.Equal([9, 20, 14, 13], first.Sets.Concat(rest.Sets).Select(set => set.PointCount));
        Assert.Equal((192, "AM0-2", TideSystem.MeanTide, true), (itrf.Set.Stations.Count, itrf.Set.PlateModel, itrf.Set.TideSystem, itrf.Set.BuiltIn));
        Assert.Equal((193, "%=SNX", "NOT_IN_TABLE"), (itrf.Csv.Count('\n'), itrf.Sinex[..5], itrf.Notes.Single().Code));
        await Refused.WithAsync("BUILT_IN", async () => await Stations.DeleteStationSetAsync(new() { Id = "ITRF89" }));
        await Refused.WithAsync("BUILT_IN", async () => await Stations.CreateStationSetAsync(new() { Set = itrf.Set }));
        var unknown = await Refused.WithAsync("UNKNOWN_STATION_SET", async () => await Stations.GetStationSetAsync(new() { Id = "ITRF98" }));
        Assert.Contains("ITRF89", unknown.Detail, StringComparison.Ordinal);
    }

    [Fact]
    public async Task AStoredSetComesBackWholeAndCanBeStoredAgain()
    {
        var set = EveryField("whole");
        await Stations.CreateStationSetAsync(new() { Set = set });

        var stored = (await Stations.GetStationSetAsync(new() { Id = "WHOLE" })).Set;

        Assert.Equal(set, stored);
        Assert.Equal(3, (await Stations.CreateStationSetAsync(new() { Set = stored })).Summary.PointCount);
        stored.Stations[0].Geocentric.XM += 0.001;
        await Refused.WithAsync("ALREADY_EXISTS", async () => await Stations.CreateStationSetAsync(new() { Set = stored }));
        await Stations.DeleteStationSetAsync(new() { Id = "whole" });
        await Refused.WithAsync("UNKNOWN_STATION_SET", async () => await Stations.DeleteStationSetAsync(new() { Id = "whole" }));
    }

    [Fact]
    public async Task AFrameCannotBeDeletedUnderAStoredSet()
    {
        await server.Client.Frames.CreateFrameAsync(new() { Frame = new() { Id = "Harbour", Ellipsoid = new() { SemiMajorAxisM = 6378000 } } });
        await Stations.CreateStationSetAsync(new()
        {
            Set = new() { Id = "quay", Frame = "harbour", Stations = { new Station { Id = "A", Geodetic = new() { HeightM = 5 } } } },
        });

        var failure = await Assert.ThrowsAsync<RpcException>(async () => await server.Client.Frames.DeleteFrameAsync(new() { Id = "Harbour" }));

        Assert.Contains("quay", failure.Status.Detail, StringComparison.Ordinal);
        Assert.Equal(6378005, (await Stations.GetStationSetAsync(new() { Id = "quay" })).Set.Stations[0].Geocentric.XM, 1e-9);
    }

    [Fact]
    public async Task AnImportIsStoredWholeOrNotAtAll()
    {
        ImportStationSetRequest Settings(string id) => new() { Settings = new() { Id = id, Citation = "Made up." } };
        ImportStationSetRequest start = new() { File = new() { Name = "a.csv", Content = ByteString.CopyFrom(Sample.Span[..700]) } };
        ImportStationSetRequest rest = new() { MoreContent = ByteString.CopyFrom(Sample.Span[700..]) };

        var whole = await ImportAsync(Stations, Settings("parts"), start, rest);

        Assert.Equal((12, "ITRF2014", 2010.0, "Made up."), (whole.PointCount, whole.Frame, whole.EpochYear, whole.Citation));
        await Refused.WithAsync("INVALID_FILE", () => ImportAsync(Stations, Settings("half"), start));
        await Refused.WithAsync("INVALID_REQUEST", () => ImportAsync(Stations, Settings("half"), rest));
        await Refused.WithAsync("INVALID_REQUEST", () => ImportAsync(Stations, Settings("half")));
        await Refused.WithAsync("INVALID_REQUEST", () => ImportAsync(Stations, start));
        using (var abandoned = Stations.ImportStationSet())
        {
            foreach (var message in new[] { Settings("half"), start, rest })
            {
                await abandoned.RequestStream.WriteAsync(message);
            }
        }

        Assert.Empty((await Stations.ListStationSetsAsync(new() { Query = "half" })).Sets);
    }

    [Fact]
    public async Task LimitsAreMetJustUnderAndRefusedJustOver()
    {
        await using var small = await RunningServer.StartAsync(settings => settings with
        {
            Limits = settings.Limits with
            {
                ImportBytes = settings.Limits.ImportBytes with { Value = Sample.Length },
                StationsPerSet = settings.Limits.StationsPerSet with { Value = 12 },
            },
        });
        ImportStationSetRequest[] import = [new() { Settings = new() { Id = "fits" } }, new() { File = new() { Content = Sample } }];

        Assert.Equal(12, (await ImportAsync(small.Client.Stations, import)).PointCount);
        await Refused.WithAsync("LIMIT_EXCEEDED", () => ImportAsync(small.Client.Stations, [.. import, new() { MoreContent = ByteString.CopyFromUtf8("\n") }]));
        await Refused.WithAsync("LIMIT_EXCEEDED", async () => await small.Client.Stations.PropagateStationsAsync(new() { Set = new() { Id = "JHDSC-4" } }));
    }

    [Fact]
    public async Task PropagationSaysWhatItDidToEachStation()
    {
        var answer = await Stations.PropagateStationsAsync(new()
        {
            Set = new() { Id = "ITRF89" },
            TargetEpochYear = 2000,
            TargetFrame = "ITRF2014",
            TargetTideSystem = TideSystem.TideFree,
        });
        var stuck = await Stations.PropagateStationsAsync(new() { Set = new() { Id = "JHDSC-2" }, TargetEpochYear = 2000, WantSinex = true });

        Assert.Equal(("ITRF2014", 2000.0, 192), (answer.Set.Frame, answer.Set.EpochYear, answer.Propagated.Count));
        Assert.Equal([Correction.Epoch, Correction.Tide], answer.Propagated[0].Reduction.Corrections.Select(applied => applied.Correction));
        Assert.Equal(("EPSG:8070", 0.01), (answer.Propagated[0].RouteId, answer.Propagated[0].AccuracyM));
        Assert.Equal(Enumerable.Repeat(LeftOutReason.NoMotion, 20), stuck.LeftOut.Select(station => station.Reason));
    }

    [Fact]
    public async Task AnyNumberMadeHostileIsRefusedOrGivesFiniteAnswers()
    {
        var refused = 0;
        for (var place = 0; place < Numbers(EveryField("")).Count(); place++)
        {
            foreach (var value in HostileNumbers)
            {
                var set = EveryField("");
                Numbers(set).ElementAt(place)(value);
                refused += await AssertSoundAsync(Stations.PropagateStationsAsync(
                    new() { Set = new() { Set = set }, TargetEpochYear = 2020, TargetFrame = "ETRF2000", WantCsv = true }).ResponseAsync);
            }
        }

        Assert.InRange(refused, 100, 1000);
    }

    /// <returns>1 if the call was refused, and 0 if it was answered.</returns>
    internal static async Task<int> AssertSoundAsync<T>(Task<T> call)
    {
        try
        {
            Assert.DoesNotMatch("NaN|Infinity", (await call)!.ToString());
            return 0;
        }
        catch (RpcException failure)
        {
            Assert.True(failure.Trailers.GetValue("grpcframes-reason") is not null, failure.Status.ToString());
            return 1;
        }
    }

    /// <summary>A setter for each floating-point number in a message, however deep.</summary>
    internal static IEnumerable<Action<double>> Numbers(IMessage message) => message.Descriptor.Fields.InFieldNumberOrder().SelectMany(field =>
        field.Accessor.GetValue(message) switch
        {
            double => [value => field.Accessor.SetValue(message, value)],
            IList<double> { Count: > 0 } list => [value => list[0] = value],
            IMessage inner => Numbers(inner),
            IEnumerable<IMessage> items => items.Take(1).SelectMany(Numbers),
            _ => [],
        });

    /// <summary>A made-up set that uses every field of a station.</summary>
    internal static StationSet EveryField(string id) => new()
    {
        Id = id,
        Frame = "ITRF2014",
        Ellipsoid = new() { Name = "GRS 1980", SemiMajorAxisM = 6378137, InverseFlattening = 298.257222101 },
        EpochYear = 2010,
        TideSystem = TideSystem.TideFree,
        PlateModel = "ITRF2014",
        Citation = "Made up.",
        Stations =
        {
            new Station
            {
                Id = "AAAA", Domes = "19001M001", Cdp = "7001", Name = "Made up", PointCode = "A", Solution = 2, Technique = Technique.Slr, Monument = Monument.Marker,
                Geocentric = new() { XM = 4027893.675, YM = 307045.907, ZM = 4919475.172 }, EpochYear = 2011, Plate = "EURA", Weight = 2,
                Covariance = new() { XxM2 = 4e-6, XyM2 = 1e-6, XzM2 = 2e-7, YyM2 = 5e-6, YzM2 = 3e-7, ZzM2 = 6e-6 },
                Velocity = new() { XMPerYr = -0.0136, YMPerYr = 0.0169, ZMPerYr = 0.0102 },
                VelocityCovariance = new() { XxM2PerYr2 = 4e-8, XyM2PerYr2 = 1e-8, XzM2PerYr2 = 2e-9, YyM2PerYr2 = 5e-8, YzM2PerYr2 = 3e-9, ZzM2PerYr2 = 6e-8 },
                PositionVelocityCovarianceM2PerYr = { 1e-8, 2e-8, 0, 0, 1e-8, 0, 0, 0, 1e-8 },
                Validity = new() { FromYear = 2005 }, Observed = new() { FromYear = 2006, UntilYear = 2014 },
                Eccentricities =
                {
                    new Eccentricity { Validity = new() { UntilYear = 2009 }, Local = new() { EastM = 1, NorthM = 2, UpM = 3 } },
                    new Eccentricity { Validity = new() { FromYear = 2009 }, Geocentric = new() { XM = 1 } },
                },
                PostSeismic = new()
                {
                    Terms = { new PostSeismicTerm { EarthquakeYear = 2005, Axis = LocalAxis.Up, Relaxation = Relaxation.Exponential, AmplitudeM = 0.01, RelaxationTimeYr = 2 } },
                    Covariance = { 1e-6, 1e-5, 1e-5, 0.01 },
                },
            },
            new Station { Id = "BBBB", Geodetic = new() { LatitudeDeg = 52.123456789, LongitudeDeg = 13.987654321 }, Plate = "eu", Weight = 1 },
            new Station { Id = "CCCC", Geocentric = new() { XM = 3370658.378, YM = 711877.314, ZM = 5349787.086 }, Velocity = new() { YMPerYr = 0.0145 }, Weight = 1 },
        },
    };

    private static async Task<StationSetSummary> ImportAsync(StationService.StationServiceClient stations, params ImportStationSetRequest[] messages)
    {
        using var call = stations.ImportStationSet();
        foreach (var message in messages)
        {
            await call.RequestStream.WriteAsync(message);
        }

        await call.RequestStream.CompleteAsync();
        return (await call).Summary;
    }
}
