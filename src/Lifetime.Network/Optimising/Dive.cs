using Lifetime.Runtime.Planning.Pricing;

namespace Lifetime.Network.Optimising;

/// <summary>
/// Turns a mix of plans into one plan for each bridge. The largest bridge that is mixed is settled, and the others
/// adapt. Then the larger of those that are not mixed are settled, and the rest are relaxed again, so that there are
/// always smaller bridges to make room.
/// </summary>
/// <param name="starts">A plan for each bridge, which holds its limit if it must.</param>
internal sealed class Dive(Market market, Offer[] starts, CancellationToken cancellation)
{
    private readonly Offer?[] settled = new Offer?[starts.Length];
    private readonly Offer[][] wanted = Array.ConvertAll(starts, start => new[] { start });
    private readonly Purse purse = new(market.Budget);

    /// <summary>No programme costs less.</summary>
    public double Bound { get; private set; }

    /// <summary>The tolls that gave the bound.</summary>
    public double[] Tolls { get; private set; } = new double[market.Budget.Length];

    /// <summary>It is proven that the money cannot hold the limits.</summary>
    public bool IsImpossible { get; private set; }

    /// <param name="kept">How much of each year's money is kept back for bridges that would be left with no room.</param>
    /// <returns>Null if it found no programme that holds the limits.</returns>
    public Offer[]? Run(double[] kept, Action<double, double>? progress)
    {
        var open = Enumerable.Range(0, starts.Length).OrderByDescending(bridge => market.Bridges[bridge].Size).ToList();
        for (var tolls = Tolls; open.Count > 0; open.RemoveAll(bridge => settled[bridge] is not null))
        {
            var (count, isWhole) = (open.Count, open.Count == starts.Length);
            using var relaxation = new Relaxation(market, open, wanted, purse, tolls, Bound, cancellation);
            relaxation.Tighten(
                isWhole && open.Count <= Relaxation.Singles ? 1e-9
                    : isWhole ? 1e-4
                    : Relaxation.Tolerance,
                500,
                isWhole ? progress : null
            );
            if (isWhole)
                (Bound, Tolls, IsImpossible) = (Math.Max(0, relaxation.Bound), relaxation.Tolls, relaxation.IsImpossible);
            if (relaxation.IsImpossible || relaxation.Overspends)
            {
                if (purse.Reserve.Max() == 0)
                    return null;
                purse.Keep([.. purse.Reserve], -1);
                continue;
            }
            if (isWhole)
                purse.Keep(kept);
            if (!SettleMixedSingles(relaxation))
                return null;

            foreach (var (bridge, mix) in relaxation.Mixes())
                wanted[bridge] = mix;
            open.RemoveAll(bridge => settled[bridge] is not null);
            if (cancellation.IsCancellationRequested)
                return Hurried(open, relaxation.Tolls);
            SettleUnmixed(open);

            // Were nothing settled, the same relaxation would come again.
            if (count == open.Count(bridge => settled[bridge] is null) && !Settle(open[0], relaxation.Tolls))
                return null;
            tolls = relaxation.Tolls;
        }
        return [.. settled.OfType<Offer>()];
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

    // Those near the size of the largest that is still mixed must stay open to make room for it, but some share always goes.
    private void SettleUnmixed(List<int> open)
    {
        var largestMixed = open.Where(bridge => wanted[bridge].Length > 1).Select(SizeOf).FirstOrDefault();
        var count = Math.Clamp(open.Count(bridge => SizeOf(bridge) >= largestMixed / 2), open.Count / 5, open.Count / 2);
        foreach (var bridge in open.Count <= Relaxation.Singles ? open : open.Take(count))
        {
            if (wanted[bridge] is [var only] && market.Fits(only, purse.Room))
                Market.Spend(settled[bridge] = only, purse.Room);
        }
    }

    // With no time left, those that lose most by going without, for the money, choose first.
    private Offer[]? Hurried(List<int> open, double[] tolls) =>
        open.OrderByDescending(bridge =>
                (market.Idle[bridge].Cost - wanted[bridge][0].Cost)
                / (1 + wanted[bridge][0].Work.Sum(booking => booking.Action.Cost))
            )
            .All(bridge => Settle(bridge, tolls))
            ? [.. settled.OfType<Offer>()]
            : null;

    private bool Settle(int bridge, double[] tolls)
    {
        if (
            (
                Array.Find(wanted[bridge], offer => market.Fits(offer, purse.Room))
                ?? market.Fitting(bridge, tolls, purse.Room, cancellation)
            )
            is not { } offer
        )
            return false;
        Market.Spend(settled[bridge] = offer, purse.Room);
        return true;
    }

    private double SizeOf(int bridge) => market.Bridges[bridge].Size;
}
