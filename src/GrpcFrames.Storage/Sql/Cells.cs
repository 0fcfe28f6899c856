using System.Data.Common;

namespace GrpcFrames.Storage.Sql;

/// <summary>Reads cells that damage may have made null, whatever the schema says.</summary>
internal static class Cells
{
    public static string Text(this DbDataReader row, int column) => row.IsDBNull(column) ? "" : row.GetString(column);

    public static long Number(this DbDataReader row, int column) => row.IsDBNull(column) ? 0 : row.GetInt64(column);

    public static byte[] Bytes(this DbDataReader row, int column) =>
        row.IsDBNull(column) ? [] : row.GetFieldValue<byte[]>(column);
}
