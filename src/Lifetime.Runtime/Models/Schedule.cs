using Lifetime.Runtime.Diagrams;

namespace Lifetime.Runtime.Models;

/// <summary>Rules that say when to act. Those that fall due together are carried out in the order written.</summary>
internal sealed record Schedule(string Name, ImmutableArray<Rule> Rules)
{
    public static Schedule Nothing { get; } = new("", []);

    /// <summary>The rules whose times are known beforehand.</summary>
    public Schedule Foreseeable => this with { Rules = Rules.RemoveAll(rule => rule is CorrectiveRule) };

    /// <summary>It inspects, or acts on what is found, and so must be followed step by step.</summary>
    public bool UsesFindings => Rules.Any(rule => rule is FindingRule) || Actions.Any(action => !action.Inspections.IsEmpty);

    public IEnumerable<MaintenanceAction> Actions => Rules.SelectMany(rule => rule.Actions).Distinct();

    /// <summary>Its replacements, but for those whose interval is open.</summary>
    public Schedule WithoutPrevention =>
        this with
        {
            Rules =
            [
                .. Rules
                    .Select(rule => rule with { Actions = rule.Actions.RemoveAll(action => !action.IsReplacement) })
                    .Where(rule => rule is not IntervalRule && !rule.Actions.IsEmpty),
            ],
        };

    /// <summary>The schedule with a value for each of its open intervals, in order.</summary>
    public Schedule Choosing(IEnumerable<double> intervals)
    {
        var chosen = new Queue<double>(intervals);
        return this with
        {
            Rules = [.. Rules.Select(rule => rule is IntervalRule ? new EveryRule(chosen.Dequeue(), rule.Actions) : rule)],
        };
    }
}

internal abstract record Rule(ImmutableArray<MaintenanceAction> Actions);

internal sealed record AtRule(double Time, ImmutableArray<MaintenanceAction> Actions) : Rule(Actions);

internal sealed record EveryRule(double Interval, ImmutableArray<MaintenanceAction> Actions) : Rule(Actions);

/// <summary>An <c>every</c> rule whose interval the planner chooses.</summary>
internal sealed record IntervalRule(double Shortest, double Longest, ImmutableArray<MaintenanceAction> Actions) : Rule(Actions);

/// <summary>Acts each time that the system reaches a level.</summary>
internal sealed record WhenRule(Limit Level, ImmutableArray<MaintenanceAction> Actions) : Rule(Actions);

/// <summary>Takes the next of its actions each time that the system reaches a limit of the goal.</summary>
internal sealed record SequenceRule(ImmutableArray<MaintenanceAction> Actions) : Rule(Actions);

/// <summary>Acts when something actually fails, which only a simulation can follow.</summary>
internal sealed record CorrectiveRule(Diagram Failure, ImmutableArray<MaintenanceAction> Actions) : Rule(Actions);

/// <summary>Acts when the latest finding on a component is one of these.</summary>
internal sealed record FindingRule(int Component, ImmutableArray<string> Findings, ImmutableArray<MaintenanceAction> Actions)
    : Rule(Actions);
