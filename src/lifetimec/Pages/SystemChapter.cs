using Lifetime.Cli.Commands;
using Lifetime.Cli.Figures;
using Lifetime.Cli.Rendering;
using Lifetime.Cli.Results;
using Lifetime.Lang.Text;
using Lifetime.Runtime.Maintenance;
using Lifetime.Runtime.Models;
using static Lifetime.Cli.Pages.Page;

namespace Lifetime.Cli.Pages;

/// <summary>The part of a report that is about one system.</summary>
internal sealed class SystemChapter(Job job, Dossier dossier)
{
    private readonly Model model = job.Model;
    private readonly Phrases say = new(job.Model);
    private readonly PlannedSystem? planned = dossier.Plan is { } plan ? new PlannedSystem(plan) : null;

    /// <summary>The recommendation, in one sentence.</summary>
    public string Headline =>
        planned?.UnpricedFailure is { } failure
            ? $"Inspect it first: the model gives it a chance of {Phrases.Percent(failure, 2)} of having failed already."
            : Advice;

    private string Advice =>
        (dossier.Plan, Audit) switch
        {
            (null, _) => Outlook,
            ({ Obstacle.IsProven: true }, _) => "No plan can meet the goal.",
            (_, null) => "No plan was found that meets the goal.",
            (_, { Work: [] }) => $"Do no work in the next {say.Duration(job.Span)}.",
            (_, { Work: [var first, .. var rest] }) =>
                $"Carry out {first.Action.Name} {(first.Time == 0 ? "now" : $"at {Moment(first.Time)}")}"
                    + (rest.IsEmpty ? "." : $", and {Spelling.Count(rest.Length, "more action")} by {Moment(rest[^1].Time)}."),
        };

    public string Price => Audit is { } audit ? say.Money(audit.PresentValue) : "";

    private Audit? Audit => dossier.Plan?.Audit;

    private string Outlook =>
        model.Goal.ReachedAt(dossier.Timeline.Untouched, 0) switch
        {
            _ when model.Goal.Limits.IsEmpty =>
                $"With no work, the failure probability is {Numbers.Short(dossier.Timeline.Untouched.At(job.Span).Failure, 3)} at {Moment(job.Span)}.",
            0 => "The structure is over its limit today.",
            var time when time <= job.Span =>
                $"With no work, {(model.Goal.Limits.Length > 1 ? "a" : "the")} limit is reached at {Moment(time)}.",
            _ => $"With no work, it stays within its limit for all {say.Duration(job.Span)}.",
        };

    public Html ToHtml() =>
        $"{new[] { Recommendation(), Failure(), Hazard(), Logic(), Cost(), Intervals(), Importance(), Front(), Rivals(), EverFailing() }}";

    private string Moment(double time) => say.Moment(say.NoLaterThan(time));

    private Html Recommendation()
    {
        var findings =
            planned?.Findings()
            ?? ["No work is recommended, since that takes actions with costs, a horizon, and a limit or a failure cost."];
        var caveats = new Caveats(model, dossier.System, dossier.Timeline).Notes();
        return $"""
            <section class="verdict {(dossier.Plan is { Audit: null } ? "unmet" : "")}">
            <h3>{(planned is null ? "Outlook" : "Recommendation")}</h3>
            <p class="headline">{Headline}</p>
            {(Audit is { } audit ? Figures(audit) : null)}{Paragraphs([.. findings, .. caveats])}</section>
            {(Audit is { Work.IsEmpty: false } work ? Actions(work) : null)}
            """;
    }

    private Html Figures(Audit audit) =>
        Tiles(
            [
                ("Present value", Price, planned!.Standing),
                (
                    "Peak failure probability",
                    Phrases.Percent(audit.Peak.Failure),
                    model.Goal.Limit is { } limit
                        ? $"against a limit of {Phrases.Percent(limit.Failure)}"
                        : "no limit is set on it"
                ),
                .. model.Goal.HazardLimit is { } most
                    ? new[]
                    {
                        (
                            "Peak hazard",
                            $"{Numbers.Short(audit.Timeline.PeakHazard(job.Span), 3)}/{model.TimeUnit.Symbol}",
                            $"against a limit of {Numbers.Short(most, 3)}"
                        ),
                    }
                    : [],
                .. dossier.Lives is { } lives
                    ? new[]
                    {
                        (
                            "Chance of ever failing",
                            Phrases.Percent(lives.EverFailed.Value),
                            $"at some time in {say.Duration(job.Span)}"
                        ),
                    }
                    : [],
            ]
        );

