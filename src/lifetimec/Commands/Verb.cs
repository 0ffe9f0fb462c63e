using System.CommandLine;
using System.Globalization;
using Lifetime.Cli.Rendering;
using Lifetime.Lang;
using Lifetime.Lang.Emit;
using Lifetime.Lang.OpenPsa;
using Lifetime.Runtime.Models;
using Lifetime.Runtime.Planning;

namespace Lifetime.Cli.Commands;

/// <summary>One of the commands of <c>lifetimec</c>.</summary>
internal abstract class Verb(string name, string description, params ImmutableArray<string> examples) : Command(name, description)
{
    protected const string AnyModel = "The .lft file, a compiled .dll, or Open-PSA .xml files.";

    public ImmutableArray<string> Examples { get; } = examples;

    public abstract Exit Run(ParseResult parsed, Terminal terminal);

    /// <summary>A mistake in a <c>--set</c> is one of usage, unless the model has its own too.</summary>
    protected static Exit ExitFor(Compilation compilation) => ExitFor(compilation.Diagnostics);

    /// <inheritdoc cref="ExitFor(Compilation)"/>
    protected static Exit ExitFor(IEnumerable<Lang.Diagnostics.Diagnostic> diagnostics) =>
        diagnostics.Where(diagnostic => diagnostic.IsError).ToList() switch
        {
            [] => Exit.Done,
            var errors => errors.TrueForAll(error => error.Location.File.IsSetting) ? Exit.BadUsage : Exit.BadModel,
        };

    protected Func<ParseResult, Engine> AddEngine() =>
        AddChoice<Engine>("--engine", "The back end. Both give the same results; auto compiles when the job repays it.");

    /// <summary>Adds <c>--system</c> and <c>--engine</c>. Reading them ends the command if the model has errors.</summary>
    protected Func<ParseResult, Compilation, Terminal, Job> AddJob()
    {
        var systems = AddRepeatable("--system", "NAME", "The system to analyse. May be repeated. [default: all]");
        var engine = AddEngine();
        return (parsed, compilation, terminal) =>
            new Job(
                compilation,
                compilation.Model ?? throw new ExitException(ExitFor(compilation)),
                systems(parsed),
                engine(parsed),
                terminal
            );
    }

    protected Func<ParseResult, string?> AddStep() =>
        AddText("--step", "TIME", "Act only at multiples of this time; 'none' drops the goal's step. [default: the goal's step]");

    /// <summary>Adds the options of the exact planner.</summary>
    protected Func<ParseResult, Job, PlanOptions> AddPlanning()
    {
        var schedule = AddText(
            "--schedule",
            "NAME",
            "Keep this schedule's work, choose its open intervals, and add what else is needed."
        );
        var timeLimit = AddTimeLimit(
            "After this long on a search, give the best plan so far, unproven.",
            PlanOptions.DefaultTimeLimit.TotalSeconds
        );
        return (parsed, job) =>
            new PlanOptions(TimeLimit: timeLimit(parsed), Kept: schedule(parsed) is { } name ? job.ScheduleNamed(name) : null);
    }

    protected Func<ParseResult, Dictionary<string, string>> AddSettings()
    {
        var settings = AddRepeatable(
            "--set",
            "NAME=VALUE",
            "Give a param another value, as in --set interest=4%. May be repeated."
        );
        return parsed =>
        {
            var values = new Dictionary<string, string>();
            foreach (var setting in settings(parsed))
            {
                if (setting.Split('=', 2, StringSplitOptions.TrimEntries) is not [{ Length: > 0 } name, var value])
                {
                    throw ExitException.Usage($"--set needs a name and a value, but has '{setting}'", "Write --set interest=4%.");
                }
                if (!values.TryAdd(Lang.Parsing.Literals.Name(name), value))
                    throw ExitException.Usage($"'{name}' is set twice", "Keep one of the two.");
            }
            return values;
        };
    }

    /// <summary>Adds an option whose value is one of the names of an enumeration, in lower case.</summary>
    protected Func<ParseResult, T> AddChoice<T>(string option, string help)
        where T : struct, Enum
    {
        var words = Array.ConvertAll(Enum.GetNames<T>(), word => word.ToLowerInvariant());
        var text = AddText(option, string.Join('|', words), $"{help} [default: {words[0]}]");
        return parsed =>
            Array.IndexOf(words, text(parsed)?.ToLowerInvariant() ?? words[0]) is var index && index >= 0
                ? Enum.GetValues<T>()[index]
                : throw ExitException.Usage(
                    $"'{text(parsed)}' is not a choice for {option}",
                    $"Choose {Lang.Text.Spelling.Join(words, "or")}."
                );
    }

    protected Func<ParseResult, string?> AddText(string option, string placeholder, string help, params string[] aliases)
    {
        var added = new Option<string>(option, aliases) { Description = help, HelpName = placeholder };
        Options.Add(added);
        return parsed => parsed.GetValue(added);
    }

