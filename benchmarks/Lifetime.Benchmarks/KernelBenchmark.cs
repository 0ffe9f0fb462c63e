using System.Globalization;
using Lifetime.Lang.Emit;
using Lifetime.Runtime.Evaluation;
using Lifetime.Runtime.Models;

namespace Lifetime.Benchmarks;

/// <summary>
/// System I of E-17-AH with ten different ages, against hand-written C. The times, repeats and best-of-nine rule are
/// the baseline's own, and equal checksums show that the work is the same.
/// </summary>
internal static class KernelBenchmark
{
    private const int Points = 4096;
    private const int Repeats = 200;

    public static bool Run()
    {
        var source = Peer.Baseline("e17ah.c");
        var model = Peer.Example("e17ah");
        var system = model.Systems[0];
        var groups = ComponentGroups.Of(
            system.Diagram.Components,
            [.. model.Components.Select((component, i) => component.Life.NewAt(i))]
        );

        Console.WriteLine("E-17-AH system I, ten ages, one thread; nanoseconds for each time point");
        var scalar = OfC(Peer.Build("gcc", source, "e17ah-scalar", "-O2"));
        Show("C, scalar", scalar);
        var vector = Show(
            "C, vector",
            OfC(Peer.Build("gcc", source, "e17ah-vector", "-O3", "-march=native", "-mprefer-vector-width=512", "-ffast-math"))
        );
        Show("Interpreter", Of(new Interpreter(system), groups));
        var widest = double.NaN;
        for (var lanes = 1; lanes <= KernelCompiler.WidestLanes; lanes *= 2)
        {
            widest = Show(
                lanes == 1 ? "Kernel, scalar" : $"Kernel, {64 * lanes}-bit",
                Of(KernelCompiler.Compile(model, system, lanes, null), groups)
            );
        }
        var shuffled = Show(
            "Times shuffled",
            Of(KernelCompiler.Compile(model, system, KernelCompiler.WidestLanes, null), groups, isShuffled: true)
        );
        Console.WriteLine($"  with the times shuffled, {vector / shuffled:F2} times as fast as vector C");
        return Peer.Judge("times as fast as scalar C", scalar.Nanoseconds / widest, 3, moreIsBetter: true)
            & Peer.Judge("times as fast as vector C", vector / widest, 2, moreIsBetter: true);

        double Show(string name, (double Nanoseconds, double Checksum) timing)
        {
            Console.WriteLine($"  {name,-16} {timing.Nanoseconds,7:F1}   checksum {timing.Checksum:F10}");
            return Math.Abs(timing.Checksum / scalar.Checksum - 1) < 1e-12
                ? timing.Nanoseconds
                : throw new PeerException("The checksums differ.");
        }
    }

    private static (double Nanoseconds, double Checksum) OfC(string program)
    {
        var words = Peer.Run(program).Split(' ');
        return (double.Parse(words[0], CultureInfo.InvariantCulture), double.Parse(words[^1], CultureInfo.InvariantCulture));
    }

    private static (double Nanoseconds, double Checksum) Of(Evaluator evaluator, ComponentGroups groups, bool isShuffled = false)
    {
        double[] times = [.. Enumerable.Range(0, Points).Select(i => 10 + 65.0 * i / Points)],
            failure = new double[Points],
            survival = new double[Points];
        if (isShuffled)
            new Random(1).Shuffle(times);
        var seconds = Peer.BestSeconds(9, () =>
        {
            for (var repeat = 0; repeat < Repeats; repeat++)
                evaluator.Evaluate(groups, times, failure, survival);
        });
        return (1e9 * seconds / Repeats / Points, failure.Sum());
    }
}
