using Lifetime.Runtime.Planning.Pricing;

namespace Lifetime.Network.Optimising;

/// <summary>Column generation for some of the bridges: the best mix of their plans within the money that is left.</summary>
internal sealed class Relaxation : IDisposable
{
    /// <summary>So many of the largest bridges each make a group of their own.</summary>
    public const int Singles = 100;

    /// <summary>The share of the objective that may be left between a mix and its bound while bridges are being settled.</summary>
    public const double Tolerance = 5e-4;

    private const int Groups = 60;
    private const double Steadiness = 0.6;

    private readonly Market market;
    private readonly double[] room;
    private readonly CancellationToken cancellation;
    private readonly Master master;
    private readonly List<int[]> groups;
    private double lost;

    /// <param name="bridges">Largest first. The largest stand alone, since how they are rounded matters most.</param>
    /// <param name="plans">A plan for each of the network's bridges to start from, which holds its limit if it must.</param>
    /// <param name="room">It shrinks as bridges are settled.</param>
    public Relaxation(
        Market market,
        List<int> bridges,
        Offer[] plans,
        double[] room,
        double[] tolls,
        CancellationToken cancellation
    )
    {
        (this.market, this.room, Tolls, this.cancellation) = (market, room, tolls, cancellation);
        groups =
        [
            .. bridges.Take(Singles).Select(bridge => new[] { bridge }),
            .. bridges
                .Skip(Singles)
                .Index()
                .GroupBy(each => each.Index % Groups, each => each.Item)
                .Select(group => group.ToArray()),
        ];
        Open = [.. Enumerable.Range(0, groups.Count)];
        master = new Master(groups.Count, room, market.Unit, market.HoldsAny);
        foreach (var (index, group) in groups.Index())
            master.Add(index, Array.ConvertAll(group, bridge => plans[bridge]));
    }

    /// <summary>The groups that are not yet settled, largest bridges first.</summary>
    public List<int> Open { get; }

    /// <summary>The tolls that gave the bound.</summary>
    public double[] Tolls { get; private set; }

    /// <summary>No plans for the open bridges, generated or not, cost less within the money.</summary>
    public double Bound { get; private set; }

    /// <summary>No mix of plans holds the limits within the money.</summary>
    public bool IsImpossible { get; private set; }

    public bool Overspends => master.Overspends;

    public int[] this[int group] => groups[group];

    public List<Offer[]> Mix(int group) => master.Mix(group);

    /// <summary>Adds columns until the mix is within a share of the bound, or for so many rounds.</summary>
    public void Tighten(double tolerance, int rounds, Action<double, double>? progress = null)
    {
        var (bridges, steadiness) = (Open.SelectMany(group => groups[group]).ToList(), 1.0);
        (Bound, lost) = (double.NegativeInfinity, 0);
        while (
            master.Solve()
            && rounds-- > 0
            && !cancellation.IsCancellationRequested
            && (master.Overspends || !(master.Objective - Bound <= tolerance * master.Objective))
        )
        {
            // The master's tolls swing wildly, so the bridges are asked at a point between those and the best so far.
            double[] tolls = [.. Tolls.Zip(master.Tolls, (best, latest) => double.Lerp(latest, best, steadiness))];
            var quotes = market.Quotes(bridges, tolls, room, cancellation);
            if (BoundAt(tolls, quotes) is var bound && bound > Bound)
                (Bound, Tolls) = (bound, tolls);
            progress?.Invoke(master.Objective, Bound);

            // Even if work cost nothing but tolls, the bridges would owe more than all the money is worth.
            IsImpossible =
                double.IsPositiveInfinity(Bound)
                || (
                    master.Overspends
                    && BoundAt(master.Tolls, market.Quotes(bridges, master.Tolls, room, cancellation, own: 0))
                        > 1e-9 * master.Tolls.Zip(market.Budget, (toll, money) => toll * money).Sum()
                );
            var wasUseful = AddColumns(quotes);
            if (IsImpossible || (!wasUseful && steadiness == 0))
                return;
            steadiness = wasUseful || steadiness == 1 ? Steadiness : 0;
        }
    }

    /// <summary>Takes out a bridge that stands alone, and pays for it from the room. Its plan is the one that costs the whole least.</summary>
    /// <returns>Null if it has none that fits.</returns>
    public Offer? Settle(int group)
    {
        var (bridge, before) = (groups[group][0], master.Objective);
        var options = Mix(group).ConvertAll(offers => offers[0]);
        if (options.Count != 1 && market.Fitting(bridge, Tolls, master.LeftFor(group, room), cancellation) is { } harmless)
            options.Add(harmless);
        options = [.. options.Distinct().Where(offer => market.Fits(offer, room))];
        if (
            (
                options.Count > 1
                    ? options.MinBy(CostWith)
                    : options.FirstOrDefault() ?? market.Fitting(bridge, Tolls, room, cancellation)
            )
            is not { } chosen
        )
            return null;

        // The others need new plans only once enough has been lost.
        Open.Remove(group);
        lost += CostWith(chosen) - before;
        Market.Spend(chosen, room);
        if (master.Overspends || lost > Tolerance * before)
            Tighten(Tolerance, 6);
        return chosen;

        double CostWith(Offer offer)
        {
            double[] left = [.. room];
            Market.Spend(offer, left);
            master.Close(group, left);
            return master.Solve() ? offer.Cost + master.Objective : double.MaxValue;
        }
    }

    public void Dispose() => master.Dispose();

    private double BoundAt(double[] tolls, Quote[] quotes) =>
        quotes.Sum(quote => quote.Bound) - tolls.Zip(room, (toll, left) => toll * Math.Max(0, left)).Sum();

    private bool AddColumns(Quote[] quotes)
    {
        var (next, useful) = (0, new List<(int Group, Offer[] Offers)>());
        foreach (var group in Open)
        {
            Offer[] offers = [.. quotes[next..(next += groups[group].Length)].Select(quote => quote.Offer).OfType<Offer>()];
            if (offers.Length == groups[group].Length && master.Improves(group, offers))
                useful.Add((group, offers));
        }
        useful.ForEach(column => master.Add(column.Group, column.Offers));
        return useful.Count > 0;
    }
}
