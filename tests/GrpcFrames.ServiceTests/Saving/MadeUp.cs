using System.Buffers.Binary;
using GrpcFrames.Client;
using GrpcFrames.V1;

namespace GrpcFrames.ServiceTests.Saving;

/// <summary>Made-up entries whose effect is plain arithmetic.</summary>
internal static class MadeUp
{
    public const double EquatorM = 6_378_137;

    /// <summary>One cell of the Japanese mesh, near 35.337, 139.006, that shifts by 10 and -20 arcseconds.</summary>
    public const string ShiftGrid = """
        JGD2000-TokyoDatum Ver.2.1.2
        MeshCode   dB(sec)   dL(sec)
        53390000  10.00000 -20.00000
        53390001  10.00000 -20.00000
        53390010  10.00000 -20.00000
        53390011  10.00000 -20.00000

        """;

    public static Frame Frame(string id) => new() { Id = id, Ellipsoid = new() { SemiMajorAxisM = EquatorM, InverseFlattening = 298.257222101 } };

    /// <summary>Adds some metres to x.</summary>
    public static Transformation Shift(string id, string source, string target, double metres) => new()
    {
        Id = id,
        SourceFrame = source,
        TargetFrame = target,
        AccuracyM = 0,
        Helmert = new() { Convention = RotationConvention.PositionVector, Terms = new() { TxMm = 1000 * metres } },
    };

    public static V1.Points OnTheEquator(int count = 1) =>
        new() { Geocentric = new() { XM = { Enumerable.Repeat(EquatorM, count) }, YM = { new double[count] }, ZM = { new double[count] } } };

    public static async Task SaveAsync(this GrpcFramesClient client, params object[] entries)
    {
        foreach (var entry in entries)
        {
            await (entry switch
            {
                Frame frame => client.Frames.CreateFrameAsync(new() { Frame = frame }).ResponseAsync,
                HeightModel model => client.Frames.CreateHeightModelAsync(new() { HeightModel = model }).ResponseAsync,
                _ => (Task)client.Frames.CreateTransformationAsync(new() { Transformation = (Transformation)entry }).ResponseAsync,
            });
        }
    }

    /// <summary>How far along x a point on the equator moves.</summary>
    public static async Task<double> ShiftAsync(this GrpcFramesClient client, string source, string target, string route = "")
    {
        var answer = await client.Transforms.TransformPointsAsync(new() { Settings = new() { SourceCrs = source, TargetCrs = target, RouteId = route, EpochYear = 2015 }, Points = OnTheEquator() });
        return answer.Result.Points.Geocentric.XM[0] - EquatorM;
    }

    /// <summary>A GTX file of one height everywhere within a degree of latitude 0, longitude 0.</summary>
    public static byte[] LevelGeoid(float metres)
    {
        var bytes = new byte[40 + (4 * 4)];
        foreach (var (i, value) in new double[] { -1, -1, 2, 2 }.Index())
        {
            BinaryPrimitives.WriteDoubleBigEndian(bytes.AsSpan(8 * i), value);
            BinaryPrimitives.WriteInt32BigEndian(bytes.AsSpan(32 + (4 * (i % 2))), 2);
            BinaryPrimitives.WriteSingleBigEndian(bytes.AsSpan(40 + (4 * i)), metres);
        }

        return bytes;
    }
}
