using Bura.Analysis;
using Bura.MassSolving;
using Bura.Memory;
using Bura.NullSpaces;
using Bura.Shifted;
using Bura.Vectorization;

namespace Bura.Functions;

/// <summary>
/// Applies a plan's chain to a few right-hand sides, and charges each one's <see cref="ErrorBudget"/> with whatever a
/// link adds. The numbers in brackets are equations of the manual's page on the error bound. It allocates nothing once
/// built. For one thread.
/// </summary>
internal sealed class ChainEvaluator : IDisposable
{
    // Below this, a norm has lost digits to underflow.
    private const double LeastNorm = 1e-130;

    // Of the tolerance for the shifted solves.
    private const double MassSolveShare = 0.01;

    private readonly FunctionPlan plan;
    private readonly AnalysedOperator a;
    private readonly OperatorArithmetic arithmetic;
    private readonly PreparedSteps sums;
    private readonly ChainInput staging;
    private readonly ChainOutput finishing;
    private readonly ChebyshevRecurrence? recurrence;
    private readonly MassSolver massSolver;
    private readonly MeanProjector? projector;
    private readonly EstimateWatch? watch;
    private readonly double[] nodalBuffer;
    private readonly double[] loadBuffer;
    private readonly double[] scratch;
    private readonly double[] means;
    private readonly double[] solveErrors = new double[ShiftedSum.MaxBatch];
    private readonly ErrorBudget[] budgets = new ErrorBudget[ShiftedSum.MaxBatch];
    private readonly int n;
    private int columns;

    /// <summary>Takes over the prepared steps.</summary>
    public ChainEvaluator(FunctionPlan plan, PreparedSteps sums)
    {
        (this.plan, this.sums, a) = (plan, sums, plan.Operator);
        arithmetic = a.Arithmetic;
        n = arithmetic.Size;
        staging = new ChainInput(a);
        finishing = new ChainOutput(a);
        var closing = plan.Description.Closing;
        recurrence = closing is null ? null : new(plan, sums, closing.Variable, closing.ArgumentError);
        massSolver = a.Solver.NewMassSolver(a.Mass);
        projector = a.Modes is null ? null : new MeanProjector(a.Modes);
        watch = a.Spectrum.IsProved ? null : new EstimateWatch(a);
        nodalBuffer = HugePages.Uninitialized<double>(n * Batch);
        loadBuffer = HugePages.Uninitialized<double>(n * Batch);
        scratch = HugePages.Uninitialized<double>(arithmetic.HasDiagonalMass ? 0 : n);
        means = new double[(a.Modes?.Count ?? 0) * Batch];
    }

    /// <summary>The most right-hand sides in one call.</summary>
    public int Batch => sums.Batch;

    public IReadOnlyList<ResultWarning> Warnings => sums.Warnings;

    /// <summary>The largest relative error that the solves of any step stated in the last call.</summary>
    public double SolveErrorReached { get; private set; }

    /// <summary>Whether some right-hand side had a mean, at which the function has a pole.</summary>
    public bool HasDroppedMean => staging.HasSeenMean && plan.Description.AtZero is null;

    /// <param name="input">Nodal values or load vectors, finite, one after another.</param>
    /// <param name="isLoad">Which of the two.</param>
    /// <param name="exponents">For each, the power of two that brings it to an ordinary size.</param>
    /// <param name="output">The solutions.</param>
    /// <param name="tolerance">For each shifted sum.</param>
    public SolveReport Apply(
        ReadOnlySpan<double> input, bool isLoad, ReadOnlySpan<int> exponents, Span<double> output, double tolerance)
    {
        columns = exponents.Length;
        SolveErrorReached = 0;
        input = Stage(input, isLoad, exponents);
        ReadOnlySpan<double> nodal = isLoad ? NodalOf(input, link: 0) : input;
        ReadOnlySpan<double> load = isLoad ? input : LoadOf(nodal, link: 0);
        foreach (ref var budget in budgets.AsSpan(0, columns))
        {
            budget.InputNorm = budget.Norm;
        }

        for (int link = 0; link < plan.Products; link++)
        {
            load = Multiply(nodal, link);
            nodal = nodalBuffer.AsSpan(0, load.Length);
        }

        for (int step = 0; step < plan.Steps.Length; step++)
        {
            if (step > 0)
            {
                nodal = NextInput(output);
                load = LoadOf(nodal, plan.Products + step);
            }

            Step(step, nodal, load, output, tolerance);
        }

        if (plan.Description.Closing is { } closing)
        {
            Close(closing, NextInput(output), output, tolerance);
        }

        SolveReport worst = default;
        for (int column = 0; column < columns; column++)
        {
            worst = worst.Worst(Finish(column, Of(output, column)));
        }

        return worst;
    }

