using Lifetime.Runtime.Planning.Pricing;

namespace Lifetime.Network.Optimising;

/// <summary>Column generation for some of the bridges: the best mix of their plans within the money that is left.</summary>
internal sealed class Relaxation : IDisposable
{
    private const int Singles = 100;
    private const int Groups = 60;
    private const double Steadiness = 0.6;

    private readonly Market market;
    private readonly double[] room;
    private readonly CancellationToken cancellation;
    private readonly Master master;
    private readonly List<int[]> groups;

    /// <param name="bridges">Largest first. The largest stand alone, since how they are rounded matters most.</param>
    /// <param name="plans">A plan for each of the network's bridges to start from, which holds its limit if it must.</param>
    /// <param name="room">It shrinks as bridges are settled.</param>
    public Relaxation(Market market, List<int> bridges, Offer[] plans, double[] room, double[] tolls, CancellationToken cancellation)
    {
        (this.market, this.room, Tolls, this.cancellation) = (market, room, tolls, cancellation);
        groups = [.. bridges.Take(Singles).Select(bridge => new[] { bridge }), .. bridges.Skip(Singles).Index().GroupBy(each => each.Index % Groups, each => each.Item).Select(group => group.ToArray())];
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
        Bound = double.NegativeInfinity;
        while (master.Solve() && rounds-- > 0 && !cancellation.IsCancellationRequested && (master.Overspends || !(master.Objective - Bound <= tolerance * master.Objective)))
        {
            // The master's tolls swing wildly, so the bridges are asked at a point between those and the best so far.
            double[] tolls = [.. Tolls.Zip(master.Tolls, (best, latest) => double.Lerp(latest, best, steadiness))];
            var quotes = market.Quotes(bridges, tolls, room, cancellation);
            if (BoundAt(tolls, quotes) is var bound && bound > Bound)
                (Bound, Tolls) = (bound, tolls);
            progress?.Invoke(master.Objective, Bound);

            // Even if work cost nothing but tolls, the bridges would owe more than all the money is worth.
            IsImpossible = double.IsPositiveInfinity(Bound)
                || (master.Overspends && BoundAt(tolls, market.Quotes(bridges, tolls, room, cancellation, own: 0)) > 1e-9 * tolls.Zip(market.Budget, (toll, money) => toll * money).Sum());
            var wasUseful = AddColumns(quotes);
            if (IsImpossible || (!wasUseful && steadiness == 0))
                return;
            steadiness = wasUseful || steadiness == 1 ? Steadiness : 0;
        }
    }

    /// <summary>Takes out a group whose plans have been paid for from the room.</summary>
    public void Close(int group)
    {
        Open.Remove(group);
        master.Close(group, room);
    }

    public void Dispose() => master.Dispose();

    private double BoundAt(double[] tolls, Quote[] quotes) => quotes.Sum(quote => quote.Bound) - tolls.Zip(room, (toll, left) => toll * Math.Max(0, left)).Sum();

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
