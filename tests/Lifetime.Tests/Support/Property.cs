using CsCheck;

namespace Lifetime.Tests.Support;

internal static class Property
{
    /// <summary>CsCheck seeds only its first case, so each case is a run of its own, and all are the same every time.</summary>
    public static void ForAll<T>(this Gen<T> generator, int cases, Action<T> check)
    {
        for (var i = 1UL; i <= (ulong)cases; i++)
        {
            generator.Sample(check, seed: new PCG(1, i * 0x9E3779B97F4A7C15).ToString(), iter: 1, threads: 1, print: value =>
                $"{value}"
            );
        }
    }
}
