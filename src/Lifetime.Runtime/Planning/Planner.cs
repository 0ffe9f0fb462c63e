using Lifetime.Runtime.Evaluation;
using Lifetime.Runtime.Models;
using Lifetime.Runtime.Planning.Ordering;
using Lifetime.Runtime.Planning.Timing;

namespace Lifetime.Runtime.Planning;

/// <summary>Finds the work that holds a system to the goal's limits until its horizon, for the least present value.</summary>
internal static class Planner
{
    public static Plan Plan(Model model, Evaluator evaluator, PlanOptions options)
    {
        var problem = new Problem(model, evaluator, options.Kept);
        if (problem.Kept.Rules.IsEmpty)
            return Plan(problem, options);

        // On the same grid, so that the saving is the schedule's alone.
        var replacements = model with
        {
            Actions = model.Actions.RemoveAll(action => !action.IsReplacement),
            Goal = model.Goal with { Step = problem.Step },
        };
        return Plan(problem, options) with
        {
            Unaided = Plan(new Problem(replacements, evaluator, problem.Kept.WithoutPrevention), options),
        };
    }

    /// <param name="graph">States that earlier plans for the same problem, under other limits, have worked out.</param>
    public static Plan Plan(Problem problem, PlanOptions options, StateGraph? graph = null)
    {
        if (Obstacles.Find(problem) is { } obstacle)
            return Planning.Plan.None(problem, obstacle);

        var budget = new Budget(options, problem.Cohorts.Initially.Length);
        if (!problem.Kept.Rules.IsEmpty)
            return TimingPlanner.Plan(problem, budget, null, graph);

        var greedy = new Greedy(problem);
        if (greedy is { IsComplete: true, Choices: [] } && problem.Model.Goal.FailureCost is null)
            return Planning.Plan.Checked(problem, [], 0, isOptimal: true, 0);
        return options.Method == PlanMethod.Greedy ? Of(problem, greedy) with { Choices = [.. greedy.Choices] }
            : problem.EarlyWork is null ? OrderPlanner.Plan(problem, budget, greedy)
            : TimingPlanner.Plan(problem, budget, greedy, graph);
    }

    private static Plan Of(Problem problem, Greedy greedy) =>
        greedy.IsComplete && problem.Replay(greedy.Work) is { LimitPassedAt: null, FailureCost: < double.PositiveInfinity } audit
            ? new Plan(
                problem,
                audit,
                null,
                IsOptimal: false,
                problem.EarlyWork is null ? Math.Min(OrderPlanner.LowerBound(problem), audit.PresentValue) : 0
            )
            : Planning.Plan.None(
                problem,
                Obstacles.At(problem, ObstacleKind.GreedyStuck, greedy.Curve, Math.Min(greedy.Due, problem.Horizon))
            );
}
