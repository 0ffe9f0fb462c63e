using System.Numerics;
using Lifetime.Runtime.Policies.Beliefs;

namespace Lifetime.Runtime.Policies.Rules;

/// <summary>Chooses a step's actions, from a record's number for each component.</summary>
internal delegate ulong Decider(int step, ReadOnlySpan<int> situation);

/// <summary>Roughly what a rule will cost from the start of a step on.</summary>
/// <param name="situation">Up to and including <paramref name="lastSeen"/>, a record's number; after it, a prospect's.</param>
internal delegate double CostEstimator(int step, ReadOnlySpan<int> situation, int lastSeen);

/// <summary>Says what to do at each step, from what is known by then.</summary>
internal abstract record PolicyRule
{
    /// <summary>For how many steps it can tell how old a finding is. With 0, it looks only at beliefs.</summary>
    public virtual int Memory => 0;

    /// <summary>It looks at nothing, not even at what is monitored.</summary>
    public virtual bool IsBlind => false;

    /// <summary>From one step on, it repeats itself every so many steps.</summary>
    public virtual (int From, long Period) Cycle => (0, 1);

    /// <summary>Where its own choice would break the goal's limit, it adds the work that keeps it.</summary>
    public virtual bool GuardsLimit => true;

    public Knowledge NewKnowledge(PolicyProblem problem) => new(problem, Memory, IsBlind);

    /// <summary>A control variate for valuing the rule by sampling, if it has one. A poor one adds noise, but no bias.</summary>
    public virtual CostEstimator? Estimator(Knowledge knowledge) => null;

    public Decider Follow(Knowledge knowledge)
    {
        var decide = Start(knowledge);
        return GuardsLimit && knowledge.Problem.Limit is not null
            ? (step, situation) => WithinLimit(knowledge, situation, decide(step, situation))
            : decide;
    }

    /// <summary>The least period that holds all of some others. It is cut off where it is too long to be of use.</summary>
    protected static long CommonPeriod(IEnumerable<int> periods) =>
        periods
            .Where(period => period > 0)
            .Aggregate(1L, (common, period) =>
                Math.Min(int.MaxValue, common / (long)BigInteger.GreatestCommonDivisor(common, period) * period)
            );

    protected abstract Decider Start(Knowledge knowledge);

    // Again and again, adds the action that takes the most off the excess for its price.
    private static ulong WithinLimit(Knowledge knowledge, ReadOnlySpan<int> situation, ulong actions)
    {
        var problem = knowledge.Problem;
        var failure = knowledge.FailureAtEnd(knowledge.Prospects(situation, actions));
        ulong? beforeGuessing = null;
        while (!problem.Allows(failure))
        {
            var best = (Actions: actions, Failure: failure, Value: 0.0);
            foreach (var action in PolicyProblem.Members(problem.Work & ~actions))
            {
                var more = problem.With(actions, action);
                var after = knowledge.FailureAtEnd(knowledge.Prospects(situation, more));
                var value =
                    (failure - Math.Max(after, problem.Limit!.Value))
                    / Math.Max(1e-9 * problem.Prices[action] + 1e-200, problem.PriceOf(more) - problem.PriceOf(actions));
                if (value > best.Value)
                    best = (more, after, value);
            }
            if (best.Value == 0)
            {
                // With two cut sets failed, no one action helps. Work on failed parts may lead to one that does.
                beforeGuessing ??= actions;
                if (ForWorstParts(knowledge, situation, actions) is not { } guess)
                    return beforeGuessing.Value;
                var after = knowledge.FailureAtEnd(knowledge.Prospects(situation, guess));
                if (after > failure + 1e-12)
                    return beforeGuessing.Value;
                best = (guess, Math.Min(failure, after), 0);
            }
            (actions, failure) = (best.Actions, best.Failure);
        }
        return actions;
    }

    /// <returns>With the action that most lowers the expected number of failed parts; null if none lowers it.</returns>
    private static ulong? ForWorstParts(Knowledge knowledge, ReadOnlySpan<int> situation, ulong actions)
    {
        var best = (
            Actions: (ulong?)null,
            Failed: knowledge.Prospects(situation, actions).Sum(part => part.FailureAtEnd.Failure)
        );
        foreach (var action in PolicyProblem.Members(knowledge.Problem.Work & ~actions))
        {
            var more = knowledge.Problem.With(actions, action);
            if (
                knowledge.Prospects(situation, more).Sum(part => part.FailureAtEnd.Failure) is var failed
                && failed < best.Failed
                && (more & actions) == actions
            )
                best = (more, failed);
        }
        return best.Actions;
    }
}
