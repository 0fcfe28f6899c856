using System.Diagnostics;
using Npgsql;

namespace GrpcFrames.ServiceTests.Storage;

/// <summary>Debian's PostgreSQL in a temporary folder, reached through a socket file there.</summary>
public sealed class PostgreSqlCluster : IDisposable
{
    private static readonly string? Programs = Directory.Exists("/usr/lib/postgresql")
        ? Directory.EnumerateDirectories("/usr/lib/postgresql").Select(version => Path.Combine(version, "bin")).Where(bin => File.Exists(Path.Combine(bin, "initdb"))).Max()
        : null;

    private readonly TemporaryFolder _folder = new();
    private int _databases;

    public PostgreSqlCluster()
    {
        if (Programs is not null && !OperatingSystem.IsWindows())
        {
            File.SetUnixFileMode(_folder.Path, (UnixFileMode)0b111_111_111);
            Run("initdb", "--no-sync", "--auth=trust", "--username=frames", "--encoding=UTF8", "--no-locale");
            Run("pg_ctl", "start", "--wait", "--log", _folder.PathOf("log"), "--options", $"-c listen_addresses='' -c fsync=off -k {_folder.Path}");
        }
    }

    public static string? SkipReason => Programs is null ? "Install Debian's postgresql to run this test." : null;

    /// <summary>The connection string of a new, empty database.</summary>
    public string NewDatabase()
    {
        var name = $"test{++_databases}";
        using var source = NpgsqlDataSource.Create(StringFor("postgres"));
        using var create = source.CreateCommand($"CREATE DATABASE {name}");
        create.ExecuteNonQuery();
        return StringFor(name);
    }

    public void Dispose()
    {
        if (Programs is not null)
        {
            Run("pg_ctl", "stop", "--mode=immediate");
        }

        _folder.Dispose();
    }

    private string StringFor(string database) => $"Host={_folder.Path};Username=frames;Database={database}";

    // PostgreSQL refuses to run as root.
    private void Run(string program, params string[] arguments)
    {
        var start = new ProcessStartInfo(Path.Combine(Programs!, program), [.. arguments, "--pgdata", _folder.PathOf("data")])
        {
            UserName = Environment.IsPrivilegedProcess ? "postgres" : "",
            WorkingDirectory = _folder.Path,
            RedirectStandardOutput = true,
        };
        using var process = Process.Start(start)!;
        process.WaitForExit();
        Assert.True(process.ExitCode == 0, $"{program} failed.");
    }
}

/// <summary>A fact that is skipped where PostgreSQL is not installed.</summary>
internal sealed class PostgreSqlFactAttribute : FactAttribute
{
    public PostgreSqlFactAttribute() => Skip = PostgreSqlCluster.SkipReason;
}

/// <summary>A theory that runs on SQLite and on PostgreSQL.</summary>
internal sealed class BothDatabasesAttribute : Xunit.Sdk.DataAttribute
{
    public override IEnumerable<object[]> GetData(System.Reflection.MethodInfo testMethod) => PostgreSqlCluster.SkipReason is null ? [["SQLite"], ["PostgreSQL"]] : [["SQLite"]];
}
