using Lifetime.Runtime.Evaluation;
using Lifetime.Runtime.Laws;
using Lifetime.Runtime.Maintenance;
using Lifetime.Runtime.Planning.Formulation;
using Lifetime.Runtime.Planning.Searching;

namespace Lifetime.Runtime.Planning.Ordering;

/// <summary>
/// A partial plan of replacements, each made when the limit is reached. It ends at <paramref name="Now"/>. With replacements
/// alone, the <see cref="Ageing"/> of each cohort is all that matters of a <see cref="SystemState"/>, so only that is kept.
/// </summary>
/// <param name="Cohorts">The state of each of the problem's cohorts.</param>
/// <param name="Due">How long the limit holds with no more work: infinite if to the horizon, not a number until found.</param>
internal sealed record PartialPlan(ImmutableArray<Ageing> Cohorts, double Now, double Cost, double Due, WorkHistory? Last)
{
    public bool IsComplete => double.IsPositiveInfinity(Due);

    public ImmutableArray<Work> Work => WorkHistory.InOrder(Last);

    public static PartialPlan Start(Problem problem) =>
        new PartialPlan(problem.Cohorts.Initially, 0, 0, double.NaN, null).WithDueTime(problem);

    public PartialPlan WithDueTime(Problem problem) =>
        double.IsNaN(Due)
            ? this with
            {
                Due = LimitCrossing.LastSafeTime(problem.CurveOf(Cohorts), problem.Limit, Now, problem.Horizon, problem.Grid),
            }
            : this;

    /// <summary>The plans with one more action, taken at the due time. Several actions at one instant are added one by one.</summary>
    public IEnumerable<PartialPlan> Successors(Problem problem, Symmetry? symmetry = null)
    {
        foreach (var move in problem.Cohorts.Actions)
        {
            if (symmetry?.Repeats(move, this) != true && After(problem, move, Due) is { } next)
                yield return next;
        }
    }

    /// <returns>Null if the action changes nothing.</returns>
    public PartialPlan? After(Problem problem, CohortAction move, double time)
    {
        var cohorts = Cohorts.ToBuilder();
        var changed = false;
        foreach (var (cohort, effect) in move.Effects)
        {
            if (effect.Replaces(cohorts[cohort]))
                cohorts[cohort] = effect.Life.NewAt(time);
            changed |= cohorts[cohort] != Cohorts[cohort];
        }
        if (!changed)
            return null;
        var cost = Cost + problem.Model.PresentValue(move.Action, time);
        return new PartialPlan(
            cohorts.DrainToImmutable(),
            time,
            cost,
            double.NaN,
            new WorkHistory(new Work(move.Action, time), Last)
        );
    }
}
