using System.Collections.Concurrent;
using System.Runtime.InteropServices;

namespace GrpcFrames.Server.Sharing;

/// <summary>Keeps a job on one thread of its own, even across its waits for the registry, and away from the request threads.</summary>
internal sealed class JobThread : SynchronizationContext
{
    private readonly BlockingCollection<(SendOrPostCallback Step, object? State)> _steps = [];

    /// <param name="isYielding">Whether it runs at low priority. The thread ends with the job, as that cannot be undone.</param>
    /// <param name="mayCollect">Asked when it ends: whether its garbage may be collected at once.</param>
    public static void Start(Action job, bool isYielding, Func<bool> mayCollect)
    {
        var thread = new Thread(() =>
        {
            if (isYielding)
            {
                LowerPriority();
            }

            job();
            if (mayCollect())
            {
                CollectIfLarge();
            }
        });
        thread.IsBackground = true;
        thread.Name = "Job";
        thread.Start();
    }

    /// <summary>Runs the work to its end, and each step after a wait, on the calling thread.</summary>
    /// <returns>A task that has ended.</returns>
    public static Task<T> RunHere<T>(Func<Task<T>> work)
    {
        var (outer, own) = (Current, new JobThread());
        SetSynchronizationContext(own);
        try
        {
            var task = StartAsync();
            task.ContinueWith(_ => own.End(), default, TaskContinuationOptions.ExecuteSynchronously, TaskScheduler.Default);
            foreach (var (step, state) in own._steps.GetConsumingEnumerable())
            {
                step(state);
            }

            return task;
        }
        finally
        {
            SetSynchronizationContext(outer);
        }

        // What the work throws before its first wait goes into the task too.
        async Task<T> StartAsync() => await work();
    }

    /// <summary>
    /// A thread inherits the low priority of the one that starts it. So the request threads are all started here, and
    /// kept (see Directory.Build.props), lest a job that hands them its answer start one.
    /// </summary>
    public static void StartRequestThreads()
    {
        ThreadPool.GetMinThreads(out var count, out _);
        var all = new CountdownEvent(count);
        for (var i = 0; i < count; i++)
        {
            ThreadPool.QueueUserWorkItem(_ =>
            {
                all.Signal();
                all.Wait(TimeSpan.FromMilliseconds(50));
            });
        }
    }

    public override void Post(SendOrPostCallback d, object? state)
    {
        lock (_steps)
        {
            if (!_steps.IsAddingCompleted)
            {
                _steps.Add((d, state));
                return;
            }
        }

        // Something that the job began has outlived it.
        base.Post(d, state);
    }

    // .NET's thread priorities do nothing on Linux, where niceness belongs to the thread.
    private static void LowerPriority()
    {
        // PRIO_PROCESS with an id of 0 means the calling thread. 10 is what nice(1) gives by default.
        const int PrioProcess = 0, ThisThread = 0, Niceness = 10;
        if (OperatingSystem.IsLinux())
        {
            _ = SetPriority(PrioProcess, ThisThread, Niceness);
        }
        else
        {
            Thread.CurrentThread.Priority = ThreadPriority.BelowNormal;
        }
    }

    /// <summary>
    /// What a large job held for a while lies in the oldest generation, which the collector would let double before looking
    /// at it. A collection in the background lets the next job use that room.
    /// Without it, repeated fits of 100,000 pairs need a third more memory.
    /// </summary>
    private static void CollectIfLarge()
    {
        // Reading some 50,000 stations allocates this much.
        const long LargeJobBytes = 32 << 20;
        if (GC.GetAllocatedBytesForCurrentThread() > LargeJobBytes)
        {
            GC.Collect(GC.MaxGeneration, GCCollectionMode.Forced, blocking: false);
        }
    }

    [DllImport("libc", EntryPoint = "setpriority")]
    private static extern int SetPriority(int which, int who, int niceness);

    private void End()
    {
        lock (_steps)
        {
            _steps.CompleteAdding();
        }
    }
}
