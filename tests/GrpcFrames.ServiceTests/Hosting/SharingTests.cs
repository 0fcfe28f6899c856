using GrpcFrames.Geodesy.Catalogue;
using GrpcFrames.Geodesy.Plans;
using GrpcFrames.Geodesy.Refusals;
using GrpcFrames.Server.Calls;
using GrpcFrames.Server.Settings;
using GrpcFrames.Server.Sharing;
using GrpcFrames.ServiceTests.Harness;

namespace GrpcFrames.ServiceTests.Hosting;

/// <summary>The rules by which callers share turns and memory.</summary>
public sealed class SharingTests
{
    private static readonly TimeSpan NoWait = TimeSpan.Zero;

    [Fact]
    public async Task ACallerWithNoJobStartsAtOnceBesideAnothersHundred()
    {
        var lane = new WorkLane(spareProcessors: 1, maxRunning: 2);
        var hundred = Enumerable.Range(0, 100).Select(_ => lane.AwaitTurnAsync("surveyor", default)).ToList();
        await lane.AwaitTurnAsync("student", default).WaitAsync(Eventually.Patience);
        Assert.Equal((2, 99), (lane.Running, lane.Waiting));
        Assert.Equal(1, hundred.Count(turn => turn.IsCompleted));
    }

    [Fact]
    public async Task CallersWhoMustWaitTakeTurns()
    {
        var lane = new WorkLane(spareProcessors: 1, maxRunning: 1);
        var jobs = "AAAABBC".Select(caller => (Caller: caller, Turn: lane.AwaitTurnAsync(caller, default))).ToList();
        var order = "";
        while (jobs.Count > 0)
        {
            var started = await Task.WhenAny(jobs.Select(job => job.Turn)).WaitAsync(Eventually.Patience);
            var job = jobs.Find(job => job.Turn == started);
            jobs.Remove(job);
            order += job.Caller;
            lane.EndTurn(job.Caller);
        }

        // A's second job was in the rotation before B came.
        Assert.Equal("AABCABA", order);
    }

    [Fact]
    public async Task JobsBeyondTheLimitAreRefusedAndACancelledOneFreesItsPlace()
    {
        var lane = new WorkLane(spareProcessors: 1, maxRunning: 2, new Limits().With("heavy-jobs", 3).HeavyJobs);
        using var cancellation = new CancellationTokenSource();
        var turns = Enumerable.Range(0, 3).Select(_ => lane.AwaitTurnAsync("A", cancellation.Token)).ToList();
        var refused = await Assert.ThrowsAsync<ShortageException>(() => lane.AwaitTurnAsync("A", default));
        Assert.Contains("heavy-jobs of 3", refused.Message);
        Assert.NotNull(refused.RetryAfter);

        await lane.AwaitTurnAsync("B", default).WaitAsync(Eventually.Patience);
        await cancellation.CancelAsync();
        await Assert.ThrowsAnyAsync<OperationCanceledException>(() => Task.WhenAll(turns));
        Assert.Equal((2, 0), (lane.Running, lane.Waiting));
    }

    [Fact]
    public void OneCallerLeavesRoomForTheNextAndAllOfThemForShips()
    {
        var budget = new MemoryBudget(4000);
        int Fill(object caller, bool isShip) =>
            Enumerable.Range(0, 1000).TakeWhile(_ => budget.Open(caller, isShip).TryDraw(10, MemoryNeed.Opening)).Count();

        // Half of the three quarters, and then half of the rest.
        Assert.Equal(150, Fill("first", isShip: false));
        Assert.Equal(75, Fill("second", isShip: false));
        Assert.Equal(75, Enumerable.Range(0, 20).Sum(caller => Fill(caller, isShip: false)));
        Assert.Equal(75, Fill("first", isShip: true));
    }

    [Fact]
    public async Task WhatDoesNotFitWaitsAndWhatNeverCouldIsRefusedAtOnce()
    {
        var budget = new MemoryBudget(4000);
        using MemoryBudget.Account first = budget.Open("A", isShip: false), second = budget.Open("B", isShip: false);
        await first.DrawAsync(2000, MemoryNeed.Job, NoWait, default);
        var never = await Assert.ThrowsAsync<ShortageException>(() => second.DrawAsync(3001, MemoryNeed.Job, Eventually.Patience, default));
        var later = await Assert.ThrowsAsync<ShortageException>(() => second.DrawAsync(2000, MemoryNeed.Job, NoWait, default));
        Assert.Equal(("OUT_OF_MEMORY", false), (never.Refusal.Reason.Code, never.RetryAfter.HasValue));
        Assert.Equal(("SERVER_BUSY", true), (later.Refusal.Reason.Code, later.RetryAfter.HasValue));

        var waiting = second.DrawAsync(2000, MemoryNeed.Job, Eventually.Patience, default);
        Assert.False(waiting.IsCompleted);
        first.Dispose();
        await waiting;
        Assert.Equal(2000, budget.DrawnBytes);
    }

