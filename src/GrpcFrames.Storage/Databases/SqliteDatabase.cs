using System.Data.Common;
using GrpcFrames.Geodesy.Refusals;
using Microsoft.Data.Sqlite;

namespace GrpcFrames.Storage.Databases;

/// <summary>
/// One file with a rollback journal. Unlike a write-ahead log, that lets a reader work without making files,
/// so a registry can be read from a read-only folder and backed up by copying one file.
/// </summary>
internal sealed class SqliteDatabase(string? folder) : IDatabase
{
    public const string FileName = "registry.sqlite";

    private const int PatienceSeconds = 30;

    // Result codes, from https://sqlite.org/rescode.html.
    private const int Error = 1, Busy = 5, Locked = 6, ReadOnly = 8, Corrupt = 11, Full = 13, CannotOpen = 14, NotADatabase = 26;

    // ENOSPC, EDQUOT and Windows' ERROR_DISK_FULL.
    private const int NoSpace = 28, OverQuota = 122, DiskFull = unchecked((int)0x80070070);

    // SQLite blocks its thread, so callers queue here rather than fill the thread pool.
    private readonly SemaphoreSlim _turn = new(1);

    // A folder that cannot be searched is not taken for an empty one.
    public bool MayExist => folder is not null && Directory.Exists(folder) && HasFile(folder);

    public string BytesType => "BLOB";

    public string CountRegistryTables => "SELECT count(*) FROM sqlite_schema WHERE name = 'grpcframes_registry'";

    // Deleting the journal is the commit, and only EXTRA syncs the folder after that.
    public string BeginWrite => "PRAGMA synchronous = EXTRA; BEGIN IMMEDIATE";

    public async Task<T> UseAsync<T>(bool toWrite, Func<DbConnection, Task<T>> work, CancellationToken cancellation)
    {
        await _turn.WaitAsync(cancellation);
        try
        {
            return await Task.Run(async () =>
            {
                using var connection = Open(toWrite);
                return await work(connection);
            }, cancellation);
        }
        finally
        {
            _turn.Release();
        }
    }

    public RefusalException? Explain(Exception failure) => failure switch
    {
        SqliteException { SqliteErrorCode: Full } or IOException { HResult: NoSpace or OverQuota or DiskFull } =>
            new(RegistryReasons.Full, "The registry's disk is full, and nothing was changed. Free some space, then try again.", failure),
        SqliteException { SqliteErrorCode: ReadOnly or CannotOpen } or IOException or UnauthorizedAccessException =>
            new(RegistryReasons.ReadOnly, "The registry's folder or file is read-only or out of reach, and nothing was changed. Give this user the right to it, or name another folder with --data.", failure),
        SqliteException { SqliteErrorCode: Error or Corrupt or NotADatabase } =>
            new(RegistryReasons.Damaged, $"The file {FileName} is damaged or is not a registry. Restore it from a backup, or name another folder with --data.", failure),
        SqliteException { SqliteErrorCode: Busy or Locked } =>
            new(RegistryReasons.Unavailable, $"Another process has kept the registry locked for {PatienceSeconds} s. Try again when it has finished.", failure),
        SqliteException other => new(RegistryReasons.Unavailable, $"The registry's disk failed ({other.Message.TrimEnd('.')}). Check its health and free space.", failure),
        _ => null,
    };

    public void Dispose() => _turn.Dispose();

    private static bool HasFile(string folder)
    {
        try
        {
            return (int)new FileInfo(Path.Combine(folder, FileName)).Attributes != -1;
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            return true;
        }
    }

    private SqliteConnection Open(bool toWrite)
    {
        if (folder is null)
        {
            throw RegistryReasons.ReadOnly.Because("There is no folder to save in. Name one with --data.");
        }

        if (toWrite)
        {
            Directory.CreateDirectory(folder);
        }

        // A reader asks for the right to write too, which it needs to undo the half-made write of a process that was killed.
        var connection = new SqliteConnection(new SqliteConnectionStringBuilder
        {
            DataSource = Path.GetFullPath(Path.Combine(folder, FileName)),
            Mode = toWrite ? SqliteOpenMode.ReadWriteCreate : SqliteOpenMode.ReadWrite,
            Pooling = false,
            DefaultTimeout = PatienceSeconds,
        }.ToString());
        connection.Open();
        return connection;
    }
}
