using System.Globalization;
using Lifetime.Lang.Messages;
using Lifetime.Runtime.Symbolic;
using Lifetime.Runtime.Terms;
using Lifetime.Text;

namespace Lifetime.Lang.Elaboration;

/// <summary>Reads the names of condition states, and the lists and matrices of chances over them.</summary>
internal static class ConditionStates
{
    // Printed tables have two or three decimals, so a row can miss 1 by a little.
    private static readonly AllowedRange Sum = new("1", 0.985, 1.015, "The chances of all the states add up to 1.");
    private const double SurelyRounding = 0.0025;

    private static readonly AllowedRange OneMatch = new("1", 1, 1, "Give one of the law's states.");

    public static string NameOf(Value state) =>
        state is TextValue text ? text.Text : state.AsTerm().Value.ToString("G12", CultureInfo.InvariantCulture);

    /// <summary>The states of a law that can be rated and improved; empty for any other law.</summary>
    public static ImmutableArray<string> Of(SymbolicLife life) =>
        life.Law.Share is null && !life.HasRandomTimes() ? life.Law.States : [];

    /// <summary>For each state, 1 if it is the one named, and otherwise 0. A param may name it, and may change later.</summary>
    /// <param name="findingsOf">The component, if these are its findings and not its states.</param>
    public static ImmutableArray<Term> Matching(
        Value named,
        ImmutableArray<string> states,
        Location at,
        ExpressionEvaluator evaluator,
        string? findingsOf = null
    )
    {
        if (named is NumberValue)
            evaluator.Numbers.Certain(named.AsTerm(), "a state", AllowedRange.Any, at);
        ImmutableArray<Term> matches = [.. states.Select(Matches)];
        var count = Total(matches);
        if (count.Value != 1)
            throw new ElaborationException(
                findingsOf is null
                    ? ConditionErrors.UnknownState(at, NameOf(named), states)
                    : ConditionErrors.UnknownFinding(at, findingsOf, NameOf(named), states)
            );
        evaluator.Numbers.Certain(count, $"the number of states that match '{at.Quote}'", OneMatch, at);
        return matches;

        Term Matches(string state) =>
            named is TextValue text ? (text.Text == state ? 1 : 0)
            : double.TryParse(state, CultureInfo.InvariantCulture, out var number) && double.IsFinite(number)
                ? Term.Of(Operation.Equal, named.AsTerm(), number)
            : 0;
    }

    public static ImmutableArray<Term> Chances(
        Value list,
        string what,
        int count,
        Location at,
        ExpressionEvaluator evaluator,
        string column = "state"
    )
    {
        if (list.AsList().Length != count)
            throw new ElaborationException(
                ConditionErrors.WrongCount(
                    at,
                    what,
                    count,
                    list.AsList().Length,
                    $"Give one chance for each {column}, the last one too."
                )
            );
        ImmutableArray<Term> chances =
        [
            .. list.AsList()
                .Select(chance => evaluator.Numbers.Certain(chance.AsTerm(), $"a chance in {what}", AllowedRange.Fraction, at)),
        ];
        var sum = Total(chances);
        if (!Sum.Holds(sum.Value))
            throw new ElaborationException(ConditionErrors.BadSum(at, what, sum.Value, areFindings: column != "state"));
        if (Math.Abs(sum.Value - 1) > SurelyRounding)
            evaluator.Warn(ConditionErrors.RoundedSum(at, what, sum.Value));
        evaluator.Numbers.Certain(sum, $"the sum of {what}", Sum, at);
        return chances;
    }

    /// <returns>Its entries, row by row.</returns>
    /// <param name="findings">How many columns it has, if they are findings.</param>
    public static ImmutableArray<Term> Matrix(
        Value rows,
        ImmutableArray<string> states,
        Location at,
        ExpressionEvaluator evaluator,
        int? findings = null
    )
    {
        evaluator.Spend(states.Length * (findings ?? states.Length), at);
        return rows.AsList().Length != states.Length
            ? throw new ElaborationException(
                ConditionErrors.WrongCount(
                    at,
                    "the matrix",
                    states.Length,
                    rows.AsList().Length,
                    "Give one row for each state, the last one too."
                )
            )
            :
            [
                .. rows.AsList()
                    .SelectMany(
                        (row, i) =>
                            Chances(
                                row,
                                $"the row of state {states[i]}",
                                findings ?? states.Length,
                                at,
                                evaluator,
                                findings is null ? "state" : "finding"
                            )
                    ),
            ];
    }

    /// <summary>The matrix that moves every worse state to one, and leaves the others as they are.</summary>
    public static ImmutableArray<Term> MatrixTo(
        Value named,
        ImmutableArray<string> states,
        Location at,
        ExpressionEvaluator evaluator
    )
    {
        evaluator.Spend(states.Length * states.Length, at);
        var isTarget = Matching(named, states, at, evaluator);
        var entries = ImmutableArray.CreateBuilder<Term>();
        Term isWorse = 0;
        for (var before = 0; before < states.Length; isWorse += isTarget[before++])
        {
            for (var after = 0; after < states.Length; after++)
                entries.Add(
                    after < before ? isTarget[after]
                    : after == before ? 1 - isWorse
                    : 0
                );
        }
        return entries.ToImmutable();
    }

    private static Term Total(IEnumerable<Term> terms) => terms.Aggregate((a, b) => a + b);
}
