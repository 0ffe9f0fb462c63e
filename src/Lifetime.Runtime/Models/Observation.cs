namespace Lifetime.Runtime.Models;

/// <summary>A way of seeing one component's condition, by monitoring or by an inspection.</summary>
/// <param name="Findings">The name of each thing that can be found.</param>
/// <param name="Chances">A row for each true state, and a column for each finding.</param>
internal sealed record Observation(int Component, ImmutableArray<string> Findings, ImmutableArray<double[]> Chances)
{
    /// <summary>The states of a component whose law has no condition states.</summary>
    public static ImmutableArray<string> TwoStates { get; } = ["sound", "failed"];

    /// <summary>Each finding is the true state.</summary>
    public bool IsExact { get; } = Findings.Length == Chances.Length && Chances.Index().All(row => row.Item[row.Index] == 1);
}

/// <param name="Rates">What the component costs for each unit of time in each of its states.</param>
internal sealed record StateCost(int Component, ImmutableArray<double> Rates);
