using System.Runtime.InteropServices;
using Lifetime.Runtime.Policies.Beliefs;
using Lifetime.Runtime.Policies.Grids;
using Lifetime.Runtime.Policies.Rules;
using Lifetime.Runtime.Policies.Valuation;
using Lifetime.Runtime.Threading;

namespace Lifetime.Runtime.Policies.Solving;

/// <summary>
/// Makes ever finer grids for the components whose beliefs are too many to list. Each grid is fitted to the beliefs that the
/// rules found so far lead to, as in point-based value iteration, but for each component on its own.
/// </summary>
/// <param name="exact">For each component, the axis of all its beliefs; or null.</param>
internal sealed class GridRefinement(PolicyProblem problem, ImmutableArray<BeliefAxis?> exact, bool ignoresResidual)
{
    private const int Particles = 1500;

    private readonly Dictionary<Belief, double>[] met = [.. problem.Parts.Select(_ => new Dictionary<Belief, double>())];

    /// <summary>Notes the beliefs that a rule leads to. Those noted earlier count for less.</summary>
    public void Follow(PolicyRule rule)
    {
        foreach (var beliefs in met)
        {
            foreach (var belief in beliefs.Keys.ToList())
            {
                if ((beliefs[belief] *= 0.4) < 1e-9)
                    beliefs.Remove(belief);
            }
        }
        Sample(new Knowledge(problem, rule.Memory), rule);

        // The bound is loose wherever the table's own best rule gains by what the grid gives away.
        if (rule is TableRule { Axes: var axes })
            Sample(new Knowledge(problem, split: (part, belief) => axes[part].Grid?.Split(belief) ?? [(1, belief)]), rule);
    }

    /// <param name="innerPoints">How many points each grid has besides its corners.</param>
    /// <returns>Null if the table would be too large.</returns>
    public JointTable? TableWith(int innerPoints) =>
        JointTable.Of(problem, Cores.Map(met.Length, part => AxisOf(part, innerPoints)));

    public BeliefAxis? AxisOf(int part, int innerPoints)
    {
        var process = problem.Parts[part];
        var grid = BeliefGrid.Fitted(
            process,
            ignoresResidual,
            exact[part]?.Size <= innerPoints + process.States.Length ? [] : met[part],
            innerPoints
        );
        var coarse = BeliefAxis.Of(problem, process, grid, 3 * PolicyLimits.MostAges);
        return
            exact[part] is { } all && (coarse is null || all.Size <= Math.Max(coarse.Size, innerPoints + process.States.Length))
            ? all
            : coarse;
    }

    private void Sample(Knowledge knowledge, PolicyRule rule)
    {
        var weights = Array.ConvertAll(met, _ => new Dictionary<Prospect, double>());
        new ForwardPass(knowledge, rule).Sample(
            Math.Clamp(Particles * 30 / PathSampler.StepsFor(problem), 16, Particles),
            1,
            (step, situation, actions, weight) =>
            {
                if (step + 1 == problem.Steps)
                    return;
                foreach (var (part, prospect) in knowledge.Prospects(situation, actions).Index())
                    CollectionsMarshal.GetValueRefOrAddDefault(weights[part], prospect, out _) += weight;
            }
        );
        foreach (var (part, process) in problem.Parts.Index())
        {
            Note(process.Seen(process.Initial, null), 1);
            foreach (var (prospect, weight) in weights[part])
                Note(process.Seen(prospect.AtEnd, prospect.Inspection), weight * problem.Discount);

            void Note(List<Branch> branches, double weight)
            {
                foreach (var branch in branches)
                    CollectionsMarshal.GetValueRefOrAddDefault(met[part], branch.Belief, out _) += weight * branch.Chance;
            }
        }
    }
}
