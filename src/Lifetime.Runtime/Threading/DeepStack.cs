using System.Runtime.ExceptionServices;

namespace Lifetime.Runtime.Threading;

/// <summary>
/// Runs recursive work on a thread whose stack holds the deepest input that the limits allow. A .NET stack overflow
/// cannot be caught, and a caller's thread may have only a megabyte. Pages are committed only as they are touched.
/// </summary>
internal static class DeepStack
{
    private const int Bytes = 256 << 20;

    [ThreadStatic]
    private static bool isDeep;

    /// <summary>Runs some work on another such thread, while this thread does its own.</summary>
    public static T RunBeside<T>(Func<T> work, Action own)
    {
        T result = default!;
        ExceptionDispatchInfo? failure = null;
        var thread = new Thread(Work, Bytes) { IsBackground = true };
        thread.Start();
        own();
        thread.Join();
        failure?.Throw();
        return result;

        void Work()
        {
            isDeep = true;
            try
            {
                result = work();
            }
            catch (Exception exception)
            {
                failure = ExceptionDispatchInfo.Capture(exception);
            }
        }
    }

    public static T Run<T>(Func<T> work) => isDeep ? work() : RunBeside(work, () => { });
}
