using System.CommandLine;
using GrpcFrames.Formats.Tables;
using GrpcFrames.Geodesy.Refusals;
using GrpcFrames.Geodesy.Units;

namespace GrpcFrames.Cli.Shell;

/// <summary>Options that mean the same to several commands.</summary>
internal static class CommonOptions
{
    public static Option<string> From { get; } = new("--from")
    {
        Description = "The source: a frame (WGS84, ITRF2020, Tokyo), "
            + "an EPSG code (EPSG:32654), a frame with a zone (JGD2011/UTM54N), WKT, a PROJ string or @FILE.",
        HelpName = "CRS",
        Required = true,
    };

    public static Option<string> To { get; } = new("--to")
    {
        Description = "The target, named as the source is. WGS84/UTM chooses the zone for each point.",
        HelpName = "CRS",
        Required = true,
    };

    public static Option<string> Route { get; } = new("--route")
    {
        Description = "Takes this route and no other. 'grpcframes routes' lists them.",
        HelpName = "ID",
    };

    public static Option<bool> AllowOutsideArea { get; } = new("--allow-outside-area")
    {
        Description = "Serves points outside every route's area, with a note, instead of failing them.",
    };

    public static Option<string> Notes { get; } = new Option<string>("--notes")
    {
        Description = "Whether each row of a file has its notes' sentences, or only their codes. [default: text]",
    }.AcceptOnlyFromAmong("text", "codes");

    /// <summary>The format that was asked for, or else a table for a terminal and CSV for a pipe.</summary>
    public static string FormatOf(this Invocation run, Option<string> option)
    {
        var format = run.Get(option) ?? (run.Terminal.IsOutputWatched ? "table" : "csv");
        run.OutputFile?.CheckEnding(format);
        return format;
    }

    public static bool WantsNoteCodes(this Invocation run) => run.Get(Notes) == "codes";

    public static Option<string> EpochOption(string description) =>
        new("--epoch") { Description = description, HelpName = "YEAR|DATE" };

    /// <summary>
    /// The decimal year of an option that takes <c>2024.5</c> or <c>2024-07-01</c>. Null if it was not given.
    /// </summary>
    /// <exception cref="RefusalException">The value is neither.</exception>
    public static double? GetYear(this Invocation run, Option<string> option)
    {
        if (run.Get(option) is not { } text)
        {
            return null;
        }

        return DateText.TryReadYear(text, out var year, out var problem)
            ? Epoch.FromYear(year).Year
            : throw Reason.InvalidRequest.Because($"{option.Name} {UserText.Quote(text)} {problem}.");
    }
}
