using Lifetime.Cli.Rendering;
using Lifetime.Lang.Parsing;
using Lifetime.Tables.Records;
using Lifetime.Text.Files;

namespace Lifetime.Cli.Results;

/// <param name="Declaration">Null if no law could be fitted.</param>
internal sealed record ModuleEntry(ImmutableArray<string> Comments, string? Declaration);

/// <summary>The best fitted laws, as a module to import.</summary>
internal static class LawModule
{
    private const string FirstLine =
        "// Written by 'lifetimec fit', which writes over this file for as long as this line stands.";

    public static bool IsOurs(string path) =>
        File.Exists(path) && InputFiles.HasLength(path) && File.ReadLines(path).FirstOrDefault() == FirstLine;

    public static string Text(RecordColumns records, string source, IEnumerable<ModuleEntry> entries) =>
        Text($"From {source}. {string.Join(' ', records.Reading)}", entries);

    public static string Text(string heading, IEnumerable<ModuleEntry> entries)
    {
        List<string> lines = [FirstLine, .. Comment(heading)];
        foreach (var (comments, declaration) in entries)
            lines.AddRange(["", .. comments.SelectMany(Comment), .. declaration is null ? [] : new[] { declaration }]);
        return string.Concat(lines.Select(line => line.TrimEnd() + "\n"));
    }

    private static IEnumerable<string> Comment(string text) => Phrases.Paragraph(Literals.OneLine(text), "// ");
}
