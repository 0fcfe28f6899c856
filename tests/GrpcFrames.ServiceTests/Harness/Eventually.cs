using System.Diagnostics;

namespace GrpcFrames.ServiceTests.Harness;

public static class Eventually
{
    /// <summary>Only a test that has already failed waits this long.</summary>
    public static readonly TimeSpan Patience = TimeSpan.FromSeconds(60);

    public static async Task TrueAsync(Func<Task<bool>> condition)
    {
        for (var clock = Stopwatch.StartNew(); !await condition(); await Task.Delay(20))
        {
            Assert.True(clock.Elapsed < Patience, "The condition never came true.");
        }
    }
}
