using Lifetime.Lang.OpenPsa;
using Lifetime.Text;
using Lifetime.Text.Diagnostics;

namespace Lifetime.Lang;

/// <summary>Compiles Open-PSA files, by way of the Lifetime source that <see cref="Importer"/> makes of them.</summary>
internal static class OpenPsaLoader
{
    /// <returns>The source, or null if the XML has an error; and its compilation, whose diagnostics point into the XML.</returns>
    public static (string? Source, Compilation Compilation) Load(
        IReadOnlyList<string> paths,
        IReadOnlyDictionary<string, string>? settings = null,
        ImportOptions? options = null
    )
    {
        var diagnostics = new DiagnosticBag();
        if (Importer.Translate(paths, options ?? ImportOptions.Default, diagnostics) is not var (source, file))
            return (null, new Compilation(new SourceFile(paths[0], ""), diagnostics.InReadingOrder(), null, null));

        var compilation = Compilation.FromText(source.Text, "", settings);
        var isUnused = compilation.Diagnostics.ToLookup(diagnostic => diagnostic.Code == Code.UnusedComponent);
        foreach (var diagnostic in isUnused[false])
            diagnostics.Add(source.Relocate(diagnostic));
        // Files from other programs often carry a whole plant's list of events, so one warning serves for all.
        if (isUnused[true].ToList() is [var first, .. var others])
            diagnostics.Add(
                source.Relocate(
                    others.Count == 0
                        ? first
                        : first with
                        {
                            Message = Invariant($"{first.Message}, and nor are {others.Count} more events"),
                        }
                )
            );
        return (
            source.Text,
            new Compilation(file, diagnostics.InReadingOrder(), null, compilation.Builder)
            {
                HasProbabilities = source.HasProbabilities,
                GateNames = source.GateNames,
                Unfinished = compilation.Unfinished,
            }
        );
    }
}
