namespace Bura;

/// <summary>Carries a user's progress sink and cancellation to the loops that do long work.</summary>
internal readonly record struct WorkMonitor(IProgress<SolverProgress>? Progress, CancellationToken Cancellation)
{
    public void Report(SolverStage stage, double fraction)
    {
        Cancellation.ThrowIfCancellationRequested();
        Progress?.Report(new SolverProgress(stage, fraction > 0 ? Math.Min(fraction, 1) : 0));
    }
}
