using System.CommandLine;
using Lifetime.Cli.Host;
using Lifetime.Cli.Jobs;
using Lifetime.Cli.Pages;
using Lifetime.Cli.Rendering;
using Lifetime.Cli.Results;
using Lifetime.Lang;
using Lifetime.Runtime.Planning.Formulation;
using Lifetime.Runtime.Threading;

namespace Lifetime.Cli.Commands;

internal sealed class ReportCommand : ToolCommand
{
    private static readonly TimeSpan Grace = TimeSpan.FromSeconds(5);
    private static readonly TimeSpan LeastTimeToDraw = TimeSpan.FromSeconds(30);

    private readonly Func<ParseResult, string[]> model;
    private readonly Func<ParseResult, Dictionary<string, string>> settings;
    private readonly Func<ParseResult, string?> output;
    private readonly Func<ParseResult, Compilation, Terminal, Job> job;
    private readonly Func<ParseResult, string?> step;
    private readonly Func<ParseResult, Job, PlanOptions> planning;

    public ReportCommand()
        : base(
            "report",
            "Write one web page for the owner: the recommendation, its cost, and the evidence.",
            "report examples/first.lft -o report.html",
            "report examples/e17ah.lft --system II --set interest=4% -o report.html"
        )
    {
        model = AddModel(AnyModel);
        settings = AddSettings();
        output = AddOutputFile("--output", ".html", "The page to write. [default: beside the model, and named after it]", "-o");
        job = AddJob();
        step = AddStep();
        planning = AddPlanning();
    }

    public override Exit Run(ParseResult parsed, Terminal terminal)
    {
        var path = output(parsed) ?? Path.ChangeExtension(model(parsed)[0], ".html");
        var compilation = ReadModel(parsed, model(parsed), settings(parsed));
        terminal.Report(compilation.Diagnostics);
        var asked = job(parsed, compilation, terminal).WithStep(step(parsed));
        using var interruption = new Interruption();
        var options = planning(parsed, asked) with { Cancellation = interruption.Token };
        asked.Require(
            Name,
            options.Kept is not null ? Needs.Plan
                : asked.Model.Ratings.IsEmpty ? Needs.Nothing
                : Needs.Rating
        );

        // Only probabilities that are integrated can take long outside a search.
        var limit = asked.Model.HasUncertainLaws ? options.TimeLimit ?? TimeSpan.MaxValue : TimeSpan.MaxValue;
        foreach (var system in asked.Systems)
            Within(limit, () => Caveats.Until(asked.Model, system, asked.Span));
        var reports = Within(TimeSpan.MaxValue, () => ReportData.Of(asked, options));
        var page = Within(limit > LeastTimeToDraw ? limit : LeastTimeToDraw, () =>
            new ReportPage(asked, reports, settings(parsed)).ToString()
        );
        AtomicFile.Write(path, page);
        terminal.Output.WriteLine($"Wrote {path}.");
        asked.WarnOf(reports.Select(report => report.Plan).OfType<Plan>());
        var unmet = reports.FindAll(report => report.Plan is { Audit: null });
        foreach (var report in unmet)
            terminal.Warn(
                report.Plan!.Obstacle!.IsProven
                    ? $"system {report.System.Name} has no plan; the report says why."
                    : $"no plan was found for system {report.System.Name}; the report says why."
            );
        var unruled = reports.FindAll(report => report.Policy is { Best: null });
        unruled.ForEach(report =>
            terminal.Warn($"system {report.System.Name} has no rule that keeps its limit; the report says why.")
        );
        return unmet.Count + unruled.Count == 0 ? Exit.Done : Exit.GoalNotMet;

        T Within<T>(TimeSpan allowed, Func<T> work)
            where T : class =>
            Deadline.Attempt(work, allowed, Grace, interruption.Token)
            ?? throw (
                interruption.Token.IsCancellationRequested
                    ? new ExitException(Exit.Interrupted)
                    : new ExitException(
                        Exit.GoalNotMet,
                        "the model's probabilities could not be calculated within the time limit, so no report was written",
                        "Give a longer --time-limit, or leave it out."
                    )
            );
    }
}
