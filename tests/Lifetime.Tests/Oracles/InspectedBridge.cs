using System.Globalization;

namespace Lifetime.Tests.Oracles;

/// <summary>
/// A tiny random model with monitoring and inspections, and its costs by enumerating every history of findings. It keeps one
/// joint distribution over all the true states, and follows the manual's four stages of a step word for word.
/// </summary>
internal sealed class InspectedBridge
{
    private const double Discount = 1 / 1.1;

    private readonly Random random;
    private readonly List<Piece> pieces = [];
    private readonly List<Job> jobs = [];
    private readonly int needed;
    private readonly bool isNegated;
    private readonly double setup;
    private readonly double downtime;
    private readonly double failureCost;
    private readonly double? limit;
    private readonly int[][] states;

    public InspectedBridge(int seed, int count, int steps, bool mayHaveLimit = true)
    {
        (random, Steps) = (new Random(seed), steps);
        for (var i = 0; i < count; i++)
        {
            var size = random.Next(4) == 0 ? 2 : 3;
            var moves = size == 2 ? null : Matrix(3, 3, (row, column) => column >= row);
            pieces.Add(
                new Piece(
                    size,
                    moves,
                    size == 2 ? [] : Matrix(1, 3, (_, column) => column < 2 || random.Next(3) == 0)[0],
                    random.Next(3, 9),
                    random.Next(4),
                    random.Next(4) == 0 ? Sight(size) : null,
                    random.Next(3) == 0 ? [.. Enumerable.Range(0, size).Select(state => 1.0 * state * random.Next(20))] : null,
                    random.Next(4) == 0 ? random.Next(10, 40) : 0
                )
            );
            jobs.Add(
                new Job(
                    random.Next(15, 60),
                    [i],
                    IsReplacement: size == 2 || random.Next(2) == 0,
                    Matrix(size, size, (row, column) => column <= row),
                    null
                )
            );
            if (pieces[i].Monitor is null || random.Next(3) == 0)
                jobs.Add(new Job(random.Next(1, 4), [i], false, null, Sight(size)));
        }
        if (count > 1 && random.Next(2) == 0)
            jobs.Add(new Job(random.Next(30, 90), [.. Enumerable.Range(0, count)], true, null, null));
        (needed, setup, downtime, failureCost) = (
            1 + random.Next(count),
            random.Next(2) * random.Next(10),
            random.Next(30, 300),
            random.Next(2) * random.Next(200)
        );
        (isNegated, limit) = (
            count == 2 && failureCost == 0 && random.Next(6) == 0,
            mayHaveLimit && random.Next(3) == 0 ? 0.25 + 0.5 * random.NextDouble() : null
        );
        states = pieces.Aggregate(
            (int[][])
                [
                    [],
                ],
            (all, piece) =>
                [.. all.SelectMany(earlier => Enumerable.Range(0, piece.Size).Select(state => (int[])[.. earlier, state]))]
        );
    }

    public int Steps { get; }

    public string Text =>
        string.Join(
            '\n',
            [
                .. pieces.Select(
                    (piece, i) =>
                        Invariant($"component P{i + 1} = ")
                        + (
                            piece.Moves is null
                                ? Invariant($"weibull(shape = 2, scale = {piece.Scale}) |> aged({piece.Age})")
                                : Invariant(
                                    $"markov(states = [1; 2; 3], matrix = {Write(piece.Moves)}, per = 1) |> aged({piece.Age}) |> rated(shares = {Write(piece.Start)})"
                                )
                        )
                ),
                isNegated ? "system S = P1 & not P2" : Invariant($"system S = atleast({needed}, P1..P{pieces.Count})"),
                .. jobs.Select(
                    (job, i) =>
                        Invariant($"action A{i} = cost {job.Cost}; ")
                        + (
                            job.Sight is { } sight ? $"inspect {Names(job.Pieces)} with {Write(sight)}"
                            : job.IsReplacement ? $"replace {Names(job.Pieces)}"
                            : $"improve {Names(job.Pieces)} with {Write(job.Change!)}"
                        )
                ),
                Invariant($"goal = horizon {Steps}; discount 10%; setup cost {setup}; downtime cost {downtime}")
                    + (failureCost > 0 ? Invariant($"; failure cost {failureCost}") : "")
                    + (limit is null ? "" : Invariant($"; keep failure <= {limit}"))
                    + string.Concat(
                        pieces.Select(
                            (piece, i) =>
                                (piece.Monitor is null ? "" : $"; monitor {Names([i])} with {Write(piece.Monitor)}")
                                + (piece.Costs is null ? "" : $"; state cost {Write(piece.Costs)} of {Names([i])}")
                                + (piece.Worth == 0 ? "" : Invariant($"; residual {Names([i])} worth {piece.Worth} over 6"))
                        )
                    ),
            ]
        );

