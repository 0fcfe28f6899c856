using System.Data.Common;
using System.Web;
using GrpcFrames.Geodesy.Refusals;
using GrpcFrames.Storage.Entries;
using Npgsql;

namespace GrpcFrames.Storage.Databases;

/// <summary>A PostgreSQL database that any number of replicas share.</summary>
internal sealed class PostgreSqlDatabase : IDatabase
{
    // A caller waits 5 s at most for a connection, and each replica takes at most 10 of the database's.
    private const string DefaultSettings =
        "Application Name=grpcframes;Timeout=5;Maximum Pool Size=10;GSS Encryption Mode=Disable";

    private readonly NpgsqlDataSource _source;

    /// <exception cref="RefusalException">The text is not a connection string.</exception>
    public PostgreSqlDatabase(string connectionString)
    {
        try
        {
            var settings = new NpgsqlConnectionStringBuilder(DefaultSettings);
            var isUrl = connectionString.StartsWith("postgres", StringComparison.Ordinal);
            var given = isUrl ? FromUrl(new(connectionString)) : new() { ConnectionString = connectionString };
            foreach (string key in given.Keys)
            {
                settings[key] = given[key];
            }

            _source = NpgsqlDataSource.Create(settings);
        }
        catch (Exception failure) when (IsBadSetting(failure))
        {
            // Neither the text nor the parser's words about it are repeated: they may hold the password.
            throw Reason.InvalidRequest.Because(
                "The database is not given as 'Host=HOST;Database=NAME;Username=USER;Password=SECRET' "
                + "or 'postgresql://USER:SECRET@HOST/NAME'.");
        }
    }

    public bool MayExist => true;

    public string BytesType => "BYTEA";

    public string CountRegistryTables =>
        "SELECT count(*) FROM pg_tables WHERE tablename = 'grpcframes_registry' AND schemaname = ANY (current_schemas(false))";

    // An advisory lock works before there is a table to lock. Its number is "grpcfram" in ASCII.
    // The timeout frees it if this replica vanishes while holding it.
    public string BeginWrite => """
        BEGIN ISOLATION LEVEL READ COMMITTED;
        SET LOCAL idle_in_transaction_session_timeout = '20s';
        SELECT set_config('synchronous_commit', 'on', true) WHERE current_setting('synchronous_commit') = 'off';
        SELECT pg_advisory_xact_lock(7454143919061950829)
        """;

    public string BeginRead => "BEGIN ISOLATION LEVEL REPEATABLE READ READ ONLY";

    public string RowId => "ctid";

    public string? RebuildIndexes => null;

    public async Task<T> UseAsync<T>(bool toWrite, Func<DbConnection, Task<T>> work, CancellationToken cancellation)
    {
        await using var connection = await _source.OpenConnectionAsync(cancellation);
        return await work(connection);
    }

    public RefusalException? Explain(Exception failure) => failure switch
    {
        PostgresException { SqlState: PostgresErrorCodes.DiskFull } => new(
            RegistryReasons.Full,
            "The database's disk is full, and nothing was changed. Free some space, then try again.",
            failure),
        PostgresException
        {
            SqlState: PostgresErrorCodes.ReadOnlySqlTransaction or PostgresErrorCodes.InsufficientPrivilege,
        } => new(
            RegistryReasons.ReadOnly,
            "The database is read-only, or the server's user lacks the right, and nothing was changed. "
            + "Use the primary, and grant the user its schema.",
            failure),
        PostgresException { SqlState: PostgresErrorCodes.DataCorrupted or PostgresErrorCodes.IndexCorrupted } => new(
            RegistryReasons.Damaged,
            "The database reports damage to its own files. Run 'grpcframes registry check', or restore a backup.",
            failure),
        NpgsqlException or TimeoutException or System.Net.Sockets.SocketException => new(
            RegistryReasons.Unavailable,
            "The registry's database cannot be reached or turns the server away. Try again later.",
            failure),
        _ => null,
    };

    public void Dispose() => _source.Dispose();

    private static bool IsBadSetting(Exception failure) =>
        failure is ArgumentException or FormatException or KeyNotFoundException or OverflowException or NotSupportedException;

    private static DbConnectionStringBuilder FromUrl(Uri url)
    {
        var userAndPassword = url.UserInfo.Split(':', 2);
        var settings = new DbConnectionStringBuilder
        {
            ["Host"] = url.IdnHost,
            ["Port"] = url.Port > 0 ? url.Port : NpgsqlConnection.DefaultPort,
            ["Username"] = UnescapedOrNull(userAndPassword[0]),
            ["Password"] = UnescapedOrNull(userAndPassword.ElementAtOrDefault(1)),
            ["Database"] = UnescapedOrNull(url.AbsolutePath.TrimStart('/')),
        };

        var query = HttpUtility.ParseQueryString(url.Query);
        foreach (var key in query.AllKeys.OfType<string>())
        {
            var (name, value) = InNpgsqlSpelling(key, query[key]!);
            settings[name] = value;
        }

        return settings;
    }

    private static string? UnescapedOrNull(string? part) =>
        string.IsNullOrEmpty(part) ? null : Uri.UnescapeDataString(part);

    /// <summary>A URL spells its settings as libpq does.</summary>
    private static (string Name, string Value) InNpgsqlSpelling(string name, string value) => name switch
    {
        "sslrootcert" => ("Root Certificate", value),
        "sslmode" => (name, value.Replace("-", "", StringComparison.Ordinal)),
        _ => (name.Replace('_', ' '), value),
    };
}
