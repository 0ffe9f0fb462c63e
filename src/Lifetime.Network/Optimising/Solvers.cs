using System.Runtime.InteropServices;
using Google.OrTools.LinearSolver;

namespace Lifetime.Network.Optimising;

/// <summary>OR-Tools is native code, which may not load on a computer that runs everything else.</summary>
internal static class Solvers
{
    public static void Require()
    {
        if (!NativeLibrary.TryLoad("google-ortools-native", typeof(Solver).Assembly, null, out _))
        {
            throw new AnalysisException(
                "the solvers of OR-Tools, which plan a network, cannot be loaded",
                OperatingSystem.IsWindows()
                    ? "Install Microsoft's Visual C++ Redistributable for x64, from https://aka.ms/vs/17/release/vc_redist.x64.exe. If you have it, unpack the x64 archive of Lifetime again."
                    : "Install Lifetime again. The solvers need an x64 or Arm64 processor; on Linux, they also need glibc and libstdc++."
            );
        }
    }
}
