using System.CommandLine;
using System.Diagnostics.CodeAnalysis;
using GrpcFrames.Cli.Shell;
using GrpcFrames.Client;
using GrpcFrames.Formats.Tables;
using GrpcFrames.Geodesy.Refusals;
using GrpcFrames.PointTables;
using GrpcFrames.V1;

namespace GrpcFrames.Cli.Points;

/// <summary><c>grpcframes transform</c>.</summary>
internal static class TransformCommand
{
    // More would scroll a failure off the screen.
    private const int RowsInView = 20;

    private static readonly Argument<string> File = new("FILE")
    {
        Description = "A table with the columns lat,lon[,h] or x,y,z or easting,northing[,h], and any others. "
            + "Without it, standard input.",
        Arity = ArgumentArity.ZeroOrOne,
    };

    private static readonly Option<string> Epoch =
        CommonOptions.EpochOption("When the coordinates hold, for rows with no epoch or time of their own.");

    private static readonly Option<string> Form = new Option<string>("--output-form")
    {
        Description = "The form of the results, where the target is a bare frame.",
    }.AcceptOnlyFromAmong("geodetic", "geocentric");

    private static readonly Option<bool> Uncertainty = new("--uncertainty")
    {
        Description = "Adds sigmas and the 95% error ellipse from the route's parameters, even to rows with no sigmas.",
    };

    private static readonly Option<bool> Factors = new("--projection-factors")
    {
        Description = "Adds the scale factors and convergence of the target's projection.",
    };

    private static readonly Option<string> Format = new Option<string>("--format")
    {
        Description = "How the rows are written. [default: table on a terminal, else csv]",
    }.AcceptOnlyFromAmong("table", "csv");

    public static Command Create() => ReadingFlags.OfOneFile.AddTo(new("transform", "Transforms a point, or a table of points.")
    {
        CommonOptions.From, CommonOptions.To, PointOption.Option, Epoch, Format, CommonOptions.Notes, OutputFile.Option,
        CommonOptions.Route, CommonOptions.AllowOutsideArea, TargetEpochOptions.ToEpoch, TargetEpochOptions.Plate,
        TargetEpochOptions.PlateModel, Form, Uncertainty, Factors, File,
    }).WithConnectionOptions().Runs(RunAsync);

    private static async Task<ExitCode> RunAsync(Invocation run)
    {
        var settings = SettingsOf(run);
        var input = OpenInput(run);
        using var ending = CancellationTokenSource.CreateLinkedTokenSource(run.Cancellation);
        var stop = ending.Token;
        var pipeline = new PointPipeline(stop);
        var described = new TaskCompletionSource<CoordinateSystem>();
        var source = new TaskCompletionSource<SourceSystem>();
        var opening = Task.Run(
            () => OpenTable(run, input, pipeline, Awaited(described.Task, stop), Awaited(source.Task, stop)), stop);
        try
        {
            await using var connection = await Connection.OpenAsync(run);
            var client = connection.Client;
            var from = await DescribeAsync(client, settings.SourceCrs, stop);
            described.SetResult(from);
            var (table, layout) = await opening.WaitAsync(stop);
            TableHeights.CheckDirection(table, layout.Position, from);
            if (TableHeights.TitleNote(table, layout.Position, from, InputNames.OfCommand) is { } note)
            {
                run.Say(note);
            }

            source.SetResult(new(from, layout.Position.HasHeight, Describe, InputNames.OfCommand));
            var target = await DescribeAsync(client, settings.TargetCrs, stop);

            var isTable = run.FormatOf(Format) == "table";
            var notes = new RowNotes(table, layout.Position, from, target, run.WantsNoteCodes() && !isTable, InputNames.OfCommand);
            var shifts = new PointShifts(TransformOnceAsync, settings, from, target);
            var screen = isTable ? new PointScreen(layout, shifts, run.Out, isLive: !input.CanSeek) : null;
            var writer = new PointWriter(table, layout, settings, target, notes, run.Terminal.Output) { Taker = screen };

            // Rows on the screen, or from the keyboard, show the progress themselves.
            var isOnScreen = run.Terminal.IsOutputWatched || (run.Terminal.IsInputTyped && input == run.Terminal.Input);
            using (var progress = isOnScreen ? null : new Progress(run.Terminal, "points"))
            {
                await pipeline.RunAsync(Transform, from.Heights, async (batch, answers) =>
                {
                    await (screen?.BeginBatchAsync(batch, answers) ?? Task.CompletedTask);
                    writer.Write(batch, answers);
                    screen?.EndBatch(batch);
                    progress?.Report(writer.Tally.Total, batch.ShareRead);
                });
            }

            SaySummary(run, table, notes, writer.Tally, isShown: isTable && run.Terminal.IsOutputWatched);
            return writer.Tally.Failed > 0 ? ExitCode.SomeRowsFailed : ExitCode.Success;

            IAsyncEnumerable<TransformedPoints> Transform(IAsyncEnumerable<V1.Points> points) =>
                client.Transforms.TransformPointBatchesAsync(settings, points, new BusyServer(run).SayWaiting, stop);

            CoordinateSystem Describe(string crs) =>
                client.Frames.DescribeSystem(new() { Crs = crs }, cancellationToken: stop).System;

            async Task<TransformedPoints> TransformOnceAsync(TransformSettings asked, V1.Points points) =>
                (await client.Transforms.TransformPointsAsync(
                    new() { Settings = asked, Points = points }, cancellationToken: stop)).Result;
        }
        finally
        {
            await ending.CancelAsync();
            await input.DisposeAsync();
        }
    }

