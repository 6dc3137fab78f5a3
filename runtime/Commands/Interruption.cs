using System.Runtime.InteropServices;
using Bura.Files;

namespace Bura.Commands;

/// <summary>
/// Turns Ctrl+C and SIGTERM into cancellation. The first signal lets the work stop by itself, so that no half-written
/// file is left. A second one ends the process.
/// </summary>
public sealed class Interruption : IDisposable
{
    // SIGXFSZ, on Linux and macOS alike.
    private const PosixSignal FileTooLarge = (PosixSignal)25;

    private readonly CancellationTokenSource source = new();
    private readonly PosixSignalRegistration onInterrupt;
    private readonly PosixSignalRegistration onTerminate;
    private readonly PosixSignalRegistration? onFileTooLarge;

    public Interruption()
    {
        onInterrupt = PosixSignalRegistration.Create(PosixSignal.SIGINT, Interrupt);
        onTerminate = PosixSignalRegistration.Create(PosixSignal.SIGTERM, Interrupt);
        FileDrafts.Interruption = source.Token;

        // Unhandled, it ends the process and leaves the draft. Handled, it makes the write fail as any other does.
        onFileTooLarge = OperatingSystem.IsWindows()
            ? null
            : PosixSignalRegistration.Create(FileTooLarge, signal => signal.Cancel = true);
    }

    public CancellationToken Token => source.Token;

    // The source holds no timer or handle, and a handler that is already running may still cancel it. The handler
    // of SIGXFSZ stays, since the signal of a write that has just failed may yet be on its way.
    public void Dispose()
    {
        onInterrupt.Dispose();
        onTerminate.Dispose();
        GC.KeepAlive(onFileTooLarge);
    }

    private void Interrupt(PosixSignalContext signal)
    {
        signal.Cancel = !source.IsCancellationRequested;
        source.Cancel();
    }
}
