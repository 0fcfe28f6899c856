using System.Buffers.Text;
using System.Text;
using GrpcFrames.Geodesy.Refusals;

namespace GrpcFrames.Server.Calls;

/// <summary>
/// Cuts lists into pages. A token names the last entry given, so a change elsewhere in the list repeats or hides
/// nothing.
/// </summary>
internal static class Paging
{
    private const int DefaultSize = 100, MaxSize = 1000;

    // Starts the text of every token, so that stray base 64 is not taken for one.
    private const char TokenMark = '>';

    /// <summary>A page of entries in the order of their ids, whatever order they come in.</summary>
    public static (IReadOnlyList<T> Entries, string NextToken) ById<T>(
        IEnumerable<T> entries, Func<T, string> idOf, int pageSize, string token)
    {
        var order = StringComparer.OrdinalIgnoreCase;
        var after = Read(token);
        var rest = entries.Where(entry => after is null || order.Compare(idOf(entry), after) > 0);
        return Take(rest.OrderBy(idOf, order), idOf, pageSize);
    }

    /// <summary>A page of entries that have an order of their own.</summary>
    public static (IReadOnlyList<T> Entries, string NextToken) InOrder<T>(
        IReadOnlyList<T> entries, Func<T, string> idOf, int pageSize, string token)
    {
        var after = Read(token);
        var seen = after is null ? 0 : entries.TakeWhile(entry => idOf(entry) != after).Count() + 1;
        return seen <= entries.Count ? Take(entries.Skip(seen), idOf, pageSize) : throw BadToken();
    }

    /// <summary>A page of numbered entries that are too many to read at once.</summary>
    /// <param name="read">Gives at most so many entries after a number, in their order.</param>
    public static async Task<(IReadOnlyList<T> Entries, string NextToken)> ByNumberAsync<T>(
        Func<long, int, Task<IReadOnlyList<T>>> read, Func<T, long> numberOf, int pageSize, string token)
    {
        var after = long.TryParse(Read(token) ?? "0", out var number) ? number : throw BadToken();
        return Take(await read(after, MaxSize + 1), entry => $"{numberOf(entry)}", pageSize);
    }

    private static (IReadOnlyList<T>, string) Take<T>(IEnumerable<T> rest, Func<T, string> idOf, int pageSize)
    {
        var size = pageSize switch
        {
            < 0 => throw Reason.InvalidRequest.Because(
                $"The page size {pageSize} is negative. Give 0 for the usual {DefaultSize}."),
            0 => DefaultSize,
            _ => Math.Min(pageSize, MaxSize),
        };
        var page = rest.Take(size + 1).ToList();
        if (page.Count <= size)
        {
            return (page, "");
        }

        var lastId = idOf(page[size - 1]);
        return (page[..size], Base64Url.EncodeToString(Encoding.UTF8.GetBytes(TokenMark + lastId)));
    }

    /// <summary>The id of the last entry given. Null for the first page.</summary>
    private static string? Read(string token)
    {
        if (token.Length == 0)
        {
            return null;
        }

        if (Base64Url.IsValid(token) && Encoding.UTF8.GetString(Base64Url.DecodeFromChars(token)) is [TokenMark, .. var id])
        {
            return id;
        }

        throw BadToken();
    }

    private static RefusalException BadToken() =>
        Reason.InvalidRequest.Because("The page token is not one that this list gave. Start again with an empty token.");
}