    private Html Actions(Audit audit)
    {
        var (reasons, decimals) = (planned!.Explained.Reasons, say.RoughDecimals);
        var rows = audit.Work.Select(
            (work, i) =>
                (
                    new[]
                    {
                        Numbers.Fixed(say.NoLaterThan(work.Time), decimals),
                        work.Action.Name,
                        say.Amount(work.Action.Cost),
                        say.Amount(work.PresentValue),
                        i < reasons.Count
                            ? Explanation.Gain(model, reasons[i]).Replace("inf", "no end", StringComparison.Ordinal)
                            : "",
                        i < reasons.Count ? Explanation.Drivers(model, reasons[i]) : "",
                    },
                    audit.Timeline.Work[i].IsScheduled ? "routine" : ""
                )
        );
        if (model.Goal.FailureCost is not null)
            rows = rows.Append((["", "Expected failures", "", say.Amount(audit.FailureCost), "", ""], ""));
        rows = rows.Append(
            (["", "Total", say.Amount(audit.Work.Sum(work => work.Action.Cost)), say.Amount(audit.PresentValue), "", ""], "total")
        );
        var level = model.Goal.Limits.IsEmpty ? "the plan's peak" : "the limit";
        return Section(
            "The work",
            $"""
            {Table(
                [
                    say.TimeHeading,
                    "<Action",
                    "Cost" + say.InCurrency,
                    "Present value",
                    $"{say.TimeHeading}s gained",
                    "<The risk then comes from",
                ],
                rows
            )}
            <p class="note">{say.TimeHeading}s gained: how much later {level} would be reached with the action than without it, were nothing more done.
            {(audit.Work.Any(work => work.Action.OnlyProtects) ? "For protection, it is how much later damage starts." : "")}
            {(audit.Timeline.Work.Any(work => work.IsScheduled) ? "The paler rows are set by the schedule." : "")}</p>
            """
        );
    }

    private Html Failure()
    {
        var figure = RiskFigures.Failure(model, [(dossier.System.Name, dossier.Timeline)], job.Span, "With the plan");
        var lead = planned is null || model.Goal.HazardLimit is not null ? [] : new[] { Outlook };
        return Section("Failure probability over time", $"{Paragraphs(lead)}{Chart(figure, "Failure probability against time")}");
    }

    private Html? Hazard()
    {
        if (model.Goal.HazardLimit is null)
            return null;
        var figure = RiskFigures.Hazard(model, [(dossier.System.Name, dossier.Timeline)], job.Span, "With the plan");
        var lead =
            "The hazard is the rate of failure of a structure that is still sound." + (planned is null ? "" : " " + Outlook);
        return Section("Hazard over time", $"{Paragraphs(lead)}{Chart(figure, "Hazard against time")}");
    }

    private Html? Logic() =>
        job.Compilation.Builder!.Blueprint.Systems.First(system => system.Name == dossier.System.Name).Formula is { } formula
            ? Section(
                "What counts as failure",
                $"{Paragraphs("Each name stands for the failure of that component.")}{LogicTree.Of(model, formula)}"
            )
            : null;

    private Html? Cost() =>
        Audit is { PresentValue: > 0 } audit
            ? Section("Cumulative cost", Chart(CostFigures.Cumulative(model, audit), "Cost so far against time"))
            : null;

    private Html? Intervals() =>
        dossier.Plan is { Trials.Length: > 1 } plan
            ? Section(
                "How often to do the routine work",
                Chart(CostFigures.Intervals(model, plan), "Present value against the interval")
            )
            : null;

    private Html? Importance() =>
        dossier.System.Diagram.Components.Length > 1
            ? Section(
                "Which components matter",
                $"""
                {Paragraphs(
                    "How strongly the risk responds to each component if no work is done, as a share of the total (normalised Birnbaum importance)."
                )}
                {Chart(RiskFigures.Importance(model, dossier.Timeline, job.Span), "Importance of the components against time")}
                """
            )
            : null;

