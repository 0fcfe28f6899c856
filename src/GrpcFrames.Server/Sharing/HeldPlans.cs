using GrpcFrames.Geodesy.Plans;
using GrpcFrames.Server.Calls;

namespace GrpcFrames.Server.Sharing;

/// <summary>
/// The plans of the open streams, which stay in memory after their cache has let them go. A fleet may share one, so each
/// is drawn once, by the first caller to hold it, until its last stream ends.
/// </summary>
internal sealed class HeldPlans(MemoryBudget budget)
{
    private readonly Lock _gate = new();
    private readonly Dictionary<Plan, (MemoryBudget.Account Account, int Streams)> _plans = [];

    /// <exception cref="ShortageException">No stream holds it yet, and there is no room.</exception>
    public void Hold(Plan plan, object caller, bool isShip)
    {
        lock (_gate)
        {
            if (!_plans.TryGetValue(plan, out var held))
            {
                held.Account = budget.Open(caller, isShip);
                if (!held.Account.TryDraw(plan.MemoryBytes, MemoryNeed.Opening))
                {
                    held.Account.Dispose();
                    throw ShortageException.MemoryInUse();
                }
            }

            _plans[plan] = (held.Account, held.Streams + 1);
        }
    }

    public void LetGo(Plan plan)
    {
        lock (_gate)
        {
            var (account, streams) = _plans[plan];
            if (streams > 1)
            {
                _plans[plan] = (account, streams - 1);
                return;
            }

            _plans.Remove(plan);
            account.Dispose();
        }
    }
}
