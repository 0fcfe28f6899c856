using GrpcFrames.Geodesy.Refusals;

namespace GrpcFrames.Fuzz.Harness;

/// <summary>Gives one input to a target, and throws unless it is accepted or refused at a fair cost.</summary>
internal static class Trial
{
    // All that is allocated counts, even what is soon collected. Deflate alone may unpack a byte to 1,030.
    private const long AllowedBytes = 32 << 20, AllowedBytesPerByte = 4096;

    // Room for instrumented code, and for a collection that falls within the trial.
    private const double AllowedSeconds = 0.5, AllowedSecondsPerByte = 5e-6;

    /// <param name="isTimed">Whether processor time counts. It is the whole process's, so nothing else may run.</param>
    /// <returns>Whether the product accepted the input.</returns>
    public static bool Run(Target target, byte[] input, bool isTimed)
    {
        if (input.Length == 0)
        {
            return false;
        }

        // The first use of anything loads tables and compiles code, so only an excess that comes twice is a finding.
        var (isAccepted, excess) = Measure(target, input, isTimed);
        if (excess is not null && Measure(target, input, isTimed).Excess is { } again)
        {
            throw new FindingException(again);
        }

        return isAccepted;
    }

    private static (bool IsAccepted, string? Excess) Measure(Target target, byte[] input, bool isTimed)
    {
        var bytesBefore = GC.GetAllocatedBytesForCurrentThread();
        var timeBefore = Environment.CpuUsage.TotalTime;
        var isAccepted = Accepts(target, input);
        var bytes = GC.GetAllocatedBytesForCurrentThread() - bytesBefore;
        var seconds = (Environment.CpuUsage.TotalTime - timeBefore).TotalSeconds;
        if (bytes > AllowedBytes + (AllowedBytesPerByte * input.Length))
        {
            return (isAccepted, $"Allocation is out of proportion: {bytes:N0} bytes for {input.Length:N0}.");
        }

        var isSlow = isTimed && seconds > AllowedSeconds + (AllowedSecondsPerByte * input.Length);
        return (isAccepted, isSlow ? $"Time is out of proportion: {seconds:F1} s for {input.Length:N0} bytes." : null);
    }

    private static bool Accepts(Target target, byte[] input)
    {
        try
        {
            target.Read(input[0], input[1..]);
            return true;
        }
        catch (RefusalException)
        {
            return false;
        }
    }
}
