namespace Lifetime.Runtime.Planning.Ordering;

/// <summary>
/// A Lagrangian lower bound on what a partial plan has still to spend. The limit is replaced by a price on using it up
/// at each time, which lets each section be planned alone. Any prices give a true bound; good ones give a close one.
/// </summary>
internal sealed class Relaxation
{
    private const int Rounds = 50;

    private readonly Problem problem;
    private readonly SectionTable[] tables;
    private readonly double[] refunds;
    private readonly double[] shortestDelays;
    private readonly int[] births;

    private Relaxation(Problem problem, ImmutableArray<Section> sections, int cells)
    {
        var burdens = new Burdens(problem, cells);
        Discounts = [.. Enumerable.Range(1, cells).Select(end => problem.Model.DiscountFactor(problem.Horizon * end / cells))];
        tables = [.. sections.Select(section => new SectionTable(section, burdens, Discounts))];
        shortestDelays =
        [
            .. problem.Cohorts.Initially.Select(
                (_, cohort) => problem.Cohorts.Renewals[cohort].Select(effect => effect.Life.Delay).DefaultIfEmpty().Min()
            ),
        ];
        (this.problem, refunds, births) = (problem, new double[cells + 1], new int[shortestDelays.Length]);
    }

    private double[] Discounts { get; }

    private int Cells => Discounts.Length;

    /// <param name="entries">The size that the tables may have.</param>
    /// <param name="knownCost">The cost of some plan, which sets the scale of the prices.</param>
    /// <returns>Null where the method does not hold, or the problem is too large for it.</returns>
    public static Relaxation? For(Problem problem, double entries, double knownCost, Budget budget)
    {
        var (cohorts, diagram) = (problem.Cohorts, problem.System.Diagram);
        if (
            problem.System.Uncertainty is not null
            || (double)cohorts.Initially.Length * Math.Max(diagram.EventCount, 10 * cohorts.Moves.Length) > 2e5
        )
            return null;
        var sections = Section.Of(cohorts);
        var (coarse, fine) = (CellsFor(entries / 20), CellsFor(entries));
        if (coarse < 8)
            return null;

        var relaxation = new Relaxation(problem, sections, fine);
        relaxation.Solve(Spread(new Relaxation(problem, sections, coarse).FindPrices(knownCost, budget), fine));
        return relaxation;

        int CellsFor(double size) =>
            Enumerable.Range(1, 400).TakeWhile(cells => sections.Sum(section => section.Entries(cells)) <= size).Count();
    }

    /// <param name="from">A time before which the state does no more work.</param>
    public double Of(State state, double from)
    {
        var cell = CellOf(from);
        for (var cohort = 0; cohort < births.Length; cohort++)
        {
            var ageing = state.Cohorts[cohort];
            births[cohort] =
                ageing == problem.Cohorts.Initially[cohort]
                    ? 0
                    : 1 + Math.Min(cell, CellOf(ageing.Onset - shortestDelays[cohort]));
        }
        var total = 0.0;
        foreach (var table in tables)
            total += table.At(cell, births);
        return total - refunds[cell];
    }

    // The same prices for each year on a finer grid. The last is for the horizon itself, and stays there.
    private static double[] Spread(double[] prices, int cells)
    {
        var spread = new double[cells];
        for (var cell = 0; cell < cells; cell++)
            spread[cell] = prices[Math.Min(prices.Length - 2, cell * prices.Length / cells)] * prices.Length / cells;
        spread[^1] += Math.Max(0, prices[^1] - prices[^2]);
        return spread;
    }

    private int CellOf(double time) => Math.Clamp((int)(time / problem.Horizon * Cells), 0, Cells - 1);

    private void Solve(double[] prices)
    {
        foreach (var table in tables)
            table.Solve(prices);
        for (var cell = Cells - 1; cell >= 0; cell--)
            refunds[cell] = refunds[cell + 1] + prices[cell];
    }

    // Raises the price wherever the sections' own plans pass the limit together, and lowers it elsewhere.
    private double[] FindPrices(double knownCost, Budget budget)
    {
        var (prices, mean) = (
            Array.ConvertAll(Discounts, discount => 0.3 * knownCost * discount / Discounts.Sum()),
            new double[Cells]
        );
        for (var round = 1; round <= Rounds && !budget.IsSpent; round++)
        {
            Solve(prices);
            var used = new double[Cells];
            foreach (var table in tables)
                table.AddBurdens(used);
            for (var cell = 0; cell < Cells; cell++)
            {
                prices[cell] *= Math.Exp(Math.Min(used[cell] - 1, 2) / Math.Sqrt(round));
                mean[cell] += (prices[cell] - mean[cell]) * 2 / (round + 1);
            }
        }
        return mean;
    }
}
