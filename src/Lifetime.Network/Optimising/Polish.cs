using Google.OrTools.LinearSolver;
using Lifetime.Runtime.Planning.Pricing;
using Lifetime.Runtime.Threading;

namespace Lifetime.Network.Optimising;

/// <summary>Improves a programme that is within the budget.</summary>
internal static class Polish
{
    private const int MostBridges = 200;
    private const int MostColumns = 4_000;
    private const int MostNodes = 300;
    private const int MostNodesWhenWhole = 20_000;

    /// <summary>Lets each bridge in turn plan afresh with whatever money is left over.</summary>
    public static void SpendLeftovers(Market market, Offer[] plans, CancellationToken cancellation)
    {
        var (room, free) = (market.RoomAfter(plans), new double[market.Budget.Length]);
        var order = Enumerable
            .Range(0, plans.Length)
            .OrderByDescending(bridge => plans[bridge].Cost / market.Bridges[bridge].Size);
        foreach (var bridge in order.TakeWhile(_ => !cancellation.IsCancellationRequested))
        {
            Market.Spend(plans[bridge], room, -1);
            if (market.Fitting(bridge, free, room, cancellation) is { } other && other.Cost < plans[bridge].Cost * (1 - 1e-12))
                plans[bridge] = other;
            Market.Spend(plans[bridge], room);
        }
    }

    /// <summary>
    /// Solves the integer programme by SCIP, over the plans that are nearly cheapest at the tolls. A plan that is dearer
    /// there by more than the gap can be in no better programme, so if all the others can be listed, this is a proof.
    /// </summary>
    /// <param name="plans">The best programme so far, if there is one.</param>
    /// <returns>The best programme now, and a bound on all.</returns>
    public static (Offer[]? Plans, double Bound) Choose(
        Market market,
        Offer[]? plans,
        double[] tolls,
        double bound,
        TimeSpan patience,
        CancellationToken cancellation
    )
    {
        var count = market.Bridges.Count;
        if (plans is null && count > 5 * MostBridges)
            return (null, bound);
        var quotes = market.Quotes([.. Enumerable.Range(0, count)], tolls, market.Budget, cancellation);
        var core = Enumerable
            .Range(0, count)
            .OrderByDescending(bridge =>
                plans is null
                    ? 0
                    : plans[bridge].Cost + plans[bridge].Toll(tolls) - quotes[bridge].Bound + 1e-3 * market.Bridges[bridge].Size
            )
            .Take(plans is null ? count : MostBridges)
            .ToList();
        var floor = quotes.Sum(quote => quote.Bound) - tolls.Zip(market.Budget, (toll, money) => toll * money).Sum();
        var gap = plans is null ? double.PositiveInfinity : (plans.Sum(plan => plan.Cost) - floor) * (1 + 1e-9);
        var lists = Cores.Map(
            core.Count,
            i => Candidates(market, core[i], tolls, quotes[core[i]], gap, MostColumns / core.Count, cancellation),
            market.Threads
        );
        foreach (var (bridge, list) in core.Zip(lists))
            list.Offers.AddRange(new[] { plans?[bridge], quotes[bridge].Offer }.OfType<Offer>().Except(list.Offers).ToList());

        var isWhole = core.Count == count && Array.TrueForAll(lists, list => list.Reach == gap);
        var room = market.RoomAfter(plans is null ? [] : Enumerable.Range(0, count).Except(core).Select(bridge => plans[bridge]));
        var (chosen, proven) = Solve(
            market,
            Array.ConvertAll(lists, list => list.Offers),
            room,
            plans is null ? null : core.ConvertAll(bridge => plans[bridge]),
            isWhole ? MostNodesWhenWhole : MostNodes,
            patience,
            cancellation
        );
        if (core.Count == count)
            bound = Math.Max(bound, Math.Min(proven, floor + lists.Min(list => list.Reach)));
        if (chosen is null)
            return (plans, bound);

        Offer[] better = [.. plans ?? market.Idle];
        foreach (var (bridge, offer) in core.Zip(chosen))
            better[bridge] = offer;
        var isSound = market.RoomAfter(better).Zip(market.Budget).All(year => year.First >= -1e-12 * year.Second);
        return (isSound && !(plans?.Sum(plan => plan.Cost) <= better.Sum(plan => plan.Cost)) ? better : plans, bound);
    }

    /// <returns>Every plan that is within some reach of the cheapest: the gap, or as much of it as gives few enough.</returns>
    private static (List<Offer> Offers, double Reach) Candidates(
        Market market,
        int bridge,
        double[] tolls,
        Quote quote,
        double gap,
        int most,
        CancellationToken cancellation
    )
    {
        var tariff = market.TariffFor(bridge, tolls, market.Caps(market.Budget));
        for (
            var reach = gap;
            reach > 1e-6 * market.Bridges[bridge].Size || reach == gap;
            reach = Math.Min(reach / 2, quote.Bound)
        )
        {
            if (cancellation.IsCancellationRequested || reach == 0)
                break;
            if (market.Pricers[bridge].AllUnder(tariff, quote.Bound + reach, most) is { } offers)
                return (offers, reach);
        }
        return ([], 0);
    }

    private static (List<Offer>? Chosen, double Bound) Solve(
        Market market,
        List<Offer>[] lists,
        double[] room,
        List<Offer>? hint,
        int nodes,
        TimeSpan patience,
        CancellationToken cancellation
    )
    {
        using var solver = Solver.CreateSolver("SCIP");
        using var parameters = new MPSolverParameters();
        parameters.SetDoubleParam(MPSolverParameters.DoubleParam.RELATIVE_MIP_GAP, 1e-10);
        parameters.SetDoubleParam(MPSolverParameters.DoubleParam.PRIMAL_TOLERANCE, 1e-9);
        solver.SetSolverSpecificParametersAsString(
            Invariant(
                $"limits/totalnodes = {nodes}\nmisc/catchctrlc = FALSE\nseparating/maxroundsroot = 10\npresolving/maxrestarts = 0"
            )
        );
        solver.SetTimeLimit((long)Math.Max(1, patience.TotalMilliseconds));

        var years = Array.ConvertAll(room, left =>
            solver.MakeConstraint(double.NegativeInfinity, Math.Max(0, left) / market.Unit)
        );
        var variables = Array.ConvertAll(lists, list =>
        {
            var choice = solver.MakeConstraint(1, 1);
            return list.ConvertAll(offer =>
            {
                var variable = solver.MakeBoolVar("");
                choice.SetCoefficient(variable, 1);
                solver.Objective().SetCoefficient(variable, offer.Cost / market.Unit);
                foreach (var booking in offer.Work)
                    years[booking.Year].SetCoefficient(variable, offer.SpendIn(booking.Year) / market.Unit);
                return variable;
            });
        });
        if (hint is not null)
            solver.SetHint(
                [.. variables.SelectMany(each => each)],
                [.. lists.SelectMany((list, i) => list.Select(offer => offer == hint[i] ? 1.0 : 0))]
            );

        using var stop = cancellation.Register(() => solver.InterruptSolve());
        return cancellation.IsCancellationRequested
            ? (null, 0)
            : solver.Solve(parameters) switch
            {
                Solver.ResultStatus.OPTIMAL or Solver.ResultStatus.FEASIBLE => (
                    [.. lists.Zip(variables, (list, each) => list[each.FindIndex(variable => variable.SolutionValue() > 0.5)])],
                    market.Unit * solver.Objective().BestBound()
                ),
                Solver.ResultStatus.INFEASIBLE when hint is null => (null, double.PositiveInfinity),
                _ => (null, 0),
            };
    }
}
