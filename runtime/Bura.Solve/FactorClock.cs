using System.Diagnostics;

namespace Bura.Solve;

/// <summary>Passes progress on, and times the factoring that happens within a solve when factors take turns.</summary>
internal sealed class FactorClock(IProgress<SolverProgress>? next) : IProgress<SolverProgress>
{
    private readonly Stopwatch clock = new();

    public double Seconds => clock.Elapsed.TotalSeconds;

    public void Reset() => clock.Reset();

    public void Report(SolverProgress value)
    {
        if (value.Stage == SolverStage.Factor)
        {
            clock.Start();
        }
        else
        {
            clock.Stop();
        }

        next?.Report(value);
    }
}