    public override string ToString() => Text;

    /// <summary>Over all rules; infinite if none keeps the limit.</summary>
    public double LeastCost() => Cost((_, _) => Sets());

    /// <param name="rule">Takes a step and all the findings so far, and names the actions.</param>
    public double CostOf(Func<int, IReadOnlyList<Finding>, IEnumerable<string>> rule) =>
        Cost(
            (step, findings) =>
                [
                    [.. rule(step, findings).Select(name => jobs[int.Parse(name[1..], CultureInfo.InvariantCulture)])],
                ]
        );

    /// <summary>Over all lists of dates, with nothing seen.</summary>
    public double LeastCostOfDates() => Cost((_, _) => Sets(), isBlind: true);

    private static string Names(int[] places) => string.Join(", ", places.Select(place => Invariant($"P{place + 1}")));

    private static string Write(double[] row) => $"[{string.Join("; ", row.Select(entry => Invariant($"{entry:R}")))}]";

    private static string Write(double[][] rows) => $"[{string.Join("; ", rows.Select(Write))}]";

    private double[][] Matrix(int rows, int columns, Func<int, int, bool> isPossible) =>
        [
            .. Enumerable
                .Range(0, rows)
                .Select(row =>
                    Enumerable
                        .Range(0, columns)
                        .Select(column => isPossible(row, column) ? random.NextDouble() + (row == column ? 2 : 0.05) : 0)
                        .ToArray()
                )
                .Select(row => Array.ConvertAll(row, entry => entry / row.Sum())),
        ];

    private double[][] Sight(int size) =>
        random.Next(3) == 0
            ? Matrix(size, size, (row, column) => row == column)
            : Matrix(size, random.Next(2, 4), (_, _) => true);

    private IEnumerable<Job[]> Sets() =>
        jobs.Aggregate(
            (IEnumerable<Job[]>)
                [
                    [],
                ],
            (sets, job) =>
                [
                    .. sets,
                    .. sets.Where(set => !set.Any(other => other.Pieces.Intersect(job.Pieces).Any()))
                        .Select(set => (Job[])[.. set, job]),
                ]
        );

    private bool IsDown(int[] state) =>
        isNegated
            ? state[0] == pieces[0].Size - 1 && state[1] < pieces[1].Size - 1
            : state.Where((each, i) => each == pieces[i].Size - 1).Count() >= needed;

