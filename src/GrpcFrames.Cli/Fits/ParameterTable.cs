using GrpcFrames.Cli.Shell;
using GrpcFrames.Formats.Reports;
using GrpcFrames.Formats.Tables;
using GrpcFrames.V1;

namespace GrpcFrames.Cli.Fits;

/// <summary>Estimated parameters, as CSV for programs and as a table for people.</summary>
internal static class ParameterTable
{
    private const int CsvDecimals = 6;

    public static IReadOnlyList<string> CsvHeader { get; } = ["parameter", "value", "sigma", "unit"];

    /// <summary>A figure that is listed with the parameters, such as <c>rms</c>.</summary>
    public static ParameterEstimate Figure(string name, double value, string unit = "") => new()
    {
        Name = name,
        Value = value,
        Unit = unit,
    };

    /// <summary>Ends the current row with the cells of <see cref="CsvHeader"/>. The count of stations has no decimals.</summary>
    public static void WriteRow(CsvWriter csv, ParameterEstimate parameter) => csv
        .Text(parameter.Name)
        .Number(parameter.Value, parameter.Name == "stations" ? 0 : CsvDecimals)
        .Number(parameter.HasSigma ? parameter.Sigma : null, CsvDecimals)
        .Text(parameter.Unit)
        .EndRow();

    public static void WriteCsv(IEnumerable<ParameterEstimate> rows, Stream output)
    {
        var csv = new CsvWriter().Row(CsvHeader);
        foreach (var row in rows)
        {
            WriteRow(csv, row);
        }

        csv.MoveTo(output);
    }

    /// <param name="areLarge">Shows mm, ppb and mas as metres, ppm and arcseconds.</param>
    public static void Write(IEnumerable<ParameterEstimate> parameters, TextOutput output, bool areLarge = false)
    {
        var table = new TextTable("PARAMETER", ">VALUE", ">SIGMA", "UNIT", "");
        foreach (var parameter in parameters)
        {
            var (value, unit) = Figures.Sized(parameter.Value, parameter.Unit, areLarge);
            var (sigma, _) = Figures.Sized(parameter.HasSigma ? parameter.Sigma : null, parameter.Unit, areLarge);
            table.Add(parameter.Name, value, sigma, unit, StatusOf(parameter));
        }

        table.WriteTo(output);
    }

    private static string StatusOf(ParameterEstimate parameter) => parameter switch
    {
        { Held: true } => "held",
        { Significant: true } => "significant",
        _ => "",
    };
}
