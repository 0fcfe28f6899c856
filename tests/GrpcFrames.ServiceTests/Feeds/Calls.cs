using Grpc.Core;
using GrpcFrames.V1;

namespace GrpcFrames.ServiceTests.Feeds;

/// <summary>Short ways to make and finish the calls of these tests.</summary>
internal static class Calls
{
    /// <summary>Only a test that has already failed waits this long.</summary>
    public static readonly TimeSpan Patience = TimeSpan.FromSeconds(60);

    public static TransformSettings ToTokyo => new() { SourceCrs = "WGS84", TargetCrs = "Tokyo" };

    public static Fix At(double latitude, double longitude) => new() { Position = new() { Geodetic = new() { LatitudeDeg = latitude, LongitudeDeg = longitude } } };

    /// <summary>Sends the requests while it reads the answers.</summary>
    public static async Task<List<TResponse>> ExchangeAsync<TRequest, TResponse>(this AsyncDuplexStreamingCall<TRequest, TResponse> call, params IEnumerable<TRequest> requests)
    {
        var sending = Task.Run(async () =>
        {
            foreach (var request in requests)
            {
                await call.RequestStream.WriteAsync(request);
            }

            await call.RequestStream.CompleteAsync();
        });
        var answers = await call.ResponseStream.ReadAllAsync().ToListAsync().AsTask().WaitAsync(Patience);
        await sending;
        return answers;
    }

    public static async Task<T> NextAsync<T>(this IAsyncEnumerator<T> answers)
    {
        Assert.True(await answers.MoveNextAsync().AsTask().WaitAsync(Patience));
        return answers.Current;
    }

    /// <summary>The times of day of a 1 Hz feed.</summary>
    public static IEnumerable<string> Seconds(string from, int count) =>
        Enumerable.Range(0, count).Select(second => $"{TimeOnly.Parse(from).Add(TimeSpan.FromSeconds(second)):HHmmss}");
}
