using Lifetime.Runtime.Laws;

namespace Lifetime.Runtime.Fitting;

/// <summary>A parameter above zero, with the standard error of its logarithm.</summary>
internal sealed record FittedValue(string Name, double Value, double LogError)
{
    private const double Deviates = 1.959963984540054;

    public double StandardError => Value * LogError;

    /// <summary>Wald's 95% interval, taken on the logarithm.</summary>
    public (double Low, double High) Interval => (Value * Math.Exp(-Deviates * LogError), Value * Math.Exp(Deviates * LogError));
}

/// <summary>Why a law has no estimate.</summary>
internal enum FitProblem
{
    NoFailures,
    NeverSeenSound,
    NoSpread,
    Endless,
    NotConverged,
}

/// <summary>The law of one family under which a sample is likeliest.</summary>
/// <param name="Law">Null if there is a problem.</param>
/// <param name="Values">The shape, if it has one, and then the scale.</param>
internal sealed record Fit(
    Family Family,
    Law? Law,
    ImmutableArray<FittedValue> Values,
    double LogLikelihood,
    double Aicc,
    FitProblem? Problem
)
{
    private const double NearEnough = 1e-8;

    // A large sample is climbed by stages, each starting from the summit of a thinner one.
    private static readonly int[] Previews = [30_000, 2_000];

    /// <summary>Best first, and those with no estimate last.</summary>
    public static ImmutableArray<Fit> Ranked(Sample sample, IEnumerable<Family> families)
    {
        List<Sample> stages = [sample];
        foreach (var size in Previews.Where(size => stages[0].Records.Count > 4 * size))
            stages.Insert(0, stages[0].Thinned(size));
        return
        [
            .. families
                .Select(family => Of(sample, stages, family))
                .OrderBy(fit => (fit.Problem is not null, fit.Aicc, fit.Family.ParameterCount)),
        ];
    }

    // The search is in the logarithms of the shape and of the cumulative hazard at a typical age. Those two hardly
    // interact, even where nearly all are still sound and the scale is astronomical.
    private static Fit Of(Sample sample, List<Sample> stages, Family family)
    {
        if (sample.Failures == 0 || !sample.IsEverSeenSound || (family.Shape is not null && sample.FitsOneAge))
            return None(
                family,
                sample.Failures == 0 ? FitProblem.NoFailures
                    : sample.IsEverSeenSound ? FitProblem.NoSpread
                    : FitProblem.NeverSeenSound
            );

        var range = family.Shape is null ? (0, 0) : (Math.Log(family.LeastShape), Math.Log(Family.GreatestShape));
        var start = Math.Log(Math.Min(2, sample.Failures * sample.TypicalAge / sample.Exposure));
        var climb = Best(stages[0]);
        foreach (var stage in stages.Skip(1))
            climb =
                climb.Ending == Ending.Summit
                    ? Climb.From((x, y) => Height(stage, x, y), climb.X, climb.Y, range, NearEnough)
                    : Best(stage);
        if (climb.Ending != Ending.Summit)
            return None(family, climb.Ending == Ending.Endless ? FitProblem.Endless : FitProblem.NotConverged);

        const double Nudge = 1e-5;
        var (covariance, shape, scale) = (climb.Information.Inverse, Math.Exp(climb.X), Scale(climb.X, climb.Y));
        var byX = family.Shape is null
            ? 0
            : Math.Log(Scale(climb.X + Nudge, climb.Y) / Scale(climb.X - Nudge, climb.Y)) / (2 * Nudge);
        var byY = Math.Log(Scale(climb.X, climb.Y + Nudge) / Scale(climb.X, climb.Y - Nudge)) / (2 * Nudge);
        var (spreadX, spreadY) = covariance.Times(byX, byY);
        var k = family.ParameterCount;
        return new Fit(
            family,
            family.Make(shape, scale),
            [
                .. family.Shape is { } name
                    ? [new FittedValue(name, shape, Math.Sqrt(covariance.Xx))]
                    : Array.Empty<FittedValue>(),
                new FittedValue(family.Scale, scale, Math.Sqrt(byX * spreadX + byY * spreadY)),
            ],
            climb.Height,
            sample.Count > k + 1 ? 2 * k * sample.Count / (sample.Count - k - 1) - 2 * climb.Height : double.PositiveInfinity,
            null
        );

        double Scale(double x, double y) => family.ScaleFor(Math.Exp(x), sample.TypicalAge, Math.Exp(y));

        double Height(Sample records, double x, double y) =>
            Scale(x, y) is > 1e-140 and < 1e140 and var scale
                ? records.LogLikelihood(family.Make(Math.Exp(x), scale))
                : double.NegativeInfinity;

        // A summit counts only if no other climb got clearly higher.
        Climb Best(Sample records) =>
            family
                .Starts.Select(shape => Climb.From((x, y) => Height(records, x, y), Math.Log(shape), start, range))
                .MaxBy(each =>
                    each.Height
                    + (
                        each.Ending == Ending.Summit ? 1e-6
                        : each.Ending == Ending.Endless ? 5e-7
                        : 0
                    )
                )!;
    }

    private static Fit None(Family family, FitProblem problem) => new(family, null, [], double.NaN, double.NaN, problem);
}
