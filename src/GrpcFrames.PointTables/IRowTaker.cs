using GrpcFrames.Formats.Tables;

namespace GrpcFrames.PointTables;

/// <summary>Takes each line out of a <see cref="PointWriter"/> as soon as it is written.</summary>
internal interface IRowTaker
{
    /// <param name="coordinateCount">How many columns the answer's coordinates have.</param>
    /// <param name="addedCount">How many columns follow the input's own.</param>
    void TakeHeader(CsvWriter csv, int coordinateCount, int addedCount);

    /// <param name="point">Null for a row that was not sent.</param>
    void TakeRow(CsvWriter csv, RowOutcome row, AnsweredPoint? point);
}
