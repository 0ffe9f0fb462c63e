using System.Runtime.CompilerServices;
using Lifetime.Runtime.Evaluation;
using Lifetime.Runtime.Models;

namespace Lifetime.Lang.Emit;

internal enum Engine
{
    Auto,
    Interpreted,
    Compiled,
}

/// <summary>Chooses the back end for a job.</summary>
internal static class Engines
{
    // Roslyn takes about a second to load and compile, in which the interpreter evaluates about this many laws.
    private const double LawsThatRepayCompiling = 2e7;

    /// <param name="points">How many times the job evaluates in batches. Vectors do not help one time after another.</param>
    public static bool Compiles(Engine engine, Model model, FailureSystem system, long points) =>
        engine == Engine.Auto
            ? points
                * (
                    ComponentGroups.Of(system.Diagram.Components, model.InitialCondition()).Groups.Length
                    + Math.Min(400, system.Diagram.Decisions.Length) / 20.0
                )
                > LawsThatRepayCompiling
            : engine == Engine.Compiled;

    /// <inheritdoc cref="Compiles"/>
    public static Evaluator Create(Engine engine, Model model, FailureSystem system, long points) =>
        // The first test leaves Roslyn out of the native build.
        RuntimeFeature.IsDynamicCodeSupported && Compiles(engine, model, system, points)
            ? KernelCompiler.Compile(model, system, KernelCompiler.WidestLanes, KernelCache.Default)
            : new Interpreter(system);
}
