using Lifetime.Runtime.Models;

namespace Lifetime.Runtime.Planning.Pricing;

/// <summary>An action at the start of a year, counted from 0.</summary>
internal readonly record struct Booking(int Year, MaintenanceAction Action);

/// <summary>A plan for one bridge of a network.</summary>
/// <param name="Cost">The present value of its work, its expected failures and its excess risk.</param>
internal sealed record Offer(ImmutableArray<Booking> Work, double Cost)
{
    public bool Equals(Offer? other) => other is not null && Work.SequenceEqual(other.Work);

    public override int GetHashCode() => Work.Aggregate(0, (hash, booking) => 31 * hash + booking.Year);

    public double SpendIn(int year) => Work.Sum(booking => booking.Year == year ? booking.Action.Cost : 0);

    public double Toll(double[] tolls) => Work.Sum(booking => tolls[booking.Year] * booking.Action.Cost);
}

/// <summary>What a network asks of one bridge's planner.</summary>
/// <param name="Tolls">For each year, what is charged for each unit of money spent, on top of its present value.</param>
/// <param name="Caps">For each year, the most that one action may cost.</param>
/// <param name="HoldsLimit">The limit may not be passed at any price.</param>
/// <param name="Own">1; or 0, to count the tolls alone.</param>
internal sealed record Tariff(double[] Tolls, double[] Caps, bool HoldsLimit, double Own = 1);

/// <param name="Offer">The cheapest plan found under a tariff; null if there is none.</param>
/// <param name="Bound">No plan costs less under it, tolls included.</param>
internal readonly record struct Quote(Offer? Offer, double Bound);
