using Lifetime.Runtime.Evaluation;
using Lifetime.Runtime.Laws;
using Lifetime.Runtime.Models;
using Lifetime.Runtime.Numerics;

namespace Lifetime.Runtime.Randomness;

/// <summary>How a system's mean over its random variables is taken: by quadrature for a few, and by sampling for many.</summary>
internal sealed class Uncertainty
{
    private const int MostForQuadrature = 5;
    private const int MostPoints = 20_000;
    private const int Batches = 8;
    private const int BatchSize = 1024;
    private const ulong Seed = 1;

    private readonly Model model;
    private readonly Lazy<Scenarios> sample;

    private Uncertainty(Model model, FailureSystem system, Sharing sharing)
    {
        (this.model, Sharing) = (model, sharing);
        HasSteps = sharing.Laws.Any(law =>
            law.Margin is { Variables: [_, ..] variables } && variables.All(sharing.Common.Contains)
        );
        sample = new(() => Sample(1, 4 * BatchSize, 1));

        // A product rule resolves a jump along one variable well, and across several badly.
        var separation = new Separation(model, sharing);
        var count = separation.Joint.Length;
        if (sharing.Common.IsEmpty)
            Scenarios = new Scenarios(model, sharing, [], [([], 1, 0)]);
        else if (count > MostForQuadrature || (HasSteps && count > 1))
            Scenarios = HasSteps ? Sample(Batches, 4 * BatchSize, 1 + 2.0 / count) : Sample(Batches, BatchSize, 1);
        else
            (Scenarios, Coarser) = Refine(system, separation);
    }

    public Sharing Sharing { get; }

    /// <summary>The scenarios that every analysis uses, so that the mean is one fixed curve.</summary>
    public Scenarios Scenarios { get; }

    /// <summary>For quadrature, the rule before the last, whose difference from it is the error estimate.</summary>
    public Scenarios? Coarser { get; }

    /// <summary>Evenly weighted scenarios, which place percentiles far better than a quadrature rule's few points.</summary>
    public Scenarios ForPercentiles => sample.Value;

    /// <summary>A margin has no variable of its own, so in each scenario it fails at one fixed time, and has no hazard to average.</summary>
    public bool HasSteps { get; }

    /// <returns>Null if nothing in the system is random.</returns>
    public static Uncertainty? Of(Model model, FailureSystem system) =>
        model.HasUncertainLaws && new Sharing(model, system.Diagram.Components) is { Laws.IsEmpty: false } sharing
            ? new Uncertainty(model, system, sharing)
            : null;

    /// <summary>An estimate of the error in a curve's mean failure probability.</summary>
    /// <param name="coarser">The same curve over <see cref="Coarser"/>, if there is one.</param>
    public double Error(Curve curve, Curve? coarser, double time)
    {
        if (Sharing.Common.IsEmpty)
            return 0;
        var mean = curve.At(time);

        // Where no scenario has yet failed, all that is known is that the probability is small.
        var unseen = HasSteps && mean.Failure == 0 ? 1.0 / Scenarios.Count : 0;
        if (coarser is not null)
            return Math.Max(unseen, Math.Abs(mean.Minus(coarser.At(time))));

        var sums = new double[Batches];
        foreach (var (scenario, chance) in curve.EachAt(time).Index())
            sums[Scenarios.Batches[scenario]] += Scenarios.Weights[scenario] * chance.Minus(mean);
        return Math.Max(unseen, Math.Sqrt(sums.Sum(sum => sum * sum) * Batches / (Batches - 1)));
    }

    /// <summary>Percentiles of the failure probability over the variables, from a curve over <see cref="ForPercentiles"/>.</summary>
    public double[] Percentiles(Curve curve, double time, params double[] shares)
    {
        double[] failures = Array.ConvertAll(curve.EachAt(time), chance => chance.Failure),
            weights = [.. ForPercentiles.Weights];
        Array.Sort(failures, weights);
        return Array.ConvertAll(shares, share =>
            failures[Math.Min(failures.Length - 1, weights.TakeWhile(weight => (share -= weight) > 0).Count())]
        );
    }

    // Widening the deviates, with weights to match, puts points in the tails where margins fail.
    private Scenarios Sample(int batches, int size, double widening) =>
        new(
            model,
            Sharing,
            Sharing.Common,
            Enumerable
                .Range(0, batches)
                .SelectMany(batch =>
                    Halton
                        .Normals(Sharing.Common.Length, size, Seed + (ulong)batch)
                        .Select(point =>
                            (
                                Array.ConvertAll(point, z => widening * z),
                                Math.Exp(point.Sum(z => z * z) * (1 - widening * widening) / 2),
                                batch
                            )
                        )
                )
        );

    private (Scenarios Fine, Scenarios Coarse) Refine(FailureSystem system, Separation separation)
    {
        var span = model.Goal.Horizon;
        double[] probes = span is null
            ? [.. Enumerable.Range(0, 11).Select(i => Math.Pow(3, i))]
            : [span.Value / 16, span.Value / 4, span.Value];
        Ageing[][] conditions =
        [
            model.InitialCondition(),
            .. model.Actions.Where(action => action.IsReplacement).Take(8).Select(After),
        ];

        var coarse = Product(4, separation);
        var before = Probe(coarse);
        for (var points = 6; ; points += points / 2)
        {
            var fine = Product(points, separation);
            var now = Probe(fine);
            var isSettled =
                !HasSteps
                && now.Zip(before).All(pair => Math.Abs(pair.First.Minus(pair.Second)) <= 1e-9 * pair.First.Failure + 1e-30);
            if (
                isSettled
                || points > 2000
                || Math.Pow(points + points / 2, Math.Min(Sharing.Common.Length, separation.Joint.Length + 1)) > MostPoints
            )
                return (fine, coarse);
            (coarse, before) = (fine, now);
        }

        Chance[] Probe(Scenarios scenarios) =>
            [.. conditions.SelectMany(condition => new Interpreter(system, scenarios).CurveOf(condition).At(probes))];

        Ageing[] After(MaintenanceAction action)
        {
            var condition = model.InitialCondition();
            foreach (var effect in action.Effects)
                condition[effect.Component] = effect.Life.NewAt(0);
            return condition;
        }
    }

    private Scenarios Product(int points, Separation separation)
    {
        IEnumerable<(double[] Deviates, double Weight, int Batch)> grid = [([], 1, 0)];
        foreach (var variable in separation.Joint)
        {
            var rule = model.Variables[variable].Rule(points);
            grid = grid.SelectMany(point =>
                rule.Select(node => ((double[])[.. point.Deviates, node.Deviate], point.Weight * node.Weight, 0))
            );
        }
        return new Scenarios(model, Sharing, separation.Joint, grid, separation.Means(points));
    }
}
