using System.Runtime.CompilerServices;
using Lifetime.Runtime.Evaluation;
using Lifetime.Runtime.Laws;
using Lifetime.Runtime.Maintenance;

namespace Lifetime.Runtime.Planning.Pricing;

/// <summary>Plans exactly, by dynamic programming backwards over a whole lattice. The risk in each stance is worked out once.</summary>
internal sealed class LatticePricer : Pricer
{
    [ThreadStatic]
    private static (Lattice Lattice, double[][] Least)? scratch;

    private readonly Lattice lattice;

    // The price of a year in each stance. It has a minus sign, even if it is zero, where the limit is passed.
    private readonly double[] risks;

    public LatticePricer(Problem problem, Lattice lattice, double excessPrice)
        : base(problem, excessPrice)
    {
        (this.lattice, risks) = (lattice, new double[lattice.Stances.Count]);
        var sources = problem.Cohorts.Initially.Select((_, cohort) => Lattice.Sources(problem.Cohorts, cohort)).ToList();
        var ageings = new Ageing[sources.Count];
        for (var stance = 0; stance < risks.Length; stance++)
        {
            var numbers = lattice.Stances[stance].Numbers;
            for (var cohort = 0; cohort < ageings.Length; cohort++)
            {
                var source = sources[cohort][(int)numbers[2 * cohort]];
                ageings[cohort] = source with { Onset = source.Onset - problem.Grid.TimeOf(numbers[2 * cohort + 1]) };
            }
            var curve = problem.CurveOf([.. ageings]);
            var excess = Excess(Crossing.Peak(curve, 0, problem.Grid.Step), Model.Goal.Limit);
            risks[stance] = Math.CopySign(
                excessPrice * excess + FailureCost.Between(Model, curve, 0, problem.Grid.Step),
                excess > 0 ? -1 : 1
            );
        }
    }

    public override Quote Cheapest(Tariff tariff, CancellationToken cancellation = default)
    {
        var least = scratch?.Lattice == lattice ? scratch.Value.Least : (scratch = (lattice, Room())).Value.Least;
        var discounts = Discounts();
        Solve(tariff, discounts, least);
        if (double.IsInfinity(least[0][0]))
            return new Quote(null, double.PositiveInfinity);

        var (work, state, cost) = (ImmutableArray.CreateBuilder<Booking>(), 0, 0.0);
        foreach (var (year, layer) in lattice.Layers.Index())
        {
            // Free actions could lead round in a circle, so no more are taken than there are.
            for (var turn = 0; turn < Actions.Length; turn++)
            {
                var (best, value) = (
                    -1,
                    Waiting(tariff, discounts[year], risks[layer.Stances[state]]) + least[year + 1][layer.Waits[state]]
                );
                for (var move = 0; move < Actions.Length; move++)
                {
                    if (
                        layer.Moves[move][state] is >= 0 and var target
                        && Price(tariff, discounts, year, move) + least[year][target] is var moved
                        && moved < value
                    )
                        (best, value) = (move, moved);
                }
                if (best < 0)
                    break;
                work.Add(new Booking(year, Actions[best]));
                (state, cost) = (layer.Moves[best][state], cost + discounts[year] * Actions[best].Cost);
            }
            (state, cost) = (layer.Waits[state], cost + discounts[year] * Math.Abs(risks[layer.Stances[state]]));
        }
        return new Quote(new Offer(work.DrainToImmutable(), cost), least[0][0]);
    }

    protected override IStates States(Tariff tariff)
    {
        var least = Room();
        Solve(tariff, Discounts(), least);
        return new Solved(this, tariff, least);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double Waiting(Tariff tariff, double discount, double risk) =>
        (tariff.HoldsLimit && double.IsNegative(risk)) || double.IsInfinity(risk)
            ? double.PositiveInfinity
            : tariff.Own * discount * Math.Abs(risk);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static bool Relax(double[] least, int[] targets, double price, int from, int to)
    {
        var hasChanged = false;
        for (var state = to - 1; state >= from; state--)
        {
            var moved = targets[state] < 0 ? double.PositiveInfinity : price + least[targets[state]];
            hasChanged |= moved < least[state];
            least[state] = double.MinNative(least[state], moved);
        }
        return hasChanged;
    }

    private double[][] Room() =>
        [.. lattice.Layers.Select(layer => new double[layer.Stances.Length]), new double[lattice.Layers[^1].Stances.Length]];

    private double Price(Tariff tariff, double[] discounts, int year, int move) =>
        Actions[move].Cost <= tariff.Caps[year]
            ? Actions[move].Cost * (tariff.Own * discounts[year] + tariff.Tolls[year])
            : double.PositiveInfinity;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Solve(Tariff tariff, double[] discounts, double[][] least)
    {
        for (var year = Years - 1; year >= 0; year--)
        {
            var ((arrived, stances, waits, moves), now, later) = (lattice.Layers[year], least[year], least[year + 1]);
            for (var state = 0; state < now.Length; state++)
                now[state] = Waiting(tariff, discounts[year], risks[stances[state]]) + later[waits[state]];

            // Work leads only to the few states after those arrived in, so those are settled first.
            for (var hasChanged = true; hasChanged;)
            {
                hasChanged = false;
                for (var move = 0; move < moves.Length; move++)
                    hasChanged |= Relax(now, moves[move], Price(tariff, discounts, year, move), arrived, now.Length);
            }
            for (var move = 0; move < moves.Length; move++)
                Relax(now, moves[move], Price(tariff, discounts, year, move), 0, arrived);
        }
    }

    private sealed class Solved(LatticePricer pricer, Tariff tariff, double[][] least) : IStates
    {
        public int After(int state, int year, int move) => pricer.lattice.Layers[year].Moves[move][state];

        public (int Next, double Risk)? Wait(int state, int year) =>
            pricer.lattice.Layers[year] is var layer
            && pricer.risks[layer.Stances[state]] is var risk
            && double.IsFinite(Waiting(tariff, 1, risk))
                ? (layer.Waits[state], Math.Abs(risk))
                : null;

        public double AtLeast(int state, int year) => least[year][state];
    }
}
