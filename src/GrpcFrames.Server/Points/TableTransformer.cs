using Grpc.Core;
using GrpcFrames.Formats.Tables;
using GrpcFrames.Geodesy.Refusals;
using GrpcFrames.PointTables;
using GrpcFrames.Server.Calls;
using GrpcFrames.Server.Catalogue;
using GrpcFrames.Server.Settings;

namespace GrpcFrames.Server.Points;

/// <summary>Answers TransformTable, with the reader and the writer of <c>grpcframes transform</c>.</summary>
internal sealed class TableTransformer(LiveCatalogue catalogue, Limits limits, CancellationToken cancellation)
{
    // The text is held as UTF-16, as lines and values, as UTF-8, and as the cells that pass through.
    private const int BytesPerCharacter = 16;

    private static readonly InputNames Names = InputNames.OfService;

    /// <exception cref="RefusalException">The settings cannot be served, or the text cannot be read or is too long.</exception>
    public async Task<V1.TransformTableResponse> AnswerAsync(V1.TransformTableRequest request)
    {
        var settings = request.Settings ?? new();
        var batches = BatchTransformer.OpenInJob(catalogue.Transformer, settings, limits);
        var source = SystemMapping.Describe(settings.SourceCrs, catalogue);
        var target = SystemMapping.Describe(settings.TargetCrs, catalogue);

        Allowance.Draw((long)BytesPerCharacter * request.Text.Length);
        var text = new PastedText(request.Text, request.Reading ?? new(), source);
        var table = text.Table;
        var layout = PointLayout.Of(table, new(source));
        text.CheckAngleUnit(layout.Position);
        TableHeights.CheckDirection(table, layout.Position, source);

        var reader = new PointReader(table, layout, new(new SourceSystem(source, layout.Position.HasHeight, Describe, Names)));
        var notes = new RowNotes(table, layout.Position, source, target, writesCodes: false, Names);
        var answer = new TableAnswer(layout, new(TransformAsync, settings, source, target), notes);
        var writer = new PointWriter(table, layout, settings, target, notes, Stream.Null) { Taker = answer };
        RowBatch batch;
        do
        {
            batch = reader.ReadBatch();
            limits.PointsPerMessage.Check(writer.Tally.Total + batch.Rows.Count, "Send the table in parts.");
            batch.Groups.ForEach(group => group.Points.MoveToColumnOf(source.Heights));
            var answers = batch.Groups.Select(group => batches.AnswerInJob(group.Points.Clone(), cancellation)).ToArray();
            await answer.BeginBatchAsync(batch, answers);
            writer.Write(batch, answers);
        }
        while (!batch.IsLast);

        var response = answer.ToResponse();
        response.AssumedColumns.AddRange(text.AssumedColumns);
        if (text.NoteOfOrder(response.Rows.FirstOrDefault(row => row.Place is not null)?.Place) is { } order)
        {
            response.Notes.Add(order.ToMessage());
        }

        response.Notes.AddRange(NotesOf(table, layout, source).Select(note => note.ToMessage()));
        return response;
    }

    private static IEnumerable<Note> NotesOf(TableReader table, PointLayout layout, V1.CoordinateSystem source)
    {
        if (TableHeights.TitleNote(table, layout.Position, source, Names) is { } title)
        {
            yield return new("COLUMN_READ_AS_HEIGHT", title);
        }

        if (table.CommentsSkipped > 0)
        {
            yield return new("COMMENTS_LEFT_OUT", $"Comment lines among the rows, left out: {table.CommentsSkipped:N0}.");
        }
    }

    private V1.CoordinateSystem Describe(string crs) => AsCalled(() => SystemMapping.Describe(crs, catalogue));

    private Task<V1.TransformedPoints> TransformAsync(V1.TransformSettings settings, V1.Points points) => Task.FromResult(
        AsCalled(() => BatchTransformer.OpenInJob(catalogue.Transformer, settings, limits).AnswerInJob(points.Clone(), cancellation)));

    /// <summary>The reader of tables knows refusals as a caller of the contract gets them.</summary>
    /// <exception cref="RpcException">The work is refused.</exception>
    private static T AsCalled<T>(Func<T> work)
    {
        try
        {
            return work();
        }
        catch (RefusalException refusal)
        {
            throw RefusalInterceptor.ToRpcException(refusal);
        }
    }
}
