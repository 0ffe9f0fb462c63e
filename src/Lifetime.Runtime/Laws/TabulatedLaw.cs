using System.Collections.Concurrent;
using Lifetime.Runtime.Numerics;
using Lifetime.Runtime.Terms;
using Lifetime.Runtime.Threading;

namespace Lifetime.Runtime.Laws;

/// <summary>How closely a table follows the estimates that it is made from.</summary>
/// <param name="Tolerance">As a share of the probability.</param>
/// <param name="Floor">Probabilities below this are not resolved.</param>
internal sealed record TablePrecision(double Tolerance, double Floor)
{
    /// <summary>For estimates with no sampling error.</summary>
    public static TablePrecision Fine { get; } = new(1e-7, 1e-60);

    public static TablePrecision Sampled { get; } = new(2e-4, 1e-20);

    /// <summary>For one of the many tables that differ by the values of shared variables.</summary>
    public static TablePrecision PerScenario { get; } = new(1e-3, 1e-16);

    /// <summary>Sampled estimates take long, so fewer are made where no decision can depend on them. The stated error grows to match.</summary>
    /// <param name="isOld">The ages are past those that matter.</param>
    public double ToleranceBetween(Chance first, Chance last, bool isOld) =>
        this != Sampled ? Tolerance
        : isOld && first.Survival < 1e-6 ? 10
        : last.Failure < 1e-13 || (isOld && first.Survival < 1e-2) ? 0.3
        : isOld ? 0.02
        : Tolerance;
}

/// <summary>
/// A law that is estimated at some ages and interpolated between them, so that its curve is smooth, never falls, and is
/// quick to evaluate. The interpolation is of -β, by monotone cubics (Fritsch and Carlson, 1980). A stretch of ages is
/// halved until a parabola fits it, and only when it is first asked for; the order of asking changes nothing.
/// </summary>
internal sealed record TabulatedLaw : Law
{
    // Φ underflows beyond this.
    private const double Farthest = 37.5;

    // So many stretches double the age each, and later ones multiply it by 16, up to an age that stands for "ever".
    private const int Doublings = 6;
    private const double Oldest = 1e17;

    private readonly Func<double, ChanceEstimate> estimate;
    private readonly double span;
    private readonly ImmutableArray<Breakpoint> breakpoints;
    private readonly TablePrecision precision;
    private readonly Cell?[] youngCells = new Cell?[Doublings + 1];
    private ConcurrentDictionary<double, Cell>? oldCells;

    /// <param name="span">The ages that matter most.</param>
    /// <param name="breakpoints">The ages at which the law may jump or bend.</param>
    public TabulatedLaw(
        Func<double, ChanceEstimate> estimate,
        double span,
        ImmutableArray<Breakpoint> breakpoints,
        TablePrecision precision
    ) => (this.estimate, this.span, this.breakpoints, this.precision) = (estimate, span, breakpoints, precision);

    public override double NaturalUnit => span;

    public override Chance At(double age) => ChanceOf(CellAt(age).At(age).Level);

    public override double CumulativeHazard(double age) => At(age).CumulativeHazard;

    // A breakpoint at age 0 leaves a cell of no width before it, which has no slope.
    public override double Hazard(double age) =>
        CellAt(Math.Max(age, 1e-20 * span)).At(age) is var (level, slope) && Math.Abs(level) < Farthest
            ? slope * Math.Exp(StandardNormal.LogDensity(level) + StandardNormal.MinusLogUpper(level))
            : 0;

    public override double ErrorAt(double age)
    {
        var cell = CellAt(age);
        return cell.RelativeError * ChanceOf(cell.At(age).Level).Smaller + cell.AbsoluteError;
    }

    public bool Equals(TabulatedLaw? other) => ReferenceEquals(this, other);

    public override int GetHashCode() => ReferenceEqualityComparer.Instance.GetHashCode(this);

    private static Chance ChanceOf(double level)
    {
        var smaller = Math.Abs(level) < Farthest ? StandardNormal.Cdf(-Math.Abs(level)) : 0;
        return level < 0 ? Chance.FromFailure(smaller) : Chance.FromSurvival(smaller);
    }

    private Cell CellAt(double age)
    {
        var cell = Outermost(age);
        while (cell.Split is { } split)
        {
            var (before, after) = cell.Sides ??= SidesOf(cell, split);
            cell = age < split.After ? cell.Earlier ??= Fill(cell.Knots[0], before) : cell.Later ??= Fill(after, cell.Knots[^1]);
        }

        return cell;
    }

