using CsCheck;

namespace Lifetime.Tests.Oracles;

internal sealed record Structure(Part[] Parts, Logic Logic)
{
    public static Gen<Structure> Random(int fewest, int most, int depth, bool withNot) =>
        Gen.Int[fewest, most]
            .SelectMany(n =>
                Gen.Select(Part.Random.Array[n], Logic.Random(n, depth, withNot), (parts, logic) =>
                    new Structure(parts, logic.Tabulated(n))
                )
            );

    public (double Failure, double Survival) At(double time) => Logic.Enumerate([.. Parts.Select(part => part.At(time))]);

    public override string ToString() =>
        string.Concat(Parts.Select((part, i) => Invariant($"component C{i + 1} = {part}\n"))) + $"system S = {Logic}\n";
}
