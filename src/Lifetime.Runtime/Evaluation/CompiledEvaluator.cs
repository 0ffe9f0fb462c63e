using System.Buffers;
using System.Collections.Concurrent;
using Lifetime.Runtime.Diagrams;
using Lifetime.Runtime.Laws;
using Lifetime.Runtime.Models;

namespace Lifetime.Runtime.Evaluation;

/// <summary>
/// The back end that drives a <see cref="Kernel"/> over blocks of times small enough to stay in the cache. For
/// many times, it takes a law from its <see cref="LawPolynomials"/>, unless the times are out of order and the kernel has the law.
/// </summary>
internal sealed class CompiledEvaluator(FailureSystem system, Kernel kernel) : Evaluator(system)
{
    private const int Block = 128;

    private readonly Dictionary<Law, int> lawNumbers = kernel.Laws.Index().ToDictionary(law => law.Item, law => law.Index);

    private readonly ConcurrentDictionary<Law, LawPolynomials> polynomials = [];

    public override bool GainsFromBatches => true;

    public override void Evaluate(
        ComponentGroups components,
        ReadOnlySpan<double> times,
        Span<double> failure,
        Span<double> survival
    )
    {
        var groups = components.Groups;
        var (laws, pieces) = (ArrayPool<int>.Shared.Rent(groups.Length), ArrayPool<LawPolynomials?>.Shared.Rent(groups.Length));
        var isMany = times.Length >= LawPolynomials.FewestTimes;
        var isInOrder = isMany && IsAscending(times);
        for (var group = 0; group < groups.Length; group++)
        {
            var law = groups[group].Law;
            laws[group] = lawNumbers.GetValueOrDefault(law, -1);
            pieces[group] =
                isMany && !law.CanFall && (laws[group] < 0 || (isInOrder && law is not FixedLaw))
                    ? polynomials.GetOrAdd(law, static each => new(each))
                    : null;
        }

        var scratch = ArrayPool<double>.Shared.Rent((3 + 2 * groups.Length) * Padded(Math.Min(Block, times.Length)));
        for (var start = 0; start < times.Length; start += Block)
        {
            int count = Math.Min(Block, times.Length - start),
                width = Padded(count);
            var padded = Row(scratch, 0, width);
            times.Slice(start, count).CopyTo(padded);
            padded[count..].Fill(padded[0]);

            var rows = scratch.AsSpan(3 * width);
            for (var group = 0; group < groups.Length; group++)
            {
                Span<double> failed = Row(rows, 2 * group, width),
                    sound = Row(rows, 2 * group + 1, width);
                if (pieces[group] is { } piecewise)
                    piecewise.Evaluate(groups[group].Onset, padded[..count], failed, sound, times.Length);
                else if (laws[group] >= 0)
                    kernel.Law(laws[group], groups[group].Onset, padded, failed, sound);
                else
                    for (var i = 0; i < count; i++)
                        (failed[i], sound[i]) = groups[group].At(padded[i]);
                failed[count..].Clear();
                sound[count..].Clear();
            }

            Span<double> systemFailed = Row(scratch, 1, width),
                systemSound = Row(scratch, 2, width);
            if (kernel.Logic is { } logic)
                logic(components.GroupOf.AsSpan(), rows, systemFailed, systemSound);
            else
                WalkTable(components, rows, width, systemFailed[..count], systemSound);
            systemFailed[..count].CopyTo(failure[start..]);
            systemSound[..count].CopyTo(survival[start..]);
        }
        ArrayPool<double>.Shared.Return(scratch);
        ArrayPool<int>.Shared.Return(laws);
        ArrayPool<LawPolynomials?>.Shared.Return(pieces, clearArray: true);
    }

    private static bool IsAscending(ReadOnlySpan<double> times)
    {
        for (var i = 1; i < times.Length; i++)
        {
            if (times[i] < times[i - 1])
                return false;
        }
        return true;
    }

    private static Span<double> Row(Span<double> rows, int row, int width) => rows.Slice(row * width, width);

    private int Padded(int count) => (count + kernel.Lanes - 1) / kernel.Lanes * kernel.Lanes;

    private void WalkTable(ComponentGroups components, Span<double> rows, int width, Span<double> failure, Span<double> survival)
    {
        var diagram = System.Diagram;
        var probability = ArrayPool<double>.Shared.Rent(diagram.EventCount);
        for (var i = 0; i < failure.Length; i++)
        {
            for (var position = 0; position < components.GroupOf.Length; position++)
            {
                int from = 2 * components.GroupOf[position] * width + i,
                    to = Diagram.ComponentEvent(position);
                (probability[to], probability[to + 1]) = (rows[from], rows[from + width]);
            }
            diagram.Propagate(probability);
            (failure[i], survival[i]) = (probability[diagram.Root], probability[diagram.Root ^ 1]);
        }
        ArrayPool<double>.Shared.Return(probability);
    }
}
