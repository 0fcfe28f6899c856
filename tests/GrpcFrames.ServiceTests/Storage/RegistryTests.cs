using GrpcFrames.Geodesy.Refusals;
using GrpcFrames.Storage;
using GrpcFrames.Storage.Databases;
using GrpcFrames.Storage.Entries;

namespace GrpcFrames.ServiceTests.Storage;

public sealed class RegistryTests(PostgreSqlCluster cluster) : IClassFixture<PostgreSqlCluster>, IDisposable
{
    private const string Caller = "key:made-up";

    private static readonly Entry Site = new(EntryKind.Frame, "Site 港", [1, 2, 3]);
    private static readonly Entry Link = new(EntryKind.Transformation, "Link", [4]) { Uses = [Site.Name, new(EntryKind.Frame, "SITE港")] };

    private readonly TemporaryFolder _folder = new();
    private readonly List<IDatabase> _opened = [];
    private string? _database;

    public void Dispose()
    {
        _opened.ForEach(database => database.Dispose());
        _folder.Dispose();
    }

    [Theory]
    [BothDatabases]
    public async Task WhatIsSavedIsReadByAnotherInstance(string database)
    {
        var set = new Entry(EntryKind.StationSet, "x'); DROP TABLE grpcframes_entries; --", [9]) { Body = new byte[3_000_000] };
        new Random(1).NextBytes(set.Body);
        Assert.True(await Open(database).CreateAsync([Site], Caller, default));
        Assert.True(await Open(database).CreateAsync([set], Caller, default));

        var other = Open(database);
        Assert.Equal(set.Body, (await other.GetAsync(set.Kind, set.Id, default))?.Body);
        Assert.Equal(Site.Id, (await other.GetAsync(EntryKind.Frame, "site港", default))?.Id);
        Assert.Null(await other.GetAsync(EntryKind.Transformation, Site.Id, default));
        Assert.Null(await other.GetAsync(EntryKind.Frame, "a\0b", default));
        var listed = Assert.Single((await other.ReadContentsAsync(default)).Entries, entry => entry.Kind == EntryKind.StationSet);
        Assert.Equal([9], listed.Summary);
        Assert.True(await other.IsIntactAsync(listed, default));
    }

    [Theory]
    [BothDatabases]
    public async Task ARepeatIsHarmlessAndAChangeIsRefused(string database)
    {
        var registry = Open(database);
        await registry.CreateAsync([Site], Caller, default);
        var revision = await registry.GetRevisionAsync(default);
        Assert.False(await registry.CreateAsync([Site], Caller, default));
        await RefusedAsync("ALREADY_EXISTS", () => registry.CreateAsync([Site with { Id = "SITE港", Summary = [1, 2], Body = [3] }], Caller, default));
        Assert.Equal(revision, await registry.GetRevisionAsync(default));
        Assert.True(await registry.DeleteAsync(Site.Name, Caller, default));
        Assert.False(await registry.DeleteAsync(Site.Name, Caller, default));
        Assert.NotEqual(revision, await registry.GetRevisionAsync(default));
    }

    [Theory]
    [BothDatabases]
    public async Task EntriesSavedTogetherAreAllSavedOrNone(string database)
    {
        var registry = Open(database);
        await registry.CreateAsync([new(Link.Kind, Link.Id, [5])], Caller, default);
        var revision = await registry.GetRevisionAsync(default);

        await RefusedAsync("ALREADY_EXISTS", () => registry.CreateAsync([Site, Link], Caller, default));
        Assert.Null(await registry.GetAsync(Site.Kind, Site.Id, default));
        Assert.Equal(revision, await registry.GetRevisionAsync(default));

        await registry.DeleteAsync(Link.Name, Caller, default);
        Assert.True(await registry.CreateAsync([Site, Link], Caller, default));
        Assert.False(await registry.CreateAsync([Site, Link], Caller, default));
        await RefusedAsync("IN_USE", () => Open(database).DeleteAsync(Site.Name, Caller, default));
    }

