using Lifetime.Runtime.Planning.Pricing;

namespace Lifetime.Network.Optimising;

/// <summary>
/// Turns a mix of plans into one plan for each bridge. The largest bridge that is mixed is settled, and the others
/// adapt. Then the larger half of those that are not mixed are settled, and the rest are relaxed again, so that there are
/// always smaller bridges to make room.
/// </summary>
/// <param name="starts">A plan for each bridge, which holds its limit if it must.</param>
internal sealed class Dive(Market market, Offer[] starts, CancellationToken cancellation)
{
    private readonly Offer?[] settled = new Offer?[starts.Length];
    private readonly double[] room = [.. market.Budget];

    /// <summary>No programme costs less.</summary>
    public double Bound { get; private set; }

    /// <summary>The tolls that gave the bound.</summary>
    public double[] Tolls { get; private set; } = new double[market.Budget.Length];

    /// <summary>It is proven that the money cannot hold the limits.</summary>
    public bool IsImpossible { get; private set; }

    /// <param name="reserve">The share of each year's money that is kept back for the last few bridges.</param>
    /// <returns>Null if it found no programme that holds the limits.</returns>
    public Offer[]? Run(double reserve, Action<double, double>? progress)
    {
        var open = Enumerable.Range(0, starts.Length).OrderByDescending(bridge => market.Bridges[bridge].Size).ToList();
        Reserve(reserve);
        for (var tolls = Tolls; open.Count > 0; open.RemoveAll(bridge => settled[bridge] is not null))
        {
            var isWhole = open.Count == starts.Length;
            using var relaxation = new Relaxation(market, open, starts, room, tolls, cancellation);
            relaxation.Tighten(
                isWhole && open.Count <= Relaxation.Singles ? 1e-9
                    : isWhole ? 1e-4
                    : Relaxation.Tolerance,
                500,
                isWhole ? progress : null
            );
            if (isWhole && reserve == 0)
                (Bound, Tolls, IsImpossible) = (Math.Max(0, relaxation.Bound), relaxation.Tolls, relaxation.IsImpossible);
            if (relaxation.IsImpossible || relaxation.Overspends || !SettleMixedSingles(relaxation))
                return null;

            var larger = open.Take(open.Count <= Relaxation.Singles ? open.Count : Math.Max(Relaxation.Singles, open.Count / 2))
                .ToHashSet();
            foreach (var group in relaxation.Open)
                SettleUnmixed(relaxation, group, larger);
            Reserve(isWhole ? -reserve : 0);

            // Were nothing settled, the same relaxation would come again.
            if (open.TrueForAll(bridge => settled[bridge] is null) && !Settle(open[0], [], relaxation.Tolls))
                return null;
            tolls = relaxation.Tolls;
        }
        return [.. settled.OfType<Offer>()];
    }

    private void Reserve(double share)
    {
        for (var year = 0; year < room.Length; year++)
            room[year] -= share * market.Budget[year];
    }

    private bool SettleMixedSingles(Relaxation relaxation)
    {
        while (
            relaxation.Open.FirstOrDefault(group => relaxation[group].Length == 1 && relaxation.Mix(group).Count != 1, -1)
                is >= 0
                    and var group
        )
        {
            if ((settled[relaxation[group][0]] = relaxation.Settle(group)) is null)
                return false;
        }
        return true;
    }

    private void SettleUnmixed(Relaxation relaxation, int group, HashSet<int> larger)
    {
        var mix = relaxation.Mix(group);
        foreach (var (place, bridge) in relaxation[group].Index())
        {
            if (cancellation.IsCancellationRequested)
                Settle(bridge, mix.Select(offers => offers[place]), relaxation.Tolls);
            else if (
                larger.Contains(bridge)
                && mix is [var first, ..]
                && mix.TrueForAll(offers => offers[place] == first[place])
                && market.Fits(first[place], room)
            )
                Market.Spend(settled[bridge] = first[place], room);
        }
    }

    private bool Settle(int bridge, IEnumerable<Offer> wanted, double[] tolls)
    {
        if (
            (wanted.FirstOrDefault(offer => market.Fits(offer, room)) ?? market.Fitting(bridge, tolls, room, cancellation))
            is not { } offer
        )
            return false;
        Market.Spend(settled[bridge] = offer, room);
        return true;
    }
}
