using System.CommandLine;
using Google.Protobuf;
using GrpcFrames.Cli.Shell;
using GrpcFrames.Geodesy.Refusals;
using GrpcFrames.V1;

namespace GrpcFrames.Cli.Fits;

/// <summary>The options that every command which estimates something shares.</summary>
internal static class EstimateOptions
{
    public static Option<string> Weights { get; } = new Option<string>("--weights")
    {
        Description = "What to take from the stations' uncertainties. "
            + "By default covariance if every station has one, and otherwise equal.",
    }.AcceptOnlyFromAmong("equal", "sigma", "covariance");

    public static Option<bool> Reject { get; } = new("--reject")
    {
        Description = "Leaves out the stations that fail the outlier test, worst first.",
    };

    public static Option<double?> Significance { get; } = new("--significance")
    {
        Description = "The chance that a sound station fails the outlier test. [default: 0.001]",
        HelpName = "P",
    };

    public static Option<string> Format { get; } = new Option<string>("--format")
    {
        Description = "How to print the result.",
        DefaultValueFactory = _ => "table",
    }.AcceptOnlyFromAmong("table", "csv", "json");

    public static Option<string> Report { get; } = new("--report")
    {
        Description = "Also writes a report, as one HTML page.",
        HelpName = "FILE",
    };

    public static Option<string> Epoch { get; } =
        CommonOptions.EpochOption("When the positions hold, for files that do not say.");

    public static Option<string> AtEpoch { get; } = new("--at-epoch")
    {
        Description = "When the result is to hold. Stations are moved to then.",
        HelpName = "YEAR|DATE",
    };

    public static Option<string[]> Skip { get; } = new Option<string[]>("--skip")
    {
        Description = "Switches a correction off. May be repeated.",
    }
        .AcceptOnlyFromAmong("eccentricity", "epoch", "post-seismic", "tide");

    public static Weighting WeightingOf(Invocation run) =>
        run.Get(Weights) is { } word ? Enum.Parse<Weighting>(word, ignoreCase: true) : default;

    public static OutlierSettings OutliersOf(Invocation run)
    {
        var settings = new OutlierSettings { Reject = run.Get(Reject) };
        if (run.Get(Significance) is { } chance)
        {
            settings.Significance = chance;
        }

        return settings;
    }

    public static IEnumerable<Correction> SkippedOf(Invocation run) =>
        (run.Get(Skip) ?? []).Select(word => Enum.Parse<Correction>(word.Replace("-", ""), ignoreCase: true));

    /// <summary>Null if the option was not given.</summary>
    public static BoundingBox? BoxOf(Invocation run, Option<string> option)
    {
        if (run.Get(option) is not { } text)
        {
            return null;
        }

        var edges = Array.ConvertAll(text.Split(','), part => double.TryParse(part, out var edge) ? edge : (double?)null);
        if (edges is not [{ } south, { } north, { } west, { } east])
        {
            throw Reason.InvalidRequest.Because(
                $"{option.Name} takes four numbers in degrees: south, north, west and east, such as 24,46,122,146.");
        }

        return new() { SouthDeg = south, NorthDeg = north, WestDeg = west, EastDeg = east };
    }

    /// <summary>Points out an <c>--epoch</c> that may have been meant as <c>--at-epoch</c>.</summary>
    public static void SayEpoch(Invocation run, double resultYear)
    {
        if (run.GetYear(Epoch) is { } year && year != resultYear && run.Get(AtEpoch) is null)
        {
            run.Say(
                $"note: The result holds at {resultYear:0.0###}. "
                + "--epoch dates only files that do not say; --at-epoch moves the result.");
        }
    }

    /// <summary>The path of a file to write, checked before the work begins. Null if the option was not given.</summary>
    /// <param name="inputs">Files that must not be overwritten.</param>
    public static string? OutputPath(Invocation run, Option<string> option, string format, IEnumerable<string?> inputs)
    {
        if (run.Get(option) is not { } path)
        {
            return null;
        }

        OutputFile.CheckPath(option.Name, path, inputs);

        // Release 1.0.0 wrote these files under any name, so scripts that do so must go on working.
        if (FileEndings.Mismatch(option.Name, path, format) is { } mismatch)
        {
            run.Say($"warning: {mismatch}");
        }

        return path;
    }

    /// <summary>The answer as the contract spells it.</summary>
    public static void WriteJson(IMessage response, TextWriter output)
    {
        var settings = JsonFormatter.Settings.Default
            .WithIndentation()
            .WithPreserveProtoFieldNames(true)
            .WithFormatDefaultValues(true);
        output.WriteLine(new JsonFormatter(settings).Format(response));
    }
}
