using System.Runtime.InteropServices;
using Bura;
using Bura.Solve;

// The first Ctrl+C lets the work stop by itself, so that no temporary file is left. A second one ends the process.
using var interruption = new CancellationTokenSource();
using var onInterrupt = PosixSignalRegistration.Create(PosixSignal.SIGINT, signal =>
{
    signal.Cancel = !interruption.IsCancellationRequested;
    interruption.Cancel();
});

try
{
    return new SolveCommand().Run(args, request =>
    {
        Outcome outcome;
        using (var bar = Console.IsErrorRedirected ? null : new ProgressBar(Console.Error))
        {
            outcome = new Solution(request, bar, interruption.Token).Compute();
        }

        interruption.Token.ThrowIfCancellationRequested();
        Report.Write(request, outcome);
    });
}
catch (InvalidInputException mistake)
{
    return Fail(2, mistake.Message);
}
catch (OperationCanceledException)
{
    return Fail(1, "Interrupted. Nothing was written.");
}
catch (Exception failure) when (failure is ConvergenceException or OutOfMemoryException or IOException or UnauthorizedAccessException)
{
    return Fail(1, failure.Message);
}
catch (Exception fault)
{
    return Fail(1, $"This is a fault in bura-solve; please report it. {fault}");
}

static int Fail(int code, string message)
{
    Console.Error.WriteLine($"bura-solve: {message}");
    return code;
}
