using GrpcFrames.Geodesy.Catalogue;

namespace GrpcFrames.Benchmarks.Points;

/// <summary>Seeded random points with an epoch each, and the same job for PROJ.</summary>
/// <param name="ProjSteps">Between degrees with latitude first, and the answer.</param>
internal sealed record Workload(string Source, string Target, Box Area, string ProjSteps)
{
    public const int Count = 1 << 20;

    private const string Degrees = "+step +proj=unitconvert +xy_in=rad +xy_out=deg +step +proj=axisswap +order=2,1";

    public static Workload Itrf { get; } = new("ITRF2014", "ITRF93", new(-89, 89, -180, 180),
        "+step +proj=cart +ellps=GRS80 +step +proj=helmert +x=-0.0504 +y=0.0033 +z=-0.0602 +s=0.00429 +rx=-0.00281 +ry=-0.00338 +rz=0.0004 +dx=-0.0028 +dy=-0.0001 +dz=-0.0025"
        + " +ds=0.00012 +drx=-0.00011 +dry=-0.00019 +drz=0.00007 +t_epoch=2010 +convention=position_vector +step +inv +proj=cart +ellps=GRS80 " + Degrees);

    public static Workload Utm { get; } = new("WGS84", "Tokyo/UTM54N", new(35, 40, 139, 141),
        "+step +proj=cart +ellps=WGS84 +step +proj=helmert +x=146.414 +y=-507.337 +z=-680.507 +step +inv +proj=cart +ellps=bessel +step +proj=utm +zone=54 +ellps=bessel");

    public static Workload Albers { get; } = new("NAD83", "EPSG:5070", new(25, 49, -124, -67),
        "+step +proj=aea +lat_0=23 +lon_0=-96 +lat_1=29.5 +lat_2=45.5 +ellps=GRS80");

    public static Workload LambertAzimuthal { get; } = new("ETRS89", "EPSG:3035", new(35, 70, -10, 30),
        "+step +proj=laea +lat_0=52 +lon_0=10 +x_0=4321000 +y_0=3210000 +ellps=GRS80");

    public static Workload ObliqueStereographic { get; } = new("Amersfoort", "EPSG:28992", new(51, 53.5, 3.5, 7),
        "+step +proj=sterea +lat_0=52.1561605555556 +lon_0=5.38763888888889 +k=0.9999079 +x_0=155000 +y_0=463000 +ellps=bessel");

    public static Workload Ntv2 { get; } = new("NZGD49", "NZGD2000", new(-46, -35, 168, 178), "+step +proj=hgridshift +grids=nzgd2kgrid0005.gsb " + Degrees);

    public static Workload Deformation { get; } = new("NZGD2000", "ITRF96", new(-46, -35, 168, 178),
        "+step +proj=defmodel +model=nz_linz_nzgd2000-20180701.json " + Degrees);

    /// <summary>As PROJ's own NKG transformations run it, around Stockholm. Over a whole country PROJ takes 30 µs a point or more.</summary>
    public static Workload Velocities { get; } = new("ETRF2014", "NKG_ETRF14", new(59, 59.3, 17, 18.5),
        "+step +proj=cart +ellps=GRS80 +step +inv +proj=deformation +t_epoch=2000 +grids=eur_nkg_nkgrf17vel.tif +ellps=GRS80"
        + " +step +inv +proj=cart +ellps=GRS80 " + Degrees);

    /// <summary>Fewer than <see cref="Count"/> where PROJ is slow.</summary>
    public int Size { get; init; } = Count;

    /// <summary>Latitudes, longitudes, heights and epochs.</summary>
    public double[][] Columns => field ??= MakeColumns();

    private string Pipeline =>
        "+proj=pipeline +step +proj=axisswap +order=2,1 +step +proj=unitconvert +xy_in=deg +xy_out=rad " + ProjSteps;

    /// <summary>Times our way of doing this work beside the C API of each PROJ, and checks that all agree.</summary>
    /// <param name="ourFirstColumn">Where <paramref name="runOurs"/> leaves its latitudes or eastings.</param>
    public async Task<Row> CompareAsync(string work, int turns, Func<Task> runOurs, double[] ourFirstColumn, double target)
    {
        var peers = ProjRelease.All
            .Select(release => (Name: $"PROJ {release.Version}", Operation: new Proj(release, Pipeline), Results: Room(Size)))
            .ToList();
        var (seconds, peerSeconds) = await Timing.BesideAsync(
            turns, runOurs, peers.ConvertAll(peer => new Peer(peer.Name, () => RunPeer(peer.Operation, peer.Results))));
        foreach (var peer in peers)
        {
            CheckAgreement(ourFirstColumn, peer.Results[0]);
            peer.Operation.Dispose();
        }

        var peerNanoseconds = Array.ConvertAll(peerSeconds, peer => peer with { Time = 1e9 * peer.Time / Size });
        return Row.Faster(work, 1e9 * seconds / Size, peerNanoseconds, "ns a point", target);
    }

    /// <summary>A faster wrong answer would prove nothing.</summary>
    public void CheckAgreement(IEnumerable<double> ours, IEnumerable<double> theirs)
    {
        var tolerance = 1e-4 / (ProjSteps.EndsWith(Degrees, StringComparison.Ordinal) ? 111_000 : 1);
        if (ours.Count() != theirs.Count() || !ours.Zip(theirs).All(pair => Math.Abs(pair.First - pair.Second) <= tolerance))
        {
            throw new InvalidOperationException($"{Source} to {Target} differs from PROJ by more than 0.1 mm.");
        }
    }

    public static double[][] Room(int size = Count) => [new double[size], new double[size], new double[size]];

    /// <summary>PROJ works in place, so its time includes copying the input, about 1% of it.</summary>
    private Task RunPeer(Proj proj, double[][] results)
    {
        foreach (var (column, result) in Columns.Zip(results))
        {
            column.CopyTo(result, 0);
        }

        proj.Apply(results[0], results[1], results[2], Columns[3]);
        return Task.CompletedTask;
    }

    private double[][] MakeColumns()
    {
        var random = new Random(1992);
        double[] Column(double least, double most) => [.. Enumerable.Range(0, Size).Select(_ => least + (random.NextDouble() * (most - least)))];
        return [Column(Area.South, Area.North), Column(Area.West, Area.East), Column(-100, 3000), Column(2024.3, 2025.2)];
    }
}
