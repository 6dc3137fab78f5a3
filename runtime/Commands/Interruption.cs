using System.Runtime.InteropServices;

namespace Bura.Commands;

/// <summary>
/// Turns Ctrl+C and SIGTERM into cancellation. The first signal lets the work stop by itself, so that no half-written
/// file is left. A second one ends the process.
/// </summary>
internal sealed class Interruption : IDisposable
{
    private readonly CancellationTokenSource source = new();
    private readonly PosixSignalRegistration onInterrupt;
    private readonly PosixSignalRegistration onTerminate;

    public Interruption()
    {
        onInterrupt = PosixSignalRegistration.Create(PosixSignal.SIGINT, Interrupt);
        onTerminate = PosixSignalRegistration.Create(PosixSignal.SIGTERM, Interrupt);
    }

    public CancellationToken Token => source.Token;

    // The source holds no timer or handle, and a handler that is already running may still cancel it.
    public void Dispose()
    {
        onInterrupt.Dispose();
        onTerminate.Dispose();
    }

    private void Interrupt(PosixSignalContext signal)
    {
        signal.Cancel = !source.IsCancellationRequested;
        source.Cancel();
    }
}
