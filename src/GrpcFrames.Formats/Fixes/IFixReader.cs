using System.Diagnostics.CodeAnalysis;

namespace GrpcFrames.Formats.Fixes;

/// <summary>Reads fixes from the bytes of one feed, in one protocol, however the bytes are cut.</summary>
public interface IFixReader
{
    SkipCounts Skipped { get; }

    /// <summary>Whether <see cref="TryTake"/> would give a fix.</summary>
    bool HasFix { get; }

    /// <summary>Whether a fix has begun that only a pause, or the next fix, will show to be complete.</summary>
    bool IsWaiting { get; }

    /// <summary>Whether a first fix is waiting, whose datum may have been named just before the feed was joined.</summary>
    bool AwaitsDatum => false;

    void Read(ReadOnlySpan<byte> bytes);

    bool TryTake([NotNullWhen(true)] out VesselFix? fix);

    /// <summary>The feed has ended, so every fix that has begun is let out.</summary>
    void Finish();

    /// <summary>The connection was lost: what follows does not continue the last bytes. Dates and datums are kept.</summary>
    void Interrupt();

    /// <summary>Lets out the fixes that have everything which their receiver usually sends.</summary>
    void ReleaseComplete();

    /// <summary>Lets out the fixes that an earlier call, at least this long ago, found waiting.</summary>
    void ReleaseOverdue(TimeSpan wait);

    /// <summary>Lets out every fix that has begun.</summary>
    void ReleaseAll();
}
