using Bura.Discretization;

namespace Bura.Solve;

/// <summary>Shows the solver's progress on a terminal.</summary>
internal sealed class ProgressBar(TextWriter terminal) : IProgress<SolverProgress>, IDisposable
{
    private readonly ProgressLine line = new(terminal);

    public void Report(SolverProgress value)
    {
        if (line.IsDue)
        {
            line.Show(value.Stage.ToString(), value.Fraction);
        }
    }

    /// <summary>Keeps the last mesh and its estimate in view while the next is solved on.</summary>
    public void Note(RefinementStep step)
    {
        string steps = step.Steps > 0 ? $", {step.Steps} steps" : "";
        line.Note = $"{step.Vertices} vertices{steps}, estimate {step.Estimate:0.0e+0}";
        line.Show("Refine", 0);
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