    private Cell Outermost(double age)
    {
        if (age <= span)
            return Young(0);
        var doublings = Math.ILogB(Math.BitDecrement(age) / span) + 1;
        if (doublings <= Doublings)
            return Young(doublings);

        var start = age >= Oldest ? age : Math.ScaleB(span, Doublings + (doublings - Doublings - 1) / 4 * 4);
        return (oldCells ??= []).GetOrAdd(start, _ =>
        {
            var first = KnotAt(start, Young(0).Knots[^1].Level, Farthest);
            return Fill(first, age >= Oldest ? first : KnotAt(16 * start, first.Level, Farthest));
        });
    }

    private Cell Young(int doublings)
    {
        if (youngCells[doublings] is { } known)
            return known;
        var first = doublings == 0 ? KnotAt(0, -Farthest, Farthest) : Young(doublings - 1).Knots[^1];
        return youngCells[doublings] = Fill(first, KnotAt(Math.ScaleB(span, doublings), first.Level, Farthest));
    }

    // Two sides that differ by no more than their errors are joined, so that noise is never taken for a jump.
    private Sides SidesOf(Cell cell, Breakpoint split)
    {
        var before = split.Before == cell.Knots[2].Age ? cell.Knots[2] : Between(cell.Knots[0], cell.Knots[^1], split.Before);
        var after = split.After == split.Before ? before : Between(before, cell.Knots[^1], split.After);
        var jump = (after.Level - before.Level) * (1 + Math.Abs(before.Level));
        return new Sides(
            before,
            jump > 1e-8 + before.Error + before.Scatter + after.Error ? after : before with { Age = split.After }
        );
    }

    // A law cannot move between two equal values, so nothing need be estimated there.
    private Knot Between(Knot first, Knot last, double age) =>
        first.Level == last.Level ? last with { Age = age } : KnotAt(age, first.Level, last.Level);

    private Knot KnotAt(double age, double least, double most)
    {
        Deadline.Check();
        var (chance, error, scatter) = estimate(age);
        var level = Math.Clamp(-chance.Beta, least, most);

        // Sampling can put an estimate below an earlier one. What it is moved by counts as error.
        var moved = level == -chance.Beta || scatter > 0 ? 0 : Math.Abs(ChanceOf(level).Minus(chance));
        var size = ChanceOf(level).Smaller;
        return size > precision.Floor
            ? new Knot(age, level, Math.Max(error, moved) / size, scatter / size, 0)
            : new Knot(age, level, 0, 0, error);
    }

    private Cell Fill(Knot first, Knot last)
    {
        var width = last.Age - first.Age;
        var middle = Between(first, last, first.Age + width / 2);
        Knot[] knots =
        [
            first,
            Between(first, middle, first.Age + width / 4),
            middle,
            Between(middle, last, last.Age - width / 4),
            last,
        ];

        // A change in -β, times about |β|, is the relative change in the probability.
        var scale = 1 + Math.Max(Math.Abs(first.Level), Math.Abs(last.Level));
        var offParabola = Math.Max(
            Math.Abs(knots[1].Level - (3 * first.Level + 6 * middle.Level - last.Level) / 8),
            Math.Abs(knots[3].Level - (3 * last.Level + 6 * middle.Level - first.Level) / 8)
        );
        var inside = BreakpointInside(first.Age, last.Age);
        var misfit = scale * (inside is null ? offParabola : last.Level - first.Level);
        var (error, unresolved) = (knots.Max(knot => knot.Error), knots.Max(knot => knot.AbsoluteError));

        // Sampled estimates can jump by a few errors between close ages. Halving without end would not remove that.
        var halvings = Math.Log2(Math.Max(span, last.Age) / width);
        var noise = Math.Min(0.05, knots.Min(knot => knot.Error + knot.Scatter)) * Math.Clamp(halvings, 1, 6);

        var rise = ChanceOf(last.Level).Minus(ChanceOf(first.Level));
        var isNegligible = Math.Min(ChanceOf(last.Level).Failure, ChanceOf(first.Level).Survival) <= precision.Floor;
        if (isNegligible || width <= 1e-13 * Math.Max(last.Age, 1e-6 * span))
            return new Cell(knots, error, unresolved + rise, isNoisy: true);
        var tolerance = precision.ToleranceBetween(ChanceOf(first.Level), ChanceOf(last.Level), isOld: first.Age >= 2 * span);
        if (misfit <= Math.Max(tolerance, noise))
            return new Cell(knots, error + misfit, unresolved, isNoisy: misfit > precision.Tolerance);
        return new Cell(knots, error, unresolved, isNoisy: true) { Split = inside ?? new Breakpoint(middle.Age, middle.Age) };
    }

