using System.CommandLine;
using Google.Protobuf;
using GrpcFrames.Cli.Shell;
using GrpcFrames.Client;

namespace GrpcFrames.Cli.Catalogue;

/// <summary>The commands that every kind of catalogue entry has: list (also with no verb), show, create and delete.</summary>
/// <param name="noun">In the singular, such as "frame".</param>
internal abstract class EntryCommands<T>(string noun)
    where T : IMessage
{
    protected abstract string[] Headings { get; }

    /// <summary>Of <c>create</c>.</summary>
    protected abstract IReadOnlyList<Option> CreationOptions { get; }

    protected virtual IReadOnlyList<Option> ListOptions => [];

    public Task<List<T>> ListAsync(Invocation run, GrpcFramesClient client, string query, bool savedOnly) =>
        ConnectionExtensions.AllPagesAsync(token => ListPageAsync(run, client, new(query, savedOnly, token)));

    public Command ToCommand()
    {
        var query = new Argument<string>("QUERY") { Description = $"Text to find in a {noun}'s id, names, codes or area.", Arity = ArgumentArity.ZeroOrOne };
        var saved = new Option<bool>("--saved") { Description = $"Leaves out the built-in {noun}s." };
        var id = new Argument<string>("ID") { Description = $"The {noun}'s id." };
        var command = Listing(noun.Replace(' ', '-') + "s", $"Lists the {noun}s, or those that match a query. Also shows, creates and deletes one.");
        command.Add(Listing("list", $"Lists the {noun}s."));
        command.Add(OnOne("show", $"Prints a {noun} as JSON.", async (run, client) => EntryJson.Write(await GetAsync(run, client, run.Get(id)!), run.Out)));
        command.Add(OnOne("create", $"Saves a {noun}.", async (run, client) =>
        {
            var notes = await SaveAsync(run, client, await FromOptionsAsync(run, client, run.Get(id)!));
            run.Say(string.Join(' ', notes.Select(note => note.Text).Prepend($"Saved the {noun} {run.Get(id)}.")));
        }, CreationOptions));
        command.Add(OnOne("delete", $"Deletes a saved {noun}.", async (run, client) =>
        {
            await DeleteAsync(run, client, run.Get(id)!);
            run.Say($"Deleted the {noun} {run.Get(id)}.");
        }));
        return command;

        Command Listing(string name, string description) =>
            new Command(name, description) { query, saved }.With(ListOptions).Calls((run, client) => PrintListAsync(run, client, run.Get(query) ?? "", run.Get(saved)));

        Command OnOne(string name, string description, Func<Invocation, GrpcFramesClient, Task> work, IReadOnlyList<Option>? options = null) =>
            new Command(name, description) { id }.With(options ?? []).Calls(async (run, client) =>
            {
                await work(run, client);
                return ExitCode.Success;
            });
    }

    public abstract Task<IReadOnlyList<V1.Note>> SaveAsync(Invocation run, GrpcFramesClient client, T entry);

    protected abstract Task<(IEnumerable<T> Entries, string NextToken)> ListPageAsync(Invocation run, GrpcFramesClient client, ListPage page);

    protected abstract Task<T> GetAsync(Invocation run, GrpcFramesClient client, string id);

    protected abstract Task<T> FromOptionsAsync(Invocation run, GrpcFramesClient client, string id);

    protected abstract Task DeleteAsync(Invocation run, GrpcFramesClient client, string id);

    protected abstract string[] RowOf(T entry);

    private async Task<ExitCode> PrintListAsync(Invocation run, GrpcFramesClient client, string query, bool savedOnly)
    {
        var entries = await ListAsync(run, client, query, savedOnly);
        if (entries.Count == 0 && query.Length > 0 && !savedOnly && !ListOptions.Any(run.Has))
        {
            // Getting it either finds it after all, or is refused with the nearest names.
            entries.Add(await GetAsync(run, client, query));
        }

        var table = new TextTable(Headings);
        entries.ForEach(entry => table.Add(RowOf(entry)));
        table.WriteTo(run.Out);
        return ExitCode.Success;
    }
}

/// <summary>Which page of which list.</summary>
internal sealed record ListPage(string Query, bool SavedOnly, string Token)
{
    public const int Size = 1000;
}
