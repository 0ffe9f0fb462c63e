using Lifetime.Runtime.Laws;
using Lifetime.Runtime.Margins;
using Lifetime.Runtime.Models;
using Lifetime.Runtime.Randomness;
using Lifetime.Runtime.Ratings;
using Lifetime.Runtime.Terms;

namespace Lifetime.Runtime.Blueprints;

/// <summary>Makes a model from a blueprint, with the params as compiled or as set since.</summary>
internal sealed class Builder
{
    private readonly Substitution substitution;
    private readonly ImmutableArray<RandomVariable> variables;
    private readonly Dictionary<LawBlueprint, Law> laws = [];
    private readonly Dictionary<LifeBlueprint, Life> lives = [];
    private readonly Lazy<double?> span;

    public Builder(Blueprint blueprint)
        : this(blueprint, new Substitution(blueprint.Parameters, new Dictionary<string, double>())) { }

    private Builder(Blueprint blueprint, Substitution substitution)
    {
        (Blueprint, this.substitution) = (blueprint, substitution);
        variables = VariablesOf(blueprint, substitution);
        span = new(() =>
            Optional(blueprint.Goal.Horizon)
            + blueprint
                .Components.Select(each => each.Life)
                .Max(life => (life.Age.IsKnown ? Value(life.Age) : 0) + (Optional(life.Ago) ?? 0))
        );

        var (horizon, limits, discount, currency, step, failureCost) = blueprint.Goal;
        ImmutableArray<Component> components =
        [
            .. blueprint.Components.Select(each => new Component(each.Name, LifeOf(each.Life))),
        ];
        ImmutableArray<MaintenanceAction> actions = [.. blueprint.Actions.Select(Action)];
        var repaired = components
            .Select((component, index) => (Component: index, component.Life.Law))
            .Concat(actions.SelectMany(action => action.Effects).Select(effect => (effect.Component, effect.Life.Law)))
            .Where(each => each.Law.IsRepaired)
            .ToLookup(each => each.Component, each => each.Law);
        Model = new Model(
            blueprint.Title,
            blueprint.TimeUnit,
            variables,
            components,
            [
                .. blueprint.Systems.Select(each => new FailureSystem(
                    each.Name,
                    each.Diagram,
                    each.Polarities,
                    repaired.Count == 0 ? [] : [.. each.Diagram.Components.SelectMany(component => repaired[component])],
                    system => Uncertainty.Of(Model!, system)
                )),
            ],
            actions,
            new Goal(
                Optional(horizon),
                [.. limits.Select(Limit)],
                Optional(discount) ?? 0,
                currency,
                Optional(step),
                Optional(failureCost)
            ),
            [.. blueprint.Schedules.Select(each => new Schedule(each.Name, [.. each.Rules.Select(rule => Rule(rule, actions))]))],
            [.. blueprint.Ratings.Select(Rating)],
            HasUncertainLaws: !variables.IsEmpty || Margins.Any()
        );
    }

    public Blueprint Blueprint { get; }

    public Model Model { get; }

    /// <summary>The params that have other values than in the blueprint.</summary>
    public IReadOnlyDictionary<string, double> Settings => substitution.Settings;

    /// <inheritdoc cref="Substitution.Values"/>
    public IReadOnlyList<double> Values => substitution.Values;

    /// <summary>The margins that are in use, with the laws that they were made from.</summary>
    public IEnumerable<(LawBlueprint Source, Margin Margin)> Margins =>
        laws.Where(law => law.Key.Kind == LawKind.Margin).Select(law => (law.Key, ((UncertainLaw)law.Value).Margin!));