    // The middle one of those that lie between two ages.
    private Breakpoint? BreakpointInside(double from, double to)
    {
        var (first, end) = (
            CountWhile(each => each.Before < from || each.After <= from),
            CountWhile(each => each.Before < to && each.After <= to)
        );
        return first < end ? breakpoints[(first + end) / 2] : null;

        int CountWhile(Func<Breakpoint, bool> holds)
        {
            var (low, high) = (0, breakpoints.Length);
            while (low < high)
                (low, high) = holds(breakpoints[(low + high) / 2]) ? ((low + high) / 2 + 1, high) : (low, (low + high) / 2);
            return low;
        }
    }

    /// <param name="Level">-β.</param>
    /// <param name="Error">As a share of the probability, as is the scatter.</param>
    /// <param name="AbsoluteError">For a probability that is too small to be resolved.</param>
    private readonly record struct Knot(double Age, double Level, double Error, double Scatter, double AbsoluteError);

    private sealed record Sides(Knot Before, Knot After);

    /// <summary>Five evenly spaced knots; or, if they do not describe the stretch, where it is split.</summary>
    private sealed class Cell(Knot[] knots, double relativeError, double absoluteError, bool isNoisy)
    {
        // Twelve times the slope at each knot of the quartic through all five, and of the parabola through three.
        private static readonly double[][] Quartic =
        [
            [-25, 48, -36, 16, -3],
            [-3, -10, 18, -6, 1],
            [1, -8, 0, 8, -1],
            [-1, 6, -18, 10, 3],
            [3, -16, 36, -48, 25],
        ];
        private static readonly double[][] Parabola =
        [
            [-9, 0, 12, 0, -3],
            [-6, 0, 6, 0, 0],
            [-3, 0, 0, 0, 3],
            [0, 0, -6, 0, 6],
            [3, 0, -12, 0, 9],
        ];

        private readonly double[] slopes = SlopesOf(knots, isNoisy ? Parabola : Quartic);

        public Knot[] Knots => knots;

        public double RelativeError => relativeError;

        public double AbsoluteError => absoluteError;

        public Breakpoint? Split { get; init; }

        public Sides? Sides { get; set; }

        public Cell? Earlier { get; set; }

        public Cell? Later { get; set; }

        /// <summary>By Hermite's cubic between the two nearest knots.</summary>
        public (double Level, double Slope) At(double age)
        {
            var spacing = (knots[^1].Age - knots[0].Age) / 4;
            if (spacing == 0)
                return (knots[0].Level, 0);

            var place = Math.Clamp((age - knots[0].Age) / spacing, 0, 4);
            var i = Math.Min(3, (int)place);
            var (x, rise) = (place - i, knots[i + 1].Level - knots[i].Level);
            var (square, cube) = (3 * rise - 2 * slopes[i] - slopes[i + 1], slopes[i] + slopes[i + 1] - 2 * rise);
            return (
                knots[i].Level + x * (slopes[i] + x * (square + x * cube)),
                Math.Max(0, slopes[i] + x * (2 * square + 3 * x * cube)) / spacing
            );
        }

        // A slope of up to three times the rise on either side keeps a cubic from falling.
        private static double[] SlopesOf(Knot[] knots, double[][] weights)
        {
            var slopes = new double[knots.Length];
            for (var i = 0; i < slopes.Length; i++)
            {
                for (var j = 0; j < slopes.Length; j++)
                    slopes[i] += weights[i][j] * (knots[j].Level - knots[i].Level) / 12;
                var (before, after) = (Math.Max(i, 1), Math.Min(i + 1, 4));
                var leastRise = Math.Min(
                    knots[before].Level - knots[before - 1].Level,
                    knots[after].Level - knots[after - 1].Level
                );
                slopes[i] = Math.Clamp(slopes[i], 0, 3 * leastRise);
            }

            return slopes;
        }
    }
}
