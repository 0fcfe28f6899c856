using System.Diagnostics;
using System.Threading.Channels;
using Google.Protobuf;
using Grpc.Core;
using GrpcFrames.Client;
using GrpcFrames.V1;

namespace GrpcFrames.Benchmarks.Feeds;

/// <summary>
/// A fleet, each ship on its own connection, while the same server fits two large sets over and over. A fix's time runs
/// from when it was handed to its ship, so a stalled stream is charged for every fix that queues behind it.
/// </summary>
internal sealed class FleetBenchmark : IBenchmark
{
    private const int Ships = 1000, Hertz = 10, Seconds = 60, WarmUpSeconds = 10, Stations = 20_000;
    private const int WarmUpFixes = WarmUpSeconds * Hertz, FixesOfShip = WarmUpFixes + (Seconds * Hertz);

    public string Name => "fleet";

    public async Task<IReadOnlyList<Row>> RunAsync()
    {
        using var server = new ServerProcess();
        var fleet = new List<Ship>();
        for (var number = 0; number < Ships; number++)
        {
            var client = new GrpcFramesClient(server.Address);
            fleet.Add(new(number, client, await ShipStream.OpenAsync(client)));
        }

        var request = LargeFit().ToByteArray();
        GC.Collect();
        var pacing = Task.Factory.StartNew(() => Pace(fleet), TaskCreationOptions.LongRunning);
        var voyages = Task.WhenAll(fleet.Select(ship => ship.SailAsync()));
        var fits = await FitUntilAsync(server.Address, request, pacing);
        await voyages;

        var times = fleet.SelectMany(ship => ship.Milliseconds).ToList();
        server.Process.Refresh();
        var (lost, p99, megabytes) = ((Ships * Seconds * Hertz) - times.Count, ShipStream.Percentile(times, 0.99), server.Process.PeakWorkingSet64 / 1e6);
        return
        [
            new(
                $"{Ships:N0} ships at {Hertz} Hz for {Seconds} s, while {Stations:N0} stations are fitted again and again",
                $"{lost} lost, p50 {ShipStream.Percentile(times, 0.5):0.0#} ms, p99 {p99:0.0} ms, {megabytes:0} MB",
                "",
                $"{times.Count:N0} fixes, {fits} fits",
                "none lost, p99 under 10 ms, under 400 MB",
                lost == 0 && p99 < 10 && megabytes < 400),
        ];
    }

    /// <summary>The ships' fixes are spread evenly over each tenth of a second.</summary>
    private static void Pace(List<Ship> fleet)
    {
        var clock = Stopwatch.StartNew();
        for (var next = 0; next < Ships * FixesOfShip; Thread.Sleep(1))
        {
            for (var due = Math.Min(clock.Elapsed.TotalSeconds * Ships * Hertz, Ships * FixesOfShip); next < due; next++)
            {
                fleet[next % Ships].TakeFix(next / Ships);
            }
        }
    }

    /// <summary>The answers are left unread, so that parsing them does not pause the ships, which share this process.</summary>
    private static async Task<int> FitUntilAsync(string address, byte[] request, Task end)
    {
        using var client = new GrpcFramesClient(address);
        var bytes = Marshallers.Create<byte[]>(
            (message, context) =>
            {
                context.SetPayloadLength(message.Length);
                System.Buffers.BuffersExtensions.Write(context.GetBufferWriter(), message);
                context.Complete();
            },
            _ => []);
        var method = new Method<byte[], byte[]>(MethodType.Unary, FitService.Descriptor.FullName, "FitHelmert", bytes, bytes);
        var count = 0;
        for (; !end.IsCompleted; count++)
        {
            await client.Invoker.AsyncUnaryCall(method, null, default, request);
        }

        return count;
    }

    private static FitHelmertRequest LargeFit()
    {
        var random = new Random(5);
        StationSet source = new() { EpochYear = 2020 }, target = new() { EpochYear = 2020 };
        for (var i = 0; i < Stations; i++)
        {
            var p = Geodesy.Space.Ellipsoid.Grs80.ToGeocentric(new((random.NextDouble() * 160) - 80, (random.NextDouble() * 360) - 180, 100));
            source.Stations.Add(new Station { Id = $"S{i}", Geocentric = new() { XM = p.X, YM = p.Y, ZM = p.Z } });
            target.Stations.Add(new Station { Id = $"S{i}", Geocentric = new() { XM = p.X + Shift(), YM = p.Y + Shift(), ZM = p.Z + Shift() } });
        }

        return new() { Source = new() { Set = source }, Target = new() { Set = target } };

        double Shift() => 1 + (0.01 * random.NextDouble());
    }

    private sealed class Ship(int number, GrpcFramesClient client, AsyncDuplexStreamingCall<StreamFixesRequest, StreamFixesResponse> call)
    {
        private readonly Channel<int> _due = Channel.CreateUnbounded<int>();
        private readonly long[] _takenAt = new long[FixesOfShip];

        /// <summary>Of each fix after the warm-up that was answered, in its turn and with a position.</summary>
        public List<double> Milliseconds { get; } = new(FixesOfShip);

        public void TakeFix(int index)
        {
            _takenAt[index] = Stopwatch.GetTimestamp();
            _due.Writer.TryWrite(index);
        }

        public async Task SailAsync()
        {
            using (client)
            {
                var sending = SendAsync();
                for (var index = 0; await call.ResponseStream.MoveNext(); index++)
                {
                    if (index >= WarmUpFixes && call.ResponseStream.Current is { Result.Position: not null } answer && answer.Sequence == (ulong)index)
                    {
                        Milliseconds.Add(Stopwatch.GetElapsedTime(_takenAt[index]).TotalMilliseconds);
                    }
                }

                await sending;
            }
        }

        private async Task SendAsync()
        {
            for (var sent = 0; sent < FixesOfShip; sent++)
            {
                await call.RequestStream.WriteAsync(ShipStream.Fix(number, (ulong)await _due.Reader.ReadAsync()));
            }

            await call.RequestStream.CompleteAsync();
        }
    }
}