    /// <summary>Builds with other values for some params, and holds them to what the compiler required of the first ones.</summary>
    public static Builder WithSettings(Blueprint blueprint, IReadOnlyDictionary<string, double> settings)
    {
        if (settings.Count == 0)
            return new Builder(blueprint);
        var substitution = new Substitution(blueprint.Parameters, settings);
        var variables = VariablesOf(blueprint, substitution);
        var sampler = new RangeSampler(index => variables[index]);
        foreach (var (written, what, bounds) in blueprint.Requirements)
        {
            var term = substitution.Of(written);
            if (
                term.IsKnown ? bounds.Holds(term.Value) : sampler.ShareOutside(new Tape(term), bounds) <= RangeSampler.MostOutside
            )
                continue;
            throw new AnalysisException(
                $"{what} must be {bounds.Description}, but "
                    + (term.IsKnown ? Invariant($"would be {term.Value:G10}") : "too many of its random values would not be"),
                bounds.Advice
            );
        }

        var builder = new Builder(blueprint, substitution);
        if (builder.Model.Components.FirstOrDefault(component => !component.CanHaveSurvived) is { } unlikely)
        {
            throw new AnalysisException(
                $"'{unlikely.Name}' could not have survived to its age under its law",
                "Check the age and the law's scale."
            );
        }
        return builder.Margins.Any(each => each.Margin.UndefinedAt is not null || each.Margin.Check.Recovery is not null)
            ? throw new AnalysisException(
                "with these values a margin is undefined, or fails and recovers at random times",
                "Check the source with the same --set, to see where."
            )
            : builder;
    }

    /// <returns>Null if a value is out of the law's range.</returns>
    public static Law? Standard(LawKind kind, ReadOnlySpan<double> arguments) =>
        (kind, arguments[0], arguments[^1]) switch
        {
            (LawKind.Repairable, var rate, var onDemand) => new RepairableLaw(rate, arguments[1], onDemand),
            (LawKind.Tested, var rate, var first) => new TestedLaw(rate, arguments[1], first),
            (LawKind.Fixed, >= 0 and <= 1 and var probability, _) => new FixedLaw(probability),
            (LawKind.Fixed, _, _) or (_, _, not (> 0 and < 1e200)) => null,
            (LawKind.Lognormal, var mu, var sigma) => double.IsFinite(mu) ? new LognormalLaw(mu, sigma) : null,
            (LawKind.Exponential, _, var rate) => new ExponentialLaw(rate),
            (_, not (> 0 and <= 1e4), _) => null,
            (LawKind.Weibull, var shape, var rate) => new WeibullLaw(shape, rate),
            (LawKind.LogLogistic, var shape, var rate) => new LogLogisticLaw(shape, rate),
            (LawKind.ExpPower, var shape, var rate) => new ExpPowerLaw(shape, rate),
            (LawKind.Gamma, var shape, var rate) => new GammaLaw(shape, rate),
            (LawKind.Gompertz, var shape, var rate) => new GompertzLaw(shape, rate),
            _ => throw new UnreachableException($"{kind} is not a standard law."),
        };

    private static ImmutableArray<RandomVariable> VariablesOf(Blueprint blueprint, Substitution substitution) =>
        [
            .. blueprint.Variables.Select(each => new RandomVariable(
                each.Name,
                each.Distribution,
                substitution.Of(each.Location).Value,
                substitution.Of(each.Scale).Value
            )),
        ];

    private double Value(Term term) => substitution.Of(term).Value;

    private double? Optional(Term? term) => term is null ? null : Value(term);

    private Tape Tape(Term term) => new(substitution.Of(term));

    private Limit Limit(LimitBlueprint limit) => new(limit.Measure, Value(limit.Value));

    private Rule Rule(RuleBlueprint rule, ImmutableArray<MaintenanceAction> all)
    {
        ImmutableArray<MaintenanceAction> actions = [.. rule.Actions.Select(place => all[place])];
        return rule.Kind switch
        {
            RuleKind.At => new AtRule(Value(rule.Time!), actions),
            RuleKind.Every when rule.Longest is { } longest => new IntervalRule(Value(rule.Time!), Value(longest), actions),
            RuleKind.Every => new EveryRule(Value(rule.Time!), actions),
            RuleKind.When => new WhenRule(Limit(rule.Level!), actions),
            RuleKind.Sequence => new SequenceRule(actions),
            _ => new CorrectiveRule(rule.Failure!, actions),
        };
    }

