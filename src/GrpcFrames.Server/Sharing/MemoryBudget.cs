using GrpcFrames.Server.Calls;

namespace GrpcFrames.Server.Sharing;

/// <summary>Why a call draws memory. The further it has come, the more its caller may hold, so that work begun can end.</summary>
internal enum MemoryNeed
{
    Opening,
    Message,
    Job,
}

/// <summary>
/// The memory that calls draw on before they allocate. A quarter is kept for ships. A caller may hold only a multiple
/// of what is still free, so that one alone can use much, and there is always room for the next: the dynamic threshold
/// of Choudhury and Hahne (1998), IEEE/ACM Transactions on Networking 6, 130.
/// </summary>
/// <param name="loanBytes">What one large call at a time may have beside the budget.</param>
internal sealed class MemoryBudget(long bytes, long loanBytes = 0)
{
    // A fleet often has one credential, which may therefore open streams until it holds three quarters.
    private const int ShipsMultiple = 3;

    private readonly Lock _gate = new();
    private readonly Dictionary<(object Caller, bool IsShip), Holder> _holders = [];
    private readonly LinkedList<Waiter> _waiters = [];
    private long _drawnByOthersThanShips;
    private Account? _borrower;

    public long Bytes => bytes;

    public long DrawnBytes { get; private set; }

    /// <param name="caller">Calls with equal callers share one threshold.</param>
    public Account Open(object caller, bool isShip)
    {
        lock (_gate)
        {
            if (!_holders.TryGetValue((caller, isShip), out var holder))
            {
                holder = new(caller, isShip);
                _holders.Add((caller, isShip), holder);
            }

            holder.Accounts++;
            return new(this, holder);
        }
    }

    private long CeilingFor(Holder holder) => holder.IsShip ? bytes : bytes / 4 * 3;

    private long LoanFor(Holder holder) => holder.IsShip ? 0 : loanBytes;

    private long FreeFor(Holder holder) =>
        Math.Min(bytes - DrawnBytes, CeilingFor(holder) - (holder.IsShip ? 0 : _drawnByOthersThanShips));

    /// <summary>Such a call could run only on a server that was nearly idle, if at all.</summary>
    private bool IsLarge(Holder holder, long heldBytes) => heldBytes > CeilingFor(holder) / 4 * 3;

    private bool Fits(Account account, long more, MemoryNeed need)
    {
        var holder = account.Holder;
        var free = FreeFor(holder);
        if (more > free || need == MemoryNeed.Job)
        {
            return more <= free;
        }

        // What is freed goes first to the caller's job, which its other messages are waiting behind.
        if (need == MemoryNeed.Message && holder.WaitingJobs > 0)
        {
            return false;
        }

        var multiple = (need == MemoryNeed.Opening ? 1 : 2) * (holder.IsShip ? ShipsMultiple : 1);
        var heldByOtherCalls = holder.Bytes - account.Bytes;
        return heldByOtherCalls <= multiple * (free - more);
    }

    private void Enter(Account account, long change)
    {
        account.Bytes += change;
        account.Holder.Bytes += change;
        DrawnBytes += change;
        _drawnByOthersThanShips += account.Holder.IsShip ? 0 : change;
    }

    private bool TryEnter(Account account, long more, MemoryNeed need)
    {
        if (account.IsClosed)
        {
            return false;
        }

        // The loan is used first, which leaves the budget to others for as long as it can.
        var held = account.HeldBytes + more;
        var mayBorrow = _borrower == account || (_borrower is null && IsLarge(account.Holder, held));
        var borrowed = mayBorrow ? Math.Min(held, LoanFor(account.Holder)) : 0;
        var change = held - borrowed - account.Bytes;
        if (change > 0 && !Fits(account, change, need))
        {
            return false;
        }

        Enter(account, change);
        account.BorrowedBytes = borrowed;
        _borrower = borrowed > 0 ? account : _borrower;
        return true;
    }

