using System.Text.Json.Nodes;
using Lifetime.Cli.Rendering;
using Lifetime.Network;
using Lifetime.Network.Inventories;
using Lifetime.Runtime.Models;
using Lifetime.Text;

namespace Lifetime.Cli.Results;

internal interface INetworkResult : IResult
{
    IEnumerable<Sheet> Sheets();

    /// <summary>What the reader of a CSV file must be told, since the file has no place for it.</summary>
    IEnumerable<string> Essentials();
}

/// <param name="firstYear">What the programme's first year is called.</param>
internal sealed class NetworkResult(Inventory inventory, NetworkPlan plan, int firstYear) : INetworkResult
{
    private const int MostListed = 20;

    public Inventory Inventory => inventory;

    public NetworkPlan Plan => plan;

    public int FirstYear => firstYear;

    public Phrases Say { get; } =
        new(inventory.Bridges.MaxBy(bridge => (bridge.Model.Goal.Currency is not null, bridge.Size))!.Model);

    public string Headline =>
        plan.Programme.BridgesOver == 0
            ? $"The budget keeps {(inventory.Bridges.Count == 1 ? "the bridge" : $"all {Bridges(inventory.Bridges.Count)}")} within the limit for {Spelling.Count(plan.Budget.Length, "year")}."
        : plan.Funding == Funding.Enough
            ? $"No work can keep {Bridges(plan.InfeasibleBridges.Length)} within the limit, at any cost. The budget keeps all the others within theirs."
        : $"{(plan.Funding == Funding.SeemsShort ? "No way was found to" : "The budget cannot")} keep every bridge within its limit: "
            + $"{Numbers.Short(plan.Programme.BridgesOver, 10)} of {Numbers.Short(inventory.Bridges.Count, 10)} {(plan.Programme.BridgesOver == 1 ? "is" : "are")} over it at some time.";

    public string ProofStatus =>
        plan.IsOptimal
            ? $"It is proven that no {ComparedProgrammes} does better."
            : $"No {ComparedProgrammes} can have an objective under {Say.Money(plan.LowerBound)}, a gap of {Phrases.Percent(plan.Gap, 2)}.{(plan.WasStopped ? " The search was stopped early." : "")}";

    /// <summary>Why bridges are over their limits, where lack of money is not the whole reason.</summary>
    public IEnumerable<string> Causes
    {
        get
        {
            if (plan.InDoubt.Any())
                yield return $"CANNOT TELL for {Spelling.Join(plan.InDoubt.Select(bridge => bridge.Id), most: 8)}: the error of the calculation is too large to be sure of the limit or the cost. 'lifetimec eval' on such a model gives the error.";
            if (!plan.InfeasibleBridges.IsEmpty)
                yield return $"No choice of the models' actions keeps {Spelling.Join(plan.InfeasibleBridges.Select(bridge => bridge.Id), "or", most: 8)} within the limit, whatever is spent. 'lifetimec plan' on such a model says why.";
            if (plan.Funding != Funding.Enough)
                yield return $"{(plan.Funding == Funding.Short ? "The budget is too small" : "The search found no programme that keeps every limit")}, so each bridge is charged for its risk above its limit. A bridge stays over its limit if the work would cost more than that charge, even in a year with money to spare.";
        }
    }

    public string AgainstWorstFirst =>
        (plan.WorstFirst.Objective - plan.Programme.Objective) switch
        {
            var more when Math.Abs(more) <= 1e-9 * plan.Programme.Gross => "Repairing the worst bridges first would do as well.",
            > 0 and var more =>
                $"Repairing the worst bridges first has an objective that is {(plan.Programme.Objective > 0 ? Phrases.Percent(more / plan.Programme.Objective) : Say.Money(more))} higher, "
                    + $"with {Bridges(plan.WorstFirst.BridgesOver)} over the limit and work that costs {Say.Money(plan.WorstFirst.Costs.Work + plan.WorstFirst.Costs.Setup)}.",
            _ =>
                "Repairing the worst bridges first has a lower objective, but only by letting bridges exceed limits that the programme keeps.",
        };

    public IEnumerable<string> Assumptions =>
        [
            .. inventory.Cautions,
            "Work is done at the start of a year, and money that is not spent in a year is not carried over. "
                + (
                    Goals.All(goal => goal.Residuals.IsEmpty)
                        ? "Nothing is counted beyond the last year."
                        : "The residual value at the end of the last year is taken off the objective."
                ),
            .. Goals.Any(goal => goal.Inflation != 0)
                ? new[]
                {
                    "Prices grow with inflation, but the budget does not. Each year's spend and budget are in that year's money.",
                }
                : [],
            $"The objective is the present value of the work, of any expected failures{(Goals.Any(goal => goal.DowntimeCost > 0) ? " and downtime" : "")}, and of a charge for excess risk: each year's peak failure probability above the limit. An excess of 0.01 for one year is charged {Numbers.Short(plan.RiskPrice / 100)}{Say.InCurrency}"
                + (inventory.WeightedBy is { } column ? $" for each unit of '{column}'" : " for every bridge alike")
                + ". --risk-price sets the charge for an excess of 1, which is a hundred times that.",
        ];

    public IEnumerable<string> Reading => ReadingOf(inventory);