    private Html? Front()
    {
        if (dossier.Front is not { Points.Length: > 1 } front)
            return null;
        var rows = front.Points.Select(plan =>
            (
                new[]
                {
                    Phrases.Percent(plan.Audit!.Peak.Failure),
                    say.Amount(plan.Audit.PresentValue),
                    new PlannedSystem(plan).Outline,
                    TradeOffResult.Remark(front, plan),
                },
                plan == front.Reference ? "chosen" : ""
            )
        );
        var caution = front.Points.All(plan => plan.IsOptimal)
            ? ""
            : " Some of them are the best found, and are not proven cheapest.";
        return Section(
            "What more safety would cost",
            $"""
            {Paragraphs(
                string.Concat(TradeOffResult.TwiceAsSafe(say, front))
                    + " Each point is the cheapest plan with so low a peak."
                    + caution
            )}
            {Chart(CostFigures.Front(model, [front]), "Present value against peak failure probability")}
            <details class="screen"><summary>The plan at each point</summary>{Table(
                ["Peak", "Present value", $"<Plan, by {model.TimeUnit.Name}", "<"],
                rows
            )}</details>
            """
        );
    }

    private Html? Rivals()
    {
        if (dossier.Rivals.IsEmpty)
            return null;
        var rivals = Audit is null ? dossier.Rivals : dossier.Rivals.Insert(0, new Rival("The plan", Audit));
        var rows = rivals.Select(rival =>
            rival.Audit is not { } audit
                ? ([rival.Name, "", "", "", "", rival.Problem!], "routine")
                : (
                    new[]
                    {
                        rival.Name,
                        Numbers.Short(audit.Work.Length),
                        say.Amount(audit.PresentValue),
                        Audit is { PresentValue: > 0 } own && !ReferenceEquals(audit, own) && audit.LimitPassedAt is null
                            ? Invariant($"{audit.PresentValue / own.PresentValue - 1:+0.0%;-0.0%;0%}")
                            : "",
                        Phrases.Percent(audit.Peak.Failure),
                        (
                            audit.LimitPassedAt is { } time ? $"breaks it at {Moment(time)}"
                            : model.Goal.Limits.IsEmpty ? "no limit is set"
                            : "keeps it"
                        ) + (audit.Timeline.IsApproximate ? " (approximate)" : ""),
                    },
                    ReferenceEquals(audit, Audit) ? "chosen"
                    : audit.LimitPassedAt is null ? ""
                    : "breach"
                )
        );
        var cheaper = dossier.Rivals.Any(rival =>
            rival.Audit is { LimitPassedAt: null } audit && audit.PresentValue < Audit?.PresentValue * (1 - 1e-9)
        )
            ? Html.Of(
                $"<p class=\"note\">A cheaper way is listed because the plan must keep a schedule, act on its grid of times, or is not proven cheapest.</p>"
            )
            : null;
        return Section(
            Audit is null ? "The schedules compared" : "Against other ways",
            $"{Table(["<", "Actions", "Present value" + say.InCurrency, "Against the plan", "Peak", "<The goal"], rows)}{cheaper}"
        );
    }

    private Html? EverFailing()
    {
        if (dossier.Lives is not { EverFailed: var ever } lives)
            return null;
        var found =
            $"{(Audit is { Work.IsEmpty: false } ? "With the plan" : "With no work")}, the chance of failing at some time in {say.Duration(job.Span)} is {Phrases.Percent(ever.Value)}. "
            + Invariant(
                $"That is from {lives.Runs:N0} simulated lives, with a 95% interval (Wilson) of {Phrases.Percent(ever.Interval.Low)} to {Phrases.Percent(ever.Interval.High)}."
            );
        string[] why = dossier.Timeline.HasRenewals
            ?
            [
                "The curve above, and any limit on it, is the chance of being in a failed state at one moment. Each renewal lowers it, but cannot undo a failure that has happened, so the risks of the periods between add up.",
            ]
            : [];
        return Section("The chance of ever failing", Paragraphs([found, .. why]));
    }
}
