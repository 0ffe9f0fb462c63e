using Lifetime.Runtime.Maintenance;
using Lifetime.Runtime.Numerics;
using Lifetime.Runtime.Policies.Beliefs;
using Lifetime.Runtime.Policies.Rules;
using Lifetime.Runtime.Threading;

namespace Lifetime.Runtime.Policies.Valuation;

/// <summary>What a rule costs, and how safe it keeps the system.</summary>
/// <param name="PeakFailure">The highest failure probability at the end of a step, given what was known at its start.</param>
/// <param name="Failures">The failure probability at the end of each of the first steps, as seen from today.</param>
internal sealed record RuleValue(
    CostBreakdown Costs,
    double StandardError,
    double PeakFailure,
    bool KeepsLimit,
    ImmutableArray<double> Failures
)
{
    public double PresentValue => Costs.Total;

    public bool IsExact { get; init; }

    /// <summary>With a better estimate of the present value, which all that is paid shares in.</summary>
    public RuleValue At(double presentValue) =>
        presentValue == PresentValue || Costs.Gross == 0
            ? this
            : this with
            {
                Costs = ((presentValue + Costs.Residual) / Costs.Gross * Costs) with { Residual = Costs.Residual },
            };
}

/// <param name="weight">The situation's chance, times the step's discount factor.</param>
internal delegate void Visitor(int step, ReadOnlySpan<int> situation, ulong actions, double weight);

/// <summary>
/// Follows a rule forward through all the situations that it can meet, one component at a time. It shares nothing with the
/// search but the update of a belief. Where the situations are too many, it goes on with an unbiased sample of them.
/// </summary>
/// <param name="guide">The rule whose estimates are the control variate, if not this one.</param>
internal sealed class ForwardPass(Knowledge knowledge, PolicyRule rule, PolicyRule? guide = null)
{
    private const int MostSteps = 1_000_000;
    private const int MostSampledSteps = 5_000;
    private const int FewestParticles = 8;

    private readonly PolicyProblem problem = knowledge.Problem;
    private readonly Decider decide = rule.Follow(knowledge);
    private readonly CostEstimator? estimate = (guide ?? rule).Estimator(knowledge);
    private readonly int evaluationEffort = 1 + knowledge.Problem.System.Diagram.EventCount / 16 + knowledge.Trackers.Length / 4;
    private Particles current = new(knowledge.Trackers.Length);
    private Particles spare = new(knowledge.Trackers.Length);
    private RandomGenerator random;

    /// <summary>How many rows the last pass has made, as a measure of its time.</summary>
    public long Effort { get; private set; }

    /// <returns>Null if it would take more effort than is allowed.</returns>
    public RuleValue? Exactly(long mostEffort) => Run(null, mostEffort, null);

    /// <param name="particles">How many situations to keep at first. Later steps keep fewer, as they matter less.</param>
    public RuleValue Sample(int particles, ulong seed, Visitor? visit = null)
    {
        random = new RandomGenerator(seed, 0);
        return Run(particles, long.MaxValue, visit)!;
    }

