using System.Data.Common;
using GrpcFrames.Geodesy.Refusals;

namespace GrpcFrames.Storage.Databases;

/// <summary>All that differs between SQLite and PostgreSQL.</summary>
internal interface IDatabase : IDisposable
{
    /// <summary>False if it is plain, without opening anything, that nothing was ever saved.</summary>
    bool MayExist { get; }

    /// <summary>The column type for bytes.</summary>
    string BytesType { get; }

    /// <summary>Counts the tables called grpcframes_registry.</summary>
    string CountRegistryTables { get; }

    /// <summary>Begins a transaction that shuts out every other writer and is on disk when it commits.</summary>
    string BeginWrite { get; }

    /// <summary>Begins a transaction whose statements all see one moment.</summary>
    string BeginRead { get; }

    /// <summary>The hidden column that names a row.</summary>
    string RowId { get; }

    /// <summary>Null if a row can be deleted even when its index disagrees with it.</summary>
    string? RebuildIndexes { get; }

    /// <summary>Lends an open connection. A transaction that the work leaves open is rolled back.</summary>
    Task<T> UseAsync<T>(bool toWrite, Func<DbConnection, Task<T>> work, CancellationToken cancellation);

    /// <summary>Null if the failure is not the database's.</summary>
    RefusalException? Explain(Exception failure);
}