    [Fact]
    public void OneLargeCallAtATimeBorrowsAndLeavesTheBudgetToOthers()
    {
        var budget = new MemoryBudget(4000, loanBytes: 3000);
        using MemoryBudget.Account first = budget.Open("A", isShip: false), second = budget.Open("B", isShip: false);
        Assert.True(first.TryDraw(2000, MemoryNeed.Job) && first.TryDraw(3000, MemoryNeed.Job));
        Assert.Equal(2000, budget.DrawnBytes);
        Assert.False(first.CouldEverDraw(1001) || second.TryDraw(5000, MemoryNeed.Job));
        Assert.True(second.TryDraw(500, MemoryNeed.Job));

        // An answer that is not read does not keep the loan.
        first.GiveBack(4900);
        Assert.True(second.TryDraw(5000, MemoryNeed.Job));
        Assert.Equal(2600, budget.DrawnBytes);
    }

    [Fact]
    public void AFleetPaysOnceForItsPlanAndEachOtherPlanIsPaidFor()
    {
        var transformer = new Transformer(FrameCatalogue.BuiltIn, new Formats.Grids.GridFolders([]));
        Plan fleets = transformer.Resolve(new("ITRF2020", "ITRF2020")), other = transformer.Resolve(new("ITRF2014", "ITRF2014"));
        var budget = new MemoryBudget(fleets.MemoryBytes * 3 / 2);
        var plans = new HeldPlans(budget);
        plans.Hold(fleets, "A", isShip: true);
        plans.Hold(fleets, "B", isShip: true);
        plans.LetGo(fleets);
        Assert.Throws<ShortageException>(() => plans.Hold(other, "C", isShip: true));

        plans.LetGo(fleets);
        plans.Hold(other, "C", isShip: true);
        Assert.Equal(other.MemoryBytes, budget.DrawnBytes);
    }

    [Fact]
    public void WhatRanShortOfMemoryIsMadeAgainAndOtherFailuresAreRemembered()
    {
        var failures = new Queue<Exception>([ShortageException.MemoryInUse(), new OperationCanceledException()]);
        var grid = new Once<int>(() => failures.TryDequeue(out var failure) ? throw failure : 7);
        Assert.Throws<ShortageException>(() => grid.Value);
        Assert.Throws<OperationCanceledException>(() => grid.Value);
        Assert.Equal(7, grid.Value);

        failures.Enqueue(new IOException());
        var damaged = new Once<int>(() => failures.TryDequeue(out var failure) ? throw failure : 7);
        Assert.Throws<IOException>(() => damaged.Value);
        Assert.Throws<IOException>(() => damaged.Value);
    }

    [Fact]
    public async Task NoOrderOfDrawsOverdrawsTheBudgetOrLeavesAnythingDrawn()
    {
        var budget = new MemoryBudget(100_000, loanBytes: 50_000);
        await Task.WhenAll(Enumerable.Range(0, 16).Select(seed => Task.Run(async () =>
        {
            var random = new Random(seed);
            for (var call = 0; call < 100; call++)
            {
                using var account = budget.Open(random.Next(3), isShip: random.Next(4) == 0);
                for (var draws = random.Next(4); draws > 0; draws--)
                {
                    var wait = TimeSpan.FromMilliseconds(random.Next(2));
                    await Record.ExceptionAsync(() => account.DrawAsync(random.Next(30_000), (MemoryNeed)random.Next(3), wait, default));
                    Assert.InRange(budget.DrawnBytes, 0, budget.Bytes);
                    account.GiveBack(random.Next(10_000));
                }
            }
        })));
        Assert.Equal(0, budget.DrawnBytes);
        Assert.True(budget.Open("last", isShip: false).TryDraw(125_000, MemoryNeed.Job));
    }

    [Fact]
    public void ASearchEndsWithItsAllowanceAndLeavesNoPartOfItsAnswerBehind()
    {
        static Transformer Fresh() => new(FrameCatalogue.BuiltIn, new Formats.Grids.GridFolders([], null, new(1 << 20)));
        static IEnumerable<string> Routes(Transformer transformer) =>
            transformer.FindRoutes("NAD27", "ITRF2020", null, null).Select(route => route.Route.Id);

        var transformer = Fresh();
        Allowance.OfThisThread = new Ended();
        try
        {
            Assert.Throws<OperationCanceledException>(() => Routes(transformer));
        }
        finally
        {
            Allowance.OfThisThread = null;
        }

        Assert.Equal(Routes(Fresh()), Routes(transformer));
    }

    [Fact]
    public async Task AJobStaysOnItsThreadAcrossWaits()
    {
        var own = Environment.CurrentManagedThreadId;
        var afterWait = JobThread.RunHere(async () =>
        {
            await Task.Delay(1);
            return Environment.CurrentManagedThreadId;
        });
        Assert.Equal(own, await afterWait);
    }

    private sealed class Ended : Allowance
    {
        protected override void Take(long bytes, bool isKept) => throw new OperationCanceledException();
    }
}
