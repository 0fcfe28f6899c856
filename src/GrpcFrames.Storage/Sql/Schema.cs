using GrpcFrames.Geodesy.Refusals;
using GrpcFrames.Storage.Databases;
using GrpcFrames.Storage.Entries;

namespace GrpcFrames.Storage.Sql;

/// <summary>The tables, and the steps from each version of them to the next.</summary>
internal static class Schema
{
    // Step n makes version n + 1. A released step never changes: add another. The first table keeps its shape for good.
    private static readonly Func<IDatabase, string>[] Migrations =
    [
        database => $"""
            CREATE TABLE grpcframes_registry (schema_version INTEGER NOT NULL, revision BIGINT NOT NULL);
            INSERT INTO grpcframes_registry VALUES (0, 0);
            CREATE TABLE grpcframes_entries (
                kind TEXT NOT NULL, id_key TEXT NOT NULL, id TEXT NOT NULL,
                sha256 TEXT NOT NULL, summary {database.BytesType} NOT NULL, body {database.BytesType} NOT NULL,
                PRIMARY KEY (kind, id_key));
            CREATE TABLE grpcframes_uses (
                kind TEXT NOT NULL, id_key TEXT NOT NULL, used_kind TEXT NOT NULL, used_id_key TEXT NOT NULL,
                PRIMARY KEY (used_kind, used_id_key, kind, id_key))
            """,
        _ => """
            CREATE TABLE grpcframes_audit (
                sequence BIGINT PRIMARY KEY, time_utc TEXT NOT NULL, caller TEXT NOT NULL, action TEXT NOT NULL,
                kind TEXT NOT NULL, id TEXT NOT NULL, sha256 TEXT NOT NULL)
            """,
    ];

    public static int Version => Migrations.Length;

    /// <summary>Version 0 is a database with no tables yet. Read every time, since another replica may be newer.</summary>
    /// <exception cref="RefusalException">The version is newer than ours.</exception>
    public static async Task<(int Version, long Revision)> ReadStateAsync(Session session, IDatabase database)
    {
        if (await session.QueryAsync(row => row.Number(0), database.CountRegistryTables) is [0])
        {
            return (0, 0);
        }

        var rows = await session.QueryAsync(
            row => (Version: (int)Math.Clamp(row.Number(0), 0, int.MaxValue), Revision: row.Number(1)),
            "SELECT schema_version, revision FROM grpcframes_registry");
        if (rows is not [var state] || state.Version <= 0)
        {
            throw RegistryReasons.Damaged.Because("The registry does not state its version. Restore it from a backup.");
        }

        if (state.Version > Version)
        {
            throw RegistryReasons.TooNew.Because(
                $"The registry has schema version {state.Version} and this release knows only up to {Version}, "
                + "so it was left untouched. Use a newer grpcframes.");
        }

        // Revision 0 would say that nothing was ever saved.
        return (state.Version, Math.Max(state.Revision, 1));
    }

    /// <summary>Runs inside the writer's transaction, so a migration happens once, and wholly or not at all.</summary>
    public static async Task MigrateAsync(Session session, IDatabase database)
    {
        var stored = await ReadStateAsync(session, database);
        for (var version = stored.Version; version < Version; version++)
        {
            await session.ExecuteAsync(Migrations[version](database));
            await session.ExecuteAsync("UPDATE grpcframes_registry SET schema_version = @p0", version + 1);
        }
    }
}
