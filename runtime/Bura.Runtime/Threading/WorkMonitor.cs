using System.Runtime.CompilerServices;

namespace Bura.Threading;

/// <summary>Carries a user's progress sink and cancellation to the loops that do long work.</summary>
internal readonly record struct WorkMonitor(IProgress<SolverProgress>? Progress, CancellationToken Cancellation)
{
    /// <summary>If set, every check is collective, so that a token cancelled on one process stops them all.</summary>
    public Func<double, double>? SumOverProcesses { get; init; }

    /// <summary>Holds the token of the call that is running. Work that an operator's solvers share has none.</summary>
    public StrongBox<CancellationToken>? Call { get; init; }

    public void ThrowIfCancelled()
    {
        var token = Call is null || Cancellation.IsCancellationRequested ? Cancellation : Call.Value;
        double cancelled = token.IsCancellationRequested ? 1 : 0;
        if ((SumOverProcesses?.Invoke(cancelled) ?? cancelled) > 0)
        {
            throw new OperationCanceledException(token);
        }
    }

    public void Report(SolverStage stage, double fraction)
    {
        ThrowIfCancelled();
        Progress?.Report(new SolverProgress(stage, fraction > 0 ? Math.Min(fraction, 1) : 0));
    }
}
