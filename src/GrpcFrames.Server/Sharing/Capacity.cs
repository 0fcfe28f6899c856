using GrpcFrames.Server.Calls;
using GrpcFrames.Server.Settings;

namespace GrpcFrames.Server.Sharing;

/// <summary>What all the callers of one server share: its memory, its processors and its places for streams.</summary>
internal sealed class Capacity
{
    private readonly Limit _maxStreams;
    private readonly Lock _gate = new();
    private readonly Dictionary<object, int> _streamsByCaller = [];
    private int _calls;
    private int _ships;

    public Capacity(Limits limits, MemoryShares shares)
    {
        _maxStreams = limits.OpenStreams;
        Memory = new(shares.CallBytes, shares.LoanBytes);
        Plans = new(Memory);
        MaxConnections = shares.ConnectionBytes / MemoryShares.BytesPerConnection;

        // One processor is left to the streams. A few more threads than processors let a short job pass long ones.
        var spare = Math.Max(1, Environment.ProcessorCount - 1);
        var maxRunning = spare + 4;
        Lanes = new Dictionary<CallKind, WorkLane>
        {
            [CallKind.Fixes] = new(spare, maxRunning),
            [CallKind.Points] = new(spare, maxRunning),
            [CallKind.Lookup] = new(spare, maxRunning),
            [CallKind.Stations] = new(spare, maxRunning, limits.HeavyJobs),
        };
        Pauses = new(isNeeded: () => HasShips && Lanes[CallKind.Stations].Running + Lanes[CallKind.Lookup].Running > 0);
    }

    public MemoryBudget Memory { get; }

    public HeldPlans Plans { get; }

    public long MaxConnections { get; }

    public IReadOnlyDictionary<CallKind, WorkLane> Lanes { get; }

    public ShortPauses Pauses { get; }

    public int OpenStreams { get; private set; }

    public bool HasShips => _ships > 0;

    /// <summary>Whether a few milliseconds on a request thread would hold nobody up.</summary>
    public bool IsQuiet => !HasShips && _calls <= 4 * Environment.ProcessorCount;

    public void CountCall(CallKind kind, int change)
    {
        Interlocked.Add(ref _calls, change);
        if (kind == CallKind.Fixes)
        {
            Interlocked.Add(ref _ships, change);
            Pauses.Ensure();
        }
    }

    /// <summary>So that one caller cannot shut the ships out, theirs may pass the limit by a tenth if they hold under half.</summary>
    /// <exception cref="ShortageException">Every place is taken.</exception>
    public void OpenStream(object caller, CallKind kind)
    {
        lock (_gate)
        {
            var own = _streamsByCaller.GetValueOrDefault(caller);
            var mayPassLimit = kind == CallKind.Fixes && own < _maxStreams.Value / 2;
            var places = _maxStreams.Value + (mayPassLimit ? _maxStreams.Value / 10 : 0);
            if (OpenStreams >= places)
            {
                throw ShortageException.Over(_maxStreams, OpenStreams + 1, "Close a stream, or try again later.");
            }

            _streamsByCaller[caller] = own + 1;
            OpenStreams++;
        }
    }

    public void CloseStream(object caller)
    {
        lock (_gate)
        {
            OpenStreams--;
            if (--_streamsByCaller[caller] == 0)
            {
                _streamsByCaller.Remove(caller);
            }
        }
    }
}
