namespace Lifetime.Runtime.Planning.Ordering;

/// <summary>A few cohorts that are maintained together, such as one span, with the work that can be done on them.</summary>
/// <param name="Work">Which of the cohorts each action renews, as bits, and this section's part of its cost.</param>
internal sealed record Section(ImmutableArray<int> Cohorts, ImmutableArray<(int Renews, double Cost)> Work)
{
    // A section's table has an axis for each of its cohorts, and one for time.
    private const int MostCohorts = 3;

    /// <summary>Joins the cohorts of the narrowest actions first. An action that is left across sections has its cost shared.</summary>
    public static ImmutableArray<Section> Of(Cohorts cohorts)
    {
        var together = cohorts.Initially.Select((_, cohort) => new SortedSet<int> { cohort }).ToArray();
        foreach (var move in cohorts.Moves.OrderBy(move => move.Effects.Length))
        {
            var joined = new SortedSet<int>(move.Effects.SelectMany(effect => together[effect.Cohort]));
            foreach (var cohort in joined.Count <= MostCohorts ? joined : [])
                together[cohort] = joined;
        }

        var touched = cohorts
            .Moves.Select(move => move.Effects.Select(effect => together[effect.Cohort]).Distinct().ToList())
            .ToList();
        var work = together.Distinct().ToDictionary(set => set, _ => new Dictionary<int, double>());

        // Any split of a cost gives a true bound. It is best in proportion to what each section's own work costs.
        var weights = work.Keys.ToDictionary(
            set => set,
            set =>
                cohorts
                    .Moves.Where((_, m) => touched[m] is [var only] && only == set)
                    .Select(move => move.Action.Cost)
                    .Append(1e-300)
                    .Max()
        );
        foreach (var (move, sets) in cohorts.Moves.Zip(touched))
        {
            var total = sets.Sum(set => weights[set]);
            foreach (var set in sets)
            {
                var renews = set.Select((cohort, bit) => move.Effects.Any(effect => effect.Cohort == cohort) ? 1 << bit : 0)
                    .Sum();
                work[set][renews] = Math.Min(
                    work[set].GetValueOrDefault(renews, double.MaxValue),
                    move.Action.Cost * (weights[set] / total)
                );
            }
        }
        return
        [
            .. work.Select(section => new Section([.. section.Key], [.. section.Value.Select(each => (each.Key, each.Value))])),
        ];
    }

    /// <summary>The size of its table on a grid.</summary>
    public double Entries(int cells) => Math.Pow(cells + 2, Cohorts.Length + 1) / (Cohorts.Length + 1);
}
