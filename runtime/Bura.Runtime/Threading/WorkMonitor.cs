namespace Bura.Threading;

/// <summary>Carries a user's progress sink and cancellation to the loops that do long work.</summary>
internal readonly record struct WorkMonitor(IProgress<SolverProgress>? Progress, CancellationToken Cancellation)
{
    /// <summary>If set, every check is collective, so that a token cancelled on one process stops them all.</summary>
    public Func<double, double>? SumOverProcesses { get; init; }

    public void ThrowIfCancelled()
    {
        double cancelled = Cancellation.IsCancellationRequested ? 1 : 0;
        if ((SumOverProcesses?.Invoke(cancelled) ?? cancelled) > 0)
        {
            throw new OperationCanceledException(Cancellation);
        }
    }

    public void Report(SolverStage stage, double fraction)
    {
        ThrowIfCancelled();
        Progress?.Report(new SolverProgress(stage, fraction > 0 ? Math.Min(fraction, 1) : 0));
    }
}
