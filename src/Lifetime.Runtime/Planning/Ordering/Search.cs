namespace Lifetime.Runtime.Planning.Ordering;

/// <summary>Three ways through one problem's states, which share the best plan found so far.</summary>
internal sealed class Search
{
    private const int Periods = 100;

    private readonly Problem problem;
    private readonly Budget budget;
    private readonly CostToGo costToGo;
    private readonly Dominance proofSeen;
    private readonly PriorityQueue<State, (double Bound, long Order)> proofQueue;
    private long proofStates;

    public Search(Problem problem, Budget budget, CostToGo costToGo)
    {
        (this.problem, this.budget, this.costToGo, Start) = (problem, budget, costToGo, State.Start(problem));
        (proofSeen, proofQueue, Furthest, LowerBound) = (new(problem), new([(Start, (0, 0))]), Start, costToGo.Of(Start));
    }

    public State Start { get; }

    /// <summary>The cheapest complete plan so far.</summary>
    public State? Best { get; private set; }

    /// <summary>The partial plan that holds the limit longest.</summary>
    public State Furthest { get; private set; }

    public double LowerBound { get; private set; }

    public bool IsProven { get; private set; }

    public bool IsOutOfRoom => proofStates > budget.MaxStates;

    private double BestCost => Best?.Cost ?? double.PositiveInfinity;

    public void Offer(State state)
    {
        if (state.Due > Furthest.Due)
            Furthest = state;
        if (state.IsComplete && MayImprove(state.Cost))
            Best = state;
    }

    /// <summary>Spends tables of a size on a closer bound.</summary>
    public void Tighten(double entries)
    {
        costToGo.Relaxation = Relaxation.For(problem, entries, BestCost, budget) ?? costToGo.Relaxation;
        LowerBound = Math.Max(LowerBound, costToGo.Of(Start));
    }

    /// <summary>Looks for any plan at all, furthest first and blind to cost.</summary>
    /// <returns>True if it has tried everything and there is none.</returns>
    public bool ProveImpossible()
    {
        var seen = new Dominance(problem, ignoreCost: true);
        var queue = new PriorityQueue<State, (double, double, long)>([(Start, default)]);
        for (var order = 0L; queue.TryDequeue(out var state, out _);)
        {
            foreach (var next in state.Successors(problem).Where(seen.TryAdd).Select(Settle))
            {
                if (Best is not null || budget.IsSpent || order > budget.MaxStates)
                    return false;
                queue.Enqueue(next, (-next.Due, -next.Now, order++));
            }
        }
        return true;
    }

    /// <summary>Goes forward in time, keeping only the most promising states of each period. It proves nothing.</summary>
    public void Beam(int width)
    {
        var seen = new Dominance(problem);
        var taken = new Dictionary<double, int>();
        var queue = new PriorityQueue<State, (double Period, double Bound, long Order)>([(Start, default)]);
        for (
            var order = 0L;
            queue.TryDequeue(out var state, out var rank) && !budget.IsSpent && queue.Count < budget.MaxStates / 4;

        )
        {
            if (taken.GetValueOrDefault(rank.Period) == width || !seen.TryAdd(state))
                continue;
            taken[rank.Period] = taken.GetValueOrDefault(rank.Period) + 1;
            foreach (var next in state.Successors(problem).Select(Settle))
            {
                var period = Math.Floor(next.Due / problem.Horizon * Periods);
                var bound = next.Cost + costToGo.Of(next);
                if (MayImprove(bound))
                    queue.Enqueue(next, (period, bound, order++));
            }
        }
    }

    /// <summary>
    /// Continues the proof for a number of states: least bound first, until no open state can beat the best plan.
    /// A state waits on its parent's bound, and pays for finding its own only if it is reached and not dominated.
    /// </summary>
    public void Prove(long states)
    {
        for (var end = budget.States + states; proofQueue.TryPeek(out var state, out var rank) && MayImprove(rank.Bound);)
        {
            LowerBound = Math.Max(LowerBound, rank.Bound);
            if (budget.States >= end || budget.IsSpent || IsOutOfRoom)
                return;
            proofQueue.Dequeue();

            if (double.IsNaN(state.Due))
            {
                if (!proofSeen.TryAdd(state))
                    proofStates--;
                else
                    Enqueue(Settle(state), rank.Bound);
                continue;
            }
            foreach (var next in state.Successors(problem))
                Enqueue(next, rank.Bound);
        }
        (IsProven, LowerBound) = (true, BestCost);
    }

    // Among equal bounds the newest goes first, which reaches a complete plan soonest.
    private void Enqueue(State state, double parentBound)
    {
        var bound = Math.Max(parentBound, state.Cost + costToGo.Of(state));
        if (!MayImprove(bound))
            return;
        proofQueue.Enqueue(state, (bound, -budget.States));
        if (double.IsNaN(state.Due))
            proofStates++;
    }

    private State Settle(State state)
    {
        budget.Count(BestCost, LowerBound);
        var settled = state.Settled(problem);
        Offer(settled);
        return settled;
    }

    // Sums in another order differ in their last digits; that is no improvement.
    private bool MayImprove(double cost) => cost < BestCost * (1 - 1e-13);
}
