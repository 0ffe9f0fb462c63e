namespace Lifetime.Benchmarks;

/// <summary>
/// The nine k-out-of-n problems of Bhustali, Morato, Papakonstantinou and Andriotis, against their published bounds from the
/// solver SARSOP; and the times for a monitored bridge and for one that is too large to solve.
/// </summary>
internal static class PolicyBenchmark
{
    private const string Matrices = """
        let wear(a, b) = markov(states = [1; 2; 3], matrix = [[1 - a; a; 0]; [0; 1 - b; b]; [0; 0; 1]], per = 1<yr>)
        let mend(r) = [[1; 0; 0]; [r; 1 - r; 0]; [r; 0; 1 - r]]
        let look(p, f) = [[p; 1 - p; 0]; [(1 - p) / 2; p; (1 - p) / 2]; [0; 1 - f; f]]

        """;

    private static readonly (string Wear, int Repair, int Inspection, string Success, string Accuracy)[] Parts =
    [
        ("0.18, 0.13", 50, 5, "0.95", "0.8, 0.95"),
        ("0.28, 0.22", 30, 3, "0.9", "0.85, 0.9"),
        ("0.21, 0.15", 80, 8, "0.98", "0.9, 0.98"),
        ("0.28, 0.22", 90, 4, "1", "0.9, 1"),
    ];

    private static readonly (int N, int K, double Lower, double Upper)[] Published =
    [
        (2, 1, 53.3987, 53.7203),
        (2, 2, 193.398, 193.466),
        (3, 1, 40.4709, 46.7027),
        (3, 2, 127.230, 145.059),
        (3, 3, 410.911, 424.166),
        (4, 1, 43.6696, 51.8249),
        (4, 2, 113.191, 141.758),
        (4, 3, 272.843, 309.061),
        (4, 4, 727.363, 755.521),
    ];

    public static bool Run() => !Published.Select(KOutOfN).Append(Monitored()).Append(TenComponents()).ToList().Contains(false);

    private static bool KOutOfN((int N, int K, double Lower, double Upper) problem)
    {
        var (n, k, lower, upper) = problem;
        var (usage, cost, error, bound) = Solve(
            Matrices
                + string.Concat(
                    Parts
                        .Take(n)
                        .Select(
                            (part, i) =>
                                Invariant(
                                    $"component P{i + 1} = wear({part.Wear}) |> rated(shares = [0.6; 0.4; 0])\naction Repair{i + 1} = improve P{i + 1} with mend({part.Success}); cost {part.Repair}\naction Inspect{i + 1} = inspect P{i + 1} with look({part.Accuracy}); cost {part.Inspection}\n"
                                )
                        )
                )
                + Invariant(
                    $"system S = atleast({n - k + 1}, P1..P{n})\ngoal = horizon forever; discount 25%; {(n == 4 ? "downtime cost 750; setup cost 4" : $"downtime cost {240 * (n - 1)}")}"
                )
        );
        Console.WriteLine($"{k} out of {n}: bound {bound:F3}, rule {cost:F3} ± {error:F3}; SARSOP {lower} to {upper}; {usage}");
        return Peer.Judge("times SARSOP's cost", cost / upper, 1.002, moreIsBetter: false)
            & (n == 2 || Peer.Judge("times SARSOP's gap", (cost + 2 * error - bound) / (upper - lower), 0.5, moreIsBetter: false))
            & Peer.Judge("seconds", usage.Seconds, 60, moreIsBetter: false);
    }

    private static bool Monitored()
    {
        var (usage, cost, _, bound) = Solve(
            string.Concat(
                Enumerable
                    .Range(1, 6)
                    .Select(i =>
                        Invariant(
                            $"component P{i} = markov(states = [9; 8; 7; 6; 5; 4], stays = [3; 7; {12 + i}; 10; {14 - i}]) |> rated({9 - i % 4})\naction New{i} = replace P{i}; cost {100 + 20 * i}\naction Patch{i} = improve P{i} to 6; cost {30 + 5 * i}\n"
                        )
                    )
            )
                + "action All = replace all; cost 700\nsystem S = P1 | P2 | adj2(P3..P6)\ngoal = horizon 75; discount 3%; downtime cost 900; failure cost 500; setup cost 30; monitor all"
        );
        Console.WriteLine($"Six monitored parts of six states, for 75 years: bound {bound:F3}, rule {cost:F3}; {usage}");
        return Peer.Judge("seconds", usage.Seconds, 10, moreIsBetter: false);
    }

    private static bool TenComponents() =>
        !(
            (string[])
                [
                    "; monitor all",
                    "\naction Look = inspect all with [[0.8; 0.2; 0; 0]; [0.1; 0.8; 0.1; 0]; [0; 0.1; 0.8; 0.1]; [0; 0; 0.05; 0.95]]; cost 5_000",
                ]
        )
            .Select(seen =>
            {
                var (usage, cost, error, bound) = Solve(
                    "component deck = markov(states = [1; 2; 3; 4], stays = [15; 20; 25])\ncomponent G1..G9 = markov(states = [1; 2; 3; 4], stays = [25; 30; 30])\nsystem S = deck | G1 | G9 | adj2(G2..G8)\n"
                        + "action Deck = replace deck; cost 225_600\naction All = replace all; cost 487_100\n"
                        + string.Concat(
                            Enumerable.Range(1, 9).Select(i => Invariant($"action Girder{i} = replace G{i}; cost 70_000\n"))
                        )
                        + "goal = horizon 75; discount 2%; downtime cost 1e6; setup cost 10_000"
                        + seen
                );
                Console.WriteLine(
                    $"Ten parts of four states, {(seen[0] == ';' ? "monitored" : "inspected")}: bound {bound:N0}, rule {cost:N0} ± {error:N0}; {usage}"
                );
                return Peer.Judge("seconds", usage.Seconds, 60, moreIsBetter: false);
            })
            .ToList()
            .Contains(false);

    private static (Usage Usage, double Cost, double Error, double Bound) Solve(string model)
    {
        var path = Tool.Scratch("policy.lft");
        File.WriteAllText(path, model);
        var usage = Usage.OfTool("policy", path);
        var result = usage.Results.Single();
        return (usage, (double)result["presentValue"]!, (double)result["standardError"]!, (double)result["lowerBound"]!);
    }
}
