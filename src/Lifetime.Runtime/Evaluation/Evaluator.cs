using Lifetime.Runtime.Laws;
using Lifetime.Runtime.Models;
using Lifetime.Runtime.Randomness;

namespace Lifetime.Runtime.Evaluation;

/// <summary>The one interface through which analyses reach a back end. Implementations are thread-safe.</summary>
/// <param name="scenarios">The values of the random variables to average over, if not the system's own choice.</param>
internal abstract class Evaluator(FailureSystem system, Scenarios? scenarios = null)
{
    public FailureSystem System { get; } = system;

    public Scenarios Scenarios => field ??= scenarios ?? System.Uncertainty?.Scenarios ?? Scenarios.Certain;

    /// <summary>It evaluates a list of times more quickly than the same times one by one.</summary>
    public virtual bool GainsFromBatches => false;

    /// <summary>The system's curve for as long as nothing is done to it.</summary>
    /// <param name="condition">The state of each of the model's components.</param>
    public Curve CurveOf(ReadOnlySpan<Ageing> condition) =>
        new(new ScenarioCurves(this, ComponentGroups.Of(System.Diagram.Components, condition)));

    /// <summary>Writes the system's probabilities of failure and of survival at each time. No law in the component groups is uncertain.</summary>
    public abstract void Evaluate(
        ComponentGroups components,
        ReadOnlySpan<double> times,
        Span<double> failure,
        Span<double> survival
    );
}
