using System.Diagnostics;
using System.Threading.Channels;
using Grpc.Core;
using GrpcFrames.Client;
using GrpcFrames.V1;

namespace GrpcFrames.Benchmarks.Feeds;

/// <summary>What became of a fleet's fixes.</summary>
/// <param name="Lost">Those with no answer, or none in their turn and with a position.</param>
internal sealed record Voyage(int Lost, double MedianMilliseconds, double P99Milliseconds)
{
    public override string ToString() => $"{Lost} lost, p50 {MedianMilliseconds:0.0#} ms, p99 {P99Milliseconds:0.0} ms";
}

/// <summary>
/// Ships at 10 Hz, each on its own connection. A fix's time runs from when it was handed to its ship, so a stalled stream
/// is charged for every fix that queues behind it.
/// </summary>
internal static class Fleet
{
    public const int Hertz = 10;

    /// <param name="addresses">The ships are shared out between these servers.</param>
    /// <param name="whenWarm">Called as the timed part begins.</param>
    public static async Task<Voyage> SailAsync(
        IReadOnlyList<string> addresses, int ships, int warmUpSeconds, int seconds, Action? whenWarm = null)
    {
        var (warmUpFixes, fixesOfShip) = (warmUpSeconds * Hertz, (warmUpSeconds + seconds) * Hertz);
        var fleet = new List<Ship>();
        for (var number = 0; number < ships; number++)
        {
            var client = new GrpcFramesClient(addresses[number % addresses.Count]);
            fleet.Add(new(number, client, await ShipStream.OpenAsync(client), fixesOfShip));
        }

        GC.Collect();
        var pacing = Task.Factory.StartNew(() => Pace(fleet, fixesOfShip), TaskCreationOptions.LongRunning);
        var voyages = Task.WhenAll(fleet.Select(ship => ship.SailAsync(warmUpFixes)));
        await Task.Delay(TimeSpan.FromSeconds(warmUpSeconds));
        whenWarm?.Invoke();
        await pacing;
        var times = (await voyages).SelectMany(milliseconds => milliseconds).ToList();
        return new((ships * seconds * Hertz) - times.Count, ShipStream.Percentile(times, 0.5), ShipStream.Percentile(times, 0.99));
    }

    /// <summary>The ships' fixes are spread evenly over each tenth of a second.</summary>
    private static void Pace(List<Ship> fleet, int fixesOfShip)
    {
        var clock = Stopwatch.StartNew();
        var all = fleet.Count * fixesOfShip;
        for (var next = 0; next < all; Thread.Sleep(1))
        {
            for (var due = Math.Min(clock.Elapsed.TotalSeconds * fleet.Count * Hertz, all); next < due; next++)
            {
                fleet[next % fleet.Count].TakeFix(next / fleet.Count);
            }
        }
    }

    private sealed class Ship(
        int number, GrpcFramesClient client, AsyncDuplexStreamingCall<StreamFixesRequest, StreamFixesResponse> call, int fixes)
    {
        private readonly Channel<int> _due = Channel.CreateUnbounded<int>();
        private readonly long[] _takenAt = new long[fixes];

        public void TakeFix(int index)
        {
            _takenAt[index] = Stopwatch.GetTimestamp();
            _due.Writer.TryWrite(index);
        }

        /// <returns>The milliseconds of each fix after the warm-up that was answered, in its turn and with a position.</returns>
        public async Task<List<double>> SailAsync(int warmUpFixes)
        {
            using (client)
            {
                var milliseconds = new List<double>(fixes);
                var sending = SendAsync();
                for (var index = 0; await call.ResponseStream.MoveNext(); index++)
                {
                    var answer = call.ResponseStream.Current;
                    if (index >= warmUpFixes && answer.Result?.Position is not null && answer.Sequence == (ulong)index)
                    {
                        milliseconds.Add(Stopwatch.GetElapsedTime(_takenAt[index]).TotalMilliseconds);
                    }
                }

                await sending;
                return milliseconds;
            }
        }

        private async Task SendAsync()
        {
            for (var sent = 0; sent < fixes; sent++)
            {
                await call.RequestStream.WriteAsync(ShipStream.Fix(number, (ulong)await _due.Reader.ReadAsync()));
            }

            await call.RequestStream.CompleteAsync();
        }
    }
}