    /// <summary>Adds an option that takes a whole number, which may be written as 1e6 or 1_000_000.</summary>
    protected Func<ParseResult, long> AddCount(
        string option,
        string help,
        long fallback,
        long least,
        long most,
        string? usual = null
    )
    {
        var text = AddText(option, "N", Invariant($"{help} [default: {usual ?? (object)fallback}]"));
        return parsed =>
            text(parsed) is not { } given ? fallback
            : decimal.TryParse(
                given.Replace("_", "", StringComparison.Ordinal),
                NumberStyles.Float,
                CultureInfo.InvariantCulture,
                out var count
            )
            && decimal.IsInteger(count)
            && count >= least
            && count <= most
                ? (long)count
            : throw ExitException.Usage(
                $"'{given}' will not do for {option}",
                Invariant($"Give a whole number from {least:N0} to {most:N0}, without commas.")
            );
    }

    /// <summary>Adds <c>--threads</c>. The result is null for all the cores.</summary>
    protected Func<ParseResult, int?> AddThreads()
    {
        var count = AddCount("--threads", "How many cores to use, or 0 for all. The results do not depend on it.", 0, 0, 256);
        return parsed => count(parsed) is > 0 and var given ? (int)given : null;
    }

    protected Func<ParseResult, bool> AddFlag(string option, string help)
    {
        var added = new Option<bool>(option) { Description = help, Arity = ArgumentArity.Zero };
        Options.Add(added);
        return parsed => parsed.GetValue(added);
    }

    protected Func<ParseResult, string[]> AddRepeatable(string option, string placeholder, string help)
    {
        var added = new Option<string[]>(option) { Description = help, HelpName = placeholder };
        Options.Add(added);
        return parsed => parsed.GetValue(added) ?? [];
    }

    protected Func<ParseResult, string> AddFile(string argument, string help)
    {
        var added = new Argument<string>(argument) { Description = help };
        added.Validators.Add(result =>
        {
            if (result.Tokens is [{ Value: ['-', '-', ..] }])
                result.AddError("An option stands where the file belongs.");
        });
        Arguments.Add(added);
        return parsed => parsed.GetRequiredValue(added);
    }

    /// <summary>Adds the model, which is one file unless it is Open-PSA.</summary>
    protected Func<ParseResult, string[]> AddModel(string help) => AddFiles("model", help, isOneModel: true);

    protected Func<ParseResult, string[]> AddFiles(string argument, string help, bool isOneModel = false)
    {
        var added = new Argument<string[]>(argument) { Description = help, Arity = ArgumentArity.OneOrMore };
        added.Validators.Add(result =>
        {
            var words = result.Tokens.Select(token => token.Value).ToList();
            if (words.Take(isOneModel ? 1 : words.Count).Any(word => word is ['-', '-', ..]))
                result.AddError("An option stands where the file belongs.");
            else if (isOneModel && words.Count > 1 && !words.TrueForAll(Importer.Reads))
                result.AddError(
                    $"'{words.Skip(1).FirstOrDefault(word => !Importer.Reads(word)) ?? words[1]}' is not an option of '{Name}', and only .xml files go together"
                );
        });
        Arguments.Add(added);
        return parsed => parsed.GetRequiredValue(added);
    }

    /// <summary>Adds an option that names a file to write, which is checked as it is read so that no work is wasted.</summary>
    protected Func<ParseResult, string?> AddOutputFile(string option, string extension, string help, params string[] aliases)
    {
        var text = AddText(option, "FILE", help, aliases);
        return parsed =>
        {
            if (text(parsed) is not { } path)
                return null;
            if (!path.EndsWith(extension, StringComparison.OrdinalIgnoreCase))
                throw ExitException.Usage($"'{path}' will not do for {option}", $"Name a {extension} file.");
            if (extension == ".lft")
                AtomicFile.CheckNew(path);
            else
                AtomicFile.CheckPlace(path);
            return path;
        };
    }

    protected Func<ParseResult, string?> AddPlot(string what) =>
        AddOutputFile("--plot", ".svg", $"Also draw {what} in an .svg file.");

    protected Func<ParseResult, TimeSpan?> AddTimeLimit(string help, double seconds)
    {
        var text = AddText("--time-limit", "SECONDS", Invariant($"{help} [default: {seconds}]"));
        return parsed =>
            text(parsed) is not { } given ? null
            : Times.One("--time-limit", given, TimeUnit.Named("s")!) is > 0 and var limit
                ? TimeSpan.FromSeconds(Math.Min(limit, 1e9))
            : throw ExitException.Usage("--time-limit must be above zero", "Give it in seconds, as in --time-limit 10.");
    }

    /// <summary>Adds <c>--format</c>. Where it is not given, the name of the file to write may show it.</summary>
    protected Func<ParseResult, string?, Format> AddFormat()
    {
        var format = AddChoice<Format>(
            "--format",
            "How to write the results. Without it, -o FILE.json and -o FILE.csv choose their own."
        );
        return (parsed, path) =>
            (parsed.GetResult("--format"), Path.GetExtension(path)?.ToUpperInvariant()) switch
            {
                (null, ".JSON") => Format.Json,
                (null, ".CSV") => Format.Csv,
                _ => format(parsed),
            };
    }

    /// <summary>Adds <c>--format</c> and <c>-o</c>.</summary>
    protected Func<ParseResult, Terminal, Destination> AddDestination()
    {
        var format = AddFormat();
        var file = AddText("--output", "FILE", "Write the results to a file instead of standard output.", "-o");
        return (parsed, terminal) => new Destination(format(parsed, file(parsed)), file(parsed), terminal);
    }
}
