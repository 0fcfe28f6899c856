using System.Data;
using System.Data.Common;
using GrpcFrames.Storage.Databases;

namespace GrpcFrames.Storage.Sql;

/// <summary>One use of a database. Only a write migrates it, so an older store can be read where it is read-only.</summary>
internal sealed class Session
{
    private readonly DbConnection _connection;
    private readonly CancellationToken _cancellation;

    private Session(IDatabase database, DbConnection connection, CancellationToken cancellation)
    {
        Database = database;
        _connection = connection;
        _cancellation = cancellation;
    }

    public IDatabase Database { get; }

    /// <summary>The version of the schema that a reader found.</summary>
    public int Version { get; private set; }

    /// <summary>The registry's revision when the session began.</summary>
    public long Revision { get; private set; }

    /// <param name="ifEmpty">The answer for a database that has no tables yet.</param>
    public static Task<T> ReadAsync<T>(
        IDatabase database, T ifEmpty, Func<Session, Task<T>> read, CancellationToken cancellation)
    {
        return RunAsync(database, toWrite: false, ReadIfAnyAsync, cancellation);

        async Task<T> ReadIfAnyAsync(Session session)
        {
            (session.Version, session.Revision) = await Schema.ReadStateAsync(session, database);
            return session.Version == 0 ? ifEmpty : await read(session);
        }
    }

    /// <param name="write">Says whether it changed anything.</param>
    public static Task<bool> WriteAsync(
        IDatabase database, Func<Session, Task<bool>> write, CancellationToken cancellation) =>
        RunAsync(database, toWrite: true, session => session.InTransactionAsync(database, write), cancellation);

    /// <param name="values">For <c>@p0</c>, <c>@p1</c> and so on.</param>
    public async Task<int> ExecuteAsync(string sql, params object[] values)
    {
        await using var command = Command(sql, values);
        return await command.ExecuteNonQueryAsync(_cancellation);
    }

    public async Task<List<T>> QueryAsync<T>(Func<DbDataReader, T> readRow, string sql, params object[] values)
    {
        await using var command = Command(sql, values);
        await using var reader = await command.ExecuteReaderAsync(_cancellation);
        var rows = new List<T>();
        while (await reader.ReadAsync(_cancellation))
        {
            rows.Add(readRow(reader));
        }

        return rows;
    }

    /// <summary>Reads the first row's columns in their order, without holding the row. Null if there is none.</summary>
    public async Task<T?> StreamOneAsync<T>(
        Func<DbDataReader, CancellationToken, Task<T>> readRow, string sql, params object[] values)
        where T : class
    {
        await using var command = Command(sql, values);
        await using var reader = await command.ExecuteReaderAsync(CommandBehavior.SequentialAccess, _cancellation);
        return await reader.ReadAsync(_cancellation) ? await readRow(reader, _cancellation) : null;
    }

    private static async Task<T> RunAsync<T>(
        IDatabase database, bool toWrite, Func<Session, Task<T>> work, CancellationToken cancellation)
    {
        try
        {
            return await database.UseAsync(
                toWrite, connection => work(new(database, connection, cancellation)), cancellation);
        }
        catch (Exception failure) when (database.Explain(failure) is { } refusal)
        {
            throw refusal;
        }
    }

    private async Task<bool> InTransactionAsync(IDatabase database, Func<Session, Task<bool>> write)
    {
        await ExecuteAsync(database.BeginWrite);
        await Schema.MigrateAsync(this, database);
        var isChanged = await write(this);
        if (isChanged)
        {
            // Not a count, which a backup or another registry put in this one's place could have reached too.
            await ExecuteAsync("UPDATE grpcframes_registry SET revision = @p0", Random.Shared.NextInt64(1, long.MaxValue));
        }

        await ExecuteAsync(isChanged ? "COMMIT" : "ROLLBACK");
        return isChanged;
    }

    private DbCommand Command(string sql, object[] values)
    {
        var command = _connection.CreateCommand();
        command.CommandText = sql;
        foreach (var (index, value) in values.Index())
        {
            var parameter = command.CreateParameter();
            parameter.ParameterName = $"@p{index}";
            parameter.Value = value;
            command.Parameters.Add(parameter);
        }

        return command;
    }
}