    /// <summary>The programme and worst-first, side by side.</summary>
    public (string[] Headings, IEnumerable<string[]> Rows) Comparison =>
        (
            ["<Present value" + Say.InCurrency, "Programme", "Worst first"],
            (
                ((string Name, Func<Programme, string> Figure)[])
                    [
                        ("Work", each => Say.Amount(each.Costs.Work)),
                        .. CostParts
                            .Of(Goals)
                            .Select(
                                (string, Func<Programme, string>) (part) =>
                                    (part.Name, each => Say.Amount(part.Signed(each.Costs)))
                            ),
                        ("Excess risk", each => Say.Amount(each.ExcessCost)),
                        ("Objective", each => Say.Amount(each.Objective)),
                        ("Bridges ever over the limit", each => Numbers.Short(each.BridgesOver, 10)),
                        ("Bridge-years over the limit", each => Numbers.Short(each.Over.Sum(), 10)),
                    ]
            ).Select(row => new[] { row.Name, row.Figure(plan.Programme), row.Figure(plan.WorstFirst) })
        );

    public (string[] Headings, IEnumerable<string[]> Rows) Years =>
        (
            ["Year", "Spend" + Say.InCurrency, "Budget", "Actions", "Over the limit"],
            plan.Programme.Outcomes.SelectMany(outcome => outcome.Work).ToLookup(item => item.Year) is var work
                ? plan.Budget.Select(
                    (money, year) =>
                        new[]
                        {
                            Year(year),
                            Say.Amount(plan.Programme.Spend[year]),
                            Say.Amount(money),
                            Numbers.Short(work[year].Count(), 10),
                            Numbers.Short(plan.Programme.Over[year], 10),
                        }
                )
                : []
        );

    private IEnumerable<Goal> Goals => inventory.Bridges.Select(bridge => bridge.Model.Goal);

    private string ComparedProgrammes =>
        plan.Funding != Funding.Enough ? "programme"
        : plan.InfeasibleBridges.IsEmpty ? "programme that keeps every limit"
        : "programme that keeps the other limits";

    /// <summary>How an inventory was read, and what became of its records.</summary>
    public static IEnumerable<string> ReadingOf(Inventory inventory) =>
        [$"{Path.GetFileName(inventory.Source.Path)}: {inventory.Description}.", .. inventory.Notes, Tally(inventory)];

    private static string Tally(Inventory inventory) =>
        $"{Bridges(inventory.Count)} planned"
        + (
            inventory.Skipped.Count == 0
                ? "."
                : $", and {Spelling.Count(inventory.Skipped.Count, "record")} skipped: "
                    + Spelling.Join(
                        inventory
                            .Skipped.GroupBy(skip => skip.Reason)
                            .OrderByDescending(same => same.Count())
                            .Select(same => Invariant($"{same.Key} ({same.Count():N0})")),
                        most: 8
                    )
                    + "."
        );

    public string Year(int year) => Invariant($"{firstYear + year}");

    public string WorkOf(BridgeOutcome outcome) =>
        string.Join(", ", outcome.Work.Select(item => $"{item.Action.Name} {Year(item.Year)}"));

    /// <summary>"2018 to 2021, 2030"</summary>
    public static string Spans(IEnumerable<int> years, int firstYear) =>
        string.Join(
            ", ",
            years
                .Select((year, i) => (Year: year, Run: year - i))
                .GroupBy(each => each.Run, each => Invariant($"{firstYear + each.Year}"))
                .Select(run => run.Count() == 1 ? run.First() : $"{run.First()} to {run.Last()}")
        );

    public string YearsOver(BridgeOutcome outcome) => Spans(outcome.YearsOver, firstYear);

    public IEnumerable<string> Lines()
    {
        var isSmall = inventory.Bridges.Count <= MostListed;
        var listed = isSmall
            ? [.. plan.Programme.Outcomes]
            : plan
                .Programme.Outcomes.Where(outcome => !outcome.YearsOver.IsEmpty)
                .OrderByDescending(outcome => outcome.ExcessCost)
                .ToList();
        var bridges = new TextTable("<Bridge", "Peak failure", "<Over the limit in", "<Work").AddRange(
            listed
                .Take(MostListed)
                .Select(outcome =>
                    new[] { outcome.Bridge.Id, Numbers.Fixed(outcome.Peak, 4), YearsOver(outcome), WorkOf(outcome) }
                )
        );
        return
        [
            .. Reading.SelectMany((line, i) => Phrases.Paragraph(line, i == 0 ? "" : "  ")),
            "",
            Headline,
            .. Phrases.Remarks([.. Causes, ProofStatus, AgainstWorstFirst]),
            "",
            .. new TextTable(Comparison.Headings).AddRange(Comparison.Rows).Lines(),
            "",
            .. new TextTable(Years.Headings).AddRange(Years.Rows).Lines(),
            .. listed.Count == 0 ? [] : bridges.Lines().Prepend(""),
            .. isSmall
                ? []
                : new[]
                {
                    (
                        listed.Count > MostListed
                            ? Invariant($"  ... and {listed.Count - MostListed:N0} more that are over the limit.")
                            : ""
                    ) + "  CSV, JSON and --report list every bridge.",
                },
            "",
            .. Assumptions.SelectMany(line => Phrases.Paragraph(line)),
        ];
    }

    public IEnumerable<JsonObject> Json() => new NetworkData(this).Json();

    public IEnumerable<object?[]> Rows() => new NetworkData(this).Rows();

    public IEnumerable<Sheet> Sheets() => new NetworkData(this).Sheets();

    public IEnumerable<string> Essentials() => [.. Reading, Headline, .. Causes, .. inventory.Cautions];

    private static string Bridges(int count) => Spelling.Count(count, "bridge");
}