    public void Dispose() => sums.Dispose();

    private ReadOnlySpan<double> Of(ReadOnlySpan<double> vectors, int column) => vectors.Slice(column * n, n);

    private Span<double> Of(Span<double> vectors, int column) => vectors.Slice(column * n, n);

    private Span<double> MeansOf(int column) => means.AsSpan(column * means.Length / Batch, means.Length / Batch);

    private ReadOnlySpan<double> Stage(ReadOnlySpan<double> input, bool isLoad, ReadOnlySpan<int> exponents)
    {
        Array.Clear(budgets);
        if (staging.CanSkip(exponents))
        {
            return input;
        }

        var staged = (isLoad ? loadBuffer : nodalBuffer).AsSpan(0, input.Length);
        for (int c = 0; c < columns; c++)
        {
            budgets[c] = staging.Stage(Of(input, c), isLoad, exponents[c], Of(staged, c), MeansOf(c));
            budgets[c].Charge(budgets[c].InputError, plan.Gains.From(0));
        }

        return staged;
    }

    /// <summary>
    /// (3a) Multiplies by M for the given link. A product with A does not read the load, or its error.
    /// </summary>
    private ReadOnlySpan<double> LoadOf(ReadOnlySpan<double> nodal, int link)
    {
        ReadOnlySpan<double> load = arithmetic.HasIdentityMass ? nodal : loadBuffer.AsSpan(0, nodal.Length);
        for (int c = 0; c < columns; c++)
        {
            double share = arithmetic.HasIdentityMass
                ? 0
                : arithmetic.MultiplyMass(Of(nodal, c), Of(loadBuffer.AsSpan(), c), plan.NeedsAccurateMass);
            budgets[c].Norm = Math.Sqrt(Math.Abs(arithmetic.Dot(Of(nodal, c), Of(load, c))));
            budgets[c].Charge(share * a.Mass.Ratio * budgets[c].Norm, link < plan.Products ? 0 : plan.Gains.From(link));
        }

        return load;
    }

    /// <summary>(3b) Solves with M for the given link. A step reads the result only through its constant.</summary>
    private ReadOnlySpan<double> NodalOf(ReadOnlySpan<double> load, int link)
    {
        double gain = link < plan.Products
            ? plan.Gains.From(link)
            : plan.Steps[link - plan.Products].Constant * plan.Gains.From(link + 1);

        // Even if the chain shrinks its input as much as it can, this error must not count.
        double harmless = MassSolveShare * plan.SolveTolerance / a.Mass.Ratio;
        double tolerance = link == 0 ? harmless * Math.Min(1, plan.Gains.Least / gain) : 0;
        for (int c = 0; c < columns; c++)
        {
            var nodal = Of(nodalBuffer.AsSpan(), c);
            double error = massSolver.Solve(Of(load, c), nodal, tolerance > Rounding.Unit ? tolerance : Rounding.Unit);
            budgets[c].Charge(error, gain);
            budgets[c].InputError += link == 0 ? error : 0;
            budgets[c].Norm = Math.Sqrt(Math.Abs(arithmetic.Dot(nodal, Of(load, c))));
        }

        return nodalBuffer.AsSpan(0, load.Length);
    }

