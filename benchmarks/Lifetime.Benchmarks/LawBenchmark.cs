using Lifetime.Lang;
using Lifetime.Lang.Emit;
using Lifetime.Runtime.Evaluation;
using Lifetime.Runtime.Models;

namespace Lifetime.Benchmarks;

/// <summary>A deck and five girders at 4,096 times, under each kind of law that a kernel does not have written in, against the interpreter.</summary>
internal static class LawBenchmark
{
    private const int Points = 4096;
    private const string Logic = "\nsystem S = deck | adj2(G)\ngoal = horizon 75";

    private static readonly (string Name, string Model)[] Cases =
    [
        ("Lognormal", "component deck = lognormal(mu = 4.6, sigma = 0.5)\ncomponent G1..G5 = lognormal(mu = 4.4, sigma = 0.4)"),
        ("Gamma", "component deck = gamma(shape = 3.5, scale = 30)\ncomponent G1..G5 = gamma(shape = 6, scale = 15)"),
        (
            "Markov",
            "component deck = markov(states = [9; 8; 7; 6; 5; 4], stays = [3; 7; 20; 20; 30])\ncomponent G1..G5 = markov(states = [1; 2; 3; 4], stays = [20; 30; 40])"
        ),
        (
            "Random, each its own",
            "random a = lognormal(mean = 130, sd = 26)\nrandom b1..b5 = lognormal(mean = 95, sd = 19)\ncomponent deck = weibull(shape = 2.4, scale = a)\ncomponent G1..G5 = fun i -> weibull(shape = 2.9, scale = b[i])"
        ),
        (
            "Random, shared",
            "random a = lognormal(mean = 100, sd = 20)\ncomponent deck = weibull(shape = 2.4, scale = 1.3 * a)\ncomponent G1..G5 = weibull(shape = 2.9, scale = a)"
        ),
        (
            "Margins",
            "random R, Q1..Q5 = lognormal(mean = 100, sd = 10)\nrandom L, M1..M5 = gumbel(mean = 45, sd = 9)\ncomponent deck = margin(fun t -> R * (1 - t / 250<yr>) - L)\ncomponent G1..G5 = fun i -> margin(fun t -> Q[i] * (1 - t / 200<yr>) - M[i])"
        ),
        ("Changed params", Weibulls(1.1)),
    ];

    public static bool Run()
    {
        Console.WriteLine("Nanoseconds for each time point, on one thread");
        return Cases
            .Select(each =>
            {
                // A kernel that was compiled for other values of the params knows none of the laws.
                var (model, compiledFor) = (
                    Compile(each.Model),
                    Compile(each.Name == "Changed params" ? Weibulls(1) : each.Model)
                );
                var kernel = KernelCompiler.KernelOf(compiledFor, compiledFor.Systems[0], KernelCompiler.WidestLanes, null);
                var (slow, expected) = Time(9, new Interpreter(model.Systems[0]).CurveOf(model.InitialCondition()));
                var curve = new CompiledEvaluator(model.Systems[0], kernel).CurveOf(model.InitialCondition());
                var (first, (quick, found)) = (Time(1, curve).Nanoseconds, Time(200, curve));
                if (expected.Zip(found).Any(pair => Math.Abs(pair.First - pair.Second) > 1e-12 * pair.First))
                    throw new PeerException($"{each.Name}: the results differ.");
                Console.WriteLine($"{each.Name}: interpreter {slow:F0}; kernel {quick:F1}, and {first:F0} on its first call");
                return Peer.Judge("times as fast", slow / quick, 4, moreIsBetter: true);
            })
            .ToList()
            .TrueForAll(isMet => isMet);
    }

    private static string Weibulls(double factor) =>
        Invariant(
            $"component deck = weibull(shape = 2.4, scale = {130 * factor})\ncomponent G1..G5 = weibull(shape = 2.9, scale = {95 * factor})"
        );

    private static Model Compile(string text) =>
        Compilation.FromText(text + Logic) is var compilation && compilation.Model is { } model
            ? model
            : throw new PeerException(compilation.Diagnostics[0].ToString());

    private static (double Nanoseconds, double[] Failure) Time(int runs, Curve curve)
    {
        double[] times = [.. Enumerable.Range(0, Points).Select(i => 10 + 65.0 * i / Points)],
            failure = new double[Points],
            survival = new double[Points];

        // Long enough for .NET to finish optimising both.
        for (var clock = Stopwatch.StartNew(); runs > 1 && clock.Elapsed.TotalSeconds < 0.7;)
            curve.At(times, failure, survival);
        return (1e9 * Peer.BestSeconds(runs, () => curve.At(times, failure, survival)) / Points, failure);
    }
}
