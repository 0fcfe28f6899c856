using GrpcFrames.Geodesy.Refusals;
using GrpcFrames.Storage.Databases;
using GrpcFrames.Storage.Entries;
using GrpcFrames.Storage.Sql;

namespace GrpcFrames.Storage;

/// <summary>
/// What users have saved. Any number of threads and processes may share one. A write is atomic, and durable once it
/// returns. Reading never creates anything. Every failure is a <see cref="RefusalException"/>.
/// </summary>
public sealed class Registry : IDisposable
{
    private readonly IDatabase _database;

    internal Registry(IDatabase database) => _database = database;

    /// <summary>A SQLite file in the folder. Both are made by the first write.</summary>
    /// <param name="folder">Null gives an empty registry that refuses writes.</param>
    public static Registry InFolder(string? folder) => new(new SqliteDatabase(folder));

    /// <param name="connectionString">In Npgsql's form, or a <c>postgresql://</c> URL.</param>
    public static Registry InPostgreSql(string connectionString) => new(new PostgreSqlDatabase(connectionString));

    /// <summary>A number that changes with every write by anyone; 0 before the first.</summary>
    public Task<long> GetRevisionAsync(CancellationToken cancellation) =>
        ReadAsync(0L, session => Task.FromResult(session.Revision), cancellation);

    /// <summary>The entry with its body, or null.</summary>
    public async Task<Entry?> GetAsync(EntryKind kind, string id, CancellationToken cancellation)
    {
        if (!CanBeStored(id))
        {
            return null;
        }

        // It is held as bytes and then as the caller's objects. The wait for memory must not hold a transaction open.
        var name = new EntryName(kind, id);
        Allowance.Draw(2 * await ReadAsync(0L, session => EntryTable.MeasureBodyAsync(session, name), cancellation));
        return await ReadAsync(null, session => EntryTable.GetAsync(session, name), cancellation);
    }

    /// <summary>Every row as it stood at one moment, sound or not, in no order.</summary>
    public Task<Contents> ReadContentsAsync(CancellationToken cancellation) =>
        ReadAsync(Contents.Empty, EntryTable.ReadContentsAsync, cancellation);

    /// <summary>Whether the entry, with all of its body, matches its checksum.</summary>
    public Task<bool> IsIntactAsync(StoredEntry entry, CancellationToken cancellation) =>
        ReadAsync(true, async session => await EntryTable.DigestOfContentAsync(session, entry) == entry.Digest, cancellation);

    /// <summary>The records that follow a sequence number, oldest first.</summary>
    public Task<IReadOnlyList<AuditRecord>> ListAuditAsync(long after, int count, CancellationToken cancellation) =>
        ReadAsync([], session => AuditTable.ListAsync(session, after, count), cancellation);

    /// <summary>
    /// Saves all the entries in one transaction, or none, and repairs any damaged copy of one. False if all were there
    /// already, and sound.
    /// </summary>
    /// <param name="entries">Each comes after those that it uses.</param>
    /// <param name="caller">For the audit log.</param>
    /// <exception cref="RefusalException">Another has the id of one, or one that they use is gone.</exception>
    public Task<bool> CreateAsync(IReadOnlyList<Entry> entries, string caller, CancellationToken cancellation) =>
        Session.WriteAsync(_database, session => new EntryWriter(session, caller).CreateAllAsync(entries), cancellation);

    /// <summary>False if there is no such entry.</summary>
    /// <param name="caller">For the audit log.</param>
    /// <exception cref="RefusalException">It is sound, and another entry uses it.</exception>
    public Task<bool> DeleteAsync(EntryName name, string caller, CancellationToken cancellation) =>
        DeleteAsync(name, caller, holdsAnother: _ => false, cancellation);

    /// <inheritdoc cref="DeleteAsync(EntryName, string, CancellationToken)"/>
    /// <param name="holdsAnother">Whether a row's content is that of another entry, which its checksum cannot show.</param>
    public async Task<bool> DeleteAsync(
        EntryName name, string caller, Predicate<StoredEntry> holdsAnother, CancellationToken cancellation)
    {
        if (!CanBeStored(name.Id) || !_database.MayExist)
        {
            return false;
        }

        return await Session.WriteAsync(
            _database, session => new EntryWriter(session, caller).DeleteAsync(name, holdsAnother), cancellation);
    }

    public void Dispose() => _database.Dispose();

    // PostgreSQL fails on a NUL in text, even in a query.
    private static bool CanBeStored(string id) => !id.Contains('\0', StringComparison.Ordinal);

    // With nothing saved, no database code is even loaded, which keeps a short command short.
    private Task<T> ReadAsync<T>(T ifEmpty, Func<Session, Task<T>> read, CancellationToken cancellation) =>
        _database.MayExist ? Session.ReadAsync(_database, ifEmpty, read, cancellation) : Task.FromResult(ifEmpty);
}
