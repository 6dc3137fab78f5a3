using System.Runtime.CompilerServices;
using Bura.Shifted;
using Bura.Threading;

namespace Bura.Functions;

/// <summary>
/// The shifted sums of a plan's steps, factored or otherwise set up. A step that repeats has one sum.
/// </summary>
internal sealed class PreparedSteps : IDisposable
{
    private readonly ShiftedSum?[] sums;
    private readonly List<ShiftedSum> distinct = [];
    private readonly List<ResultWarning> warnings = [];
    private readonly WorkMonitor monitor;
    private readonly WorkMonitor collective;

    public PreparedSteps(FunctionPlan plan, StrongBox<CancellationToken> call)
    {
        monitor = plan.Operator.Monitor with { Call = call };
        collective = monitor with { SumOverProcesses = plan.Operator.Arithmetic.Sum };
        sums = new ShiftedSum[plan.Steps.Length];
        try
        {
            for (int step = 0; step < sums.Length; step++)
            {
                int first = Array.IndexOf(plan.Steps, plan.Steps[step]);
                sums[step] = first < step ? sums[first] : Prepare(plan, plan.Steps[step]);
            }
        }
        catch
        {
            Dispose();
            throw;
        }
    }

    /// <summary>The most right-hand sides that any of the sums gains by taking together.</summary>
    public int Batch { get; private set; } = 1;

    public IReadOnlyList<ResultWarning> Warnings => warnings;

    /// <summary>Applies one step's terms, without its constant.</summary>
    public void Apply(int step, ReadOnlySpan<double> loads, Span<double> results, double tolerance, Span<double> errors)
    {
        collective.ThrowIfCancelled();
        if (sums[step] is { } sum)
        {
            sum.Apply(loads, results, tolerance, errors);
            NoteWarningOf(sum);
            return;
        }

        results.Clear();
        errors.Clear();
    }

    public void Dispose()
    {
        distinct.ForEach(sum => sum.Dispose());
        distinct.Clear();
    }

    private ShiftedSum? Prepare(FunctionPlan plan, RationalStep step)
    {
        if (step.Degree == 0)
        {
            return null;
        }

        var a = plan.Operator;
        var (shifts, weights) = step.TermsFrom(plan.LeastShift);
        var sum = a.Solver.Prepare(new ShiftedTerms(shifts, weights, a.Spectrum, a.Mass, monitor));
        distinct.Add(sum);
        Batch = Math.Max(Batch, sum.Batch);
        NoteWarningOf(sum);
        return sum;
    }

    private void NoteWarningOf(ShiftedSum sum)
    {
        if (sum.Warning is { } warning && !warnings.Contains(warning))
        {
            warnings.Add(warning);
        }
    }
}
