using Google.OrTools.LinearSolver;
using Lifetime.Runtime.Planning.Pricing;

namespace Lifetime.Network.Optimising;

/// <summary>
/// The linear programme that mixes plans within each year's money, solved by GLOP. A column is a plan for every bridge
/// of a group, so that its size does not grow with the network.
/// </summary>
internal sealed class Master : IDisposable
{
    // Where limits must be held, money beyond the budget is allowed at this toll, so that there is always a solution.
    private const double OverspendToll = 1e4;

    private readonly Solver solver = Solver.CreateSolver("GLOP");
    private readonly double unit;
    private readonly Constraint[] years;
    private readonly Constraint[] choices;
    private readonly List<Variable> overspends = [];
    private readonly List<Column>[] columns;
    private double[] prices = [];

    public Master(int groups, double[] room, double unit, bool mayOverspend)
    {
        this.unit = unit;
        solver.SetSolverSpecificParametersAsString("use_preprocessing: false");
        years = Array.ConvertAll(room, left => solver.MakeConstraint(double.NegativeInfinity, Math.Max(0, left) / unit));
        choices = [.. Enumerable.Range(0, groups).Select(_ => solver.MakeConstraint(1, 1))];
        columns = [.. choices.Select(_ => new List<Column>())];
        foreach (var year in mayOverspend ? years : [])
        {
            overspends.Add(solver.MakeNumVar(0, double.PositiveInfinity, ""));
            year.SetCoefficient(overspends[^1], -1);
            solver.Objective().SetCoefficient(overspends[^1], OverspendToll);
        }
    }

    public double Objective { get; private set; }

    /// <summary>What one more unit of money in each year would save.</summary>
    public double[] Tolls { get; private set; } = [];

    public bool Overspends { get; private set; }

    /// <returns>False if the solver failed, which leaves the last solution standing.</returns>
    public bool Solve()
    {
        if (solver.Solve() != Solver.ResultStatus.OPTIMAL)
            return false;
        (Objective, Overspends) = (unit * solver.Objective().Value(), overspends.Exists(year => year.SolutionValue() > 1e-7));
        (Tolls, prices) = (
            Array.ConvertAll(years, year => Math.Max(0, -year.DualValue())),
            Array.ConvertAll(choices, choice => unit * choice.DualValue())
        );
        foreach (var column in columns.SelectMany(group => group))
            column.Share = column.Variable.SolutionValue();
        return true;
    }

    /// <summary>Whether a column would lower the objective.</summary>
    public bool Improves(int group, Offer[] offers) =>
        offers.Sum(offer => offer.Cost + offer.Toll(Tolls)) < prices[group] - 1e-9 * (unit + Math.Abs(prices[group]))
        && !columns[group].Exists(column => column.Offers.SequenceEqual(offers));

    public void Add(int group, Offer[] offers)
    {
        var (variable, spent) = (solver.MakeNumVar(0, double.PositiveInfinity, ""), new double[years.Length]);
        foreach (var offer in offers)
            Market.Spend(offer, spent, -1);
        foreach (var (year, spend) in years.Zip(spent).Where(each => each.Second > 0))
            year.SetCoefficient(variable, spend / unit);
        choices[group].SetCoefficient(variable, 1);
        solver.Objective().SetCoefficient(variable, offers.Sum(offer => offer.Cost) / unit);
        columns[group].Add(new Column(offers, spent, variable));
    }

    /// <summary>The columns that the solution mixes for a group, with the largest share first.</summary>
    public List<Offer[]> Mix(int group) =>
        [
            .. columns[group]
                .Where(column => column.Share > 1e-7)
                .OrderByDescending(column => column.Share)
                .Select(column => column.Offers),
        ];

    /// <summary>What the solution leaves of some money for one group, once the others have had theirs.</summary>
    public double[] LeftFor(int group, double[] room)
    {
        double[] left = [.. room];
        foreach (
            var column in columns.Where((_, other) => other != group).SelectMany(each => each).Where(column => column.Share > 0)
        )
        {
            for (var year = 0; year < left.Length; year++)
                left[year] -= column.Share * column.Spent[year];
        }
        return left;
    }

    /// <summary>Takes a group out, and leaves the others some money.</summary>
    public void Close(int group, double[] room)
    {
        choices[group].SetBounds(0, 0);
        foreach (var (year, left) in years.Zip(room))
            year.SetUb(Math.Max(0, left) / unit);
    }

    public void Dispose() => solver.Dispose();

    private sealed class Column(Offer[] offers, double[] spent, Variable variable)
    {
        public Offer[] Offers => offers;

        public double[] Spent => spent;

        public Variable Variable => variable;

        public double Share { get; set; }
    }
}
