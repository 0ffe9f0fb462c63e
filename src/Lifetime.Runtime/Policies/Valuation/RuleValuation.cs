using Lifetime.Runtime.Maintenance;
using Lifetime.Runtime.Policies.Beliefs;
using Lifetime.Runtime.Policies.Rules;
using Lifetime.Runtime.Threading;

namespace Lifetime.Runtime.Policies.Valuation;

/// <summary>Values a rule: exactly where its situations are few enough, and otherwise from independent samples of them.</summary>
internal static class RuleValuation
{
    private const int Samples = 16;

    /// <summary>Enough to follow six components of six states exactly, over a century.</summary>
    public const long UsualEffort = 100_000_000;

    /// <param name="effort">About how many situations may be made. It takes a second to make ten million.</param>
    /// <param name="guide">A like rule, whose estimates of the cost to come make a sample less noisy.</param>
    public static RuleValue Of(PolicyProblem problem, PolicyRule rule, long effort = UsualEffort, PolicyRule? guide = null) =>
        new ForwardPass(rule.NewKnowledge(problem), rule).Exactly(rule.IsBlind ? long.MaxValue : effort)
        ?? Sampled(problem, rule, effort / 8, 1, guide);

    public static RuleValue Sampled(PolicyProblem problem, PolicyRule rule, long effort, ulong seed, PolicyRule? guide = null)
    {
        const int PilotParticles = 64;
        var knowledge = rule.NewKnowledge(problem);
        var pilot = new ForwardPass(knowledge, rule);
        var clock = Stopwatch.StartNew();
        pilot.Sample(PilotParticles, seed);

        // A new belief takes far longer than a situation, and so does a decision among many components. The clock counts
        // only where that still leaves the time far too long, so that small problems give the same result on every run.
        var pilotEffort = pilot.Effort * (1 + problem.Parts.Length / 16.0) + 6.0 * knowledge.Size;
        pilotEffort = Math.Max(pilotEffort, 2e6 * (clock.Elapsed.TotalSeconds - 0.1));
        var particles = (int)Math.Clamp(PilotParticles * effort / Samples / pilotEffort, 8, 200_000);
        var rough = particles < 400 ? null : Mean(problem, rule, particles / 8, seed + 100, guide);
        return rough?.StandardError <= 3e-5 * rough?.Costs.Gross ? rough! : Mean(problem, rule, particles, seed, guide);
    }

    private static RuleValue Mean(PolicyProblem problem, PolicyRule rule, int particles, ulong seed, PolicyRule? guide)
    {
        var values = Cores.Map(Samples, sample =>
            new ForwardPass(rule.NewKnowledge(problem), rule, guide).Sample(particles, seed * 1000 + (ulong)sample)
        );
        var mean = 1.0 / Samples * CostBreakdown.Sum(values.Select(value => value.Costs));
        return new RuleValue(
            mean,
            Math.Sqrt(values.Sum(value => Math.Pow(value.PresentValue - mean.Total, 2)) / (Samples * (Samples - 1))),
            values.Max(value => value.PeakFailure),
            values.All(value => value.KeepsLimit),
            [.. values[0].Failures.Select((_, step) => values.Average(value => value.Failures[step]))]
        );
    }
}
