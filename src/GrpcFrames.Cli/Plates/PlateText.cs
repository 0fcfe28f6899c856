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
    private const int MostListed = 25, CsvDecimals = 6;

    public static void WriteRotation(string title, PlateRotation rotation, TextWriter output)
    {
        output.WriteLine(TextTable.Printable(title) + "\n");
        ParameterTable.Write(rotation.Parameters, output);
        if (rotation.Pole is { } pole)
        {
            string Figure(double value, int index, int decimals) =>
                Figures.Fixed(value, decimals) + (pole.Covariance.Count > 0 ? $" +/- {Figures.Fixed(Math.Sqrt(pole.Covariance[4 * index]), decimals)}" : "");

            output.WriteLine($"\nPole: latitude {Figure(pole.LatitudeDeg, 0, 2)}, longitude {Figure(pole.LongitudeDeg, 1, 2)}, {Figure(pole.RateDegPerMyr, 2, 4)} deg/Myr");
        }
    }

    public static void Write(string set, FitPlateRotationResponse fit, TextWriter output)
    {
        WriteRotation($"Plate rotation from {set}: {Figures.Count(fit.StationsUsed, "station")}, {SetText.Word(fit.Weighting)} weights", fit.Rotation, output);
        var scatter = fit.Scatter.WeightedRms;
        output.WriteLine($"Weighted RMS: {FitText.Millimetres(2, scatter.EastMPerYr, scatter.NorthMPerYr)} mm/yr east, north");
        if (fit.Statistics is { HasVarianceFactor: true } test)
        {
            output.WriteLine($"Variance factor: {Figures.Ratio(test.VarianceFactor)}, chi-square {Figures.ChiSquare(test.ChiSquarePassed, test.ChiSquareProbability)}");
        }

        output.WriteLine($"Stations: {string.Join(", ", fit.Stations.CountBy(station => station.Role).OrderBy(role => role.Key).Select(role => $"{role.Value} {SetText.Word(role.Key)}"))}");
        WriteLargest("Residuals", fit.Stations.Where(station => station.Role != PlateStationRole.NotSelected), station => station.Residual.Value, output);
        WriteLargest($"Departures from {fit.PlateModel}", fit.Stations.Where(station => station.Departure is not null), station => station.Departure, output);
    }

    public static void WriteCsv(IEnumerable<PlateStation> stations, Stream output)
    {
        var csv = new CsvWriter().Row("station", "plate", "role", "residual_ve", "residual_vn", "residual_vu", "departure_ve", "departure_vn", "departure_vu", "notes");
        foreach (var station in stations)
        {
            csv.Text(station.Station.Label).Text(station.Plate).Text(SetText.Word(station.Role).Replace('-', '_'));
            foreach (var velocity in new[] { station.Residual.Value, station.Departure })
            {
                csv.Number(velocity?.EastMPerYr, CsvDecimals).Number(velocity?.NorthMPerYr, CsvDecimals).Number(velocity?.UpMPerYr, CsvDecimals);
            }

            csv.Row(string.Join(' ', station.Notes.Select(note => note.Text)));
        }

        csv.MoveTo(output);
    }

    private static void WriteLargest(string title, IEnumerable<PlateStation> stations, Func<PlateStation, LocalVelocity> of, TextWriter output)
    {
        var ranked = stations.OrderByDescending(station => double.Hypot(of(station).EastMPerYr, of(station).NorthMPerYr)).ToList();
        var table = new TextTable("STATION", "PLATE", ">EAST (mm/yr)", ">NORTH (mm/yr)", "");
        foreach (var station in ranked.Take(MostListed))
        {
            var role = station.Role is PlateStationRole.Used or PlateStationRole.NotSelected ? "" : SetText.Word(station.Role);
            table.Add(station.Station.Label, station.Plate, Figures.Millimetres(of(station).EastMPerYr, 2), Figures.Millimetres(of(station).NorthMPerYr, 2), role);
        }

        if (ranked.Count > 0)
        {
            output.WriteLine($"\n{title}, largest first{(ranked.Count > MostListed ? $" ({MostListed} of {ranked.Count}; --departures writes them all)" : "")}:");
            table.WriteTo(output);
        }
    }
}