    /// <param name="isShown">The rows are on the screen, each failure with its cause.</param>
    private static void SaySummary(Invocation run, TableReader table, RowNotes notes, PointTally tally, bool isShown)
    {
        table.Notes.Select(note => note.Text).Concat(notes.Legend).ToList().ForEach(run.Say);
        if (table.CommentsSkipped > 0)
        {
            run.Say($"Comment lines among the rows, left out: {table.CommentsSkipped:N0}.");
        }

        if (!isShown || tally.Total > RowsInView)
        {
            tally.Failures(PlaceOf).ForEach(run.Say);
        }

        if (!isShown || tally.Total != 1)
        {
            run.Say(tally.Summary);
        }

        // Typed points stand under a header of our own making.
        string PlaceOf(long line) => run.Has(PointOption.Option) ? $"{table.Name} number {line - 1}" : $"{table.Name}, line {line}";
    }

    /// <summary>A quick pipe waits for an instant too, which needs no message.</summary>
    private static Timer? SayWaitSoon(Invocation run, string reason) => run.Terminal.IsWatched
        ? new(_ => run.Say($"{reason} Waiting for more, or for the end."), null, TimeSpan.FromSeconds(0.5), Timeout.InfiniteTimeSpan)
        : null;

    private static Stream OpenInput(Invocation run)
    {
        if (!run.Has(PointOption.Option))
        {
            return run.OpenInput(run.Get(File), run.Has(ReadingFlags.OfOneFile.Columns)
                ? "Type a point on each line."
                : "Type a header such as lat,lon and then a point on each line.");
        }

        return run.Get(File) is not { } path
            ? Stream.Null
            : throw Reason.InvalidRequest.Because(
                $"Give --point or a file, not both. If {UserText.Quote(path)} belongs to the point, "
                + "part its values with commas and no spaces: 35.45,139.66.");
    }

    private static TransformSettings SettingsOf(Invocation run)
    {
        var settings = new TransformSettings
        {
            SourceCrs = run.GetSystem(CommonOptions.From),
            TargetCrs = run.GetSystem(CommonOptions.To),
            RouteId = run.Get(CommonOptions.Route) ?? "",
            AllowOutsideArea = run.Get(CommonOptions.AllowOutsideArea),
            OutputForm = run.Get(Form) is { } form ? Enum.Parse<CoordinateForm>(form, ignoreCase: true) : CoordinateForm.Unspecified,
            WantUncertainty = run.Get(Uncertainty),
            WantProjectionFactors = run.Get(Factors),
        };
        if (run.GetYear(Epoch) is { } year)
        {
            settings.EpochYear = year;
        }

        return settings.WithTargetEpoch(run);
    }

    private static async Task<CoordinateSystem> DescribeAsync(GrpcFramesClient client, string crs, CancellationToken stop) =>
        (await client.Frames.DescribeSystemAsync(new() { Crs = crs }, cancellationToken: stop)).System;

    private static Lazy<T> Awaited<[DynamicallyAccessedMembers(DynamicallyAccessedMemberTypes.PublicParameterlessConstructor)] T>(
        Task<T> task, CancellationToken stop) =>
        new(() => task.WaitAsync(stop).GetAwaiter().GetResult());

    /// <summary>Reads the header, and sets the pipeline to read the rows.</summary>
    private static (TableReader Table, PointLayout Layout) OpenTable(
        Invocation run, Stream input, PointPipeline pipeline, Lazy<CoordinateSystem> described, Lazy<SourceSystem> source)
    {
        var name = run.Get(File) is { } path and not "-" ? path : "Standard input";
        var options = ReadingFlags.OfOneFile.ToOptions(run);
        if (run.Has(PointOption.Option))
        {
            name = PointOption.Option.Name;
            input = PointOption.ToTable(run, described.Value, options.Columns);
            options = new() { Angles = options.Angles };
        }

        options = input.CanSeek ? options : options with { WhileWaiting = reason => SayWaitSoon(run, reason) };
        var table = TableReader.Open(input, name, PointLayout.Vocabulary, options);
        var layout = PointLayout.Of(table, described);
        pipeline.StartReading(() => new(table, layout, source));
        return (table, layout);
    }
}
