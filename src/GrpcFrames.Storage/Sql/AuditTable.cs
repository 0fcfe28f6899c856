using System.Globalization;
using GrpcFrames.Storage.Entries;

namespace GrpcFrames.Storage.Sql;

/// <summary>The statements on the audit log, which only grows.</summary>
internal static class AuditTable
{
    private const int FirstVersion = 2;

    /// <summary>Writers run one at a time, so the next number is free.</summary>
    public static Task AddAsync(Session session, string caller, string action, EntryName entry, string digest) =>
        session.ExecuteAsync(
            """
            INSERT INTO grpcframes_audit
            SELECT coalesce(max(sequence), 0) + 1, @p0, @p1, @p2, @p3, @p4, @p5 FROM grpcframes_audit
            """,
            DateTime.UtcNow.ToString("yyyy-MM-dd'T'HH:mm:ss.fff'Z'", CultureInfo.InvariantCulture),
            caller, action, entry.Kind.Name, entry.Id, digest);

    public static async Task<IReadOnlyList<AuditRecord>> ListAsync(Session session, long after, int count)
    {
        if (session.Version < FirstVersion)
        {
            return [];
        }

        return await session.QueryAsync(
            row => new AuditRecord(
                row.Number(0), row.Text(1), row.Text(2), row.Text(3), new(new(row.Text(4)), row.Text(5)), row.Text(6)),
            """
            SELECT sequence, time_utc, caller, action, kind, id, sha256 FROM grpcframes_audit
            WHERE sequence > @p0 ORDER BY sequence LIMIT @p1
            """,
            after, count);
    }
}