    private double Cost(Func<int, IReadOnlyList<Finding>, IEnumerable<Job[]>> choices, bool isBlind = false)
    {
        var start = Array.ConvertAll(states, state => pieces
                .Select(
                    (piece, i) =>
                        piece.Moves is not null ? piece.Start[state[i]]
                        : state[i] == 0 ? piece.Survival(piece.Age)
                        : 1 - piece.Survival(piece.Age)
                )
                .Aggregate((a, b) => a * b));
        return Seen(0, start, [], []).Sum(each => From(0, each.Mass, [.. pieces.Select(piece => piece.Age)], each.Findings));

        IEnumerable<(double[] Mass, IReadOnlyList<Finding> Findings)> Seen(
            int step,
            double[] mass,
            Job[] done,
            IReadOnlyList<Finding> earlier
        ) =>
            pieces
                .Select((piece, i) => (i, Sight: piece.Monitor, IsInspection: false))
                .Concat(done.Select(job => (i: job.Pieces[0], job.Sight, IsInspection: true)))
                .Where(look => look.Sight is not null && !isBlind)
                .Aggregate((IEnumerable<(double[] Mass, IReadOnlyList<Finding> Findings)>)[(mass, earlier)], (cases, look) =>
                    cases.SelectMany(each =>
                        look.Sight![0]
                            .Select(
                                (_, found) =>
                                    (
                                        Mass: each.Mass.Select((chance, s) => chance * look.Sight[states[s][look.i]][found])
                                            .ToArray(),
                                        (IReadOnlyList<Finding>)
                                            [
                                                .. each.Findings,
                                                new Finding(
                                                    step,
                                                    Names([look.i]),
                                                    pieces[look.i].Size == 2 && look.Sight[0].Length == 2
                                                        ? found == 0
                                                            ? "sound"
                                                            : "failed"
                                                        : Invariant($"{found + 1}"),
                                                    look.IsInspection
                                                ),
                                            ]
                                    )
                            )
                    )
                )
                .Where(each => each.Mass.Sum() > 0);

        double From(int step, double[] mass, int[] ages, IReadOnlyList<Finding> findings)
        {
            var charged = states
                .Select(
                    (state, s) =>
                        mass[s]
                        * ((IsDown(state) ? downtime : 0) + pieces.Select((piece, i) => piece.Costs?[state[i]] ?? 0).Sum())
                )
                .Sum();
            return charged
                + choices(step, findings)
                    .Min(done =>
                    {
                        var after = done.Where(job => job.Sight is null)
                            .SelectMany(job => job.Pieces, (job, i) => (job, i))
                            .Aggregate(mass, (before, each) => Moved(before, each.i, (from, to) => each.job.IsReplacement
                                        ? to == 0
                                            ? 1
                                            : 0
                                        : each.job.Change![from][to]));
                        int[] later =
                        [
                            .. ages.Select(
                                (age, i) => 1 + (done.Any(job => job.IsReplacement && job.Pieces.Contains(i)) ? 0 : age)
                            ),
                        ];
                        var (end, wasSound) = (
                            Aged(after, later),
                            Aged([.. after.Select((chance, s) => IsDown(states[s]) ? 0 : chance)], later)
                        );
                        if (Down(end) > limit * mass.Sum())
                            return double.PositiveInfinity;
                        var toCome =
                            step + 1 == Steps
                                ? -mass.Sum() * pieces.Select((piece, i) => piece.Worth * Math.Max(0, 1 - later[i] / 6.0)).Sum()
                                : Seen(step + 1, end, done, findings)
                                    .Sum(each => From(step + 1, each.Mass, later, each.Findings));
                        return mass.Sum() * (done.Sum(job => job.Cost) + (done.Length > 0 ? setup : 0))
                            + Discount * (failureCost * Down(wasSound) + toCome);
                    });
        }
    }

    private double Down(double[] mass) => mass.Where((_, s) => IsDown(states[s])).Sum();

    private double[] Aged(double[] mass, int[] agesAtEnd) =>
        pieces
            .Index()
            .Aggregate(mass, (before, each) =>
                Moved(before, each.Index, (from, to) =>
                    each.Item.Moves?[from][to]
                    ?? (
                        (
                            from == 1
                                ? 0
                                : each.Item.Survival(agesAtEnd[each.Index]) / each.Item.Survival(agesAtEnd[each.Index] - 1)
                        )
                            is var lasts
                        && to == 0
                            ? lasts
                            : 1 - lasts
                    )
                )
            );

    private double[] Moved(double[] mass, int piece, Func<int, int, double> chance)
    {
        var (moved, stride) = (
            new double[mass.Length],
            pieces.Skip(piece + 1).Aggregate(1, (product, each) => product * each.Size)
        );
        for (var s = 0; s < mass.Length; s++)
        {
            for (var to = 0; to < pieces[piece].Size; to++)
                moved[s + (to - states[s][piece]) * stride] += mass[s] * chance(states[s][piece], to);
        }
        return moved;
    }

    private sealed record Piece(
        int Size,
        double[][]? Moves,
        double[] Start,
        int Scale,
        int Age,
        double[][]? Monitor,
        double[]? Costs,
        double Worth
    )
    {
        public double Survival(double age) => Math.Exp(-Math.Pow(age / Scale, 2));
    }

    private sealed record Job(double Cost, int[] Pieces, bool IsReplacement, double[][]? Change, double[][]? Sight);
}
