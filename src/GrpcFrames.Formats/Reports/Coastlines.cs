namespace GrpcFrames.Formats.Reports;

/// <summary>The coasts of every map: Natural Earth's land at 1:110 million.</summary>
public static class Coastlines
{
    public const string FileName = "coastlines.txt";

    /// <summary>The text that tools/generate_coastlines.py writes.</summary>
    public static Stream Open() => typeof(Coastlines).Assembly.GetManifestResourceStream(FileName)!;
}
