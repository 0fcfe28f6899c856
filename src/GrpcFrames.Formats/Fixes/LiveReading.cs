namespace GrpcFrames.Formats.Fixes;

/// <summary>Lets fixes out of a reader while a live feed is between sentences, so that none waits for the next second.</summary>
public static class LiveReading
{
    /// <summary>Longer than the gaps between one fix's sentences on a 4800 baud line, and well under a second.</summary>
    public static readonly TimeSpan Pause = TimeSpan.FromMilliseconds(400);

    /// <summary>A first fix waits this long for the DTM of the next cycle. Most receivers have a cycle of a second.</summary>
    private static readonly TimeSpan FirstPause = TimeSpan.FromSeconds(1.1);

    /// <summary>For the last fix of a receiver that falls silent on a bus which never pauses.</summary>
    private static readonly TimeSpan MaxWait = TimeSpan.FromSeconds(1.5);

    /// <summary>
    /// Call while more input is awaited, and take the reader's fixes after each call. It lets out the fixes that are
    /// complete or, if there are none, waits for a pause and lets out those that have begun.
    /// </summary>
    /// <returns>False when nothing more can come out before the input does.</returns>
    public static async ValueTask<bool> ReleaseWhileAwaitingAsync(this IFixReader reader, Task input)
    {
        if (input.IsCompleted)
        {
            return false;
        }

        reader.ReleaseComplete();
        reader.ReleaseOverdue(MaxWait);
        if (!reader.HasFix && reader.IsWaiting)
        {
            var pause = reader.AwaitsDatum ? FirstPause : Pause;
            await input.WaitAsync(pause).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            if (!input.IsCompleted)
            {
                reader.ReleaseAll();
            }
        }

        return reader.HasFix;
    }
}
