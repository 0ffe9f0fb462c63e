using Lifetime.Runtime.Laws;

namespace Lifetime.Runtime.Policies.Beliefs;

/// <summary>Which part stands in a component's place, and for how many steps it has. Both are always known.</summary>
/// <param name="Life">A place in <see cref="ComponentProcess.Lives"/>.</param>
/// <param name="Steps">It stops counting once age makes no more difference.</param>
internal readonly record struct PartAge(int Life, int Steps);

/// <summary>What is known of one component: its age, and the chance of each state. Beliefs that agree to twelve digits are equal.</summary>
internal sealed class Belief(PartAge age, double[] chances) : IEquatable<Belief>
{
    public PartAge Age { get; } = age;

    public double[] Chances { get; } = chances;

    public Chance Failure
    {
        get
        {
            var survival = 0.0;
            foreach (var chance in Chances.AsSpan()[..^1])
                survival += chance;
            return new Chance(Chances[^1], survival);
        }
    }

    /// <summary>The state that it is surely in, or -1.</summary>
    public int State =>
        Chances.AsSpan().IndexOfAnyExcept(0) is var first && first == Chances.AsSpan().LastIndexOfAnyExcept(0) ? first : -1;

    public bool Equals(Belief? other)
    {
        if (other is null || Age != other.Age)
            return false;
        for (var state = 0; state < Chances.Length; state++)
        {
            if (Rounded(Chances[state]) != Rounded(other.Chances[state]))
                return false;
        }
        return true;
    }

    public override bool Equals(object? obj) => Equals(obj as Belief);

    public override int GetHashCode()
    {
        var hash = Age.GetHashCode();
        foreach (var chance in Chances)
            hash = HashCode.Combine(hash, Rounded(chance));
        return hash;
    }

    private static long Rounded(double chance) => (BitConverter.DoubleToInt64Bits(chance) + 2048) >> 12;
}
