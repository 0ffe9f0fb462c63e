using Lifetime.Runtime.Laws;

namespace Lifetime.Runtime.Models;

internal enum EffectKind
{
    /// <summary>Puts in a new component, whether or not one is there.</summary>
    Replace,

    /// <summary>Puts in a new component where one is absent, and otherwise does nothing.</summary>
    Install,

    /// <summary>Takes a share off the age.</summary>
    Repair,

    /// <summary>Postpones damage that has not yet started.</summary>
    Protect,

    /// <summary>Renews, provided that the system has not failed.</summary>
    Restore,
}

/// <summary>What an action does to one component.</summary>
/// <param name="Life">What a replacement puts in: the component as declared, unless the action names another law.</param>
/// <param name="Share">Of the age, for a repair.</param>
internal sealed record Effect(EffectKind Kind, int Component, Life Life, double Share = 0)
{
    public bool IsReplacement => Kind is EffectKind.Replace or EffectKind.Install;

    public bool Replaces(Ageing before) => Kind == EffectKind.Replace || (Kind == EffectKind.Install && before.IsAbsent);
}

/// <summary>Work that is bought as a whole. Its effects are in the order written.</summary>
/// <param name="Cost">Not a number if the model gives none, which only evaluation allows.</param>
internal sealed record MaintenanceAction(string Name, double Cost, ImmutableArray<Effect> Effects)
{
    public bool IsReplacement => Effects.All(effect => effect.IsReplacement);

    public bool OnlyProtects => Effects.All(effect => effect.Kind == EffectKind.Protect);

    /// <summary>The effects in runs that are all restorations or have none, since a restoration acts on the system as it then stands.</summary>
    public ImmutableArray<ImmutableArray<Effect>> Phases { get; init; } = Runs(Effects);

    private static ImmutableArray<ImmutableArray<Effect>> Runs(ImmutableArray<Effect> effects)
    {
        var runs = ImmutableArray.CreateBuilder<ImmutableArray<Effect>>();
        for (int start = 0, end = 1; start < effects.Length; end++)
        {
            if (end < effects.Length && effects[end].Kind == EffectKind.Restore == (effects[start].Kind == EffectKind.Restore))
                continue;
            runs.Add(effects[start..end]);
            start = end;
        }
        return runs.ToImmutable();
    }
}
