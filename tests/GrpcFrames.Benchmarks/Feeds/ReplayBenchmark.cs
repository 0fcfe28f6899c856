using System.Diagnostics;
using static GrpcFrames.TestSupport.MadeUpNmea;

namespace GrpcFrames.Benchmarks.Feeds;

/// <summary>A made-up log of GGA, RMC, GST and HDT, from file to CSV file, start-up included.</summary>
internal sealed class ReplayBenchmark : IBenchmark
{
    private const int Fixes = 1_000_000;

    /// <summary>The collector's timing moves the peak by a few per cent from run to run.</summary>
    private const double MemorySlack = 1.1;

    public string Name => "replay";

    public async Task<IReadOnlyList<Row>> RunAsync()
    {
        using var folder = new TemporaryFolder();
        string log = WriteLog(folder, Fixes), shortLog = WriteLog(folder, Fixes / 10);
        string[] stream = [Product.Command, "stream", "--data", folder.PathOf("data"), "--from", "ITRF2014", "--to", "ITRF93"];

        var brief = await MeasureAsync(folder.PathOf("short.csv"), [.. stream, shortLog]);
        var ours = await MeasureAsync(folder.PathOf("ours.csv"), [.. stream, log]);
        var peer = await MeasureAsync(folder.PathOf("peer.csv"), "/usr/bin/python3", Repository.PathOf("tests/GrpcFrames.Benchmarks/Feeds/replay_peer.py"), log);

        var (ourLast, peerLast) = (LastRow("ours.csv"), LastRow("peer.csv"));
        if (ourLast.Index != peerLast.Index || ourLast.Cells.Zip(peerLast.Cells).Any(pair => !(Math.Abs(pair.First - pair.Second) < 2e-10)))
        {
            throw new InvalidOperationException("The replay and its peer do not give the same fixes.");
        }

        var growth = ours.Megabytes / brief.Megabytes;
        return
        [
            Row.Faster($"`grpcframes stream`, a log of {Fixes:N0} fixes, start-up included", ours.Seconds, "pynmea2 with pyproj", peer.Seconds, "s", 15),
            new("The same, peak memory", $"{ours.Megabytes:0} MB", $"a tenth of the log: {brief.Megabytes:0} MB", $"{growth:0.00}× as much", $"within {MemorySlack}×", growth <= MemorySlack),
        ];

        (int Index, double[] Cells) LastRow(string name) =>
            File.ReadLines(folder.PathOf(name)).Index().Last() is var last ? (last.Index, [.. last.Item.Split(',')[1..3].Select(double.Parse)]) : default;
    }

    private static string WriteLog(TemporaryFolder folder, int fixes)
    {
        var path = folder.PathOf($"{fixes}.nmea");
        using var log = new StreamWriter(path);
        for (var second = 0; second < fixes; second++)
        {
            var utc = new DateTime(2024, 7, 1).AddSeconds(second);
            var (time, place) = ($"{utc:HHmmss}.00", $"34{second % 60:00}.{second % 99_991:00000},N,13943.20000,E");
            log.Write(Gga(time, place) + Rmc(time, $"{utc:ddMMyy}", place) + Gst(time) + Sentence("GPHDT,206.5,T"));
        }

        return path;
    }

    private static async Task<(double Seconds, double Megabytes)> MeasureAsync(string output, params string[] command)
    {
        var (clock, peak) = (Stopwatch.StartNew(), 0L);
        using var process = Process.Start("/bin/sh", ["-c", "exec \"$@\" >\"$0\" 2>\"$0.log\"", output, .. command]);
        while (!process.WaitForExit(20))
        {
            try
            {
                process.Refresh();
                peak = Math.Max(peak, process.PeakWorkingSet64);
            }
            catch (InvalidOperationException)
            {
                // It ended between the two calls.
            }
        }

        return process.ExitCode == 0 ? (clock.Elapsed.TotalSeconds, peak / 1e6) : throw new InvalidOperationException(await File.ReadAllTextAsync(output + ".log"));
    }
}
