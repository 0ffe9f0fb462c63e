using System.Runtime.CompilerServices;

namespace Lifetime.Runtime.Laws;

/// <summary>How a component stands at time 0.</summary>
internal enum Start
{
    New,
    Aged,
    Survived,
    Absent,
}

/// <summary>A law together with the delay before damage starts and the state at time 0.</summary>
/// <param name="Ago">How long before time 0 it had that age and was found sound.</param>
internal sealed record Life(Law Law, double Delay = 0, Start Start = Start.New, double Age = 0, double Ago = 0)
{
    /// <summary>The law from time 0, where a random delay or age had to be made part of it.</summary>
    public Law? Original { get; init; }

    /// <summary>Its delay or its age is random.</summary>
    public bool HasRandomTimes { get; init; }

    public Ageing Initially =>
        Start switch
        {
            _ when Original is not null => new(Original, 0 - Ago),
            Start.Absent => Ageing.Absent,
            Start.Survived => new(new SurvivedLaw(Law, Math.Max(0, Age - Delay)), Math.Max(0, Delay - Age) - Ago),
            _ => new(Law, Delay - Age),
        };

    /// <summary>A replacement is new: it keeps the delay and drops the state at time 0.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Ageing NewAt(double time) => new(Law, time + Delay);
}
