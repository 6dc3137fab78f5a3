using System.Runtime.InteropServices;
using Bura.Tool;

// The first signal lets the work stop by itself, so that no half-written file is left. A second one ends the process.
using var interruption = new CancellationTokenSource();
void Interrupt(PosixSignalContext context)
{
    context.Cancel = !interruption.IsCancellationRequested;
    interruption.Cancel();
}

using var onInterrupt = PosixSignalRegistration.Create(PosixSignal.SIGINT, Interrupt);
using var onTerminate = PosixSignalRegistration.Create(PosixSignal.SIGTERM, Interrupt);
return BuraCommand.Run(args, new Session(Console.Out, Console.Error, !Console.IsErrorRedirected, interruption.Token));
