namespace Bura.Tests;

/// <summary>Keeps reports as they come, on the reporting thread.</summary>
internal sealed class ProgressLog(Action<SolverProgress>? react = null) : IProgress<SolverProgress>
{
    public List<SolverProgress> Reports { get; } = [];

    public void Report(SolverProgress value)
    {
        Reports.Add(value);
        react?.Invoke(value);
    }
}