    /// <summary>The budget is repaid first. The rest of a loan moves to it once it is small, so that the next can borrow.</summary>
    private void Release(Account account, long less)
    {
        var ofBudget = Math.Min(less, account.Bytes);
        Enter(account, -ofBudget);
        account.BorrowedBytes -= Math.Min(less - ofBudget, account.BorrowedBytes);
        if (_borrower == account && !IsLarge(account.Holder, account.HeldBytes) && account.BorrowedBytes <= FreeFor(account.Holder))
        {
            Enter(account, account.BorrowedBytes);
            (account.BorrowedBytes, _borrower) = (0, null);
        }

        ServeWaiters();
    }

    private void ServeWaiters()
    {
        for (var node = _waiters.First; node is not null;)
        {
            var (waiter, next) = (node.Value, node.Next);
            if (TryEnter(waiter.Account, waiter.Bytes, waiter.Need))
            {
                Remove(node);
                waiter.Served.SetResult();
            }

            node = next;
        }
    }

    private void Remove(LinkedListNode<Waiter> node)
    {
        _waiters.Remove(node);
        node.Value.Account.Holder.WaitingJobs -= node.Value.Need == MemoryNeed.Job ? 1 : 0;
    }

    /// <summary>What one call or connection holds. Closing it gives all of that back.</summary>
    internal sealed class Account(MemoryBudget budget, Holder holder) : IDisposable
    {
        /// <summary>Of the budget.</summary>
        public long Bytes { get; set; }

        public long BorrowedBytes { get; set; }

        public long HeldBytes => Bytes + BorrowedBytes;

        public bool IsClosed { get; private set; }

        public Holder Holder => holder;

        /// <summary>Whether it could have so much more if the server were otherwise idle.</summary>
        public bool CouldEverDraw(long more) => HeldBytes + more <= budget.CeilingFor(holder) + budget.LoanFor(holder);

        public bool TryDraw(long more, MemoryNeed need)
        {
            lock (budget._gate)
            {
                return budget.TryEnter(this, more, need);
            }
        }

        /// <exception cref="ShortageException">It can never fit, or did not within the timeout.</exception>
        public async Task DrawAsync(long more, MemoryNeed need, TimeSpan timeout, CancellationToken cancellation)
        {
            if (!CouldEverDraw(more))
            {
                throw ShortageException.NeverEnoughMemory();
            }

            LinkedListNode<Waiter> place;
            lock (budget._gate)
            {
                if (budget.TryEnter(this, more, need))
                {
                    return;
                }

                place = budget._waiters.AddLast(new Waiter(this, more, need));
                holder.WaitingJobs += need == MemoryNeed.Job ? 1 : 0;
            }

            var served = place.Value.Served.Task;
            await served.WaitAsync(timeout, cancellation).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            lock (budget._gate)
            {
                if (served.IsCompleted)
                {
                    return;
                }

                budget.Remove(place);
            }

            cancellation.ThrowIfCancellationRequested();
            throw ShortageException.MemoryInUse();
        }

        public void GiveBack(long less)
        {
            lock (budget._gate)
            {
                budget.Release(this, less);
            }
        }

        public void Dispose()
        {
            lock (budget._gate)
            {
                if (IsClosed)
                {
                    return;
                }

                IsClosed = true;
                if (--holder.Accounts == 0)
                {
                    budget._holders.Remove((holder.Caller, holder.IsShip));
                }

                GiveBack(HeldBytes);
            }
        }
    }

    /// <summary>One caller's ships, or all its other calls.</summary>
    internal sealed class Holder(object caller, bool isShip)
    {
        public object Caller => caller;

        public bool IsShip => isShip;

        public long Bytes { get; set; }

        public int Accounts { get; set; }

        public int WaitingJobs { get; set; }
    }

    private sealed record Waiter(Account Account, long Bytes, MemoryNeed Need)
    {
        public TaskCompletionSource Served { get; } = new(TaskCreationOptions.RunContinuationsAsynchronously);
    }
}
