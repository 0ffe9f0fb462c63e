using Lifetime.Runtime.Numerics;
using Lifetime.Runtime.Randomness;
using Lifetime.Runtime.Terms;

namespace Lifetime.Runtime.Margins;

/// <summary>
/// Capacity less demand, as a function of age and of random variables. The component has failed once it has been
/// negative, so what counts is its minimum so far. That is taken at the age where the margin of the median structure
/// was lowest; <see cref="Check"/> measures how much is missed because other structures have their minimum elsewhere.
/// </summary>
internal sealed class Margin
{
    private readonly List<(double From, double To)> recoveries = [];
    private readonly Lazy<MarginCheck> check;

    /// <param name="span">The ages that matter; null to take them from the margin itself.</param>
    public Margin(Term term, ImmutableArray<RandomVariable> all, double? span)
    {
        (Tape, All) = (new Tape(term), all);
        var medians = all.Select(variable => variable.At(0)).ToArray();
        double Median(double age) => Tape.Evaluate(medians, age);

        Span = span
            ?? Enumerable
                .Range(-10, 50)
                .Select(power => Math.ScaleB(1, power))
                .FirstOrDefault(age => Median(age) < 0 && Median(0) >= 0, 100);
        var ages = Scan.Times(2 * Span, 8192, Tape.Constants);
        UndefinedAt = ages.TakeWhile(age => age <= Span)
            .Cast<double?>()
            .FirstOrDefault(age => !double.IsFinite(Median(age!.Value)));
        FindRecoveries(Median, ages);
        check = new(() => new MarginCheck(this));
    }

    public Tape Tape { get; }

    /// <summary>All the model's variables.</summary>
    public ImmutableArray<RandomVariable> All { get; }

    public ImmutableArray<int> Variables => Tape.Variables;

    public double Span { get; }

    /// <summary>The first age that matters at which the median margin has no finite value.</summary>
    public double? UndefinedAt { get; }

    public bool Recovers => recoveries.Exists(recovery => recovery.From < Span);

    public MarginCheck Check => check.Value;

    /// <summary>Whether the probability is exact over the chosen variables, the others being given.</summary>
    public bool IsExactOver(Func<int, bool> isChosen) =>
        Tape.IsLinearIn(isChosen) && Variables.Where(isChosen).All(variable => All[variable].Distribution == Distribution.Normal);

    /// <summary>The age, no greater than the one given, at which the margin was lowest.</summary>
    public double WorstAge(double age)
    {
        foreach (var (from, to) in recoveries)
        {
            if (age < to)
                return Math.Min(age, from);
        }
        return age;
    }

    private void FindRecoveries(Func<double, double> median, double[] ages)
    {
        var values = Array.ConvertAll(ages, age => median(age));
        for (var i = 1; i < ages.Length; i++)
        {
            if (!(values[i] > values[i - 1] + 1e-13 * Math.Abs(values[i - 1])))
                continue;
            var trough = Scan.Summit(age => -median(age), ages[Math.Max(0, i - 2)], ages[i]);
            if (!(median(trough) < values[i - 1]))
                trough = ages[i - 1];

            var lowest = median(trough);
            while (i < ages.Length && !(values[i] < lowest))
                i++;
            recoveries.Add(
                (
                    trough,
                    i < ages.Length
                        ? Scan.Boundary(age => !(median(age) < lowest), ages[i - 1], ages[i])
                        : double.PositiveInfinity
                )
            );
        }
    }
}