    private RuleValue? Run(int? particles, long mostEffort, Visitor? visit)
    {
        var (costs, failures, peak, factor) = (knowledge.FirstStateCosts(), ImmutableArray.CreateBuilder<double>(), 0.0, 1.0);
        var steps = problem.Steps
            ?? Math.Min(
                particles is null ? MostSteps : MostSampledSteps + 4 * problem.OldestSteps,
                problem.StepsThatMatter(particles is null ? 1e-12 : 1e-4) + 1
            );
        var (cycle, mostRecords) = (rule.Cycle, knowledge.Size + mostEffort / 1000);
        var (earlier, costsSince, factorsSince) = ((Particles?)null, default(CostBreakdown), 0.0);
        var (late, windows) = (default(CostBreakdown), 0.0);
        var (row, correction) = (new int[knowledge.Trackers.Length], 0.0);

        Effort = 0;
        current.Clear();
        current.Add(row, 1);
        for (var step = 0; step < steps; step++, factor *= problem.Discount)
        {
            Deadline.Check();
            for (var part = 0; part < row.Length; part++)
            {
                Expand(part, step == 0);
                if (particles is { } most && current.Count > Math.Max(FewestParticles, most * Math.Min(1, factor)))
                    correction += factor * Thin((int)Math.Max(FewestParticles, most * Math.Min(1, factor)), step, part);
                else if (
                    particles is null
                    && (
                        Effort > mostEffort
                        || (step >= 3 && problem.Steps / 2.0 * Effort / step > mostEffort)
                        || current.Count > mostEffort / 400
                        || knowledge.Trackers[part].Count > mostRecords
                    )
                )
                    return null;
            }

            // For ever: once the situations repeat, so do the costs. If they never do, a mean over the later half of the steps
            // stands for the rest. Its window is smooth, so that it does not depend on where a cycle of renewals is cut.
            if (
                problem.Steps is null
                && particles is null
                && step >= cycle.From
                && (step - cycle.From) % (cycle.Period * (cycle.Period == 1 ? 16 : 1)) == 0
                && 2 * cycle.Period < steps
            )
            {
                if (earlier is not null && current.DistanceTo(earlier) * factor < Math.Max(1e-14, 1e-9 * (1 - problem.Discount)))
                {
                    (late, windows) = (costsSince, factorsSince);
                    break;
                }
                (earlier, costsSince, factorsSince) = (Copy(), default, 0);
            }

            var (ofStep, failure) = (default(CostBreakdown), 0.0);
            spare.Clear();
            for (var place = 0; place < current.Count; place++)
            {
                if (current.Weights[place] is not (> 0 and var weight))
                    continue;
                // A rule that weighs many actions takes far longer than the rows that it leads to.
                var before = knowledge.Evaluations;
                var actions = decide(step, current[place]);
                if ((Effort += Math.Max(0, knowledge.Evaluations - before - 1) * evaluationEffort) > mostEffort)
                    return null;
                visit?.Invoke(step, current[place], actions, factor * weight);
                var prospects = knowledge.Prospects(current[place], actions);
                var atEnd = knowledge.FailureAtEnd(prospects);
                ofStep += weight * knowledge.CostOf(step, actions, prospects, atEnd);
                (failure, peak) = (failure + weight * atEnd, Math.Max(peak, atEnd));
                for (var part = 0; part < row.Length; part++)
                    row[part] = prospects[part].Id;
                spare.Add(row, weight);
            }
            (current, spare) = (spare, current);
            (costs, costsSince, factorsSince) = (costs + factor * ofStep, costsSince + factor * ofStep, factorsSince + factor);
            var window = 2 * step < steps ? 0 : Math.Pow(double.SinPi((2.0 * step + 1) / steps), 4);
            (late, windows) = (late + window * ofStep, windows + window);
            if (step < PolicyLimits.MostSteps)
                failures.Add(failure);
        }
        if (problem.Steps is null)
            costs += factor / (1 - problem.Discount) / windows * late;
        return new RuleValue(costs, 0, peak, problem.Allows(peak), failures.ToImmutable()) { IsExact = particles is null }.At(
            costs.Total + correction
        );
    }

    // What the rows that were dropped or made heavier would have cost is made up for by the rule's own estimate.
    private double Thin(int wanted, int step, int lastSeen) =>
        current.Thin(wanted, ref random, estimate is null || step == 0 ? null : row => estimate(step, current[row], lastSeen));

    // Turns one component's prospect into each record that can follow it.
    private void Expand(int part, bool isFirst)
    {
        var tracker = knowledge.Trackers[part];
        spare.Clear();
        for (var place = 0; place < current.Count; place++)
        {
            if (current.Weights[place] == 0)
                continue;
            var successors = isFirst ? tracker.Initially : tracker.SuccessorsOf(tracker.ProspectNumbered(current[place][part]));
            spare.Add(current, place, part, successors);
            Effort += successors.Length;
        }
        (current, spare) = (spare, current);
    }

    private Particles Copy()
    {
        var copy = new Particles(knowledge.Trackers.Length);
        for (var place = 0; place < current.Count; place++)
            copy.Add(current[place], current.Weights[place]);
        return copy;
    }
}
