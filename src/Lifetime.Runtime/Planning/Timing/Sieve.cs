namespace Lifetime.Runtime.Planning.Timing;

/// <summary>A partial plan that ends at the present moment.</summary>
internal readonly record struct Label(Stance Stance, double Cost, Trail? Trail);

/// <summary>Lets through the partial plans of one moment that no earlier one beats in both cost and condition.</summary>
internal sealed class Sieve
{
    private readonly Dictionary<Key, PointTree> kinds = [];
    private readonly Dictionary<Key, double> cheapest = [];
    private double[] point = [];

    /// <returns>Those that pass, cheapest first.</returns>
    public List<Label> Pass(IEnumerable<Label> labels) => [.. labels.OrderBy(label => label.Cost).Where(TryAdd)];

    private bool TryAdd(Label label)
    {
        var (kind, merits) = (label.Stance.Signature.Kind, label.Stance.Signature.Merits.Numbers);
        if (merits.Length == 0)
        {
            if (cheapest.TryGetValue(kind, out var cost) && cost <= label.Cost)
                return false;
            cheapest[kind] = label.Cost;
            return true;
        }

        if (point.Length != (merits.Length + 2) / 2 * 2)
            point = new double[(merits.Length + 2) / 2 * 2];
        (point[^1], point[0]) = (0, -label.Cost);
        merits.CopyTo(point, 1);
        if (!kinds.TryGetValue(kind, out var tree))
            kinds[kind] = tree = new PointTree(point.Length);
        if (tree.HasPointAtLeast(point))
            return false;
        tree.Add(point);
        return true;
    }
}
