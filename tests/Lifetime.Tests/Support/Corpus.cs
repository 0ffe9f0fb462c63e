using System.Text.RegularExpressions;

namespace Lifetime.Tests.Support;

/// <summary>Sound models to rearrange and to damage.</summary>
internal static partial class Corpus
{
    public const string Awkward = "tests/Lifetime.Tests/Language/Awkward.lft";

    public static string[] Models { get; } =
    [
        .. Directory
            .GetFiles(Repository.PathOf("examples"), "*.lft", SearchOption.AllDirectories)
            .Order(StringComparer.Ordinal)
            .Select(File.ReadAllText),
        .. Enumerable.Repeat(File.ReadAllText(Repository.PathOf(Awkward)), 6),
        .. Block().Matches(File.ReadAllText(Repository.PathOf("grammar.md"))).Select(block => block.Groups[1].Value),
    ];

    [GeneratedRegex("^```fsharp\n(.*?)^```", RegexOptions.Multiline | RegexOptions.Singleline)]
    private static partial Regex Block();
}
