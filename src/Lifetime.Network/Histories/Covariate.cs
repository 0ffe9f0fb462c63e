using Lifetime.Tables.UsInventory;

namespace Lifetime.Network.Histories;

/// <summary>One group of bridges.</summary>
/// <param name="Condition">The test for it, as a model writes it.</param>
internal sealed record Level(string Name, string Condition, Func<double, bool> Holds);

/// <summary>Something about a bridge that may change how fast it deteriorates. A bridge for which it is not known is in no level.</summary>
/// <param name="Parameter">The param by which an inventory gives it to the laws.</param>
/// <param name="Declaration">That param's line in a file of laws.</param>
internal sealed record Covariate(
    string Name,
    string Parameter,
    string Declaration,
    Func<BridgeRecord, double> ValueOf,
    ImmutableArray<Level> Levels
)
{
    public static ImmutableArray<Covariate> All { get; } =
    [
        new(
            "owner",
            "owner",
            "param owner = 0 // item 22",
            record => record.Owner ?? 0,
            [
                new("state highway agency", "owner = 1", code => code == 1),
                new("county, town or city", "owner >= 2 && owner <= 4", code => code is >= 2 and <= 4),
                new("other owner", "owner > 4", code => code > 4),
            ]
        ),
        new(
            "material",
            "kind",
            "param kind = 0 // item 43A, the material",
            record => record.Material ?? 0,
            [
                new("concrete", "kind = 1 || kind = 2", code => code is 1 or 2),
                new("steel", "kind = 3 || kind = 4", code => code is 3 or 4),
                new("prestressed concrete", "kind = 5 || kind = 6", code => code is 5 or 6),
                new("timber, masonry or iron", "kind > 6", code => code > 6),
            ]
        ),
        new(
            "traffic",
            "traffic",
            "param traffic = 0 // vehicles a day",
            record => record.Traffic ?? 0,
            [
                new("under 500 a day", "traffic > 0 && traffic < 500", count => count is > 0 and < 500),
                new("500 to 4,999 a day", "traffic >= 500 && traffic < 5000", count => count is >= 500 and < 5000),
                new("5,000 a day or more", "traffic >= 5000", count => count >= 5000),
            ]
        ),
        new(
            "age",
            "age",
            "param age = 0<yr> // since it was built or reconstructed, at its inspection",
            AgeOf,
            [
                new("under 25 years", "age > 0<yr> && age < 25<yr>", years => years is > 0 and < 25),
                new("25 to 49 years", "age >= 25<yr> && age < 50<yr>", years => years is >= 25 and < 50),
                new("50 years or more", "age >= 50<yr>", years => years >= 50),
            ]
        ),
    ];

    /// <summary>How many levels there are in all. Each has a bit.</summary>
    public static int LevelCount { get; } = All.Sum(covariate => covariate.Levels.Length);

    public uint Bits => Levels.Select((_, level) => BitOf(level)).Aggregate((a, b) => a | b);

    public static uint LevelsOf(BridgeRecord record) =>
        All.Aggregate(0u, (bits, covariate) =>
            bits
            | covariate.Levels.Select((level, place) => level.Holds(covariate.ValueOf(record)) ? covariate.BitOf(place) : 0).Max()
        );

    public uint BitOf(int level) =>
        1u << (All.TakeWhile(other => !ReferenceEquals(other, this)).Sum(other => other.Levels.Length) + level);

    private static double AgeOf(BridgeRecord record) =>
        record is { Date: { } date, Built: { } built }
            ? Math.Max(
                0.01,
                date - (record.Reconstructed > built && record.Reconstructed <= date + 2 ? record.Reconstructed : built)
            )
            : 0;
}
