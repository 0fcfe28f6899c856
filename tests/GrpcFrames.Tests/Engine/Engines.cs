using GrpcFrames.Formats.Grids;
using GrpcFrames.Geodesy.Catalogue;
using GrpcFrames.Geodesy.Plans;
using GrpcFrames.Geodesy.Space;

namespace GrpcFrames.Tests.Engine;

internal static class Engines
{
    public static Transformer WithoutGrids { get; } = new(FrameCatalogue.BuiltIn, new GridFolders([]));

    public static Transformer WithGridsIn(string folder) => new(FrameCatalogue.BuiltIn, new GridFolders([folder]));

    public static PointResult Move(this Transformer transformer, string from, string to, Point point, string route = "") =>
        transformer.Resolve(new(from, to) { RouteId = route }).Apply(point);

    public static PointResult Move(string from, string to, Point point, string route = "") => WithoutGrids.Move(from, to, point, route);

    public static Vector3d Xyz(this Point point) => new(point.A, point.B, point.C ?? 0);

    public static string[] NoteCodes(this PointResult result) => [.. result.Outcome.Notes.Select(note => note.Code)];

    public static void AssertAt(this PointResult result, double latitude, double longitude, double toleranceMetres)
    {
        Assert.True(result.Outcome.Status == PointStatus.Ok, result.Outcome.Message);
        var miss = 111_320 * double.Hypot(result.Point.A - latitude, Math.IEEERemainder(result.Point.B - longitude, 360) * Math.Cos(double.DegreesToRadians(latitude)));
        Assert.True(miss <= toleranceMetres, $"Off by {miss:G3} m at {latitude}, {longitude} by {result.Outcome.Route!.Route.Id}.");
    }

    public static void AssertEachWithin(Vector3d expected, Vector3d actual, double tolerance, string what) =>
        Assert.True(Enumerable.Range(0, 3).All(axis => Math.Abs(expected[axis] - actual[axis]) <= tolerance), $"{what}: off by {actual - expected}.");

    public static double Between(this Random random, double least, double most) => least + (random.NextDouble() * (most - least));
}