    [Theory]
    [BothDatabases]
    public async Task WhatIsInUseStaysAndAFailedWriteLeavesNothing(string database)
    {
        var registry = Open(database);
        await registry.CreateAsync([Site], Caller, default);
        await RefusedAsync("REGISTRY_UNAVAILABLE", () => registry.CreateAsync([Link with { Uses = [Site.Name, new(EntryKind.Frame, "Gone")] }], Caller, default));
        await registry.CreateAsync([Link], Caller, default);
        Assert.Contains("transformation Link", await RefusedAsync("IN_USE", () => registry.DeleteAsync(Site.Name, Caller, default)));
        await registry.DeleteAsync(Link.Name, Caller, default);
        Assert.True(await registry.DeleteAsync(Site.Name, Caller, default));
    }

    [Theory]
    [BothDatabases]
    public async Task OfWritersThatRaceOnAnEmptyStoreExactlyOneWins(string database)
    {
        var writers = Enumerable.Range(0, 4).Select(_ => Open(database)).ToList();
        var failures = await Task.WhenAll(writers.Select((registry, i) => Record.ExceptionAsync(() => registry.CreateAsync([Site with { Summary = [(byte)i] }], Caller, default))));
        Assert.Equal(3, failures.Count(failure => failure is RefusalException { Reason.Code: "ALREADY_EXISTS" }));
        Assert.Equal([(byte)Array.IndexOf(failures, null)], (await writers[0].GetAsync(Site.Kind, Site.Id, default))!.Summary);
    }

    [Theory]
    [BothDatabases]
    public async Task ReadingMakesNothing(string database)
    {
        var registry = Open(database);
        Assert.Empty((await registry.ReadContentsAsync(default)).Entries);
        Assert.False(await registry.DeleteAsync(Site.Name, Caller, default));
        Assert.Equal(0, await registry.GetRevisionAsync(default));
        Assert.Empty(Directory.GetFileSystemEntries(_folder.Path));
        Assert.Equal(0L, database == "SQLite" ? 0L : await RunSqlAsync(_opened[0].CountRegistryTables));
    }

    [Theory]
    [BothDatabases]
    public async Task ANewerStoreIsRefusedUntouched(string database)
    {
        var registry = Open(database);
        await registry.CreateAsync([Site], Caller, default);
        await RunSqlAsync("UPDATE grpcframes_registry SET schema_version = schema_version + 1");
        var files = FileContents();

        await RefusedAsync("REGISTRY_TOO_NEW", () => registry.ReadContentsAsync(default));
        await RefusedAsync("REGISTRY_TOO_NEW", () => registry.CreateAsync([Link], Caller, default));
        await RefusedAsync("REGISTRY_TOO_NEW", () => registry.DeleteAsync(Site.Name, Caller, default));
        Assert.Equal(1L, await RunSqlAsync("SELECT count(*) FROM grpcframes_entries"));
        Assert.Equal(files, FileContents());
    }

    [Theory]
    [BothDatabases]
    public async Task AnEntryWhoseBytesHaveChangedIsNotServed(string database)
    {
        var registry = Open(database);
        await registry.CreateAsync([Site], Caller, default);
        await RunSqlAsync("UPDATE grpcframes_entries SET summary = substr(summary, 2)");
        Assert.False(Assert.Single((await registry.ReadContentsAsync(default)).Entries).IsWholeInSummary);
        await Assert.ThrowsAsync<DamageException>(() => registry.GetAsync(Site.Kind, Site.Id, default));
    }

    [Theory]
    [BothDatabases]
    public async Task OnlyTheSameEntryRepairsADamagedOne(string database)
    {
        var (registry, large) = (Open(database), Site with { Body = new byte[100_000] });
        await registry.CreateAsync([large], Caller, default);
        await RunSqlAsync("UPDATE grpcframes_entries SET body = substr(body, 2)");
        Assert.Contains("damaged", await RefusedAsync("ALREADY_EXISTS", () => registry.CreateAsync([Site], Caller, default)));
        Assert.True(await registry.CreateAsync([large], Caller, default));
        Assert.Equal(large.Body, (await registry.GetAsync(Site.Kind, Site.Id, default))!.Body);
        Assert.Equal(["created", "repaired"], (await registry.ListAuditAsync(0, 9, default)).Select(record => record.Action));
    }

