using System.Text.Json.Nodes;
using Lifetime.Cli.Rendering;
using Lifetime.Lang.Text;
using Lifetime.Runtime.Maintenance;
using Lifetime.Runtime.Margins;
using Lifetime.Runtime.Models;
using Lifetime.Runtime.Randomness;
using static Lifetime.Cli.Rendering.JsonText;

namespace Lifetime.Cli.Results;

/// <summary>Says how a system's figures were reached wherever that is not plain exact evaluation, for every command alike.</summary>
/// <param name="timeline">The work assumed, if there is any to speak of.</param>
/// <param name="errorShown">The greatest relative error among the points that the result shows.</param>
internal sealed class Caveats(Model model, FailureSystem system, Timeline? timeline, double errorShown = 0)
{
    private const int MostMarginsDescribed = 6;

    private readonly Uncertainty? uncertainty = system.Uncertainty;

    private Uncertainty? Averaged => uncertainty is { Sharing.Common.IsEmpty: false } ? uncertainty : null;

    private List<IGrouping<Margin, string>> Margins =>
        uncertainty is null
            ? []
            :
            [
                .. model
                    .LawsOf(system.Diagram.Components.Order())
                    .OrderBy(each => each.Component)
                    .SelectMany(each =>
                        Sharing
                            .Leaves(each.Law)
                            .Select(leaf => leaf.Margin)
                            .OfType<Margin>()
                            .Select(margin => (margin, model.Components[each.Component].Name))
                    )
                    .Distinct()
                    .GroupBy(each => each.margin, each => each.Name),
            ];

    public IEnumerable<string> Notes()
    {
        if (timeline is { IsApproximate: true })
        {
            yield return "APPROXIMATE: only some components are restored, and the gain is weighted by their importance. 'simulate' shows how far that is out.";
        }
        if (timeline?.Wasted is { } wasted)
        {
            yield return $"{wasted.Action.Name} at {new Phrases(model).Moment(wasted.Time)} does nothing: once damage has started, only a replacement can be protected again.";
        }
        if (Averaged is { } averaged)
        {
            var (scenarios, error) = (averaged.Scenarios, WorstError());
            yield return $"Probabilities are means over {Spelling.Join(VariableNames(averaged), most: 6)}, by {MethodOf(averaged)} on {Numbers.Short(scenarios.Points)} points"
                + (
                    error is { } share
                        ? $", with an estimated error of {(share < 1e-9 ? "under 1e-9" : "up to " + Numbers.Short(share, 1))} of the value."
                        : "."
                );
            if (error > 0.02)
                yield return "UNRELIABLE: so large an error means that rare values decide the result, and the true probability may be several times higher.";
            if (scenarios.IsUpdated)
                yield return "Values of the variables are weighted by how well they explain that the 'survived' components were found sound.";
            if (scenarios.OutOfRange > 1e-12)
            {
                yield return $"Values that give a law an impossible parameter are left out. Their probability is about {Numbers.Short(scenarios.OutOfRange, 1)}.";
            }
            if (averaged.HasSteps)
                yield return "A margin shares all its variables, so the curve is a fine staircase: it has no hazard, and very small probabilities are not resolved.";
        }
        foreach (
            var users in Margins
                .OrderByDescending(each => !IsExact(each.Key) && each.Key.Check.Worst.Disagrees)
                .Take(MostMarginsDescribed)
        )
            yield return Describe(users);
    }

    public JsonObject AddTo(JsonObject result)
    {
        result["approximate"] = timeline is { IsApproximate: true };
        if (Averaged is { } averaged)
        {
            result["uncertainty"] = new JsonObject
            {
                ["variables"] = VariableNames(averaged).ToJson(),
                ["method"] = MethodOf(averaged),
                ["points"] = averaged.Scenarios.Points,
                ["relativeError"] = Finite(WorstError()),
            };
        }
        if (Margins is [_, ..] margins)
            result["margins"] = margins.Select(MarginJson).ToJson();
        result["notes"] = Notes().ToJson();
        return result;
    }

    private static string MethodOf(Uncertainty averaged) => averaged.Coarser is null ? "quasi-Monte Carlo" : "quadrature";

    private IEnumerable<string> VariableNames(Uncertainty averaged) =>
        averaged.Sharing.Common.Select(variable => model.Variables[variable].Name);

    private bool IsExact(Margin margin) => margin.IsExactOver(variable => !uncertainty!.Sharing.Common.Contains(variable));

    // Where the decisions are made: just before each action, and at the horizon.
    private double? WorstError()
    {
        if (
            timeline is null
            || model.Goal.Horizon is not { } horizon
            || Forecast.Errors(model, system, timeline) is not { } errorAt
        )
            return errorShown > 0 ? errorShown : null;
        return timeline
            .Work.Select(work => work.Time)
            .Where(time => time > 0)
            .Take(50)
            .Append(horizon)
            .Select(time =>
                timeline.CurveBefore(time).At(time).Failure is > 0 and var failure ? errorAt(time, true) / failure : 0
            )
            .Append(errorShown)
            .Max();
    }

    private string Describe(IGrouping<Margin, string> users)
    {
        var (margin, worst) = (users.Key, users.Key.Check.Worst);
        var isShared = margin.Variables.Any(uncertainty!.Sharing.Common.Contains);
        var method =
            !IsExact(margin)
                ? $"by FORM. Importance sampling {(worst.Disagrees ? "DISAGREES" : "agrees")}: where they differ most, it gives {Numbers.Short(worst.Sampled, 3)} "
                    + $"± {Numbers.Short(worst.StandardError, 1)} against {Numbers.Short(worst.Method, 3)}, at an age of {new Phrases(model).Duration(worst.Age)}."
            : isShared ? "exact, once the variables that it shares are given."
            : "exact, as it is linear in normal variables.";
        return $"The margin of {Spelling.Join(users, most: 6)} is {method}"
            + (margin.Recovers ? " It rises at times, so its minimum so far is used." : "");
    }

    private JsonObject MarginJson(IGrouping<Margin, string> users) =>
        new()
        {
            ["components"] = users.ToJson(),
            ["method"] = IsExact(users.Key) ? "exact" : "FORM",
            ["disagrees"] = !IsExact(users.Key) && users.Key.Check.Worst.Disagrees,
            ["checks"] = (IsExact(users.Key) ? [] : users.Key.Check.Trials)
                .Select(trial => new JsonObject
                {
                    ["age"] = Finite(trial.Age),
                    ["form"] = Finite(trial.Method),
                    ["sampled"] = Finite(trial.Sampled),
                    ["standardError"] = Finite(trial.StandardError),
                })
                .ToJson(),
        };
}
