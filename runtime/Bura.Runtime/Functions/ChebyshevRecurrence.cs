using Bura.Analysis;
using Bura.Errors;
using Bura.Memory;
using Bura.NullSpaces;
using Bura.Vectorization;

namespace Bura.Functions;

/// <summary>
/// Makes the vectors T_k(X) v one after another, where X is a plan's last step with its range moved to [−1, 1], and
/// bounds the error that each step adds. It allocates nothing once built. For one thread.
/// </summary>
internal sealed class ChebyshevRecurrence
{
    // Of the three products and two sums in a step, on any one of its three parts.
    private const int StepRoundings = 4;

    // A solve that hardly counts in the sum is still this accurate, so that the vectors can be watched.
    private const double LoosestSolve = 1e-4;

    // No T_k exceeds 1 on the spectrum. A vector that grows by more than this has met an eigenvalue outside it.
    private const double SuspectGrowth = 1.01;

    private readonly FunctionPlan plan;
    private readonly PreparedSteps sums;
    private readonly AnalysedOperator a;
    private readonly MeanProjector? projector;
    private readonly EstimateWatch? watch;
    private readonly double[] load;
    private readonly double[] image;
    private readonly double middle;
    private readonly double halfWidth;
    private double[] current;
    private double[] previous;
    private double firstNorm;
    private double previousNorm;
    private double loadError;
    private (double Last, double Total) drift;

    /// <param name="plan">Its last step is the variable times a power of two.</param>
    /// <param name="sums">The plan's steps. They stay the caller's.</param>
    /// <param name="variable">The variable.</param>
    /// <param name="argumentError">Bounds the distance of X from the exact argument.</param>
    public ChebyshevRecurrence(FunctionPlan plan, PreparedSteps sums, SeriesVariable variable, double argumentError)
    {
        (this.plan, this.sums, a, ArgumentError) = (plan, sums, plan.Operator, argumentError);
        int n = a.Arithmetic.Size;
        projector = a.Modes is null ? null : new MeanProjector(a.Modes);
        watch = a.Spectrum.IsProved ? null : new EstimateWatch(a);
        (current, previous) = (HugePages.Uninitialized<double>(n), HugePages.Uninitialized<double>(n));
        (load, image) = (HugePages.Uninitialized<double>(n), HugePages.Uninitialized<double>(n));
        middle = Math.ScaleB(variable.Middle, -plan.LastStepExponent);
        halfWidth = Math.ScaleB(variable.HalfWidth, -plan.LastStepExponent);
    }

    public double ArgumentError { get; }

    /// <summary>k.</summary>
    public int Index { get; private set; }

    public double Norm { get; private set; }

    /// <summary>Bounds the error that the last step added to it.</summary>
    public double StepError { get; private set; }

    private double Highest => middle + (halfWidth * (1 + ArgumentError));

    /// <param name="v">Nodal values of ordinary size, without their means.</param>
    public void Start(ReadOnlySpan<double> v)
    {
        v.CopyTo(current);
        Array.Clear(previous);
        (Index, StepError, previousNorm, drift) = (0, 0, 0, default);
        Measure();
        firstNorm = Norm;
    }

    /// <param name="allowed">The error that the solve may add, as a share of the vector.</param>
    public void Advance(double allowed)
    {
        double factor = (Index == 0 ? 1 : 2) / halfWidth;
        var (imageNorm, imageError) = Solve(Math.Clamp(allowed / (factor * Highest), Rounding.Unit, LoosestSolve));
        Vectors.Combine(factor, image, -factor * middle, current, image);
        Vectors.Combine(1, image, -1, previous, previous);
        (current, previous) = (previous, current);

        // Outside the interval a mean would grow from step to step.
        var removed = projector?.RemoveMeans(current, isLoad: false) ?? default;
        int roundings = StepRoundings + (projector is null ? 0 : MeanProjector.RestRoundings);
        double magnitude = (factor * (imageNorm + (middle * Norm))) + previousNorm;
        StepError = (factor * imageError) + removed.Error + (roundings * a.Mass.EntryRounding * magnitude);
        (Index, previousNorm) = (Index + 1, Norm);
        Measure();
        WatchGrowth();
    }

    /// <summary>Adds the term at hand to a sum, and charges the sum's budget.</summary>
    public void AddTerm(ChebyshevSeries series, double weight, Span<double> sum, ref ErrorBudget budget)
    {
        Vectors.Combine(1, sum, weight * series[Index], current, sum);
        double gain = Index == 0 ? 0 : weight * series.Overshoot(ArgumentError) * series.GainAfter(Index - 1);
        budget.ChargeTerm(weight * Math.Abs(series[Index]) * Norm, StepError, gain, a.Mass.EntryRounding);
    }

    private void Measure()
    {
        double share = a.Arithmetic.MultiplyMass(current, load, plan.NeedsAccurateMass);
        Norm = Math.Sqrt(Math.Abs(a.Arithmetic.Dot(current, load)));
        loadError = a.Arithmetic.HasIdentityMass ? 0 : share * a.Mass.Ratio * Norm;
    }

    private (double Norm, double Error) Solve(double tolerance)
    {
        double error = 0;
        int step = plan.Steps.Length - 1;
        sums.Apply(step, load, image, tolerance, new Span<double>(ref error));
        Vectors.Combine(1, image, plan.Steps[step].Constant, current, image);
        var removed = projector?.RemoveMeans(image, isLoad: false) ?? default;
        double norm = a.Arithmetic.Norm(image, load);
        watch?.Check(image, norm, removed);
        double fromInput = (Highest * loadError) + (plan.ScalingErrorOf(plan.Products + step) * Norm);
        double fromAssembly = plan.AssemblyErrorOf(step, Norm * (norm + error));
        return (norm, error + fromInput + fromAssembly + plan.RoundingOfStep(norm, removed));
    }

    private void WatchGrowth()
    {
        drift.Last += StepError;
        drift.Total += drift.Last;
        double allowed = SuspectGrowth * Math.Cosh(Index * Math.Sqrt(2 * ArgumentError)) * (firstNorm + drift.Total);
        if (watch is not null && Norm > allowed)
        {
            throw new MissedEigenvalueException(a.Spectrum.Low);
        }
    }
}
