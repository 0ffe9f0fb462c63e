namespace Lifetime.Network.Optimising;

/// <summary>Each year's money that is not yet spent.</summary>
internal sealed class Purse(double[] budget)
{
    /// <summary>What the bridges may plan with.</summary>
    public double[] Room { get; } = [.. budget];

    /// <summary>What is kept back for one that would otherwise be left with no room.</summary>
    public double[] Reserve { get; } = new double[budget.Length];

    /// <summary>Moves money from the room to the reserve; or back, with a sign of -1.</summary>
    public void Keep(double[] amounts, int sign = 1)
    {
        foreach (var (year, amount) in amounts.Index())
            (Room[year], Reserve[year]) = (Room[year] - sign * amount, Reserve[year] + sign * amount);
    }
}
