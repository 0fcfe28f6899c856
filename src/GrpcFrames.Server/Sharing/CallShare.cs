using GrpcFrames.Geodesy.Plans;
using GrpcFrames.Geodesy.Refusals;
using GrpcFrames.Server.Calls;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.Features;

namespace GrpcFrames.Server.Sharing;

/// <summary>One call's share of a server on a socket.</summary>
/// <param name="caller">Whose turns it takes.</param>
internal sealed class CallShare(Capacity capacity, CallKind kind, object caller, CallMemory memory, HttpContext call)
    : ICallShare, IDisposable
{
    // HTTP/2's error code for a peer that causes too much load (RFC 9113, section 7). gRPC reads it as RESOURCE_EXHAUSTED.
    private const int EnhanceYourCalm = 0xb;

    private Plan? _heldPlan;

    public CallKind Kind => kind;

    public CallMemory Memory => memory;

    public bool IsServerQuiet => capacity.IsQuiet;

    /// <remarks>
    /// Whatever awaits the work goes on in the same turn until it next has to wait. So a large message is inspected,
    /// parsed, answered and written on the job's thread.
    /// </remarks>
    public Task<T> RunAsync<T>(Func<Task<T>> work, CancellationToken cancellation)
    {
        if (Allowance.OfThisThread is JobAllowance running && running.Memory == memory)
        {
            running.Cancellation = cancellation;
            return JobThread.RunHere(work);
        }

        var done = new TaskCompletionSource<T>();
        _ = StartInTurnAsync(work, done, cancellation);
        return done.Task;
    }

    public ValueTask DrawAsync(long bytes) => memory.DrawAsync(bytes, MemoryNeed.Message, unread: 0, default);

    public ValueTask KeepAsync(long bytes) => new(memory.KeepAsync(bytes, MemoryNeed.Job, default));

    public void Hold(Plan plan)
    {
        capacity.Plans.Hold(plan, caller, isShip: kind == CallKind.Fixes);
        _heldPlan = plan;
    }

    public void Dispose()
    {
        if (Interlocked.Exchange(ref _heldPlan, null) is { } plan)
        {
            capacity.Plans.LetGo(plan);
        }
    }

    /// <summary>With no room for its window the stream is reset, as nothing else frees what its caller will not read.</summary>
    public async Task AwaitReaderAsync(Task write)
    {
        if (!memory.TryDrawWindow())
        {
            call.Features.Get<IHttpResetFeature>()?.Reset(EnhanceYourCalm);
            await write.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            throw ShortageException.MemoryInUse();
        }

        try
        {
            await write;
        }
        finally
        {
            memory.GiveBackWindow();
        }
    }

    private async Task StartInTurnAsync<T>(Func<Task<T>> work, TaskCompletionSource<T> done, CancellationToken cancellation)
    {
        var lane = capacity.Lanes[kind];
        var hasTurn = false;
        try
        {
            await AwaitTurnAsync(lane, cancellation);
            hasTurn = true;
            capacity.Pauses.Ensure();

            // A fit can last long enough for ships to come. Other jobs are short, and yield only to those that are there.
            var isYielding = kind == CallKind.Stations || capacity.HasShips;
            JobThread.Start(RunInTurn, isYielding, mayCollect: () => !capacity.HasShips);
        }
        catch (Exception failure)
        {
            if (hasTurn)
            {
                lane.EndTurn(caller);
            }

            done.SetException(failure);
        }

        void RunInTurn()
        {
            try
            {
                Allowance.OfThisThread = new JobAllowance(memory) { Cancellation = cancellation };
                done.SetFromTask(JobThread.RunHere(work));
            }
            catch (OutOfMemoryException failure)
            {
                // Uncaught on this thread, it would end the server.
                done.TrySetException(failure);
            }
            finally
            {
                lane.EndTurn(caller);
            }
        }
    }

    /// <summary>A ship's stream is not charged for its window as a rule, but may fill it while it stands in the queue.</summary>
    private async Task AwaitTurnAsync(WorkLane lane, CancellationToken cancellation)
    {
        var isCharged = kind == CallKind.Fixes && lane.Running > 0;
        if (isCharged && !memory.TryDrawWindow())
        {
            throw ShortageException.MemoryInUse();
        }

        try
        {
            await lane.AwaitTurnAsync(caller, cancellation);
        }
        finally
        {
            if (isCharged)
            {
                memory.GiveBackWindow();
            }
        }
    }

    /// <summary>The thread is the job's own, so it can simply wait for memory.</summary>
    private sealed class JobAllowance(CallMemory memory) : Allowance
    {
        public CallMemory Memory => memory;

        public CancellationToken Cancellation { get; set; }

        protected override void Take(long bytes, bool isKept)
        {
            Cancellation.ThrowIfCancellationRequested();
            var drawn = isKept
                ? memory.KeepAsync(bytes, MemoryNeed.Job, Cancellation)
                : memory.DrawAsync(bytes, MemoryNeed.Job, unread: 0, Cancellation).AsTask();
            drawn.GetAwaiter().GetResult();
        }
    }
}
