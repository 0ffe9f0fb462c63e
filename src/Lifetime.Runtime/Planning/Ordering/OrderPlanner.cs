namespace Lifetime.Runtime.Planning.Ordering;

/// <summary>Plans where every action waits for the limit, so that only their order is open.</summary>
internal static class OrderPlanner
{
    /// <param name="greedy">A plan to start from, and the least that a short time limit should give.</param>
    public static Plan Plan(Problem problem, Budget budget, Greedy greedy)
    {
        var search = new Search(problem, budget, new CostToGo(problem));
        search.Offer(
            greedy
                .Work.Aggregate(search.Start, (state, work) =>
                    state.After(problem, problem.Cohorts.Moves.First(move => move.Action == work.Action), work.Time) ?? state
                )
                .Settled(problem)
        );
        if (search.Best is null && search.ProveImpossible())
            return None(ObstacleKind.NoOrderWorks);
        if (search.Best is null)
            return None(ObstacleKind.Stopped);

        // Ever wider beams, between ever longer turns at the proof, keep a good plan at hand should time run out.
        // A beam that found nothing better leaves more of the time to the proof.
        search.Prove(300);
        for (var width = 4; !search.IsProven && !budget.IsSpent && width < 100_000; width *= 4)
        {
            var before = search.Best;
            if (width <= 16)
                search.Tighten(width == 4 ? 4e5 : 6e6);
            search.Beam(width);
            search.Prove(width * (ReferenceEquals(search.Best, before) ? 12_000L : 3_000L));
        }
        return Planning.Plan.Checked(problem, search.Best.Work, search.Best.Cost, search.IsProven, search.LowerBound);

        Plan None(ObstacleKind kind) =>
            Planning.Plan.None(
                problem,
                Obstacles.At(problem, kind, problem.CurveOf(search.Furthest.Cohorts), search.Furthest.Due)
            );
    }

    public static double LowerBound(Problem problem) => new CostToGo(problem).Of(State.Start(problem));
}