    /// <summary>
    /// (3c) Multiplies by A over its power of two. It returns the load, and leaves the nodal values too.
    /// </summary>
    private ReadOnlySpan<double> Multiply(ReadOnlySpan<double> nodal, int link)
    {
        double scale = Math.ScaleB(1, -plan.ProductExponent);
        double magnitude = scale * arithmetic.StiffnessMagnitude(a.Spectrum, a.Mass) / a.Mass.Floor;
        double gain = plan.Gains.From(link + 1);
        var loads = loadBuffer.AsSpan(0, nodal.Length);
        for (int c = 0; c < columns; c++)
        {
            var load = Of(loads, c);
            double share = arithmetic.MultiplyStiffnessAccurately(Of(nodal, c), load);
            Vectors.Scale(scale, load, load);
            budgets[c].Charge(((share * magnitude) + plan.ScalingErrorOf(link)) * budgets[c].Norm, gain);

            // (10) Assembly acts like a relative error in the vectors before and after the product.
            budgets[c].Charge(a.AssemblyError * budgets[c].Norm, plan.Gains.From(link));
        }

        NodalOf(loads, link + 1);
        for (int c = 0; c < columns; c++)
        {
            budgets[c].Charge((a.Mass.EntryRounding + a.AssemblyError) * budgets[c].Norm, gain);
            staging.Normalise(ref budgets[c], Of(nodalBuffer.AsSpan(), c), Of(loads, c));
        }

        return loads;
    }

    private ReadOnlySpan<double> NextInput(ReadOnlySpan<double> output)
    {
        output.CopyTo(nodalBuffer);
        for (int c = 0; c < columns; c++)
        {
            staging.Normalise(ref budgets[c], Of(nodalBuffer.AsSpan(), c), default);
        }

        return nodalBuffer.AsSpan(0, output.Length);
    }

    /// <summary>(2), (3d) Applies one rational step.</summary>
    private void Step(
        int step, ReadOnlySpan<double> nodal, ReadOnlySpan<double> load, Span<double> output, double tolerance)
    {
        sums.Apply(step, load, output, tolerance, solveErrors.AsSpan(0, columns));
        double gain = plan.Gains.From(plan.Products + step + 1);
        for (int c = 0; c < columns; c++)
        {
            ref var budget = ref budgets[c];
            budget.Charge(plan.ScalingErrorOf(plan.Products + step) * budget.Norm, gain);
            var result = Of(output, c);
            Vectors.Combine(1, result, plan.Steps[step].Constant, Of(nodal, c), result);
            var removed = projector?.RemoveMeans(result, isLoad: false) ?? default;
            budget.Charge(solveErrors[c] + plan.RoundingOfStep(0, removed), gain);
            if (a.AssemblyError > 0)
            {
                double energy = Math.Abs(arithmetic.Dot(Of(load, c), result)) + (budget.Norm * solveErrors[c]);
                budget.Charge(plan.AssemblyErrorOf(step, energy), gain);
            }

            int exponent = budget.Exponent;
            Measure(ref budget, result);
            double solveShare = Math.ScaleB(solveErrors[c] / budget.Norm, exponent - budget.Exponent);
            SolveErrorReached = solveShare > SolveErrorReached ? solveShare : SolveErrorReached;
            budget.Charge(plan.RoundingOfStep(budget.Norm, default), gain);
            watch?.Check(result, budget.Norm, removed);
        }
    }

    /// <summary>(E4) Applies the closing series. Its solves share the tolerance equally.</summary>
    private void Close(ClosingSeries closing, ReadOnlySpan<double> nodal, Span<double> output, double tolerance)
    {
        var series = closing.Series;
        output.Clear();
        for (int c = 0; c < columns; c++)
        {
            budgets[c].Norm = 0;
            recurrence!.Start(Of(nodal, c));
            recurrence.AddTerm(series, 1, Of(output, c), ref budgets[c]);
            while (recurrence.Index < series.Degree)
            {
                recurrence.Advance(tolerance / (series.Degree * series.GainAfter(recurrence.Index)));
                recurrence.AddTerm(series, 1, Of(output, c), ref budgets[c]);
            }

            Measure(ref budgets[c], Of(output, c));
        }
    }

    private void Measure(ref ErrorBudget budget, Span<double> result)
    {
        budget.Norm = arithmetic.Norm(result, scratch);
        if (budget.Norm < LeastNorm && arithmetic.ExponentOf(result) is { } exponent)
        {
            ChainInput.Rescale(ref budget, exponent, result, default);
            budget.Norm = arithmetic.Norm(result, scratch);
        }
    }

    private SolveReport Finish(int column, Span<double> result)
    {
        ref var budget = ref budgets[column];
        budget.NullPart.Factor *= plan.Description.AtZero ?? default;
        return finishing.Finish(budget, plan.Accuracy, plan.Scale, result, MeansOf(column));
    }
}
