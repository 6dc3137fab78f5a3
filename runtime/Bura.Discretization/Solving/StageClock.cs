using System.Diagnostics;

namespace Bura.Discretization.Solving;

/// <summary>
/// Passes progress on, with the solves of all time steps as one stage. It also times the factoring that happens within
/// a solve when factors take turns.
/// </summary>
internal sealed class StageClock(IProgress<SolverProgress>? next) : IProgress<SolverProgress>
{
    private readonly Stopwatch factoring = new();
    private long stepsDone;
    private long stepCount = 1;

    public TimeSpan Factoring => factoring.Elapsed;

    public void Reset()
    {
        factoring.Reset();
        stepsDone = 0;
        stepCount = 1;
    }

    public void BeginStep(long done, long count)
    {
        stepsDone = done;
        stepCount = count;
        Report(new SolverProgress(SolverStage.Apply, 0));
    }

    public void Report(SolverProgress value)
    {
        if (value.Stage == SolverStage.Factor)
        {
            factoring.Start();
        }
        else
        {
            factoring.Stop();
        }

        bool isStep = value.Stage == SolverStage.Apply;
        next?.Report(isStep ? value with { Fraction = (stepsDone + value.Fraction) / stepCount } : value);
    }
}
