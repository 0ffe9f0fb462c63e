using System.CommandLine;
using Lifetime.Cli.Host;
using Lifetime.Cli.Jobs;
using Lifetime.Cli.Rendering;
using Lifetime.Cli.Results;
using Lifetime.Lang;
using Lifetime.Runtime.Policies;

namespace Lifetime.Cli.Commands;

internal sealed class PolicyCommand : AnalysisCommand
{
    private readonly Func<ParseResult, string?> step;
    private readonly Func<ParseResult, TimeSpan?> timeLimit;

    public PolicyCommand()
        : base(
            "policy",
            "Find the cheapest rule for what to do, given what monitoring and inspections show.",
            "policy examples/monitored.lft",
            "policy examples/fatigue.lft --time-limit 5 -o rule.csv"
        )
    {
        step = AddStep();
        timeLimit = AddTimeLimit(
            "Give the best rule so far after about this many seconds.",
            PolicyOptions.DefaultTimeLimit.TotalSeconds
        );
    }

    protected override (IResult Result, Exit Exit) Analyse(ParseResult parsed, Job job)
    {
        job = job.WithStep(step(parsed));
        job.Require(Name, Needs.Policy);
        using var interruption = new Interruption();
        var policies = job.Policies(timeLimit(parsed), interruption.Token);
        return (
            new PolicyResult(job.Model, policies),
            policies.TrueForAll(policy => policy.Best is not null) ? Exit.Done : Exit.GoalNotMet
        );
    }
}
