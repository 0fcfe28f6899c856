using GrpcFrames.Estimation.LeastSquares;
using GrpcFrames.Estimation.Stations;
using GrpcFrames.Geodesy.Refusals;
using GrpcFrames.Geodesy.Space;

namespace GrpcFrames.Estimation.Combining;

/// <summary>
/// The positions of one set, or its velocities, weighed by their full covariance. Each of the two has a variance factor
/// of its own, so the covariance between them is not used.
/// </summary>
internal sealed class SetCorrelations
{
    // 800 positions, or 400 with velocities. Each iteration inverts a matrix of this order, which takes seconds.
    private const int MaxUnknowns = 2400;

    // Of all the weight matrices together. Each is held about three times over, in 8 bytes an element.
    private const long MaxElements = 30_000_000;

    // The normal equations, their inverse, and those of the iteration before.
    private const int CopiesOfNormals = 3;

    private readonly (SetMeasurement Measurement, int Block, int Equation)[] _members;
    private readonly FullCovariance _covariance;
    private readonly Matrix3 _rotation;
    private int[] _used = [];
    private double[][]? _weight;

    private SetCorrelations((SetMeasurement Measurement, int Block, int Equation)[] members, Network network, Matrix3 rotation)
    {
        _members = members;
        _rotation = rotation;
        _covariance = network.ReducerOf(First.Solution).CovarianceOf(members.Select(member => member.Measurement.Solution.Reduced))!;
    }

    private SetMeasurement First => _members[0].Measurement;

    /// <summary>Those that can be used. The network gets a note of each set whose matrix cannot.</summary>
    /// <param name="rotations">For each set, the matrix that takes its axes to those of the combined frame.</param>
    public static List<SetCorrelations> Of(Network network, Measurement[][] bySite, Matrix3[] rotations, CancellationToken cancellation)
    {
        var groups = (
            from site in bySite.Index()
            from entry in site.Item.Index()
            let measurement = entry.Item as SetMeasurement
            where measurement is not null && IsCorrelated(measurement, network)
            group (measurement, site.Index, entry.Index) by (measurement.Solution.Set, measurement.IsVelocity)).ToList();
        var unknowns = 3 * network.Sites.Sum(site => site.Points.Count + (site.IsVelocityEstimated ? 1 : 0));
        var isTooLarge = unknowns > MaxUnknowns || groups.Sum(group => 9L * group.Count() * group.Count()) > MaxElements;
        if (groups.Count > 0 && !isTooLarge)
        {
            // However small the sets that have a matrix, all the unknowns are then solved together.
            Allowance.Draw((long)unknowns * unknowns * sizeof(double) * CopiesOfNormals);
        }

        List<SetCorrelations> usable = [];
        foreach (var group in groups)
        {
            var set = group.Key.Set;
            var correlations = isTooLarge ? null : new SetCorrelations([.. group], network, rotations[set]);
            if (correlations?.WeightOfUsed(cancellation) is null)
            {
                NoteIgnored(network, set, isTooLarge ? "the combination is too large for it" : "it is not positive definite");
            }
            else
            {
                usable.Add(correlations);
            }
        }

        return usable;
    }

    /// <summary>Of the measurements that are not rejected, at their present variance factor.</summary>
    public CorrelatedEquations ToEquations(CancellationToken cancellation)
    {
        var weight = WeightOfUsed(cancellation) ?? throw Estimate.Undetermined();
        return new(Array.ConvertAll(_used, i => (_members[i].Block, _members[i].Equation)), weight, First.Component!.Factor);
    }

    private static bool IsCorrelated(SetMeasurement measurement, Network network) =>
        network.Sets[measurement.Solution.Set].FullCovariance is { } full && (full.HasVelocities || !measurement.IsVelocity);

    private static void NoteIgnored(Network network, int set, string cause)
    {
        var text = $"The covariance between the stations of {network.Quote(set)} was not used, only each station's own: {cause}.";
        if (!network.Notes.Exists(note => note.Text == text))
        {
            network.Notes.Add(new("CORRELATIONS_IGNORED", text));
        }
    }

    private double[][]? WeightOfUsed(CancellationToken cancellation)
    {
        int[] used = [.. Enumerable.Range(0, _members.Length).Where(i => !_members[i].Measurement.IsRejected)];
        if (used.SequenceEqual(_used))
        {
            return _weight;
        }

        double[][] lower = [.. Enumerable.Range(0, 3 * used.Length).Select(row => new double[(row / 3 * 3) + 3])];
        for (var i = 0; i < used.Length; i++)
        {
            for (var j = 0; j <= i; j++)
            {
                var block = Between(used[i], used[j]);
                for (var k = 0; k < 9; k++)
                {
                    lower[(3 * i) + (k / 3)][(3 * j) + (k % 3)] = block[k / 3, k % 3];
                }
            }
        }

        _used = used;
        _weight = SymmetricInverse.Of(lower, cancellation);
        return _weight;
    }

    private Matrix3 Between(int first, int second)
    {
        if (first == second)
        {
            return _members[first].Measurement.StatedCovariance.ToMatrix();
        }

        var block = First.IsVelocity ? _covariance.Velocities(first, second) : _covariance.Positions(first, second);
        return _rotation * block * _rotation.Transposed;
    }
}
