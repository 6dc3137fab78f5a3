using System.Diagnostics;

namespace Bura.Native.Boundary;

/// <summary>
/// Asks the calling thread's callback whether to stop, whenever the runtime reports progress. A cancellation token
/// would not do: it ends an operator for good, and for every thread.
/// </summary>
internal sealed unsafe class Interruption : IProgress<SolverProgress>
{
    [ThreadStatic]
    private static delegate* unmanaged<nint, int> shouldStop;

    [ThreadStatic]
    private static nint context;

    [ThreadStatic]
    private static double interval;

    [ThreadStatic]
    private static long lastAsked;

    public static Interruption Listener { get; } = new();

    public static void Set(delegate* unmanaged<nint, int> callback, nint callbackContext, double seconds)
    {
        interval = seconds >= 0 ? seconds : throw Arguments.Bad($"The interval is {seconds} s. Give zero or more.");
        shouldStop = callback;
        context = callbackContext;
    }

    public static void StartClock() => lastAsked = Stopwatch.GetTimestamp();

    public void Report(SolverProgress value)
    {
        if (shouldStop is null || Stopwatch.GetElapsedTime(lastAsked).TotalSeconds < interval)
        {
            return;
        }

        if (shouldStop(context) != 0)
        {
            throw new OperationCanceledException();
        }

        StartClock();
    }
}
