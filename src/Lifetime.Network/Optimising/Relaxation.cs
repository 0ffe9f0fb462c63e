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
    private const int Rounds = 6;
    private const double Steadiness = 0.6;

    private readonly Market market;
    private readonly Purse purse;
    private readonly double[] room;
    private readonly CancellationToken cancellation;
    private readonly Master master;
    private readonly List<int[]> groups;
    private readonly double scale;
    private double lost;

    /// <param name="bridges">Largest first. The largest stand alone, since how they are rounded matters most.</param>
    /// <param name="plans">Some plans for each of the network's bridges to start from, which hold its limit if they must.</param>
    /// <param name="purse">It shrinks as bridges are settled.</param>
    /// <param name="scale">About the whole network's objective, by which a loss is large or small.</param>
    public Relaxation(
        Market market,
        List<int> bridges,
        Offer[][] plans,
        Purse purse,
        double[] tolls,
        double scale,
        CancellationToken cancellation
    )
    {
        (this.market, this.purse, room, Tolls, this.scale, this.cancellation) = (
            market,
            purse,
            purse.Room,
            tolls,
            scale,
            cancellation
        );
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
        {
            for (var choice = 0; choice < group.Max(bridge => plans[bridge].Length); choice++)
                master.Add(
                    index,
                    Array.ConvertAll(group, bridge => plans[bridge].ElementAtOrDefault(choice) ?? plans[bridge][0])
                );
            if (!market.HoldsAny)
                master.Add(index, Array.ConvertAll(group, bridge => market.Idle[bridge]));
        }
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

    /// <summary>The plans that each open bridge is mixed from, with the largest share first.</summary>
    public IEnumerable<(int Bridge, Offer[] Mix)> Mixes() =>
        from index in Open
        let mix = Mix(index)
        where mix.Count > 0
        from member in groups[index].Index()
        select (member.Item, mix.Select(offers => offers[member.Index]).Distinct().ToArray());

    /// <summary>Adds columns until the mix is within a share of the bound, or for so many rounds.</summary>
    public void Tighten(double tolerance, int rounds, Action<double, double>? progress = null)
    {
        var (bridges, steadiness) = (Open.SelectMany(group => groups[group]).ToList(), 1.0);
        (Bound, lost) = (double.NegativeInfinity, 0);

        // Most often it is the backlog that cannot be paid for, which the first year alone shows.
        IsImpossible = master.Solve() && master.Overspends && OweMoreThanThereIs(bridges, [1, .. new double[room.Length - 1]]);
        while (
            !IsImpossible
            && master.Solve()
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

            IsImpossible = double.IsPositiveInfinity(Bound) || (master.Overspends && OweMoreThanThereIs(bridges, master.Tolls));
            var wasUseful = AddColumns(quotes);
            if (!wasUseful && steadiness == 0)
                return;
            steadiness = wasUseful || steadiness == 1 ? Steadiness : 0;
        }
    }

    /// <summary>Takes out a bridge that stands alone, and pays for it from the room. Its plan is the one that costs the whole least.</summary>
    /// <returns>Null if it has none that fits.</returns>
    public Offer? Settle(int group)
    {
        var (bridge, before, tolls, left) = (groups[group][0], master.Objective, Tolls, master.LeftFor(group, room));
        var options = Mix(group)
            .Select(offers => offers[0])
            .Append(market.Fitting(bridge, Tolls, left, cancellation))
            .OfType<Offer>()
            .Distinct()
            .Where(offer => market.Fits(offer, room))
            .ToList();
        if (options.Count == 0 && market.Fitting(bridge, Tolls, room, cancellation) is { } last)
            options.Add(last);
        Open.Remove(group);

        // The master knows few of the ways in which the others could make room, so a large loss is looked into.
        var (chosen, cost) = Best(rounds: 0);
        if (cost > before + 2 * Tolerance * Math.Max(before, scale) && options.Count > 1)
            (chosen, cost) = Best(Rounds);

        // The reserve is drawn on only where that saves more than the money is worth at the tolls.
        if (
            cost > before + Tolerance * Math.Max(before, scale) / 5
            && market.Fitting(bridge, Tolls, [.. left.Zip(purse.Reserve, (own, spare) => Math.Max(0, own) + spare)], cancellation)
                is { } helped
        )
        {
            double[] drawn =
            [
                .. purse.Reserve.Select((spare, year) => Math.Clamp(helped.SpendIn(year) - Math.Max(0, left[year]), 0, spare)),
            ];
            purse.Keep(drawn, -1);
            if (
                market.Fits(helped, room)
                && CostWith(helped, rounds: 0) + drawn.Zip(tolls, (money, toll) => money * toll).Sum() < cost
            )
                chosen = helped;
            else
                purse.Keep(drawn);
        }
        if (chosen is null)
            return null;
        lost += CostWith(chosen, rounds: 0) - before;
        Market.Spend(chosen, room);
        if (master.Overspends || lost > Tolerance * before)
            Tighten(Tolerance, Rounds);
        return chosen;

        (Offer? Offer, double Cost) Best(int rounds) =>
            options
                .Select(offer => ((Offer?)offer, Cost: CostWith(offer, rounds)))
                .Append((null, double.PositiveInfinity))
                .MinBy(each => each.Item2);

        double CostWith(Offer offer, int rounds)
        {
            Market.Spend(offer, room);
            master.Close(group, room);
            if (rounds > 0)
                Tighten(Tolerance, rounds);
            (Tolls, IsImpossible) = (tolls, false);
            Market.Spend(offer, room, -1);
            return master.Solve() ? offer.Cost + master.Objective : double.MaxValue;
        }
    }

    public void Dispose() => master.Dispose();

    // Even if work cost nothing but tolls, the bridges would owe more than all the money is worth.
    private bool OweMoreThanThereIs(List<int> bridges, double[] tolls) =>
        BoundAt(tolls, market.Quotes(bridges, tolls, room, cancellation, own: 0))
        > 1e-9 * tolls.Zip(market.Budget, (toll, money) => toll * money).Sum();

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
