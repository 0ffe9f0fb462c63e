using System.Runtime.CompilerServices;

namespace Lifetime.Runtime.Planning.Ordering;

/// <summary>
/// The least that one section can spend from each cell on, if it has no limit to keep but pays a price for its burden.
/// Work counts as done at the end of its cell, which is never dearer nor worse than the truth.
/// </summary>
internal sealed class SectionTable
{
    private readonly Section section;
    private readonly Burdens burdens;
    private readonly double[] discounts;

    // least[cell][(z * side + y) * side + x] for births x, y and z. The side is cell + 2, or 1 for a cohort that is not there.
    private readonly double[][] least;

    /// <param name="discounts">The discount factor at the end of each cell.</param>
    public SectionTable(Section section, Burdens burdens, double[] discounts)
    {
        (this.section, this.burdens, this.discounts) = (section, burdens, discounts);
        least = new double[discounts.Length + 1][];
        for (var cell = 0; cell < least.Length; cell++)
            least[cell] = new double[Side(0, cell) * Side(1, cell) * Side(2, cell)];
    }

    public double At(int cell, ReadOnlySpan<int> births) =>
        least[cell][Place(cell, BirthOf(0, births), BirthOf(1, births), BirthOf(2, births))];

    public void Solve(double[] prices)
    {
        for (var cell = prices.Length - 1; cell >= 0; cell--)
            Solve(cell, Charges(0, cell, prices[cell]), Charges(1, cell, prices[cell]), Charges(2, cell, prices[cell]));
    }

    /// <summary>Adds the burden in each cell of the section's own best plan.</summary>
    public void AddBurdens(double[] total)
    {
        var (x, y, z) = (0, 0, 0);
        for (var cell = 0; cell < total.Length; cell++)
        {
            for (var i = 0; i < section.Work.Length; i++)
            {
                var (renews, cost) = section.Work[i];
                var next = ((renews & 1) == 0 ? x : cell + 1, (renews & 2) == 0 ? y : cell + 1, (renews & 4) == 0 ? z : cell + 1);
                if (
                    next != (x, y, z)
                    && cost * discounts[cell] + least[cell][Place(cell, next.Item1, next.Item2, next.Item3)]
                        <= least[cell][Place(cell, x, y, z)]
                )
                    ((x, y, z), i) = (next, -1);
            }
            total[cell] += Burden(0, x, cell) + Burden(1, y, cell) + Burden(2, z, cell);
        }
    }

    // Work only raises births, so going down through them finds each result before it is needed.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Solve(int cell, double[] xCharges, double[] yCharges, double[] zCharges)
    {
        var (now, fresh) = (least[cell], cell + 1);
        for (var z = zCharges.Length - 1; z >= 0; z--)
        {
            for (var y = yCharges.Length - 1; y >= 0; y--)
            {
                var row = now.AsSpan(Place(cell, 0, y, z), xCharges.Length);
                var later = least[cell + 1].AsSpan(Place(cell + 1, 0, y, z), row.Length);
                double charge = yCharges[y] + zCharges[z],
                    renewingX = double.MaxValue,
                    renewingOnlyX = double.MaxValue;
                for (var x = 0; x < row.Length; x++)
                    row[x] = later[x] + xCharges[x] + charge;

                foreach (var (renews, cost) in section.Work)
                {
                    var (target, price) = (
                        Place(cell, 0, (renews & 2) == 0 ? y : fresh, (renews & 4) == 0 ? z : fresh),
                        cost * discounts[cell]
                    );
                    if (target == Place(cell, 0, y, z))
                        renewingOnlyX = (renews & 1) == 0 ? renewingOnlyX : Math.Min(renewingOnlyX, price);
                    else if ((renews & 1) != 0)
                        renewingX = Math.Min(renewingX, price + now[target + fresh]);
                    else
                    {
                        for (var x = 0; x < row.Length; x++)
                            row[x] = double.MinNative(row[x], price + now[target + x]);
                    }
                }
                renewingX = Math.Min(renewingX, renewingOnlyX + row[fresh]);
                for (var x = 0; x < row.Length; x++)
                    row[x] = double.MinNative(row[x], renewingX);
            }
        }
    }

    private double[] Charges(int axis, int cell, double price)
    {
        var charges = new double[Side(axis, cell)];
        for (var birth = 0; birth < charges.Length; birth++)
            charges[birth] = price * Burden(axis, birth, cell);
        return charges;
    }

    private double Burden(int axis, int birth, int cell) =>
        axis < section.Cohorts.Length ? burdens.At(section.Cohorts[axis], birth, cell) : 0;

    private int BirthOf(int axis, ReadOnlySpan<int> births) => axis < section.Cohorts.Length ? births[section.Cohorts[axis]] : 0;

    private int Side(int axis, int cell) => axis < section.Cohorts.Length ? cell + 2 : 1;

    private static int Place(int cell, int x, int y, int z) => (z * (cell + 2) + y) * (cell + 2) + x;
}
