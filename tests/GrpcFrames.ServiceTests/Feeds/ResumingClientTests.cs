using System.IO.Pipelines;
using System.Net;
using System.Text;
using System.Threading.Channels;
using Grpc.Core;
using GrpcFrames.Client;
using GrpcFrames.ServiceTests.Harness;
using GrpcFrames.V1;
using static GrpcFrames.ServiceTests.Feeds.Calls;
using static GrpcFrames.TestSupport.MadeUpNmea;

namespace GrpcFrames.ServiceTests.Feeds;

/// <summary>The .NET client's streams, against a server that is stopped without warning and started again on its port.</summary>
public sealed class ResumingClientTests : IAsyncLifetime, IDisposable
{
    private RunningServer? _server;
    private GrpcFramesClient _client = null!;
    private IPEndPoint _place = new(IPAddress.Loopback, 0);

    public async Task InitializeAsync()
    {
        await StartAsync();
        _client = new(_server!.Address);
    }

    public Task DisposeAsync() => StopAsync();

    public void Dispose() => _client.Dispose();

    [Fact]
    public async Task EveryFixIsAnsweredOnceInOrderAndAFullBufferIsReported()
    {
        var (input, full, returns) = (Channel.CreateUnbounded<Fix>(), new TaskCompletionSource(), 0);
        var options = new FixStreamOptions { BufferSize = 20, OnBufferFull = () => full.TrySetResult(), OnReconnected = () => returns++ };
        var fixes = Enumerable.Range(0, 100).Select(i => At(35 + (i / 1000.0), 139.7)).ToList();
        await using var answers = _client.Transforms.TransformFixesAsync(new() { SourceCrs = "WGS84", TargetCrs = "WGS84" }, input.Reader.ReadAllAsync(), options).GetAsyncEnumerator();
        fixes.ForEach(fix => input.Writer.TryWrite(fix));
        input.Writer.Complete();

        foreach (var (index, fix) in fixes.Index())
        {
            if (index == 30)
            {
                await StopAsync();
                await full.Task.WaitAsync(Patience);
                await StartAsync();
            }

            var answer = await answers.NextAsync();
            Assert.Same(fix, answer.Fix);
            Assert.Equal(fix.Position, answer.Result.Position);
        }

        Assert.False(await answers.MoveNextAsync());
        Assert.Equal(1, returns);
    }

    /// <summary>The date and datum are stated once, further back than the client keeps any bytes.</summary>
    [Fact]
    public async Task AnNmeaFeedKeepsItsDateAndDatumAcrossARestart()
    {
        var (feed, start) = (new Pipe(new(pauseWriterThreshold: 0)), new DateTime(2023, 12, 31, 23, 30, 0));
        var weather = Sentence("WIMWV," + new string('0', 400));
        var seconds = Seconds("23:30:00", 2400).Select(time => Gga(time) + weather).ToList();
        await using var answers = _client.Transforms.TransformNmeaAsync(ToTokyo, feed.Reader.AsStream()).GetAsyncEnumerator();
        await feed.Writer.WriteAsync(Encoding.ASCII.GetBytes(Sentence("GPDTM,TOY,,,,,,,W84") + Sentence("GPZDA,233000,31,12,2023,,") + string.Concat(seconds[..1500])));

        for (var second = 0; second < seconds.Count; second++)
        {
            if (second is 1490 or 2000)
            {
                var more = string.Concat(second == 1490 ? seconds[1500..2100] : seconds[2100..]);
                await feed.Writer.WriteAsync(Encoding.ASCII.GetBytes(more));
                await StopAsync();
                await StartAsync();
            }

            var answer = await answers.NextAsync();
            Assert.Equal(start.AddSeconds(second), answer.Fix.Time.ToDateTime());
            Assert.Equal(35.05, answer.Result.Position.Geodetic.LatitudeDeg, 1e-12);
        }

        await feed.Writer.CompleteAsync();
        Assert.False(await answers.MoveNextAsync());
    }

    [Fact]
    public async Task ARefusalIsNotRetriedAndAnOutageEndsWhenTheCallerSays()
    {
        await Refused.WithAsync("UNKNOWN_FRAME", () => AllAsync(new() { SourceCrs = "WGS84", TargetCrs = "Tokio" }, null));
        await StopAsync();

        var failure = await Assert.ThrowsAsync<RpcException>(() => AllAsync(ToTokyo, new() { GiveUpAfter = TimeSpan.FromMilliseconds(50) }));

        Assert.Equal(StatusCode.Unavailable, failure.StatusCode);

        Task AllAsync(TransformSettings settings, FixStreamOptions? options) =>
            _client.Transforms.TransformFixesAsync(settings, new[] { At(35, 139.7) }.ToAsyncEnumerable(), options).ToListAsync().AsTask().WaitAsync(Patience);
    }

    [Fact]
    public async Task TheCallersOwnFaultsReachTheCaller()
    {
        var answered = 0;

        await Assert.ThrowsAsync<IOException>(async () =>
        {
            await foreach (var answer in _client.Transforms.TransformFixesAsync(ToTokyo, Failing()))
            {
                answered++;
            }
        });
        await Assert.ThrowsAsync<FormatException>(() =>
            _client.Transforms.TransformRecordsAsync(ToTokyo, new[] { "35", "x" }.ToAsyncEnumerable(), text => At(double.Parse(text), 139.7)).ToListAsync().AsTask().WaitAsync(Patience));

        Assert.Equal(1, answered);

        static async IAsyncEnumerable<Fix> Failing()
        {
            yield return At(35, 139.7);
            await Task.Yield();
            throw new IOException("The receiver was unplugged.");
        }
    }

    private async Task StartAsync()
    {
        _server = await RunningServer.StartAsync(settings => settings with { Listen = _place });
        _place = new(IPAddress.Loopback, new Uri(_server.Address).Port);
    }

    private async Task StopAsync()
    {
        await (_server?.DisposeAsync() ?? default);
        _server = null;
    }
}
