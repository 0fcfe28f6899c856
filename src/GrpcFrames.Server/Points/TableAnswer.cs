using System.Text;
using GrpcFrames.Formats.Tables;
using GrpcFrames.Geodesy.Refusals;
using GrpcFrames.PointTables;
using GrpcFrames.Server.Calls;

namespace GrpcFrames.Server.Points;

/// <summary>Gathers the answer to TransformTable from the lines that a <see cref="PointWriter"/> writes.</summary>
internal sealed class TableAnswer(PointLayout layout, PointShifts shifts, RowNotes notes) : IRowTaker
{
    // A line is held as CSV, as cells and as notes, each in UTF-16. The rest is the row's messages, and a cell's header.
    private const int BytesPerLineByte = 8, BytesPerRow = 2048, BytesPerCell = 32;

    private readonly V1.TransformTableResponse _response = new();
    private readonly StringBuilder _csv = new();
    private readonly Dictionary<PointGroup, PointShift[]?> _shifts = [];

    /// <summary>Comes before the batch's rows.</summary>
    public async Task BeginBatchAsync(RowBatch batch, V1.TransformedPoints[] answers)
    {
        _shifts.Clear();
        foreach (var (group, answer) in batch.Groups.Zip(answers))
        {
            _shifts[group] = group.Count > 0 ? await shifts.OfAsync(group, answer) : [];
            _response.Routes.AddRange(answer.Routes);
        }
    }

    public void TakeHeader(CsvWriter csv, int coordinateCount, int addedCount)
    {
        _response.Columns.AddRange(Take(csv));
        _response.CoordinateColumns.AddRange(_response.Columns.Skip(layout.Before.Length).Take(coordinateCount));
    }

    public void TakeRow(CsvWriter csv, RowOutcome row, AnsweredPoint? point)
    {
        var taken = new V1.TransformedRow { Cells = { Take(csv) }, Outcome = row.Outcome.Clone() };
        _response.Rows.Add(taken);
        if (point is not { } answered)
        {
            // A row whose cells do not match the columns has no status of its own in the contract.
            taken.Outcome.Status = row.Status == "invalid_row"
                ? V1.PointStatus.InvalidCoordinate
                : EnumWords.Read<V1.PointStatus>(row.Status);
            return;
        }

        taken.SourcePoint = answered.Sent.PointAt(answered.Index);
        var shift = _shifts[answered.Sent]?[answered.Index];
        if (shift is { Start: ( >= -90 and <= 90, >= -540 and <= 540) and var (latitude, longitude) })
        {
            taken.Place = new() { LatitudeDeg = latitude, LongitudeDeg = Math.IEEERemainder(longitude, 360) };
        }

        if (row.Outcome.Status != V1.PointStatus.Ok)
        {
            return;
        }

        taken.Outcome.Notes.AddRange(notes.OfReading(answered.Sent, row.Outcome).Select(note => note.ToMessage()));
        if (shift is { Metres: >= 0 and var metres })
        {
            taken.ShiftM = metres;
        }
    }

    public V1.TransformTableResponse ToResponse()
    {
        _response.Csv = _csv.ToString();
        return _response;
    }

    private string[] Take(CsvWriter csv)
    {
        Allowance.Draw(BytesPerRow + ((long)BytesPerLineByte * csv.Written.Length) + (BytesPerCell * _response.Columns.Count));
        var cells = Array.ConvertAll(CsvWriter.CellsOf(csv.Written), CsvWriter.Unguarded);
        _csv.Append(Encoding.UTF8.GetString(csv.Written));
        csv.Clear();
        return cells;
    }
}
