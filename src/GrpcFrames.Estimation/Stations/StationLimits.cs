using GrpcFrames.Geodesy.Refusals;

namespace GrpcFrames.Estimation.Stations;

/// <summary>
/// How large a set or its file may be. Each check throws a <see cref="RefusalException"/> that names the limit. Readers
/// check before they allocate, so this is also where a set draws the memory to be read, worked on and answered for.
/// Each set therefore needs an instance of its own.
/// </summary>
public sealed record StationLimits(
    int Stations = 100_000, int FullCovarianceStations = 2_000, long ImportBytes = 256L << 20)
{
    // A bare position with its share of a fit, of the residuals and of the answer. Drawn for some hundreds at a time.
    private const int BytesPerStation = 1024, StationsPerDraw = 256;

    // The matrix itself, the part that is used, its factor and the inverse.
    private const int CopiesOfCovariance = 4;

    private int _stationsDrawn;

    public void CheckStations(int count)
    {
        if (count > Stations)
        {
            throw Reason.LimitExceeded.Because(
                $"The set has more than {Stations:N0} stations, which is the limit stations-per-set. Split it.");
        }

        if (count > _stationsDrawn)
        {
            var more = Math.Max(count - _stationsDrawn, StationsPerDraw);
            Allowance.Draw((long)more * BytesPerStation);
            _stationsDrawn += more;
        }
    }

    /// <param name="values">How many numbers the matrix's lower triangle has.</param>
    public void CheckFullCovariance(int stations, long values)
    {
        if (stations > FullCovarianceStations)
        {
            throw Reason.LimitExceeded.Because(
                $"The set has {stations} stations and a full covariance matrix, "
                + $"over the limit stations-with-full-covariance of {FullCovarianceStations:N0}. Leave the matrix out.");
        }

        Allowance.Draw(values * sizeof(double) * CopiesOfCovariance);
    }

    public void CheckImport(long bytes)
    {
        if (bytes > ImportBytes)
        {
            throw Reason.LimitExceeded.Because(
                $"The files, once unpacked, are over the limit import-bytes of {ImportBytes:N0}. Split them.");
        }
    }
}
