using GrpcFrames.Storage.Entries;

namespace GrpcFrames.Storage.Sql;

/// <summary>One caller's changes in one transaction, each with its line in the audit log. Writers run one at a time.</summary>
internal sealed class EntryWriter(Session session, string caller)
{
    // Enough to show what uses an entry, while the refusal stays one line.
    private const int MaxUsersNamed = 5;

    // The rows of grpcframes_uses that an entry wrote, even if their kind has been damaged.
    private static readonly string IsUseByEntry =
        $"id_key = @p1 AND (kind = @p0 OR kind NOT IN ({string.Join(", ", EntryKind.All.Select(kind => $"'{kind.Name}'"))}))";

    /// <summary>False if all were there already.</summary>
    public async Task<bool> CreateAllAsync(IReadOnlyList<Entry> entries)
    {
        var isChanged = false;
        foreach (var entry in entries)
        {
            isChanged |= await CreateAsync(entry);
        }

        return isChanged;
    }

    /// <summary>False if there is no trace of such an entry.</summary>
    public async Task<bool> DeleteAsync(EntryName name, Predicate<StoredEntry> holdsAnother)
    {
        var row = EntryTable.Meant(name, await EntryTable.FindAsync(session, "1 = 1"));
        if (row is not null)
        {
            if (!holdsAnother(row))
            {
                await CheckMayGoAsync(row, name);
            }

            await RemoveAsync(row);
        }

        // Its uses may be all that is left of it.
        var hadUses = await ForgetUsesAsync(name);
        if (row is null && !hadUses)
        {
            return false;
        }

        var deleted = row is { IsLabelSound: true } ? name with { Id = row.Id } : name;
        await AuditTable.AddAsync(session, caller, "deleted", deleted, row?.Digest.Replace('\0', '?') ?? "");
        return true;
    }

    private async Task<bool> CreateAsync(Entry entry)
    {
        var name = entry.Name;
        var digest = Checksum.Of(entry.Summary, entry.Body);
        var copies = await FindCopiesAsync(name, digest);
        if (copies is [{ IsSound: true }] && !await HasDamagedUsesAsync(name))
        {
            return false;
        }

        foreach (var (row, _) in copies)
        {
            await RemoveAsync(row);
        }

        await ForgetUsesAsync(name);
        foreach (var used in entry.Uses.DistinctBy(used => (used.Kind, used.Key)))
        {
            await RecordUseAsync(name, used);
        }

        await session.ExecuteAsync(
            "INSERT INTO grpcframes_entries VALUES (@p0, @p1, @p2, @p3, @p4, @p5)",
            name.Kind.Name, name.Key, entry.Id, digest, entry.Summary, entry.Body);
        await AuditTable.AddAsync(session, caller, copies.Count > 0 ? "repaired" : "created", name, digest);
        return true;
    }

    /// <summary>
    /// The rows that hold this very entry, sound or damaged. Content includes the id, so one with this content under
    /// another name is mislabelled. A damaged row is never replaced on its name alone: a backup may hold an older entry.
    /// </summary>
    private async Task<List<(StoredEntry Row, bool IsSound)>> FindCopiesAsync(EntryName name, string digest)
    {
        var copies = new List<(StoredEntry, bool)>();
        foreach (var row in await EntryTable.FindAsync(session, "id_key = @p0 OR sha256 = @p1", name.Key, digest))
        {
            var hasName = row.Kind == name.Kind && row.Key == name.Key;
            if (!hasName && row.Digest != digest)
            {
                continue;
            }

            var ofContent = await DigestOfContentAsync(row);
            var isSound = row.IsLabelSound && ofContent == row.Digest;
            if (ofContent == digest || (hasName && row.Digest == digest))
            {
                copies.Add((row, hasName && isSound));
            }
            else if (hasName)
            {
                throw RegistryReasons.AlreadyExists.Because(isSound
                    ? $"There is already a different {name}. Choose another id, or delete that one first."
                    : $"The saved {name} is damaged, and its checksum is not that of this one. Delete it first.");
            }
        }

        return copies;
    }

    // In PostgreSQL a value that cannot be read would otherwise end the whole transaction.
    private async Task<string?> DigestOfContentAsync(StoredEntry row)
    {
        await session.ExecuteAsync("SAVEPOINT reading");
        var digest = await EntryTable.DigestOfContentAsync(session, row);
        await session.ExecuteAsync("ROLLBACK TO SAVEPOINT reading; RELEASE SAVEPOINT reading");
        return digest;
    }

    private async Task<bool> HasDamagedUsesAsync(EntryName name)
    {
        var damaged = await session.QueryAsync(
            row => row.Number(0),
            $"""
            SELECT count(*) FROM grpcframes_uses AS link WHERE {IsUseByEntry} AND (kind <> @p0 OR NOT EXISTS (
                SELECT 1 FROM grpcframes_entries AS used WHERE used.kind = link.used_kind AND used.id_key = link.used_id_key))
            """,
            name.Kind.Name, name.Key);
        return damaged is not [0];
    }

    /// <summary>A damaged entry serves none of its users, so it may go before them.</summary>
    private async Task CheckMayGoAsync(StoredEntry row, EntryName name)
    {
        var users = await session.QueryAsync(
            user => new EntryName(new(user.Text(0)), user.Text(1)),
            """
            SELECT kind, id FROM grpcframes_uses JOIN grpcframes_entries USING (kind, id_key)
            WHERE used_kind = @p0 AND used_id_key = @p1 ORDER BY kind, id_key
            """,
            name.Kind.Name, name.Key);
        if (users.Count > 0 && row.IsLabelSound && await DigestOfContentAsync(row) == row.Digest)
        {
            var named = string.Join(", ", users.Take(MaxUsersNamed));
            var more = users.Count > MaxUsersNamed ? $" and {users.Count - MaxUsersNamed} more" : "";
            throw RegistryReasons.InUse.Because($"The {name} is used by {named}{more}. Delete what uses it first.");
        }
    }

    private async Task RemoveAsync(StoredEntry row)
    {
        if (session.Database.RebuildIndexes is { } rebuild)
        {
            await session.ExecuteAsync(rebuild);
        }

        await session.ExecuteAsync(
            $"DELETE FROM grpcframes_entries WHERE CAST({session.Database.RowId} AS TEXT) = @p0", row.RowId);
    }

    private async Task<bool> ForgetUsesAsync(EntryName name) =>
        await session.ExecuteAsync($"DELETE FROM grpcframes_uses WHERE {IsUseByEntry}", name.Kind.Name, name.Key) > 0;

    private async Task RecordUseAsync(EntryName user, EntryName used)
    {
        if (await EntryTable.FindAsync(session, "kind = @p0 AND id_key = @p1", used.Kind.Name, used.Key) is [])
        {
            throw RegistryReasons.Unavailable.Because(
                $"The {used} has just been deleted. Create it again, then try again.");
        }

        await session.ExecuteAsync(
            "INSERT INTO grpcframes_uses VALUES (@p0, @p1, @p2, @p3)",
            user.Kind.Name, user.Key, used.Kind.Name, used.Key);
    }
}
