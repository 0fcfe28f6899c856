using GrpcFrames.V1;

namespace GrpcFrames.Cli.Shell;

/// <summary>Names the saved entries that an answer lacks.</summary>
internal static class DamageWarnings
{
    public static void WarnOf(this Invocation run, IEnumerable<DamagedEntry> entries, string consequence = "")
    {
        foreach (var entry in entries)
        {
            run.Say($"warning: {entry.Cause} {consequence}".TrimEnd());
        }
    }
}
