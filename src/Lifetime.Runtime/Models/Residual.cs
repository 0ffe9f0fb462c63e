namespace Lifetime.Runtime.Models;

/// <summary>The value that a component has left at the horizon, by straight-line depreciation.</summary>
/// <param name="Worth">Its value when new, at today's prices.</param>
/// <param name="Life">The age at which it has no value left.</param>
internal sealed record Residual(int Component, double Worth, double Life)
{
    public double ShareAt(double age) => Math.Clamp(1 - age / Life, 0, 1);

    public double ValueAt(double age) => Worth * ShareAt(age);

    /// <summary>A component that is absent has no value.</summary>
    public double ValueOf(ComponentState state, double time) => state.Ageing.IsAbsent ? 0 : ValueAt(time - state.BirthTime);
}
