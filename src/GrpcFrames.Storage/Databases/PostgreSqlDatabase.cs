using System.Data.Common;
using System.Web;
using GrpcFrames.Geodesy.Refusals;
using Npgsql;

namespace GrpcFrames.Storage.Databases;

/// <summary>A PostgreSQL database that any number of replicas share.</summary>
internal sealed class PostgreSqlDatabase : IDatabase
{
    private readonly NpgsqlDataSource _source;

    /// <exception cref="RefusalException">The text is not a connection string.</exception>
    public PostgreSqlDatabase(string connectionString)
    {
        try
        {
            var settings = new NpgsqlConnectionStringBuilder("Application Name=grpcframes;Timeout=5;Maximum Pool Size=10;GSS Encryption Mode=Disable");
            var given = connectionString.StartsWith("postgres", StringComparison.Ordinal) ? FromUrl(new(connectionString)) : new() { ConnectionString = connectionString };
            foreach (string key in given.Keys)
            {
                settings[key] = given[key];
            }

            _source = NpgsqlDataSource.Create(settings);
        }
        catch (Exception failure) when (failure is ArgumentException or FormatException or KeyNotFoundException or OverflowException or NotSupportedException)
        {
            // Neither the text nor the parser's words about it are repeated: they may hold the password.
            throw Reason.InvalidRequest.Because("The database is not given as 'Host=HOST;Database=NAME;Username=USER;Password=SECRET' or 'postgresql://USER:SECRET@HOST/NAME'.");
        }
    }

    public bool MayExist => true;

    public string BytesType => "BYTEA";

    public string CountRegistryTables => "SELECT count(*) FROM pg_tables WHERE tablename = 'grpcframes_registry' AND schemaname = ANY (current_schemas(false))";

    // An advisory lock works before there is a table to lock. Its number is "grpcfram" in ASCII.
    // The timeout frees it if this replica vanishes while holding it.
    public string BeginWrite => """
        BEGIN ISOLATION LEVEL READ COMMITTED;
        SET LOCAL idle_in_transaction_session_timeout = '20s';
        SELECT set_config('synchronous_commit', 'on', true) WHERE current_setting('synchronous_commit') = 'off';
        SELECT pg_advisory_xact_lock(7454143919061950829)
        """;

    public async Task<T> UseAsync<T>(bool toWrite, Func<DbConnection, Task<T>> work, CancellationToken cancellation)
    {
        await using var connection = await _source.OpenConnectionAsync(cancellation);
        return await work(connection);
    }

    public RefusalException? Explain(Exception failure) => failure switch
    {
        PostgresException { SqlState: PostgresErrorCodes.DiskFull } =>
            new(RegistryReasons.Full, "The database's disk is full, and nothing was changed. Free some space, then try again.", failure),
        PostgresException { SqlState: PostgresErrorCodes.ReadOnlySqlTransaction or PostgresErrorCodes.InsufficientPrivilege } =>
            new(RegistryReasons.ReadOnly, "The database is read-only, or the server's user lacks the right, and nothing was changed. Use the primary, and grant the user its schema.", failure),
        NpgsqlException or TimeoutException or System.Net.Sockets.SocketException =>
            new(RegistryReasons.Unavailable, "The registry's database cannot be reached or turns the server away. Try again later.", failure),
        _ => null,
    };

    public void Dispose() => _source.Dispose();

    private static DbConnectionStringBuilder FromUrl(Uri url)
    {
        var settings = new DbConnectionStringBuilder { ["Host"] = url.IdnHost, ["Port"] = url.Port > 0 ? url.Port : NpgsqlConnection.DefaultPort };
        var user = url.UserInfo.Split(':', 2);
        foreach (var (key, value) in new[] { ("Username", user[0]), ("Password", user.ElementAtOrDefault(1)), ("Database", url.AbsolutePath.TrimStart('/')) })
        {
            settings[key] = string.IsNullOrEmpty(value) ? null : Uri.UnescapeDataString(value);
        }

        // Where libpq and Npgsql spell a setting differently.
        var query = HttpUtility.ParseQueryString(url.Query);
        foreach (var key in query.AllKeys.OfType<string>())
        {
            settings[key == "sslrootcert" ? "Root Certificate" : key.Replace('_', ' ')] = key == "sslmode" ? query[key]!.Replace("-", "", StringComparison.Ordinal) : query[key];
        }

        return settings;
    }
}
