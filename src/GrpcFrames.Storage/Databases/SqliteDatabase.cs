using System.Data.Common;
using GrpcFrames.Geodesy.Refusals;
using GrpcFrames.Storage.Entries;
using Microsoft.Data.Sqlite;

namespace GrpcFrames.Storage.Databases;

/// <summary>
/// One file with a rollback journal. Unlike a write-ahead log, that lets a reader work without making files,
/// so a registry can be read from a read-only folder and backed up by copying one file.
/// </summary>
internal sealed class SqliteDatabase(string? folder) : IDatabase
{
    public const string FileName = "registry.sqlite";

    // How long to wait for another process's write.
    private const int BusyTimeoutSeconds = 30;

    // Result codes, from https://sqlite.org/rescode.html.
    private const int Error = 1;
    private const int Busy = 5;
    private const int Locked = 6;
    private const int ReadOnly = 8;
    private const int Corrupt = 11;
    private const int Full = 13;
    private const int CannotOpen = 14;
    private const int NotADatabase = 26;

    private const int NoSpace = 28; // ENOSPC
    private const int OverQuota = 122; // EDQUOT
    private const int DiskFull = unchecked((int)0x80070070); // Windows' ERROR_DISK_FULL

    // What FileInfo gives for a file that does not exist.
    private const FileAttributes NoSuchFile = (FileAttributes)(-1);

    // SQLite blocks its thread, so callers queue here rather than fill the thread pool.
    private readonly SemaphoreSlim _oneAtATime = new(1);

    // A folder that cannot be searched is not taken for an empty one.
    public bool MayExist => folder is not null && Directory.Exists(folder) && HasFile(folder);

    public string BytesType => "BLOB";

    public string CountRegistryTables => "SELECT count(*) FROM sqlite_schema WHERE name = 'grpcframes_registry'";

    // Deleting the journal is the commit, and only EXTRA syncs the folder after that.
    public string BeginWrite => "PRAGMA synchronous = EXTRA; BEGIN IMMEDIATE";

    public string BeginRead => "BEGIN";

    public string RowId => "rowid";

    public string RebuildIndexes => "REINDEX grpcframes_entries; REINDEX grpcframes_uses";

    public async Task<T> UseAsync<T>(bool toWrite, Func<DbConnection, Task<T>> work, CancellationToken cancellation)
    {
        await _oneAtATime.WaitAsync(cancellation);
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
            _oneAtATime.Release();
        }
    }

    public RefusalException? Explain(Exception failure) => failure switch
    {
        SqliteException { SqliteErrorCode: Full } or IOException { HResult: NoSpace or OverQuota or DiskFull } => new(
            RegistryReasons.Full,
            "The registry's disk is full, and nothing was changed. Free some space, then try again.",
            failure),
        SqliteException { SqliteErrorCode: ReadOnly or CannotOpen } or IOException or UnauthorizedAccessException => new(
            RegistryReasons.ReadOnly,
            "The registry's folder or file is read-only or out of reach, and nothing was changed. "
            + "Give this user the right to it, or name another folder with --data.",
            failure),
        SqliteException { SqliteErrorCode: Error or Corrupt or NotADatabase } => new(
            RegistryReasons.Damaged,
            $"The file {FileName} is damaged or is not a registry. "
            + "Restore it from a backup, or name another folder with --data.",
            failure),
        SqliteException { SqliteErrorCode: Busy or Locked } => new(
            RegistryReasons.Unavailable,
            $"Another process has kept the registry locked for {BusyTimeoutSeconds} s. Try again when it has finished.",
            failure),
        SqliteException => new(
            RegistryReasons.Unavailable,
            $"The registry's disk failed ({failure.Message.TrimEnd('.')}). Check its health and free space.",
            failure),
        _ => null,
    };

    public void Dispose() => _oneAtATime.Dispose();

    private static bool HasFile(string folder)
    {
        try
        {
            return new FileInfo(Path.Combine(folder, FileName)).Attributes != NoSuchFile;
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
            DefaultTimeout = BusyTimeoutSeconds,
        }.ToString());
        connection.Open();
        return connection;
    }
}
