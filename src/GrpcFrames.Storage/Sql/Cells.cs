using System.Data.Common;

namespace GrpcFrames.Storage.Sql;

/// <summary>Reads cells that damage may have made null, whatever the schema says.</summary>
internal static class Cells
{
    public static string Text(this DbDataReader row, int column) => row.IsDBNull(column) ? "" : row.GetString(column);

    /// <summary>Without its optional conversions, Npgsql reads a whole number only at its own width.</summary>
    public static long Number(this DbDataReader row, int column)
    {
        if (row.IsDBNull(column))
        {
            return 0;
        }

        return row.GetFieldType(column) == typeof(int) ? row.GetInt32(column) : row.GetInt64(column);
    }

    public static byte[] Bytes(this DbDataReader row, int column) =>
        row.IsDBNull(column) ? [] : row.GetFieldValue<byte[]>(column);
}
