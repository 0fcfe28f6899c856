namespace GrpcFrames.TestSupport;

/// <summary>The folder of public reference files that are not part of the repository.</summary>
internal static class ReferenceData
{
    public const string Variable = "GRPCFRAMES_REFERENCE_DATA";

    private static readonly string? Root = Environment.GetEnvironmentVariable(Variable);

    public static string? SkipReason => string.IsNullOrEmpty(Root) ? $"Set {Variable} to run this test." : null;

    public static string PathOf(string relative) => Path.Combine(Root!, relative);
}

/// <summary>A fact that is skipped when the reference files are not at hand.</summary>
internal sealed class ReferenceFactAttribute : FactAttribute
{
    public ReferenceFactAttribute() => Skip = ReferenceData.SkipReason;
}

/// <summary>A theory that is skipped when the reference files are not at hand.</summary>
internal sealed class ReferenceTheoryAttribute : TheoryAttribute
{
    public ReferenceTheoryAttribute() => Skip = ReferenceData.SkipReason;
}
