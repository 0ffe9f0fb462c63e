using System.Globalization;
using System.Text.Json.Nodes;
using Lifetime.Cli.Rendering;
using Lifetime.Runtime.Models;
using Lifetime.Text;

namespace Lifetime.Cli.Results;

/// <summary>What <c>eval</c> gives for systems that are too large to be solved exactly.</summary>
internal sealed class BoundsResult(Model model, double[] times, List<(string Name, (double Low, double High)[] Bounds)> systems)
    : IResult
{
    public const int MostTimes = 1_001;

    private const string Note =
        "A system in this model is too large to be solved exactly, so these are proven bounds, and not the probability itself. They may be far apart. A smaller system gets its full results in a model of its own.";

    public IEnumerable<string> Lines() =>
        [
            .. systems.SelectMany(
                IEnumerable<string> (system) =>
                    [
                        $"System {system.Name}: bounds on the failure probability.",
                        "",
                        .. new TextTable($"Time ({model.TimeUnit.Symbol})", "At least", "At most")
                            .AddRange(
                                times.Zip(system.Bounds, string[] (time, bounds) =>
                                    [Numbers.Short(time), Rounded(bounds.Low, Math.Floor), Rounded(bounds.High, Math.Ceiling)]
                                )
                            )
                            .Lines(),
                        "",
                    ]
            ),
            .. Phrases.Paragraph(Note),
        ];

    public IEnumerable<JsonObject> Json() =>
        systems.Select(system => new JsonObject
        {
            ["system"] = system.Name,
            ["timeUnit"] = model.TimeUnit.Symbol,
            ["bounded"] = true,
            ["points"] = times
                .Zip(system.Bounds, (time, bounds) => new JsonObject
                {
                    ["time"] = time,
                    ["failure"] = null,
                    ["failureLow"] = bounds.Low,
                    ["failureHigh"] = bounds.High,
                })
                .ToJson(),
            ["notes"] = ((string[])[Note]).ToJson(),
        });

    public IEnumerable<object?[]> Rows() =>
        [
            ["system", "time", "failureLow", "failureHigh"],
            .. systems.SelectMany(system =>
                times.Zip(system.Bounds, object?[] (time, bounds) => [system.Name, time, bounds.Low, bounds.High])
            ),
        ];

    // Outwards, so that what is shown is still a bound.
    private static string Rounded(double probability, Func<double, double> round)
    {
        var unit = Math.Pow(10, Math.Floor(Math.Log10(probability)) - 3);
        return (unit > 0 ? round(probability / unit) * unit : probability).ToString("0.000e+00", CultureInfo.InvariantCulture);
    }
}
