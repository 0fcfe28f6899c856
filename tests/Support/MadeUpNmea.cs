namespace GrpcFrames.TestSupport;

/// <summary>Made-up NMEA sentences, with checksums worked out apart from the product's.</summary>
internal static class MadeUpNmea
{
    /// <summary>35.05 N, 139.72 E.</summary>
    public const string OffJapan = "3503.0000,N,13943.2000,E";

    public static string Sentence(string body) => $"${body}*{Checksum(body)}\r\n";

    public static string Tag(string body) => $"\\{body}*{Checksum(body)}\\";

    public static string Gga(string time, string position = OffJapan, string talker = "GP", int quality = 1, string heights = "10.0,M,36.0,M") =>
        Sentence($"{talker}GGA,{time},{position},{quality},09,0.9,{heights},,");

    public static string Rmc(string time, string date, string position = OffJapan, string talker = "GP", string status = "A", string mode = "A") =>
        Sentence($"{talker}RMC,{time},{status},{position},12.0,205.0,{date},,,{mode}");

    public static string Gst(string time, string errors = "2.0,1.0,90.0,1.0,2.0,3.0", string talker = "GP") => Sentence($"{talker}GST,{time},0.5,{errors}");

    private static string Checksum(string body) => body.Aggregate(0, (sum, letter) => sum ^ letter).ToString("X2");
}
