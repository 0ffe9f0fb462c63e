namespace Lifetime.Runtime.Fitting;

internal enum Censoring
{
    /// <summary>The age at failure is known.</summary>
    Exact,

    /// <summary>It was still sound when last seen.</summary>
    Right,

    /// <summary>It had failed when first seen.</summary>
    Left,
    Interval,
}

/// <summary>Like components that failed after one age and by another, or at an age if the two are equal.</summary>
/// <param name="Upper">Infinite for those that are still sound.</param>
/// <param name="Entry">They would not be in the records had they failed before this age. It is at most the lower one.</param>
internal readonly record struct LifeRecord(double Lower, double Upper, double Entry, double Count)
{
    public bool HasFailed => double.IsFinite(Upper);

    public Censoring Censoring =>
        !HasFailed ? Censoring.Right
        : Lower == Upper ? Censoring.Exact
        : Lower == Entry ? Censoring.Left
        : Censoring.Interval;

    /// <summary>A rough age at which it failed, or the age at which it was last seen.</summary>
    public double RoughAge => HasFailed ? (Lower + Upper) / 2 : Lower;
}
