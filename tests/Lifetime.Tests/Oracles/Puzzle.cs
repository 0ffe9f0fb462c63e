using CsCheck;

namespace Lifetime.Tests.Oracles;

/// <param name="Targets">The components that it touches, as bits.</param>
internal sealed record Fix(int Targets, int Cost, bool Installs, Part? With);

/// <summary>A small planning problem, and its solution by trying everything.</summary>
internal sealed record Puzzle(Structure Structure, Fix[] Fixes, double Limit, double Discount)
{
    public const int Horizon = 40;

    public static Gen<Puzzle> Random(bool withNot) =>
        Structure
            .Random(2, 4, 1, withNot)
            .SelectMany(structure =>
            {
                var all = (1 << structure.Parts.Length) - 1;
                var fix = Gen.Select(
                    Gen.Frequency((3, Gen.Int[1, all]), (1, Gen.Const(all))),
                    Gen.Int[50, 150],
                    Gen.Int[0, 7],
                    Part.Random,
                    (targets, cost, kind, part) =>
                        new Fix(targets, cost * (1 + int.PopCount(targets)), kind == 0, kind == 1 ? part.AsNew : null)
                );

                // A limit that would be reached part of the way there, so that work is needed.
                return Gen.Select(fix.Array[2, 3], Gen.Double[12, 25], Gen.OneOfConst(0, 0.02, 0.07), (fixes, time, discount) =>
                    new Puzzle(structure, fixes, structure.At(time).Failure, discount)
                );
            })
            .Where(puzzle => puzzle.Limit is > 1e-9 and < 0.85);

    private (Part Part, double Since)[] Start => [.. Structure.Parts.Select(part => (part, 0.0))];

    /// <summary>Every order of every set of actions at every point of the grid: it assumes nothing about timing.</summary>
    public double CheapestOnGrid(int step)
    {
        var states = new[] { (Parts: Start, Cost: 0.0) }.ToList();
        for (var now = 0; now < Horizon; now += step)
        {
            for (var round = 0; round < Fixes.Length; round++)
            {
                states =
                [
                    .. states
                        .Concat(
                            states.SelectMany(state =>
                                Fixes.Select(fix => (Parts: Apply(state.Parts, fix, now), Cost: state.Cost + Price(fix, now)))
                            )
                        )
                        .GroupBy(state => string.Join(',', state.Parts))
                        .Select(same => same.MinBy(state => state.Cost)),
                ];
            }
            states.RemoveAll(state => Enumerable.Range(0, 41).Any(i => Breaks(state.Parts, now + step * i / 40.0)));
        }
        return states.Select(state => state.Cost).DefaultIfEmpty(double.PositiveInfinity).Min();
    }

    /// <summary>Every sequence of so many actions, each taken when the limit is reached, with no pruning.</summary>
    public double CheapestSequence(int length) => CheapestSequence(Start, 0, length);

    /// <summary>The price of a plan, or infinity if it breaks the limit at any of many times.</summary>
    public double Audit(IEnumerable<(int Fix, double Time)> plan)
    {
        var (parts, now, cost) = (Start, 0.0, 0.0);
        foreach (var (fix, time) in plan.Append((-1, Horizon)))
        {
            if (time > now && Enumerable.Range(0, 51).Any(i => Breaks(parts, now + (time - now) * i / 50)))
                return double.PositiveInfinity;
            if (fix >= 0)
                (parts, now, cost) = (Apply(parts, Fixes[fix], time), time, cost + Price(Fixes[fix], time));
        }
        return cost;
    }

    public override string ToString() =>
        Structure
        + string.Concat(
            Fixes.Select(
                (fix, i) =>
                    Invariant(
                        $"action A{i} = {(fix.Installs ? "install" : "replace")} {Names(fix)}{(fix.With is null ? "" : $" with {fix.With}")}; cost {fix.Cost}\n"
                    )
            )
        )
        + Invariant($"goal = horizon {Horizon}; keep failure <= {Limit:R}; discount {Discount}");

    private string Names(Fix fix) =>
        string.Join(
            ", ",
            Enumerable
                .Range(0, Structure.Parts.Length)
                .Where(i => (fix.Targets >> i & 1) == 1)
                .Select(i => Invariant($"C{i + 1}"))
        );

    private double Price(Fix fix, double time) => fix.Cost / Math.Pow(1 + Discount, time);

    private bool Breaks((Part Part, double Since)[] parts, double time, double margin = 1e-9) =>
        Structure.Logic.Enumerate([.. parts.Select(each => each.Part.At(time - each.Since))]).Failure > Limit * (1 + margin);

    private (Part Part, double Since)[] Apply((Part Part, double Since)[] parts, Fix fix, double time) =>
        [
            .. parts.Select(
                (each, i) =>
                    (fix.Targets >> i & 1) == 0 || (fix.Installs && each.Part.State != "absent")
                        ? each
                        : (fix.With ?? Structure.Parts[i].AsNew, time)
            ),
        ];

    private double CheapestSequence((Part Part, double Since)[] parts, double now, int length)
    {
        if (!Breaks(parts, Horizon))
            return 0;
        if (length == 0)
            return double.PositiveInfinity;
        for (double late = Horizon, round = 0; round < 42; round++)
        {
            if (Breaks(parts, (now + late) / 2, 1e-13))
                late = (now + late) / 2;
            else
                now = (now + late) / 2;
        }
        return Fixes.Min(fix => Price(fix, now) + CheapestSequence(Apply(parts, fix, now), now, length - 1));
    }
}
