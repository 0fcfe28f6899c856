using GrpcFrames.Estimation.Stations;
using GrpcFrames.Formats.Tables;

namespace GrpcFrames.Formats.Sinex;

/// <summary>
/// The block SOLUTION/MATRIX_ESTIMATE, as either triangle of covariances, correlations or information. Room for a full
/// matrix is made only when two stations prove to be correlated.
/// </summary>
internal sealed class SinexMatrix(SinexEstimates estimates, StationLimits limits)
{
    private readonly Dictionary<EstimateGroup, double[]> _withinGroups = new(ReferenceEqualityComparer.Instance);
    private double[]? _full;
    private bool _holdsCorrelations;
    private SinexInformation? _information;

    private int Stride => SinexSlots.Count(estimates.HasVelocities);

    /// <summary>Reads a title, which ends in L or U and then COVA, CORR or INFO.</summary>
    public static MatrixForm FormOf(NumberedLines lines) => lines.Text[^4..] switch
    {
        "COVA" => MatrixForm.Covariance,
        "CORR" => MatrixForm.Correlation,
        "INFO" => MatrixForm.Information,
        _ => throw lines.Fault("only COVA, CORR and INFO matrices are read. Convert the matrix, or remove the block."),
    };

    /// <summary>The values of one row that are not zero, by the file's indexes.</summary>
    public static IEnumerable<MatrixElement> ElementsOf(NumberedLines lines)
    {
        var fields = lines.Text.Split(' ', StringSplitOptions.RemoveEmptyEntries);
        if (fields.Length is < 3 or > 5)
        {
            throw lines.Fault("a row of the matrix has two indexes and one to three values.");
        }

        var row = lines.Whole(fields[0], "index");
        var first = lines.Whole(fields[1], "index");
        for (var k = 2; k < fields.Length; k++)
        {
            if (lines.Real(fields[k], "value") is var value and not 0)
            {
                yield return new(row, first + k - 2, value);
            }
        }
    }

    public void Open(NumberedLines lines)
    {
        var form = FormOf(lines);
        _holdsCorrelations = form == MatrixForm.Correlation;
        _information = form == MatrixForm.Information ? new(estimates.Indexes, limits) : null;
    }

    public void Read(NumberedLines lines)
    {
        foreach (var element in ElementsOf(lines))
        {
            if (_information is null)
            {
                Store(element, lines);
                continue;
            }

            estimates.Find(element.Row, lines);
            estimates.Find(element.Column, lines);
            _information.Add(element);
        }
    }

    /// <summary>Call it after the last row, and before asking for any covariance.</summary>
    public void Close(NumberedLines lines, CancellationToken cancellation)
    {
        foreach (var element in _information?.ToCovariance(cancellation) ?? [])
        {
            Store(element, lines);
        }
    }

    /// <summary>Between two estimates of one group. A variance that the matrix lacks comes from the estimate's own row.</summary>
    public double Covariance(EstimateGroup group, int row, int column)
    {
        var value = _withinGroups.GetValueOrDefault(group)?[FullCovariance.IndexOf(row, column)] ?? 0;
        if (row != column)
        {
            return _holdsCorrelations ? value * Math.Sqrt(Covariance(group, row, row) * Covariance(group, column, column)) : value;
        }

        // The diagonal of a correlation matrix holds standard deviations, though some producers write ones.
        var stated = group.Estimates[row]?.Sigma ?? 0;
        if (value == 0 || (_holdsCorrelations && value == 1))
        {
            return stated * stated;
        }

        return _holdsCorrelations ? value * value : value;
    }

    /// <summary>The covariance of one solution alone.</summary>
    public FullCovariance Of(EstimateGroup solution)
    {
        var lowerTriangle =
            from row in Enumerable.Range(0, SinexSlots.All)
            from column in Enumerable.Range(0, row + 1)
            select Covariance(solution, row, column);
        return new(1, hasVelocities: true, [.. lowerTriangle]);
    }

    /// <summary>The covariance of all the solutions, or null if none is correlated with another. Call it once.</summary>
    public FullCovariance? Finish()
    {
        if (_full is null)
        {
            return null;
        }

        var groups = estimates.Solutions.ToList();
        var sigmas = groups
            .SelectMany(group => Enumerable.Range(0, Stride).Select(slot => Math.Sqrt(Covariance(group, slot, slot))))
            .ToArray();
        for (var row = 0; row < sigmas.Length; row++)
        {
            for (var column = 0; column <= row; column++)
            {
                ref var value = ref _full[FullCovariance.IndexOf(row, column)];
                var isWithinSolution = row / Stride == column / Stride;
                if (isWithinSolution)
                {
                    value = Covariance(groups[row / Stride], row % Stride, column % Stride);
                }
                else if (_holdsCorrelations)
                {
                    value = value * sigmas[row] * sigmas[column];
                }
            }
        }

        return new(groups.Count, estimates.HasVelocities, _full);
    }

    private void Store(MatrixElement element, NumberedLines lines)
    {
        var (rowGroup, row) = estimates.Find(element.Row, lines);
        var (columnGroup, column) = estimates.Find(element.Column, lines);
        if (rowGroup is null || columnGroup is null)
        {
            return;
        }

        if (ReferenceEquals(rowGroup, columnGroup))
        {
            Within(rowGroup)[FullCovariance.IndexOf(row, column)] = element.Value;
        }
        else if (rowGroup.Station >= 0 && columnGroup.Station >= 0)
        {
            Full()[FullCovariance.IndexOf((rowGroup.Station * Stride) + row, (columnGroup.Station * Stride) + column)] = element.Value;
        }
    }

    private double[] Within(EstimateGroup group)
    {
        if (!_withinGroups.TryGetValue(group, out var lowerTriangle))
        {
            lowerTriangle = new double[FullCovariance.IndexOf(group.Estimates.Count, 0)];
            _withinGroups.Add(group, lowerTriangle);
        }

        return lowerTriangle;
    }

    private double[] Full()
    {
        if (_full is null)
        {
            var values = FullCovariance.LengthFor(estimates.Solutions.Count, estimates.HasVelocities);
            limits.CheckFullCovariance(estimates.Solutions.Count, values);
            _full = new double[values];
        }

        return _full;
    }
}
