using System.Runtime.InteropServices;
using System.Runtime.Versioning;

namespace Lifetime.Cli.Host;

/// <summary>Makes a Windows console show UTF-8 and colour, and puts it back as it was, since it outlives the program.</summary>
[SupportedOSPlatform("windows")]
internal sealed class WindowsConsole : IDisposable
{
    private const int StandardError = -12;
    private const uint VirtualTerminalProcessing = 4;
    private const uint Utf8 = 65001;

    private readonly nint error = GetStdHandle(StandardError);
    private readonly uint codePage = GetConsoleOutputCP();
    private readonly uint mode;

    public WindowsConsole()
    {
        SetConsoleOutputCP(Utf8);
        HasEscapeCodes = GetConsoleMode(error, out mode) && SetConsoleMode(error, mode | VirtualTerminalProcessing);
    }

    /// <summary>False if standard error is not a console, or is one too old for colour.</summary>
    public bool HasEscapeCodes { get; }

    public void Dispose()
    {
        SetConsoleOutputCP(codePage);
        if (HasEscapeCodes)
            SetConsoleMode(error, mode);
    }

    [DllImport("kernel32")]
    private static extern nint GetStdHandle(int stream);

    [DllImport("kernel32")]
    private static extern uint GetConsoleOutputCP();

    [DllImport("kernel32")]
    private static extern bool SetConsoleOutputCP(uint codePage);

    [DllImport("kernel32")]
    private static extern bool GetConsoleMode(nint stream, out uint mode);

    [DllImport("kernel32")]
    private static extern bool SetConsoleMode(nint stream, uint mode);
}
