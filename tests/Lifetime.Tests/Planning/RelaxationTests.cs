using CsCheck;
using Lifetime.Runtime.Planning.Formulation;
using Lifetime.Runtime.Planning.Ordering;
using Lifetime.Tests.Oracles;
using Lifetime.Tests.Support;

namespace Lifetime.Tests.Planning;

/// <summary>A bound that was ever too high would prove a more expensive plan cheapest, so it is held against searches that do without it.</summary>
public class RelaxationTests
{
    [Fact]
    public void ItHoldsForOldDelayedAbsentAndUpgradedComponents()
    {
        var closeness = new List<double>();
        Puzzle.Random(withNot: false).ForAll(200, puzzle => closeness.Add(Closeness(puzzle.ToString(), 6e4)));
        Assert.True(closeness.Count(share => share > 0.3) > 20, "Too few telling cases.");
    }

    [Fact]
    public void ItHoldsAndIsCloseForSpansInSeries()
    {
        var closeness = new List<double>();
        Gen.Int.ForAll(25, seed =>
        {
            var random = new Random(seed);
            var spans = Enumerable
                .Range(1, 2)
                .Select(s =>
                    Invariant(
                        $"""
                            component D{s}, E{s}, I{s} = weibull(shape = {1.5 + 2 * random.NextDouble()}, scale = {random.Next(
                                70,
                                130
                            )}) |> delayed({random.Next(4)})
                            action Deck{s} = replace D{s}; cost {random.Next(100, 200)}
                            action Edge{s} = replace E{s}{(seed % 2 == 0 ? Invariant($", D{s}") : "")}; cost {random.Next(
                                150,
                                250
                            )}
                            action Span{s} = replace D{s}, E{s}, I{s}; cost {random.Next(300, 400)}

                            """
                    )
                );
            closeness.Add(
                Closeness(
                    string.Concat(spans)
                        + "system S = anyOf(D) | anyOf(E) | I1 & E1 | I2\naction All = replace all; cost 650\ngoal = horizon 40; keep failure <= 0.15; discount 3%"
                )
            );
        });
        Assert.True(closeness.Average() > 0.4, "The bound is too weak to be of use.");
    }

    // Here the slack, the full renewal and the symmetry all take part, and the bound is close enough for a fault in them to show.
    [Fact]
    public void ItHoldsAndIsCloseForAViaduct()
    {
        var closeness = new List<double>();
        Gen.Int.ForAll(16, seed =>
        {
            var random = new Random(seed);
            var (spread, shape, delay) = (random.Next(2) * 9, 1.5 + 2 * random.NextDouble(), random.Next(2) * 3);
            var spans = Enumerable
                .Range(1, 3)
                .Select(s =>
                    Invariant(
                        $"""
                        component D{s} = weibull(shape = {shape}, scale = {60 + 150 / shape + spread * s}) |> delayed({delay})
                        component A{s}, B{s} = weibull(shape = 2.5, scale = {65 - spread * s / 2}) |> aged({seed & 4})
                        action Deck{s} = replace D{s}; cost 200
                        action Span{s} = replace D{s}, A{s}, B{s}; cost 450

                        """
                    )
                );
            closeness.Add(
                Closeness(
                    string.Concat(spans)
                        + Invariant(
                            $"""
                            component Pier = weibull(shape = 2, scale = 600)
                            system S = Pier | anyOf(D) | A1 & B1 | A2 & B2 | A3 & B3
                            action All = replace D, A, B; cost {random.Next(900, 1400)}
                            goal = horizon 75; keep failure <= 0.06; discount {random.Next(5)}%{(
                                random.Next(4) == 0 ? "; step 2" : ""
                            )}
                            """
                        ),
                    1e6
                )
            );
        });
        Assert.InRange(closeness.Average(), 0.8, 1);
    }

    /// <returns>The share of the optimum that the bound reaches at the start.</returns>
    private static double Closeness(string text, double entries = 3e5)
    {
        var model = Models.Compile(text);
        var (problem, budget) = (new Problem(model, model.Interpreter()), new SearchLimits(new PlanOptions(), 6));
        if (PartialPlan.Start(problem).IsComplete || InfeasibilityProof.Find(problem) is not null)
            return 0;
        var search = new BranchAndBound(problem, budget, new CostToGo(problem));
        search.Prove(1_000_000);
        if (
            search.Best is not { Cost: > 0 } best
            || LagrangianBound.For(problem, entries, best.Cost, budget) is not { } relaxation
        )
            return 0;

        var tightened = new BranchAndBound(problem, budget, new CostToGo(problem) { Lagrangian = relaxation });
        tightened.Prove(1_000_000);
        Expect.Close(best.Cost, tightened.Best!.Cost, 1e-9);

        var state = search.Start;
        foreach (var (action, time, _) in best.Work)
        {
            Assert.True(
                state.Cost + Math.Max(relaxation.Of(state, state.Now), relaxation.Of(state, time)) <= best.Cost * (1 + 1e-12)
            );
            state = state.After(problem, problem.Cohorts.Actions.First(move => move.Action == action), time)!;
        }
        Assert.True(relaxation.Of(state, state.Now) <= 1e-12 * best.Cost);
        return relaxation.Of(search.Start, 0) / best.Cost;
    }
}
