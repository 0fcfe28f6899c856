using GrpcFrames.Estimation.Stations;
using GrpcFrames.Formats.Reports;
using GrpcFrames.Geodesy.Refusals;

namespace GrpcFrames.Server.Stations;

/// <summary>
/// Draws what stations take beyond the fit of bare positions that <see cref="StationLimits"/> has drawn for. The figures
/// are the growth of the live heap, after full collections, with some thousands of stations.
/// </summary>
internal static class StationMemory
{
    private const int BytesPerCovariance = 128, BytesPerVelocity = 640;
    private const int BytesPerPropagatedFromStore = 640, BytesPerPropagatedFromFile = 384;
    private const int BytesPerCombined = 3328;

    // A row of 240 characters, as a string. Its writer is gone before the answer's stations are made, and uses their room.
    private const int BytesPerPropagatedRow = 480;

    // Text is held in its writer, as a string, and as bytes in the answer.
    private const int BytesPerCharacter = 5;
    private const int CharactersPerCsvRow = 150, CharactersPerReportedStation = 1200;

    // SINEX names each site and gives each estimate a line, and each number of a matrix 26 characters.
    private const int CharactersPerSinexVector = 620, CharactersPerSinexNumber = 26;

    public static void DrawForSigmasAndVelocities(StationSet set) => Allowance.Draw(set.Stations.Sum(
        station => (station.Covariance is null ? 0L : BytesPerCovariance) + (station.Velocity is null ? 0 : BytesPerVelocity)));

    public static void DrawForPropagating(StationSet set, V1.StationSource source)
    {
        long bytesPerStation = source switch
        {
            { HasId: true } => BytesPerPropagatedFromStore,
            { File: not null } => BytesPerPropagatedFromFile,

            // The answer's stations take the room that was drawn for the request's.
            _ => 0,
        };
        Allowance.Draw(set.Stations.Count * bytesPerStation);
    }

    public static void DrawForPropagatedCsv(StationSet set) => Allowance.Draw((long)set.Stations.Count * BytesPerPropagatedRow);

    public static void DrawForCombining(StationSet set) => Allowance.Draw((long)set.Stations.Count * BytesPerCombined);

    public static void DrawForCsv(StationSet set) => DrawForText((long)set.Stations.Count * CharactersPerCsvRow);

    public static void DrawForReport(StationSet set) =>
        DrawForText(Math.Min(set.Stations.Count, Report.MaxStationsPerTable) * CharactersPerReportedStation);

    public static void DrawForSinex(StationSet set)
    {
        var vectors = set.Stations.Sum(station => station.Velocity is null ? 1L : 2L);
        var numbers = set.FullCovariance is { } matrix ? FullCovariance.LengthFor(matrix.Stations, matrix.HasVelocities) : 0;
        DrawForText((vectors * CharactersPerSinexVector) + (numbers * CharactersPerSinexNumber));
    }

    private static void DrawForText(long characters) => Allowance.Draw(characters * BytesPerCharacter);
}