    private Rating Rating(RatingBlueprint rating) =>
        new(
            rating.Name,
            rating.Method,
            Tape(rating.Inventory),
            Tape(rating.Operating),
            Tape(rating.Dead),
            Tape(rating.Live),
            Value(rating.Impact),
            ChangesWithTime: !new[] { rating.Inventory, rating.Operating, rating.Dead, rating.Live }.All(term => term.IsKnown)
        );

    private MaintenanceAction Action(ActionBlueprint action) =>
        new(
            action.Name,
            Optional(action.Cost) ?? double.NaN,
            [
                .. action.Effects.Select(effect => new Effect(
                    effect.Kind,
                    effect.Component,
                    LifeOf(effect.Life),
                    Optional(effect.Share) ?? 0
                )),
            ]
        );

    private Life LifeOf(LifeBlueprint life)
    {
        if (lives.TryGetValue(life, out var known))
            return known;
        if (!life.HasRandomTimes())
            return lives[life] = new Life(
                LawOf(life.Law),
                Value(life.Delay),
                life.Start,
                Value(life.Age),
                Optional(life.Ago) ?? 0
            );

        // A random delay or age cannot be an onset in time, so it goes inside the law.
        if (life.Start == Start.New)
            return lives[life] = new Life(WithRandomTimes(life)) { HasRandomTimes = true };
        return lives[life] = LifeOf(life.AsNew()) with
        {
            Start = life.Start,
            Ago = Optional(life.Ago) ?? 0,
            HasRandomTimes = true,
            Original = life.Start == Start.Absent ? null : WithRandomTimes(life),
        };
    }

    private Law LawOf(LawBlueprint law)
    {
        if (laws.TryGetValue(law, out var known))
            return known;
        if (law.Kind == LawKind.Margin)
        {
            var margin = new Margin(substitution.Of(law.Arguments[0]), variables, span.Value);
            return laws[law] = new UncertainLaw(values => new MarginLaw(margin, values), [], margin);
        }
        var share = Optional(law.Share);
        if (law.Arguments.All(argument => argument.IsKnown))
        {
            return laws[law] = Shared(Standard(law.Kind, [.. law.Arguments.Select(argument => Value(argument))]))
                ?? throw new ArgumentException("A law is out of range.", nameof(law));
        }
        var tapes = law.Arguments.Select(argument => Tape(argument)).ToArray();
        return laws[law] = new UncertainLaw(
            values => Shared(Standard(law.Kind, [tapes[0].Evaluate(values), tapes[^1].Evaluate(values)])),
            [.. tapes.SelectMany(tape => tape.Variables).Distinct()],
            null
        );

        Law? Shared(Law? whole) =>
            (whole, share) switch
            {
                (null, _) or (_, null) => whole,
                (FixedLaw(var probability), { } fraction) => new FixedLaw(fraction * probability),
                (_, { } fraction) => new ShareLaw(whole, fraction),
            };
    }

    private UncertainLaw WithRandomTimes(LifeBlueprint life)
    {
        var (law, delay, age) = (LawOf(life.Law), Tape(life.Delay), Tape(life.Age));
        var uncertain = law as UncertainLaw;
        return new UncertainLaw(
            values =>
                (uncertain is null ? law : uncertain.Realise(values), delay.Evaluate(values), age.Evaluate(values))
                    is ({ } realised, >= 0 and var after, >= 0 and var old)
                    ? new ShiftedLaw(new Life(realised, after, life.Start, old).Initially)
                    : null,
            [.. delay.Variables.Union(age.Variables).Union(uncertain?.Parameters ?? [])],
            uncertain?.Margin
        );
    }
}
