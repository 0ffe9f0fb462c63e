using Lifetime.Cli.Rendering;
using Lifetime.Runtime.Importance;
using Lifetime.Runtime.Maintenance;
using Lifetime.Runtime.Models;

namespace Lifetime.Cli.Figures;

/// <summary>Charts of how likely failure is, and of what it comes from.</summary>
internal static class RiskFigures
{
    private const int MostComponents = 6;

    /// <summary>One system with and without its work, or several systems side by side.</summary>
    /// <param name="maintained">What to call the curve of a lone system that has work done to it.</param>
    public static Figure Failure(
        Model model,
        IReadOnlyList<(string System, Timeline Timeline)> histories,
        double end,
        string maintained
    )
    {
        var (say, lone) = (new Phrases(model), histories is [var only] ? only.Timeline : null);
        var times = Figure.Times(end, 300, histories.SelectMany(each => each.Timeline.Work).Select(work => work.Time));
        var series = histories
            .Select(
                (each, i) =>
                    new Series(
                        lone is null ? $"System {each.System}"
                            : lone.Work.Count > 0 ? maintained
                            : "With no work",
                        Array.ConvertAll(times, time => each.Timeline.CurveAt(time).At(time).Failure),
                        Figure.Colour(i)
                    )
            )
            .ToList();
        var limit = model.Goal.Limit?.Failure;
        var peak = Math.Max(series.Max(each => each.Values.Max()), limit ?? 0);
        if (lone is { Work.Count: > 0 })
            series.Add(
                new Series(
                    "With no work",
                    Array.ConvertAll(lone.Untouched.At(times), chance => chance.Failure),
                    Figure.Grey,
                    Stroke.Dashed
                )
            );

        var top = series.Max(each => each.Values.Max());
        var bottom = Math.Pow(10, Math.Floor(Math.Log10(Math.Max(limit ?? peak, 1e-290))) - 2);
        var axis = new Axis(
            "Failure probability",
            top > 4 * (limit ?? peak),
            bottom,
            top > 2 * peak && peak > 0 ? 2 * peak : null
        );
        return new Figure(
            Title(model, lone is null ? null : histories[0].System),
            new Axis(say.TimeHeading),
            axis,
            times,
            [.. series]
        )
        {
            Level = limit is { } level ? new Level(level, $"Limit {Numbers.Short(level, 3)}") : null,
            Marks = lone is null ? [] : Marks(lone, end),
        };
    }

    /// <summary>The normalised importance of the weightiest components, were nothing done. Like ones share a line.</summary>
    public static Figure Importance(Model model, Timeline timeline, double end)
    {
        var times = Figure.Times(end, timeline.Untouched.Main.Evaluator.System.Diagram.Decisions.Length > 20_000 ? 8 : 60, [])[
            1..
        ];
        var tables = Array.ConvertAll(times, time => ImportanceTable.Of(model, timeline.Untouched, time, null, 0).Components);
        var lines = tables[0]
            .Select((component, i) => (component.Name, Values: Array.ConvertAll(tables, table => table[i].Normalized)))
            .GroupBy(each => string.Join(' ', each.Values.Select(value => (float)Math.Round(value, 6))))
            .OrderByDescending(like => (float)like.First().Values.Where(double.IsFinite).Sum(Math.Abs))
            .Take(MostComponents)
            .Select(
                (like, i) =>
                    new Series(
                        like.Count() == 1
                            ? like.First().Name
                            : Phrases.Names(like.Take(12).Select(each => each.Name))
                                + (like.Count() > 12 ? " and more, each" : ", each"),
                        like.First().Values,
                        Figure.Colour(i)
                    )
            );
        return new Figure(
            "Importance over time",
            new Axis(new Phrases(model).TimeHeading),
            new Axis("Share of importance"),
            times,
            [.. lines]
        );
    }

    public static string Title(Model model, string? system) =>
        string.Join(
            ": ",
            new[]
            {
                model.Title,
                system is not null && (model.Systems.Length > 1 || model.Title is null) ? $"System {system}" : null,
            }.OfType<string>()
        );

    private static ImmutableArray<Mark> Marks(Timeline timeline, double end) =>
        [
            .. timeline
                .Work.Where(work => work.Time <= end)
                .GroupBy(work => work.Time)
                .Select(together => new Mark(together.Key, string.Join(" + ", together.Select(work => work.Action.Name)))),
        ];
}
