namespace Bura.Solve;

/// <summary>Shows the solver's progress on a terminal. The solves of all the time steps share one bar.</summary>
internal sealed class ProgressBar(TextWriter terminal) : IProgress<SolverProgress>, IDisposable
{
    private readonly ProgressLine line = new(terminal);
    private (long Done, long Count) steps = (0, 1);

    public void BeginStep(long done, long count)
    {
        steps = (done, count);
        Report(new SolverProgress(SolverStage.Apply, 0));
    }

    public void Report(SolverProgress value)
    {
        if (line.IsDue)
        {
            bool isStep = value.Stage == SolverStage.Apply;
            line.Show(value.Stage.ToString(), isStep ? (steps.Done + value.Fraction) / steps.Count : value.Fraction);
        }
    }

    /// <summary>A sink for the share of some work that is not the solver's.</summary>
    public IProgress<double> For(string activity) => new Activity(line, activity);

    public void Erase() => line.Dispose();

    public void Dispose() => Erase();

    private sealed class Activity(ProgressLine line, string name) : IProgress<double>
    {
        public void Report(double value) => line.Show(name, value);
    }
}
