using System.CommandLine;
using System.Threading.Channels;
using Grpc.Core;
using GrpcFrames.Cli.Shell;
using GrpcFrames.Formats.Tables;
using GrpcFrames.Geodesy.Refusals;
using GrpcFrames.V1;

namespace GrpcFrames.Cli.Points;

/// <summary><c>grpcframes transform</c>. Reading, the call and writing run side by side, with a bounded number of batches between them.</summary>
internal static class TransformCommand
{
    // Reading runs ahead while a server in this process starts.
    private const int MostBatchesAhead = 48, MostBatchesSent = 4;

    private static readonly Argument<string> File = new("FILE")
    {
        Description = "A table with the columns lat,lon[,h] or x,y,z or easting,northing[,h], and any others. Without it, standard input.",
        Arity = ArgumentArity.ZeroOrOne,
    };

    private static readonly Option<string> Epoch = CommonOptions.EpochOption("When the coordinates hold, for rows with no epoch or time of their own.");
    private static readonly Option<string> Columns = new("--columns") { Description = "Names the columns in order, such as id,lat,lon,h, for a file with no header or another one.", HelpName = "NAMES" };
    private static readonly Option<string> Form = new Option<string>("--output-form") { Description = "The form of the results, where the target is a bare frame." }.AcceptOnlyFromAmong("geodetic", "geocentric");
    private static readonly Option<bool> Uncertainty = new("--uncertainty") { Description = "Adds sigmas and the 95% error ellipse from the route's parameters, even to rows with no sigmas." };
    private static readonly Option<bool> Factors = new("--projection-factors") { Description = "Adds the scale factor and convergence of the target's projection." };

    public static Command Create() => new Command("transform", "Transforms a table of points, and writes it as CSV.")
    {
        CommonOptions.From, CommonOptions.To, Epoch, CommonOptions.Route, CommonOptions.AllowOutsideArea, Form, Uncertainty, Factors, Columns, File,
    }.WithConnectionOptions().Runs(RunAsync);

    private static async Task<ExitCode> RunAsync(Invocation run)
    {
        var settings = SettingsOf(run);
        var input = run.OpenInput(run.Get(File));
        using var ending = CancellationTokenSource.CreateLinkedTokenSource(run.Cancellation);
        var (batches, stop) = (Channel.CreateBounded<RowBatch>(MostBatchesAhead), ending.Token);
        var opening = Task.Factory.StartNew(() => Open(run, input, batches.Writer, stop), stop, TaskCreationOptions.LongRunning, TaskScheduler.Default);
        try
        {
            await using var connection = await Connection.OpenAsync(run);
            using var call = connection.Client.Transforms.StreamPoints(cancellationToken: stop);
            var (table, layout) = await opening.WaitAsync(stop);
            var (sent, tally) = (Channel.CreateBounded<RowBatch>(MostBatchesSent), new PointTally());
            _ = SendAsync(settings, layout.Form, batches.Reader, call.RequestStream, sent.Writer, stop);
            using (var progress = new Progress(run.Terminal, input, "points"))
            {
                await ReceiveAsync(call.ResponseStream, sent.Reader, new(table, layout, settings, tally), run, () => progress.Report(tally.Total));
            }

            if (table.CommentsSkipped > 0)
            {
                run.Say($"Comment lines among the rows, left out: {table.CommentsSkipped:N0}.");
            }

            tally.Summary(table.Name).ToList().ForEach(run.Say);
            return tally.Failed > 0 ? ExitCode.SomeRowsFailed : ExitCode.Success;
        }
        finally
        {
            await ending.CancelAsync();
            await input.DisposeAsync();
        }
    }

    private static TransformSettings SettingsOf(Invocation run)
    {
        var settings = new TransformSettings
        {
            SourceCrs = run.Get(CommonOptions.From),
            TargetCrs = run.Get(CommonOptions.To),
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

        return settings;
    }

    /// <summary>Reads the header, and sets a thread to read the rows.</summary>
    private static (TableReader, PointLayout) Open(Invocation run, Stream input, ChannelWriter<RowBatch> batches, CancellationToken stop)
    {
        var table = TableReader.Open(input, run.Get(File) is null or "-" ? "Standard input" : run.Get(File)!, PointLayout.Vocabulary, run.Get(Columns)?.Split(','));
        var layout = new PointLayout(table);
        if (layout.Form != CoordinateForm.Geocentric && layout.Coordinates[2] >= 0 && table.Columns[layout.Coordinates[2]].Title is var title and not "h")
        {
            run.Say($"The column {UserText.Quote(title)} is read as the height above the ellipsoid, unless --from names a geoid.");
        }

        var reader = new PointReader(table, layout, new(run.Get(CommonOptions.From)!));
        _ = Task.Factory.StartNew(
            () =>
            {
                RowBatch batch;
                do
                {
                    batches.WriteAsync(batch = reader.ReadBatch(), stop).AsTask().GetAwaiter().GetResult();
                }
                while (batch.IsFull);
            },
            stop,
            TaskCreationOptions.LongRunning,
            TaskScheduler.Default).ContinueWith(reading => batches.Complete(reading.Exception?.InnerException), TaskScheduler.Default);
        return (table, layout);
    }

    /// <summary>The first message has no points, so that its answer settles the settings and the header before any row.</summary>
    private static async Task SendAsync(
        TransformSettings settings, CoordinateForm form, ChannelReader<RowBatch> batches, IClientStreamWriter<StreamPointsRequest> requests, ChannelWriter<RowBatch> sent, CancellationToken stop)
    {
        try
        {
            var opening = new RowBatch(form);
            await requests.WriteAsync(new() { Settings = settings, Points = opening.Groups[opening.GroupFor(RowParts.None)].Points }, stop);
            await foreach (var batch in batches.ReadAllAsync(stop))
            {
                await sent.WriteAsync(batch, stop);
                foreach (var group in batch.Groups)
                {
                    await requests.WriteAsync(new() { Points = group.Points }, stop);
                }
            }

            await requests.CompleteAsync();
            sent.Complete();
        }
        catch (Exception failure)
        {
            sent.Complete(failure);
        }
    }

    private static async Task ReceiveAsync(IAsyncStreamReader<StreamPointsResponse> responses, ChannelReader<RowBatch> sent, PointWriter writer, Invocation run, Action report)
    {
        async Task<TransformedPoints> NextAsync() =>
            await responses.MoveNext(run.Cancellation) ? responses.Current.Result : throw new IOException("The server ended the call before it had answered every row.");

        CoordinateForm? unwritten = new PointGroup(RowParts.None, (await NextAsync()).Points).Form;
        await foreach (var batch in sent.ReadAllAsync(run.Cancellation))
        {
            var answers = new List<TransformedPoints>();
            while (answers.Count < batch.Groups.Count)
            {
                answers.Add(await NextAsync());
            }

            // The header waits for the first rows, so that a refusal of them leaves no output.
            if (unwritten is { } form)
            {
                writer.WriteHeader(form, run.Terminal.Output);
                unwritten = null;
            }

            writer.Write(batch, answers, run.Terminal.Output);
            report();
        }
    }
}
