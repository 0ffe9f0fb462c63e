namespace Lifetime.Lang;

/// <summary>Text files that are embedded in an assembly.</summary>
internal static class Resources
{
    /// <param name="beside">A type of the assembly, if it is not this one.</param>
    public static string Text(string name, Type? beside = null)
    {
        using var reader = new StreamReader(
            (beside ?? typeof(Resources)).Assembly.GetManifestResourceStream(name)
                ?? throw new ArgumentException($"No resource is called {name}.", nameof(name))
        );
        return reader.ReadToEnd();
    }
}
