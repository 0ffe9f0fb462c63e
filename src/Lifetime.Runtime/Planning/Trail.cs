using Lifetime.Runtime.Maintenance;

namespace Lifetime.Runtime.Planning;

/// <summary>A list of work, newest first, whose tail is shared among all the plans that begin alike.</summary>
internal sealed class Trail
{
    private readonly Work last;
    private readonly Trail? earlier;
    private readonly int count;

    public Trail(Work last, Trail? earlier)
    {
        (this.last, this.earlier, count) = (last, earlier, 1 + (earlier?.count ?? 0));
        if (count > Timeline.MaxActions)
        {
            throw new AnalysisException(
                Invariant($"a plan would take more than {Timeline.MaxActions:N0} actions"),
                "Check the limit, the horizon and the units of the laws."
            );
        }
    }

    public static ImmutableArray<Work> InOrder(Trail? trail)
    {
        var work = new Stack<Work>();
        for (; trail is not null; trail = trail.earlier)
            work.Push(trail.last);
        return [.. work];
    }
}
