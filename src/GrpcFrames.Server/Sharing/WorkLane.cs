using GrpcFrames.Server.Calls;
using GrpcFrames.Server.Settings;

namespace GrpcFrames.Server.Sharing;

/// <summary>
/// Gives turns to the jobs of one kind, caller by caller in rotation. A caller with no job running starts one at once,
/// and the operating system then shares the processors between them. Its further jobs wait for a processor that is spare.
/// </summary>
/// <param name="spareProcessors">How many jobs may run before each caller is held to one.</param>
/// <param name="maxRunning">How many may run at all. Beyond it callers wait, and still take turns.</param>
/// <param name="maxJobs">Running or waiting. A caller that has none is let in beyond it.</param>
internal sealed class WorkLane(int spareProcessors, int maxRunning, Limit? maxJobs = null)
{
    private readonly Lock _gate = new();
    private readonly Dictionary<object, Caller> _callers = [];

    // The callers that have a job waiting. The one served last is last.
    private readonly LinkedList<Caller> _rotation = [];

    public int Running { get; private set; }

    public int Waiting { get; private set; }

    /// <summary>Waits for a turn, which <see cref="EndTurn"/> must end.</summary>
    /// <exception cref="ShortageException">There are too many jobs.</exception>
    public async Task AwaitTurnAsync(object callerKey, CancellationToken cancellation)
    {
        var turn = Enqueue(callerKey);
        await turn.Value.Task.WaitAsync(cancellation).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        lock (_gate)
        {
            if (turn.Value.Task.IsCompleted)
            {
                return;
            }

            var caller = _callers[callerKey];
            Dequeue(caller, turn);
            ForgetIfIdle(caller);
        }

        throw new OperationCanceledException(cancellation);
    }

    public void EndTurn(object callerKey)
    {
        lock (_gate)
        {
            var caller = _callers[callerKey];
            caller.Running--;
            Running--;
            ForgetIfIdle(caller);
            GiveTurns();
        }
    }

    private LinkedListNode<TaskCompletionSource> Enqueue(object callerKey)
    {
        lock (_gate)
        {
            if (_callers.TryGetValue(callerKey, out var caller))
            {
                CheckRoom();
            }
            else
            {
                caller = new(callerKey);
                _callers.Add(callerKey, caller);
            }

            var turn = caller.Waiting.AddLast(new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously));
            Waiting++;
            caller.Place ??= _rotation.AddLast(caller);
            GiveTurns();
            return turn;
        }
    }

    private void CheckRoom()
    {
        var jobs = Running + Waiting + 1;
        if (jobs > maxJobs?.Value)
        {
            throw ShortageException.Over(maxJobs, jobs, "Try again when other fits and imports have finished.");
        }
    }

    private void GiveTurns()
    {
        while (Running < maxRunning && NextCaller() is { } caller)
        {
            var turn = caller.Waiting.First!;
            Dequeue(caller, turn);
            if (caller.Place is { } place)
            {
                _rotation.Remove(place);
                _rotation.AddLast(place);
            }

            caller.Running++;
            Running++;
            turn.Value.SetResult();
        }
    }

    private Caller? NextCaller()
    {
        var withNoneRunning = _rotation.FirstOrDefault(caller => caller.Running == 0);
        return withNoneRunning ?? (Running < spareProcessors ? _rotation.First?.Value : null);
    }

    private void Dequeue(Caller caller, LinkedListNode<TaskCompletionSource> turn)
    {
        caller.Waiting.Remove(turn);
        Waiting--;
        if (caller.Waiting.Count == 0)
        {
            _rotation.Remove(caller.Place!);
            caller.Place = null;
        }
    }

    private void ForgetIfIdle(Caller caller)
    {
        if (caller is { Running: 0, Waiting.Count: 0 })
        {
            _callers.Remove(caller.Key);
        }
    }

    private sealed class Caller(object key)
    {
        public object Key => key;

        public int Running { get; set; }

        public LinkedList<TaskCompletionSource> Waiting { get; } = [];

        /// <summary>In the rotation, while it has a job waiting.</summary>
        public LinkedListNode<Caller>? Place { get; set; }
    }
}
