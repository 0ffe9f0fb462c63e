using System.Numerics;
using Lifetime.Runtime.Diagrams;
using Lifetime.Runtime.Laws;
using Lifetime.Runtime.Maintenance;

namespace Lifetime.Runtime.Policies.Beliefs;

/// <summary>
/// The trackers of all the components, and what follows from them for the system. A situation is a record's number for each
/// component. It serves one thread.
/// </summary>
internal sealed class Knowledge
{
    private readonly Diagram diagram;
    private readonly double[] probability;

    // Each part's event in the diagram, or 0 if the system does not depend on it.
    private readonly int[] events;
    private readonly (int Part, int Treatment)[][] treatmentsOf;
    private readonly Prospect[] chosen;

    // The arguments are those of a tracker.
    public Knowledge(
        PolicyProblem problem,
        int memory = 0,
        bool isBlind = false,
        Func<int, Belief, IEnumerable<(double Chance, Belief Belief)>>? split = null
    )
    {
        (Problem, diagram, chosen) = (problem, problem.System.Diagram, new Prospect[problem.Parts.Length]);
        Trackers =
        [
            .. problem.Parts.Select(
                (part, i) => new BeliefTracker(part, memory, isBlind, split is null ? null : belief => split(i, belief))
            ),
        ];
        events = [.. problem.Parts.Select(part => Diagram.ComponentEvent(diagram.Components.IndexOf(part.Component)))];
        treatmentsOf =
        [
            .. problem.Prices.Select(
                (_, action) =>
                    problem.Parts.Select((part, i) => (i, part.TreatmentOf[action])).Where(each => each.Item2 > 0).ToArray()
            ),
        ];
        probability = new double[diagram.EventCount];
        for (var position = 0; position < diagram.Components.Length; position++)
            probability[Diagram.ComponentEvent(position) + 1] = 1;
    }

    public PolicyProblem Problem { get; }

    public BeliefTracker[] Trackers { get; }

    /// <summary>How many times the diagram has been evaluated.</summary>
    public long Evaluations { get; private set; }

    /// <summary>How many records are remembered.</summary>
    public int Size => Trackers.Sum(tracker => tracker.Count);

    /// <summary>What the first step costs whatever is done.</summary>
    public CostBreakdown FirstStateCosts() =>
        new(
            Downtime: Problem.DowntimeCost * Failure([.. Problem.Parts.Select(part => part.Initial.Failure)]),
            States: Problem.Parts.Sum(part => part.StateCost(part.Initial))
        );

    public ReadOnlySpan<(int Part, int Treatment)> TreatmentsOf(int action) => treatmentsOf[action];

    /// <returns>Each part's prospect, in an array that the next call uses again.</returns>
    public Prospect[] Prospects(ReadOnlySpan<int> situation, ulong actions)
    {
        for (var part = 0; part < chosen.Length; part++)
            chosen[part] = Trackers[part].ProspectOf(situation[part], 0);
        for (; actions != 0; actions &= actions - 1)
        {
            foreach (var (part, treatment) in treatmentsOf[BitOperations.TrailingZeroCount(actions)])
                chosen[part] = Trackers[part].ProspectOf(situation[part], treatment);
        }
        return chosen;
    }

    /// <summary>The system's failure probability, from that of each part.</summary>
    public double Failure(ReadOnlySpan<Chance> parts)
    {
        for (var part = 0; part < events.Length; part++)
            (probability[events[part]], probability[events[part] + 1]) = parts[part];
        return Evaluate();
    }

    public double FailureAtEnd(Prospect[] prospects)
    {
        for (var part = 0; part < events.Length; part++)
            (probability[events[part]], probability[events[part] + 1]) = prospects[part].FailureAtEnd;
        return Evaluate();
    }

    /// <summary>
    /// What a step's decision costs, valued at the step's start. The next step's downtime and state costs are counted here, as
    /// expectations, which leaves less to chance in a sample.
    /// </summary>
    public CostBreakdown CostOf(int step, ulong actions, Prospect[] prospects, double failureAtEnd)
    {
        var (problem, failures, states, residual) = (Problem, 0.0, 0.0, 0.0);
        if (problem.FailureCost > 0)
        {
            Span<Chance> afterWork = stackalloc Chance[prospects.Length];
            for (var part = 0; part < prospects.Length; part++)
                afterWork[part] = prospects[part].FailureAfterWork;
            failures = problem.Discount * problem.FailureCost * Math.Max(0, failureAtEnd - Failure(afterWork));
        }
        var next = step + 1 == problem.Steps ? 0 : problem.Discount;
        for (var part = 0; part < prospects.Length; part++)
        {
            states += next * prospects[part].NextStateCost;
            if (next == 0)
                residual +=
                    problem.ResidualDiscount * problem.Parts[part].ResidualValue(prospects[part].AtEnd.Age, problem.Shortfall);
        }
        return new(
            problem.PriceOf(actions),
            failures,
            actions == 0 ? 0 : problem.SetupCost,
            next * problem.DowntimeCost * failureAtEnd,
            residual,
            states
        );
    }

    private double Evaluate()
    {
        Evaluations++;
        diagram.Propagate(probability);
        return probability[diagram.Root];
    }
}
