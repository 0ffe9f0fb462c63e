using Lifetime.Lang.Diagnostics;
using Lifetime.Lang.Text;

namespace Lifetime.Lang.OpenPsa;

/// <summary>
/// Turns Open-PSA files into Lifetime source. The commands analyse that same source, so an imported model cannot give
/// other results than its XML.
/// </summary>
internal static class Importer
{
    public static bool Reads(string path) => path.EndsWith(".xml", StringComparison.OrdinalIgnoreCase);

    /// <returns>The source, or null if the XML has an error; and its compilation, whose diagnostics point into the XML.</returns>
    public static (string? Source, Compilation Compilation) Import(
        IReadOnlyList<string> paths,
        IReadOnlyDictionary<string, string>? settings = null
    )
    {
        var (diagnostics, first) = (new DiagnosticBag(), new SourceFile(paths[0], ""));
        var (files, definitions, roots) = (new XmlFiles(diagnostics), new Definitions(diagnostics), new List<Element>());
        foreach (var path in paths)
        {
            ImportException.Catch(diagnostics, () =>
            {
                if (files.Read(path, new SourceFile(path, "").Start) is not { } root)
                    return;
                roots.Add(root);
                definitions.AddModel(root);
            });
        }

        if (!diagnostics.HasErrors && !definitions.All.Exists(each => each.Kind == "gate"))
            diagnostics.Add(
                ImportErrors.Invalid(roots[0].At, "the model has no gate", "Name the file with the fault tree as well.")
            );

        var script = diagnostics.HasErrors ? null : Write(roots, definitions, diagnostics);
        if (script is null || diagnostics.HasErrors)
            return (null, new Compilation(first, diagnostics.InReadingOrder(), null, null));

        var compilation = Compilation.FromText(script.Text, "", settings);
        foreach (var diagnostic in compilation.Diagnostics)
            diagnostics.Add(script.Relocate(diagnostic));
        return (script.Text, new Compilation(roots[0].At.File, diagnostics.InReadingOrder(), null, compilation.Builder));
    }

    private static Script Write(List<Element> roots, Definitions definitions, DiagnosticBag diagnostics)
    {
        var (script, helpers) = (new Script(roots[0].At), new SortedSet<string>(StringComparer.Ordinal));
        var (gates, expressions) = (new Gates(definitions, helpers), new Expressions(definitions, helpers));
        var title = roots[0]["name"] ?? definitions.All.Find(each => each.Scope != "")?.Tree ?? "";
        script.Comment($"Imported from Open-PSA: {string.Join(", ", roots.Select(root => Path.GetFileName(root.At.File.Path)))}");
        roots[0].Notes.ForEach(script.Comment);
        script.Line(
            $"model \"{string.Concat(title.Where(c => char.IsLetterOrDigit(c) || c is ' ' or '-' or '_' or '.'))}\"; time hr"
        );
        script.Line("goal = horizon 8760<hr>  // The format has no mission time; this is the customary one.");

        var formulas = new Dictionary<Definition, string>();
        foreach (var gate in definitions.All.Where(each => each.Kind == "gate"))
            ImportException.Catch(diagnostics, () => formulas[gate] = gates.Write(gate));
        Section("gate", gate => Declare(gate, gates.IsTop(gate) ? "system" : "let", formulas.GetValueOrDefault(gate, "")));
        Section("house-event", house => Declare(house, "param", State(house.Element)));
        Section("CCF-group", new CommonCause(definitions, expressions, script).Write);
        Section("basic-event", each => Declare(each, "component", expressions.Law(Probability(each.Element), each.Scope)));
        Section("parameter", parameter =>
        {
            if (expressions.ValueOf(parameter) is { Meaning: not Meaning.MissionTime } value)
                Declare(parameter, value.Meaning == Meaning.Law ? "let" : "param", value.Bare);
        });

        if (helpers.Count > 0)
            script.Line();
        foreach (var helper in helpers)
            script.Line(Script.Helpers[helper]);
        if (expressions.Deviates.Count > 0)
        {
            script.Line();
            script.Comment("Random deviates have been replaced by their means.");
            diagnostics.Add(ImportErrors.DeviatesAtMean(expressions.Deviates.First(), expressions.Deviates.Count));
        }
        return script;

        void Section(string kind, Action<Definition> write)
        {
            foreach (var (index, definition) in definitions.All.Where(each => each.Kind == kind).Index())
            {
                if (index == 0 || kind == "CCF-group")
                    script.Line();
                definition.Element.Notes.ForEach(script.Comment);
                ImportException.Catch(diagnostics, () => write(definition));
            }
        }

        void Declare(Definition definition, string word, string value) =>
            script.Declare($"{word} {definition.Name} = {value}", definition.Element.At);
    }

    private static string State(Element house) =>
        house.Holding(0, 1) switch
        {
            [] => "false",
            [{ Tag: "constant" } constant] => Gates.Truth(constant),
            var other => throw other[0].Unsupported(),
        };

    private static Element Probability(Element basicEvent) =>
        basicEvent.Children is []
            ? throw basicEvent.Invalid("this basic event has no probability", "Give it one, such as <float value=\"0.01\"/>.")
            : basicEvent.Only();
}
