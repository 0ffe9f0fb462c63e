using Lifetime.Runtime.Models;
using Lifetime.Runtime.Policies.Beliefs;

namespace Lifetime.Runtime.Policies.Rules;

/// <summary>
/// One of the model's schedules, followed step by step. A finding is acted on in the step after it is made. Where two actions
/// name the same component, work comes before an inspection, and otherwise the one that is written first is done.
/// </summary>
internal sealed record ScheduleRule : PolicyRule
{
    private readonly PolicyProblem problem;

    public ScheduleRule(PolicyProblem problem, Schedule schedule)
    {
        (this.problem, Schedule) = (problem, schedule);
        PolicyLimits.Require(
            !schedule.Rules.Any(rule => rule is SequenceRule or IntervalRule or WhenRule { Level.Chance: null }),
            $"schedule '{schedule.Name}' has a 'sequence', an open interval or a level of hazard, which cannot be followed step by step",
            "Use 'at', 'every' with one interval, 'when failure >= ...' or 'when ... in'."
        );
        foreach (var component in schedule.Rules.OfType<CorrectiveRule>().SelectMany(rule => rule.Failure.Components))
        {
            var part = problem.Parts[PartOf(component)];
            PolicyLimits.Require(
                !part.Findings.IsEmpty,
                $"schedule '{schedule.Name}' acts when '{part.Name}' fails, but under a rule nothing is seen unless it is monitored or inspected",
                $"Add 'monitor {part.Name}' to the goal."
            );
        }
    }

    public Schedule Schedule { get; }

    public override int Memory => 1;

    public override bool IsBlind =>
        Schedule.Rules.All(rule => rule is AtRule or EveryRule) && (problem.Limit is null || Schedule.Rules.IsEmpty);

    public override bool GuardsLimit => false;

    public override (int From, long Period) Cycle =>
        (
            Schedule.Rules.OfType<AtRule>().Select(rule => StepOf(rule.Time) + 1).Append(1).Max(),
            CommonPeriod(
                Schedule
                    .Rules.OfType<EveryRule>()
                    .Select(rule =>
                        Enumerable
                            .Range(1, 100)
                            .Select(count => count * rule.Interval / problem.Step)
                            .Where(steps => Math.Abs(steps - Math.Round(steps)) < 1e-9)
                            .Select(steps => (int)Math.Round(steps))
                            .FirstOrDefault(int.MaxValue)
                    )
            )
        );

    protected override Decider Start(Knowledge knowledge)
    {
        var lines = Schedule
            .Rules.SelectMany(
                rule => rule.Actions,
                (rule, action) =>
                    (IsDue: TestOf(rule, knowledge), Action: problem.Model.Actions.IndexOf(action), action.Effects.IsEmpty)
            )
            .OrderBy(line => line.IsEmpty)
            .ToArray();
        return (step, situation) =>
        {
            var actions = 0UL;
            foreach (var (isDue, action, _) in lines)
            {
                if ((actions & problem.ConflictsOf(action)) == 0 && isDue(step, situation, actions))
                    actions |= 1UL << action;
            }
            return actions;
        };
    }

    private Test TestOf(Rule rule, Knowledge knowledge)
    {
        switch (rule)
        {
            case AtRule at:
                return (step, _, _) => step == StepOf(at.Time);
            case EveryRule every:
                return (step, _, _) => step > 0 && Multiples(step, every.Interval) > Multiples(step - 1, every.Interval);
            case WhenRule level:
                return (_, situation, chosen) =>
                    knowledge.FailureAtEnd(knowledge.Prospects(situation, chosen))
                    > level.Level.Chance!.Value.Failure * (1 + 1e-10);
            case FindingRule finding:
                var part = PartOf(finding.Component);
                var acts = problem.Parts[part].Findings.Select(finding.Findings.Contains).ToArray();
                return (_, situation, _) =>
                    knowledge.Trackers[part][situation[part]] is { IsNew: true, Finding: >= 0 and var found } && acts[found];
            default:
                var failure = ((CorrectiveRule)rule).Failure;
                return (_, situation, _) =>
                {
                    var records = situation.ToArray();
                    return failure.Holds(failure.Root, component =>
                        PartOf(component) is var seen
                        && knowledge.Trackers[seen][records[seen]] is { Finding: >= 0 and var found }
                        && found == problem.Parts[seen].Findings.Length - 1
                    );
                };
        }
    }

    // Work that falls between two steps waits for the later one.
    private int StepOf(double time) => (int)Math.Min(1e9, Math.Ceiling(time / problem.Step - 1e-9));

    private double Multiples(int step, double interval) => Math.Floor(step * problem.Step / interval + 1e-9);

    private int PartOf(int component) => problem.Parts.TakeWhile(part => part.Component != component).Count();

    private delegate bool Test(int step, ReadOnlySpan<int> situation, ulong chosen);
}
