using Lifetime.Runtime.Evaluation;
using Lifetime.Runtime.Laws;
using Lifetime.Runtime.Maintenance;

namespace Lifetime.Runtime.Planning.Ordering;

/// <summary>A partial plan of replacements, each made when the limit is reached. It ends at <paramref name="Now"/>.</summary>
/// <param name="Cohorts">The state of each of the problem's cohorts.</param>
/// <param name="Due">How long the limit holds with no more work: infinite if to the horizon, not a number until found.</param>
internal sealed record State(ImmutableArray<Ageing> Cohorts, double Now, double Cost, double Due, Trail? Last)
{
    public bool IsComplete => double.IsPositiveInfinity(Due);

    public ImmutableArray<Work> Work => Trail.InOrder(Last);

    public static State Start(Problem problem) => new State(problem.Cohorts.Initially, 0, 0, double.NaN, null).Settled(problem);

    public State Settled(Problem problem) =>
        double.IsNaN(Due)
            ? this with
            {
                Due = Crossing.LastSafeTime(problem.CurveOf(Cohorts), problem.Limit, Now, problem.Horizon, problem.Grid),
            }
            : this;

    /// <summary>The states one move on from a settled one. Several actions at an instant are several moves.</summary>
    public IEnumerable<State> Successors(Problem problem)
    {
        foreach (var move in problem.Cohorts.Moves)
        {
            if (After(problem, move, Due) is { } next)
                yield return next;
        }
    }

    /// <returns>Null if the action changes nothing.</returns>
    public State? After(Problem problem, Move move, double time)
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
        var cost = Cost + move.Action.Cost * problem.Model.DiscountFactor(time);
        return new State(cohorts.DrainToImmutable(), time, cost, double.NaN, new Trail(new Work(move.Action, time), Last));
    }
}
