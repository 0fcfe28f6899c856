using GrpcFrames.Cli.Fits;
using GrpcFrames.Cli.Shell;
using GrpcFrames.Cli.Stations;
using GrpcFrames.Formats.Reports;
using GrpcFrames.Formats.Tables;
using GrpcFrames.V1;

namespace GrpcFrames.Cli.Plates;

/// <summary>Rotations, and the stations' departures from them.</summary>
internal static class PlateText
{
    // About one screen.
    private const int MaxListed = 25;

    // A micrometre a year.
    private const int CsvDecimals = 6;

    public static void WriteRotation(string title, PlateRotation rotation, TextOutput output)
    {
        output.WriteWrapped(title);
        output.WriteLine();
        ParameterTable.Write(rotation.Parameters, output);
        if (rotation.Pole is { } pole)
        {
            var latitude = PoleFigure(pole.LatitudeDeg, SigmaOf(pole, 0), decimals: 2);
            var longitude = PoleFigure(pole.LongitudeDeg, SigmaOf(pole, 1), decimals: 2);
            var rate = PoleFigure(pole.RateDegPerMyr, SigmaOf(pole, 2), decimals: 4);
            output.WriteLine();
            output.WriteWrapped($"Pole: latitude {latitude}, longitude {longitude}, {rate} deg/Myr");
        }
    }

    public static void Write(string set, FitPlateRotationResponse fit, TextOutput output)
    {
        var used = Figures.Count(fit.StationsUsed, "station");
        WriteRotation($"Plate rotation from {set}: {used}, {SetText.Word(fit.Weighting)} weights", fit.Rotation, output);
        var scatter = fit.Scatter.WeightedRms;
        output.WriteWrapped($"Weighted RMS: {FitText.Millimetres(2, scatter.EastMPerYr, scatter.NorthMPerYr)} mm/yr east, north");
        if (fit.Statistics is { HasVarianceFactor: true })
        {
            output.WriteWrapped($"Variance factor: {FitText.VarianceFactor(fit.Statistics)}");
        }

        var counts = fit.Stations
            .CountBy(station => station.Role)
            .OrderBy(role => role.Key)
            .Select(role => $"{role.Value} {SetText.Word(role.Key)}");
        output.WriteWrapped($"Stations: {string.Join(", ", counts)}");

        var selected = fit.Stations.Where(station => station.Role != PlateStationRole.NotSelected);
        WriteLargest("Residuals", selected, station => station.Residual.Value, output);
        var modelled = fit.Stations.Where(station => station.Departure is not null);
        WriteLargest($"Departures from {fit.PlateModel}", modelled, station => station.Departure, output);
    }

    public static void WriteCsv(IEnumerable<PlateStation> stations, Stream output)
    {
        var csv = new CsvWriter().Row(
            "station", "plate", "role",
            "residual_ve", "residual_vn", "residual_vu",
            "departure_ve", "departure_vn", "departure_vu",
            "notes");
        foreach (var station in stations)
        {
            csv.Text(station.Station.Label).Text(station.Plate).Text(SetText.Word(station.Role).Replace('-', '_'));
            WriteCells(csv, station.Residual.Value);
            WriteCells(csv, station.Departure);
            csv.Row(string.Join(' ', station.Notes.Select(note => note.Text)));
        }

        csv.MoveTo(output);
    }

    private static void WriteCells(CsvWriter csv, LocalVelocity? velocity) => csv
        .Number(velocity?.EastMPerYr, CsvDecimals)
        .Number(velocity?.NorthMPerYr, CsvDecimals)
        .Number(velocity?.UpMPerYr, CsvDecimals);

    /// <summary>From the diagonal of the 3 by 3 covariance of latitude, longitude and rate. Null if there is none.</summary>
    private static double? SigmaOf(EulerPole pole, int index) =>
        pole.Covariance.Count > 0 ? Math.Sqrt(pole.Covariance[(3 * index) + index]) : null;

    private static string PoleFigure(double value, double? sigma, int decimals) => sigma is { } known
        ? $"{Figures.Fixed(value, decimals)} +/- {Figures.Fixed(known, decimals)}"
        : Figures.Fixed(value, decimals);

    private static void WriteLargest(
        string title, IEnumerable<PlateStation> stations, Func<PlateStation, LocalVelocity> velocityOf, TextOutput output)
    {
        var ranked = stations.OrderByDescending(station => HorizontalSpeed(velocityOf(station))).ToList();
        if (ranked.Count == 0)
        {
            return;
        }

        var table = new TextTable("STATION", "PLATE", ">EAST (mm/yr)", ">NORTH (mm/yr)", "");
        foreach (var station in ranked.Take(MaxListed))
        {
            var velocity = velocityOf(station);
            var isOrdinary = station.Role is PlateStationRole.Used or PlateStationRole.NotSelected;
            table.Add(
                station.Station.Label,
                station.Plate,
                Figures.Millimetres(velocity.EastMPerYr, 2),
                Figures.Millimetres(velocity.NorthMPerYr, 2),
                isOrdinary ? "" : SetText.Word(station.Role));
        }

        var shortened = ranked.Count > MaxListed ? $" ({MaxListed} of {ranked.Count}; --departures writes them all)" : "";
        output.WriteLine();
        output.WriteWrapped($"{title}, largest first{shortened}:");
        table.WriteTo(output);
    }

    private static double HorizontalSpeed(LocalVelocity velocity) =>
        double.Hypot(velocity.EastMPerYr, velocity.NorthMPerYr);
}
