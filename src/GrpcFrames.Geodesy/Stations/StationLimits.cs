using GrpcFrames.Geodesy.Refusals;

namespace GrpcFrames.Geodesy.Stations;

/// <summary>How large a set or its file may be. Each check throws a <see cref="RefusalException"/> that names the limit.</summary>
public sealed record StationLimits(int Stations = 100_000, int FullCovarianceStations = 2_000, long ImportBytes = 256L << 20)
{
    public void CheckStations(int count) => Check(count <= Stations, $"The set has more than the limit of {Stations} stations. Split it.");

    public void CheckFullCovariance(int stations) => Check(
        stations <= FullCovarianceStations,
        $"The set has {stations} stations and a full covariance matrix, for which the limit is {FullCovarianceStations}. Leave the matrix out.");

    public void CheckImport(long bytes) =>
        Check(bytes <= ImportBytes, $"The files, once unpacked, pass the limit of {ImportBytes} bytes for an import.");

    private static void Check(bool within, string message)
    {
        if (!within)
        {
            throw Reason.LimitExceeded.Because(message);
        }
    }
}
