using System.Data.Common;
using GrpcFrames.Geodesy.Refusals;
using GrpcFrames.Storage.Entries;

namespace GrpcFrames.Storage.Sql;

/// <summary>
/// Reads entries, in SQL that both databases speak. No condition here can be answered from the index, since damage may
/// have left the index and the table at odds.
/// </summary>
internal static class EntryTable
{
    public static async Task<Contents> ReadContentsAsync(Session session)
    {
        await session.ExecuteAsync(session.Database.BeginRead);
        var entries = await FindAsync(session, "1 = 1");
        var uses = await ReadUsesAsync(session);
        await session.ExecuteAsync("COMMIT");
        return new(entries, uses);
    }

    public static Task<List<StoredEntry>> FindAsync(Session session, string condition, params object[] values) =>
        session.QueryAsync(ReadRow, $"SELECT {Columns(session)} FROM grpcframes_entries WHERE {condition}", values);

    public static Task<List<StoredUse>> ReadUsesAsync(Session session) => session.QueryAsync(
        row => new StoredUse(new(row.Text(0)), row.Text(1), new(row.Text(2)), row.Text(3)),
        "SELECT kind, id_key, used_kind, used_id_key FROM grpcframes_uses");

    /// <summary>The size of all that <see cref="GetAsync"/> would read.</summary>
    public static async Task<long> MeasureBodyAsync(Session session, EntryName name)
    {
        var sizes = await session.QueryAsync(
            row => row.Number(0), "SELECT length(body) FROM grpcframes_entries WHERE id_key = @p0 OR id = @p1", name.Key, name.Id);
        return sizes.Sum();
    }

    /// <exception cref="RefusalException">It is damaged.</exception>
    public static async Task<Entry?> GetAsync(Session session, EntryName name)
    {
        var found = await session.QueryAsync(
            row => (Row: ReadRow(row), Body: row.Bytes(7)),
            $"SELECT {Columns(session)}, body FROM grpcframes_entries WHERE id_key = @p0 OR id = @p1",
            name.Key, name.Id);
        if (Meant(name, found.ConvertAll(each => each.Row)) is not { } stored)
        {
            return null;
        }

        var body = found.Find(each => each.Row == stored).Body;
        if (!stored.IsLabelSound || Checksum.Of(stored.Summary, body) != stored.Digest)
        {
            throw RegistryDamage.Refusal($"The saved {name} is damaged.");
        }

        return new(stored.Kind, stored.Id, stored.Summary) { Body = body };
    }

    /// <summary>The row of that name, or else one that had it before its kind or key was damaged.</summary>
    public static StoredEntry? Meant(EntryName name, List<StoredEntry> rows) =>
        rows.Find(row => row.Kind == name.Kind && row.Key == name.Key) ?? rows.Find(row => MayHaveHad(name, row));

    /// <summary>The checksum of what the row holds. Its body is read in pieces, whatever its size.</summary>
    /// <returns>Null if the database cannot read it. The stored checksum if the row has been deleted meanwhile.</returns>
    public static async Task<string?> DigestOfContentAsync(Session session, StoredEntry entry)
    {
        if (!entry.HasBody)
        {
            return Checksum.Of(entry.Summary, body: []);
        }

        try
        {
            // SQLite reads a value in pieces only if the row's id is selected too.
            var rowId = session.Database.RowId;
            return await session.StreamOneAsync(
                DigestAsync,
                $"SELECT sha256, body, {rowId} FROM grpcframes_entries WHERE CAST({rowId} AS TEXT) = @p0",
                entry.RowId) ?? entry.Digest;
        }
        catch (Exception failure) when (session.Database.Explain(failure)?.Reason == RegistryDamage.Reason)
        {
            return null;
        }

        async Task<string> DigestAsync(DbDataReader row, CancellationToken cancellation)
        {
            var isAnotherRow = row.Text(0) != entry.Digest;
            if (isAnotherRow)
            {
                return entry.Digest;
            }

            await using var body = row.GetStream(1);
            return await Checksum.OfAsync(entry.Summary, body, cancellation);
        }
    }

    private static bool MayHaveHad(EntryName name, StoredEntry row)
    {
        var hasItsId = row.Key == name.Key || new EntryName(row.Kind, row.Id).Key == name.Key;
        return hasItsId && (row.Kind == name.Kind || !row.Kind.IsKnown);
    }

    private static string Columns(Session session) =>
        $"kind, id_key, id, sha256, summary, coalesce(length(body), 0), CAST({session.Database.RowId} AS TEXT)";

    private static StoredEntry ReadRow(DbDataReader row) =>
        new(new(row.Text(0)), Key: row.Text(1), Id: row.Text(2), Digest: row.Text(3), row.Bytes(4), row.Number(5) > 0)
        {
            RowId = row.Text(6),
        };
}