    [Theory]
    [BothDatabases]
    public async Task AVersionOneStoreIsMigratedByItsFirstChangeAlone(string database)
    {
        var registry = Open(database);
        await registry.CreateAsync([Site], Caller, default);
        await RunSqlAsync("DROP TABLE grpcframes_audit; UPDATE grpcframes_registry SET schema_version = 1");

        Assert.Empty(await registry.ListAuditAsync(0, 9, default));
        Assert.False(await registry.CreateAsync([Site], Caller, default));
        await RefusedAsync("ALREADY_EXISTS", () => registry.CreateAsync([Link, Site with { Summary = [7] }], Caller, default));
        Assert.Equal(1, Convert.ToInt32(await RunSqlAsync("SELECT schema_version FROM grpcframes_registry")));

        await registry.CreateAsync([Link], Caller, default);
        var record = Assert.Single(await registry.ListAuditAsync(0, 9, default));
        Assert.Equal((1, Caller, "created", Link.Name), (record.Sequence, record.Caller, record.Action, record.Entry));
        Assert.Equal(Site.Summary, (await registry.GetAsync(Site.Kind, Site.Id, default))!.Summary);
    }

    [Fact]
    public async Task ADamagedFileIsRefusedOrStillRight()
    {
        var (registry, random) = (Open("SQLite"), new Random(6));
        await registry.CreateAsync([Site], Caller, default);
        var path = Assert.Single(Directory.GetFiles(_folder.PathOf("data")));
        var sound = File.ReadAllBytes(path);
        var used = Enumerable.Range(0, sound.Length).Where(at => sound[at] != 0).ToArray();
        for (var round = 0; round < 200; round++)
        {
            byte[] bytes = round % 20 == 0 ? sound[..random.Next(sound.Length)] : [.. sound];
            if (used[random.Next(used.Length)] is var at && at < bytes.Length)
            {
                bytes[at] = (byte)random.Next(256);
            }

            File.WriteAllBytes(path, bytes);
            var failure = await Record.ExceptionAsync(async () => Assert.All((await registry.ReadContentsAsync(default)).Entries.Where(entry => entry.IsWholeInSummary), entry => Assert.Equal(Site.Summary, entry.Summary)));
            Assert.True(failure is null or RefusalException, $"Round {round}: {failure}");
        }
    }

    [PostgreSqlFact]
    public async Task AReadOnlyDatabaseSaysSo()
    {
        await Open("PostgreSQL").CreateAsync([Site], Caller, default);
        using var standby = Registry.InPostgreSql(_database + ";Options=-c default_transaction_read_only=on");
        Assert.Single((await standby.ReadContentsAsync(default)).Entries);
        await RefusedAsync("REGISTRY_READ_ONLY", () => standby.CreateAsync([Link], Caller, default));
    }

    [Theory]
    [InlineData("Host=/nowhere;Pasword=hunter2")]
    [InlineData("hunter2")]
    [InlineData("Password=hunter2")]
    [InlineData("Host=/nowhere;Port=hunter2")]
    [InlineData("postgresql://me:hunter2@[/db")]
    public void ABadConnectionStringIsNotRepeated(string text) =>
        Assert.DoesNotContain("hunter2", Assert.Throws<RefusalException>(() => Registry.InPostgreSql(text)).ToString());

    private static async Task<string> RefusedAsync(string reason, Func<Task> call)
    {
        var refusal = await Assert.ThrowsAsync<RefusalException>(call);
        Assert.Equal(reason, refusal.Reason.Code);
        return refusal.Message;
    }

    private Registry Open(string database)
    {
        _opened.Add(database == "SQLite" ? new SqliteDatabase(_folder.PathOf("data")) : new PostgreSqlDatabase(_database ??= cluster.NewDatabase()));
        return new(_opened[^1]);
    }

    private byte[][] FileContents() => Array.ConvertAll(Directory.GetFiles(_folder.Path, "*", SearchOption.AllDirectories), File.ReadAllBytes);

    private Task<object?> RunSqlAsync(string sql) => _opened[0].UseAsync(toWrite: true, async connection =>
    {
        await using var command = connection.CreateCommand();
        command.CommandText = sql;
        return await command.ExecuteScalarAsync();
    }, default);
}
