namespace Lifetime.Tests.Oracles;

/// <summary>
/// A few random monitored bridges under one budget, each with one part of three states. It works over the joint states of them
/// all: for the least cost, by dynamic programming; and for the cost of any way of choosing, by enumeration.
/// </summary>
internal sealed class MonitoredTown
{
    public const int Years = 5;

    public const string Model = """
        param area = 1<m^2>
        param wear = 0.1
        param found = 1
        param closure = 1
        component deck = markov(states = [1; 2; 3], matrix = [[1 - wear; wear; 0]; [0; 0.7; 0.3]; [0; 0; 1]], per = 1<yr>) |> rated(found)
        system Bridge = deck
        action Patch = improve deck with [[1; 0; 0]; [0.8; 0.2; 0]; [0; 0; 1]]; cost 4 * area / 1<m^2>
        action Renew = replace deck; cost 10 * area / 1<m^2>
        goal = discount 5%; setup cost 3; downtime cost closure * 1</yr>; failure cost 7; keep failure <= 20%; state cost [0; 2; 0] of deck; monitor all
        """;

    public const double RiskPrice = 6;

    private readonly (int Area, double Wear, int Found, int Closure, int Traffic)[] bridges;
    private readonly int[][] states;

    public MonitoredTown(int seed, int count)
    {
        var random = new Random(seed);
        bridges =
        [
            .. Enumerable
                .Range(0, count)
                .Select(_ =>
                    (random.Next(1, 5), random.Next(1, 4) / 8.0, random.Next(1, 4), random.Next(10, 60), random.Next(1, 4))
                ),
        ];
        (Budget, states) = (random.Next(15, 60), All(count, 3));
    }

    public int Budget { get; }

    public string Table =>
        "id,area,wear,found,closure,traffic\n"
        + string.Concat(
            bridges.Select((each, i) => Invariant($"{i},{each.Area},{each.Wear},{each.Found},{each.Closure},{each.Traffic}\n"))
        );

    public double LeastCost() => Cost((_, _) => All(bridges.Length, 3));

    /// <param name="choose">Gives 0 for nothing, 1 to patch and 2 to renew, for each bridge. To overspend costs infinitely much.</param>
    public double CostOf(Func<int, int[], int[]> choose) => Cost((year, state) => [choose(year, state)]);

    private static int[][] All(int count, int size) =>
        Enumerable
            .Range(0, count)
            .Aggregate(
                (int[][])
                    [
                        [],
                    ],
                (all, _) => [.. all.SelectMany(earlier => Enumerable.Range(0, size).Select(each => (int[])[.. earlier, each]))]
            );

    private double Cost(Func<int, int[], int[][]> choices)
    {
        var later = new double[states.Length];
        for (var year = Years - 1; year >= 0; year--)
            later = Array.ConvertAll(states, state => choices(year, state).Min(work => YearCost(state, work, later)));
        return later[Array.FindIndex(states, state => state.Select((each, i) => each + 1 == bridges[i].Found).All(same => same))];
    }

    private double YearCost(int[] state, int[] work, double[] later)
    {
        var spend = work.Select((action, i) => action == 0 ? 0 : 3 + (action == 1 ? 4 : 10) * bridges[i].Area).Sum();
        if (spend > Budget)
            return double.PositiveInfinity;
        var (cost, next) = ((double)spend, new double[bridges.Length][]);
        foreach (var (i, (_, wear, _, closure, traffic)) in bridges.Index())
        {
            double[] after =
                work[i] == 2 || state[i] == 0 ? [1, 0, 0]
                : state[i] == 2 ? [0, 0, 1]
                : work[i] == 1 ? [0.8, 0.2, 0]
                : [0, 1, 0];
            next[i] = [after[0] * (1 - wear), after[0] * wear + after[1] * 0.7, after[1] * 0.3 + after[2]];
            cost +=
                (
                    state[i] == 2 ? closure
                    : state[i] == 1 ? 2
                    : 0
                )
                + 7 * after[1] * 0.3 / 1.05
                + RiskPrice * traffic * (after[1] * 0.1 + after[2] * 0.8);
        }
        return cost
            + states
                .Select(
                    (end, s) =>
                        end.Select((each, i) => next[i][each]).Aggregate((a, b) => a * b) is > 0 and var chance
                            ? chance * later[s]
                            : 0
                )
                .Sum() / 1.05;
    }
}
