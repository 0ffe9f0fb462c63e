namespace Lifetime.Benchmarks;

/// <summary>Maryland's inventory; and synthetic ones in its form, no two bridges alike, with a budget in proportion.</summary>
internal static class NetworkBenchmark
{
    private const int Few = 4_000;
    private const int WholeCountry = 620_000;

    public static bool Run()
    {
        var maryland = Plan("Maryland", Path.Combine(Peer.Data("nbi"), "MD17.txt"), 3e8);
        var (few, many) = (Synthetic(Few), Synthetic(10 * Few));
        var scale = WholeCountry / (10.0 * Few);
        Console.WriteLine(
            $"In proportion, {WholeCountry:N0} bridges: {scale * many.Seconds / 60:F0} minutes and {scale * many.Megabytes / 1000:F0} GB"
        );
        return Peer.Judge("seconds for Maryland", maryland.Seconds, 60, moreIsBetter: false)
            & Peer.Judge("megabytes for Maryland", maryland.Megabytes, 2000, moreIsBetter: false)
            & Peer.Judge("per cent from its bound", 100 * (double)maryland.Result["gap"]!, 1, moreIsBetter: false)
            & Peer.Judge("times as long for ten times the bridges", many.Seconds / few.Seconds, 15, moreIsBetter: false);
    }

    private static Usage Plan(string name, string path, double budget)
    {
        var usage = Usage.OfTool("network", path, "--budget", $"{budget}", "--horizon", "30");
        var result = usage.Result;
        Console.WriteLine(
            $"{name}: {usage}; {result["planned"]} planned, {result["bridgesOverLimit"]} over the limit; gap {(double)result["gap"]!:P2}; "
                + $"worst first costs {(double)result["worstFirst"]!["objective"]! / (double)result["objective"]!:F2} times as much"
        );
        return usage;
    }

    private static Usage Synthetic(int count)
    {
        const string Header =
            "STATE_CODE_001,STRUCTURE_NUMBER_008,YEAR_BUILT_027,ADT_029,STRUCTURE_KIND_043A,STRUCTURE_TYPE_043B,STRUCTURE_LEN_MT_049,"
            + "DECK_WIDTH_MT_052,DECK_COND_058,SUPERSTRUCTURE_COND_059,SUBSTRUCTURE_COND_060,DATE_OF_INSPECT_090";
        var (path, random) = (Tool.Scratch($"network-{count}.txt"), new Random(1));
        File.WriteAllLines(path, Enumerable.Range(0, count).Select(Row).Prepend(Header));
        return Plan($"{count:N0} synthetic", path, 60_000.0 * count);

        string Row(int number) =>
            $"99,{number},{random.Next(1930, 2015)},{Between(50, 100_000):F0},{random.Next(1, 7)},{random.GetItems([1, 2, 2, 2, 2, 5, 10], 1)[0]},"
            + $"{Between(8, 300):F2},{Between(6, 30):F2},{Rating()},{Rating()},{Rating()},{random.Next(1, 13)}{random.Next(15, 17)}";

        double Between(double least, double most) => least * Math.Pow(most / least, random.NextDouble());

        int Rating() => random.NextDouble() < 0.02 ? 4 : 7;
    }
}
