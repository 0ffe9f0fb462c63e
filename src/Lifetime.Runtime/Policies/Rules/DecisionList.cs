using Lifetime.Runtime.Policies.Beliefs;

namespace Lifetime.Runtime.Policies.Rules;

/// <summary>What a line of a short rule can ask about. All of them can be read from an owner's records, with no calculation.</summary>
internal enum Quantity
{
    /// <summary>A component's latest finding, from 0 for the best. After work it counts as the best until it is next seen.</summary>
    Finding,

    /// <summary>The steps since a component was last inspected or worked on.</summary>
    Since,

    /// <summary>A component's age in whole steps, where its law has no condition states. Once it is known to have failed it is -1, which meets no criterion.</summary>
    Age,
    Step,

    /// <summary>1 if an earlier line has called for something in this step, and otherwise 0.</summary>
    Visit,
}

internal readonly record struct Feature(Quantity Quantity, int Part = 0)
{
    public int ValueOf(Knowledge knowledge, int step, ReadOnlySpan<int> situation, ulong chosen) =>
        Quantity switch
        {
            Quantity.Step => step,
            Quantity.Visit => chosen == 0 ? 0 : 1,
            Quantity.Finding => Math.Max(0, knowledge.Trackers[Part][situation[Part]].Finding),
            Quantity.Since => knowledge.Trackers[Part][situation[Part]].Since,
            _ when knowledge.Trackers[Part][situation[Part]].Belief.Failure.Survival == 0 => -1,
            _ => (int)(
                knowledge.Problem.Parts[Part].AgeOf(knowledge.Trackers[Part][situation[Part]].Belief.Age) / knowledge.Problem.Step
                    + 1e-9
                ?? 0
            ),
        };
}

/// <summary>A feature is at least a value, or else is below it.</summary>
internal readonly record struct Criterion(Feature Feature, bool IsAtLeast, int Value)
{
    public bool Holds(int value) => value >= 0 && value >= Value == IsAtLeast;
}

/// <summary>Calls for an action when all its criteria hold.</summary>
internal sealed record DecisionLine(int Action, ImmutableArray<Criterion> Criteria);

/// <summary>A rule in a few lines, read from the top (Rivest, 1987). A line is passed over if one above has named any of its components.</summary>
internal sealed record DecisionList(ImmutableArray<DecisionLine> Lines) : PolicyRule
{
    public override int Memory =>
        Lines
            .SelectMany(line => line.Criteria)
            .Where(each => each.Feature.Quantity == Quantity.Since)
            .Select(each => each.Value)
            .Append(1)
            .Max();

    public override (int From, long Period) Cycle =>
        (
            Lines
                .SelectMany(line => line.Criteria)
                .Where(each => each.Feature.Quantity == Quantity.Step)
                .Select(each => each.Value)
                .Append(0)
                .Max(),
            1
        );

    protected override Decider Start(Knowledge knowledge) =>
        (step, situation) =>
        {
            var actions = 0UL;
            foreach (var (action, criteria) in Lines)
            {
                var holds = (actions & knowledge.Problem.ConflictsOf(action)) == 0;
                for (var i = 0; holds && i < criteria.Length; i++)
                    holds = criteria[i].Holds(criteria[i].Feature.ValueOf(knowledge, step, situation, actions));
                actions |= holds ? 1UL << action : 0;
            }
            return actions;
        };
}
