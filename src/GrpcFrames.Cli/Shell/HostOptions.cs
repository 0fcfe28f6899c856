using System.CommandLine;
using GrpcFrames.Geodesy.Refusals;
using GrpcFrames.Server.Settings;

namespace GrpcFrames.Cli.Shell;

/// <summary>The options of a server, whether <c>serve</c> starts it or a command hosts it for itself.</summary>
internal static class HostOptions
{
    private static Option<string> Data { get; } = new("--data")
    {
        Description = "The folder of saved frames, transformations and station sets. By default, "
            + "one of this user's own. [env: GRPCFRAMES_DATA]",
        HelpName = "DIR",
    };

    private static Option<string[]> Grids { get; } = new("--grids")
    {
        Description = "A folder of grid files. May be repeated. [env: GRPCFRAMES_GRIDS]",
        HelpName = "DIR",
    };

    private static Option<string[]> PlateOutlines { get; } = new("--plate-outlines")
    {
        Description = "A GeoJSON file of plates or deforming zones, to place stations that name no plate. "
            + "May be repeated. [env: GRPCFRAMES_PLATE_OUTLINES]",
        HelpName = "FILE",
    };

    private static Option<string> Database { get; } = Settings.Option(
        "--database", "CONNECTION", "Keeps the registry in PostgreSQL instead of a folder.");

    private static Option<string[]> Limit { get; } = new("--limit")
    {
        Description = "Sets a limit, such as points-per-message=50000 or import-bytes=64MB. May be repeated. [env: GRPCFRAMES_LIMITS]",
        HelpName = "NAME=VALUE",
    };

    public static IReadOnlyList<Option> All { get; } = [Data, Database, Grids, PlateOutlines, Limit];

    public static ServerSettings Read(Invocation run) => new()
    {
        DataFolder = DataFolderOf(run),
        Database = DatabaseOf(run),
        Limits = LimitsOf(run),
        GridFolders = Paths(run, Grids, "GRPCFRAMES_GRIDS"),
        PlateOutlineFiles = Paths(run, PlateOutlines, "GRPCFRAMES_PLATE_OUTLINES"),
    };

    /// <summary>What is typed comes last, and so wins over the variable.</summary>
    public static Limits LimitsOf(Invocation run)
    {
        var inVariable = run.Terminal.Environment("GRPCFRAMES_LIMITS")?.Split([',', ' '], StringSplitOptions.RemoveEmptyEntries);
        string[] settings = [.. inVariable ?? [], .. run.Get(Limit) ?? []];
        return settings.Aggregate(new Limits(), WithLimit);
    }

    private static string? DataFolderOf(Invocation run)
    {
        var folder = run.Get(Data, "GRPCFRAMES_DATA");
        if (File.Exists(folder))
        {
            throw Reason.InvalidRequest.Because(
                $"--data {UserText.Quote(folder)} is a file. Name the folder that holds the registry.");
        }

        return folder ?? UsersOwnFolder();
    }

    /// <summary>A folder that is typed wins over a database in the environment.</summary>
    private static string? DatabaseOf(Invocation run)
    {
        if (run.Get(Data) is null)
        {
            return run.Setting(Database);
        }

        if (run.Get(Database) is not null)
        {
            throw Reason.InvalidRequest.Because(
                "The registry is in a folder or in PostgreSQL. Give --data or --database, not both.");
        }

        return null;
    }

    private static Limits WithLimit(Limits limits, string setting)
    {
        if (setting.Split('=') is [var name, var text] && AmountOf(text.ToUpperInvariant()) is > 0 and var amount)
        {
            return limits.With(name, amount);
        }

        throw Reason.InvalidRequest.Because(
            $"The limit {UserText.Quote(setting)} is not NAME=VALUE with a whole number from 1 up, "
            + "such as points-per-message=50000.");
    }

    /// <summary>Zero if the text is not a whole number, with perhaps KB, MB or GB after it.</summary>
    private static long AmountOf(string text)
    {
        var (digits, unit) = text switch
        {
            [.. var number, 'K', 'B'] => (number, 1L << 10),
            [.. var number, 'M', 'B'] => (number, 1L << 20),
            [.. var number, 'G', 'B'] => (number, 1L << 30),
            _ => (text, 1L),
        };
        return int.TryParse(digits, out var count) ? count * unit : 0;
    }

    private static string[] Paths(Invocation run, Option<string[]> option, string variable)
    {
        if (run.Get(option) is [_, ..] typed)
        {
            return typed;
        }

        return run.Terminal.Environment(variable)?.Split(Path.PathSeparator, StringSplitOptions.RemoveEmptyEntries) ?? [];
    }

    private static string? UsersOwnFolder() =>
        Environment.GetFolderPath(Environment.SpecialFolder.LocalApplicationData, Environment.SpecialFolderOption.DoNotVerify) is { Length: > 0 } folder
            ? Path.Combine(folder, "grpcframes")
            : null;
}
