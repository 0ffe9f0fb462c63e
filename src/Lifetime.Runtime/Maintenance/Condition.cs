using Lifetime.Runtime.Laws;
using Lifetime.Runtime.Models;

namespace Lifetime.Runtime.Maintenance;

/// <summary>All that maintenance needs to know of one component, and what each effect makes of it.</summary>
/// <param name="Life">What it was when new, and is again when restored.</param>
/// <param name="Born">When its age was zero.</param>
/// <param name="Protected">When it was last protected or put in; not a number once damage has started, until it is replaced.</param>
internal readonly record struct Condition(Ageing Ageing, Life Life, double Born, double Protected)
{
    public static Condition Initially(Life life) => new(life.Initially, life, -life.Age - life.Ago, -life.Age - life.Ago);

    /// <summary>Damage has not yet started. The margin keeps rounding from deciding a tie.</summary>
    public bool CanBeProtectedAt(double time) =>
        time < Ageing.Onset - 1e-12 * Math.Abs(time) && !double.IsNaN(Protected) && !Ageing.IsAbsent;

    public Condition After(Effect effect, double time) =>
        effect.Kind switch
        {
            _ when effect.Replaces(Ageing) => New(effect.Life, time),
            _ when Ageing.IsAbsent => this,
            EffectKind.Restore => Restored(time),
            EffectKind.Repair => Repaired(effect.Share, time),
            EffectKind.Protect when CanBeProtectedAt(time) => this with
            {
                Ageing = Ageing with { Onset = Ageing.Onset + (time - Protected) / 2 },
                Protected = time,
            },
            _ => this,
        };

    /// <summary>The same condition on another clock.</summary>
    public Condition Retimed(Func<double, double> reset) =>
        new(Ageing with { Onset = reset(Ageing.Onset) }, Life, reset(Born), reset(Protected));

    public Condition Restored(double time) =>
        Ageing.IsAbsent ? this : New(Life, time) with { Protected = CanBeProtectedAt(time) ? time : double.NaN };

    private static Condition New(Life life, double time) => new(life.NewAt(time), life, time, time);

    private Condition Repaired(double share, double time)
    {
        var gain = share * (time - Born);
        var ageing = Ageing with { Onset = Ageing.Onset + gain };

        // The age at which it was found sound loses the same share, so that a slight repair changes little.
        if (Ageing.Law is SurvivedLaw { SoundAge: > 0 } inspected)
        {
            var soundAge = Math.Max(0, inspected.SoundAge - share * (Ageing.Onset - Born));
            ageing = new Ageing(inspected with { SoundAge = soundAge }, ageing.Onset - (inspected.SoundAge - soundAge));
        }
        return new Condition(ageing, Life, Born + gain, CanBeProtectedAt(time) ? Protected : double.NaN);
    }
}
