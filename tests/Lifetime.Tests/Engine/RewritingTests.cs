using CsCheck;
using Lifetime.Runtime.Diagrams;
using Lifetime.Runtime.Logic;
using Lifetime.Tests.Support;

namespace Lifetime.Tests.Engine;

/// <summary>Deep logic with much sharing, which is what factoring, grouping and the race of orders act on.</summary>
public class RewritingTests
{
    private const int Components = 10;

    [Fact]
    public void TheDiagramAgreesWithTheFormulaInEveryState() => Gen.Int.ForAll(300, seed =>
        {
            var formula = RandomGraph(new Random(seed));
            var diagram = Lowering.Lower(formula)!;
            for (var state = 0; state < 1 << Components; state++)
                Assert.Equal(Holds(formula, state, []), diagram.Holds(diagram.Root, component => (state >> component & 1) == 1));
        });

    [Fact]
    public void ABuildThatIsStoppedAndResumedGivesTheSameFunction() => Gen.Int.ForAll(100, seed =>
        {
            var formula = RandomGraph(new Random(seed));
            var inputs = new VariableOrders(
                formula,
                [.. Modules.Find(formula).Where(module => module.Gate == Gate.Component)]
            ).AsWritten;
            var builder = new GateBuilder(inputs, inputs.ToDictionary(input => input, _ => 2));
            for (var budget = 5; !builder.TryBuild(formula, budget);)
                budget += 3;
            for (var state = 0; state < 1 << Components; state++)
            {
                var edge = builder.Root;
                while (edge > Bdd.True && builder.Bdd.NodeAt(edge >> 1) is var (level, high, low))
                    edge = ((state >> inputs[level].Number & 1) == 1 ? high : low) ^ (edge & 1);
                Assert.Equal(Holds(formula, state, []), edge == Bdd.True);
            }
        });

    private static Formula RandomGraph(Random random)
    {
        var nodes = Enumerable.Range(0, Components).Select(Formula.Component).ToList();
        var pair = nodes[..2];
        for (var gate = 0; gate < 14; gate++)
        {
            var operands = Enumerable
                .Range(0, random.Next(2, 4))
                .Select(i => i == 0 && gate > 0 ? nodes[^random.Next(1, 3)] : nodes[random.Next(2, nodes.Count)])
                .ToList();
            nodes.Add(
                random.Next(10) switch
                {
                    0 => Formula.Not(operands[0]),
                    1 => Formula.AtLeast(2, operands),
                    2 => Formula.Any([.. operands, .. pair]),
                    < 6 => Formula.Any(operands),
                    _ => Formula.All(operands),
                }
            );
        }
        return nodes[^1];
    }

    private static bool Holds(Formula gate, int state, Dictionary<Formula, bool> known)
    {
        if (known.TryGetValue(gate, out var holds))
            return holds;
        var count = gate.Operands.Count(operand => Holds(operand, state, known));
        return known[gate] = gate.Gate switch
        {
            Gate.Component => (state >> gate.Number & 1) == 1,
            Gate.Not => count == 0,
            Gate.Any => count > 0,
            Gate.All => count == gate.Operands.Length,
            _ => count >= gate.Number,
        };
    }
}
