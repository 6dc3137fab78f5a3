using Bura.Memory;
using Bura.Operators;
using Bura.Shifted;
using Bura.Solvers.Direct;
using Bura.Vectorization;

namespace Bura.Functions;

/// <summary>
/// Applies a plan's chain to a few right-hand sides, and carries a bound on the error along: whatever a step adds is multiplied by
/// the most that the rest of the chain can enlarge it. It allocates nothing once built. For one thread.
/// </summary>
internal sealed class ChainEvaluator : IDisposable
{
    private readonly AnalysedOperator a;
    private readonly FunctionPlan plan;
    private readonly OperatorArithmetic space;
    private readonly IShiftedSum? first, inverse;
    private readonly MassSolver massSolver;
    private readonly ConstantModes.Projector? projector;
    private readonly double[] nodalBuffer, loadBuffer, scratch, means;
    private readonly double[] solveErrors = new double[IBatchedSum.MaxColumns];
    private readonly Column[] columns = new Column[IBatchedSum.MaxColumns];
    private readonly int n, modeCount;

    public ChainEvaluator(AnalysedOperator a, FunctionPlan plan)
    {
        (this.a, this.plan, space, n, modeCount) = (a, plan, a.Space, a.Space.Size, a.Modes?.Count ?? 0);
        Batch = space.Solver is DirectSolver { Plan.IsTridiagonal: false } ? IBatchedSum.MaxColumns : 1;
        massSolver = new MassSolver(space, a.Mass);
        projector = a.Modes?.NewProjector();
        (nodalBuffer, loadBuffer) = (HugePages.Uninitialized<double>(n * Batch), HugePages.Uninitialized<double>(n * Batch));
        (scratch, means) = (HugePages.Uninitialized<double>(space.HasDiagonalMass ? 0 : n), new double[modeCount * Batch]);
        first = Prepare(plan.First);
        try
        {
            inverse = plan.Inversions > 0 ? Prepare(plan.Inverse) : null;
        }
        catch
        {
            first?.Dispose();
            throw;
        }
    }

    /// <summary>The most right-hand sides in one call.</summary>
    public int Batch { get; }

    /// <summary>Whether some right-hand side had a mean, which an operator with a null space and no reaction cannot produce.</summary>
    public bool HasDroppedMean { get; private set; }

    /// <param name="input">Nodal values or load vectors, finite, one after another.</param>
    /// <param name="isLoad">Which of the two.</param>
    /// <param name="exponents">The power of two to divide each by, so that no sum of squares leaves the range of doubles.</param>
    /// <param name="output">The solutions.</param>
    /// <param name="tolerance">For each shifted sum.</param>
    public SolveReport Apply(ReadOnlySpan<double> input, bool isLoad, ReadOnlySpan<int> exponents, Span<double> output, double tolerance)
    {
        int count = exponents.Length;
        input = Stage(input, isLoad, exponents);
        ReadOnlySpan<double> nodal = isLoad ? NodalOf(input, count, plan.Products) : input;
        ReadOnlySpan<double> load = isLoad ? input : plan.Products > 0 ? default : LoadOf(nodal, count);
        for (int c = 0; c < count; c++)
        {
            ref var column = ref columns[c];
            column.InputNorm = column.Norm = !isLoad && plan.Products > 0 ? space.Norm(Of(nodal, c), scratch) : Math.Sqrt(Math.Abs(space.Dot(Of(nodal, c), Of(load, c))));
            column.Error += ProjectionError(c) * plan.Gain(plan.Products, withFirst: true, plan.Inversions);
        }

        if (!isLoad && plan.Products == 0)
        {
            AddLoadRounding(count, withFirst: true, plan.Inversions);
        }

        for (int left = plan.Products - 1; left >= 0; left--)
        {
            load = ProductOf(nodal, count, left);
            nodal = NodalOf(load, count, left);
        }

        Step(first, plan.First, nodal, load, output, count, plan.Inversions, tolerance);
        for (int left = plan.Inversions - 1; left >= 0; left--)
        {
            output.CopyTo(nodalBuffer);
            nodal = nodalBuffer.AsSpan(0, output.Length);
            load = LoadOf(nodal, count);
            AddLoadRounding(count, withFirst: false, left + 1);
            Step(inverse, plan.Inverse, nodal, load, output, count, left, tolerance);
        }

        SolveReport worst = default;
        for (int c = 0; c < count; c++)
        {
            worst = worst.Worst(Finish(c, Of(output, c)));
        }

        return worst;
    }

    public void Dispose()
    {
        first?.Dispose();
        inverse?.Dispose();
    }

    private ReadOnlySpan<double> Of(ReadOnlySpan<double> vectors, int column) => vectors.Slice(column * n, n);

    private Span<double> Of(Span<double> vectors, int column) => vectors.Slice(column * n, n);

    private Span<double> MeansOf(int column) => means.AsSpan(column * modeCount, modeCount);

    private IShiftedSum? Prepare(RationalStep step)
    {
        double[] shifts = Array.ConvertAll(step.Shifts, shift => plan.Low * shift), weights = Array.ConvertAll(step.Weights, weight => plan.Low * weight);
        if (Vectors.IndexOfNonFinite(shifts) >= 0 || Vectors.IndexOfNonFinite(weights) >= 0)
        {
            throw new InvalidInputException("The approximation's largest shift overflows at this operator's scale. Use one with a positive delta.");
        }

        return shifts.Length == 0 ? null : space.Solver.Prepare(new ShiftedTerms(shifts, weights, a.Spectrum, a.Mass, a.Monitor));
    }

    /// <summary>Copies the input if it has to be scaled or freed of the null space.</summary>
    private ReadOnlySpan<double> Stage(ReadOnlySpan<double> input, bool isLoad, ReadOnlySpan<int> exponents)
    {
        bool needsCopy = projector is not null;
        for (int c = 0; c < exponents.Length; c++)
        {
            columns[c] = new Column { Exponent = exponents[c] };
            needsCopy |= exponents[c] != 0;
        }

        if (!needsCopy)
        {
            return input;
        }

        var staged = (isLoad ? loadBuffer : nodalBuffer).AsSpan(0, input.Length);
        for (int c = 0; c < exponents.Length; c++)
        {
            Vectors.Scale(Math.ScaleB(1, -exponents[c]), Of(input, c), Of(staged, c));
            projector?.RemoveMeans(Of(staged, c), isLoad, MeansOf(c));
        }

        return staged;
    }

    private double ProjectionError(int c)
    {
        ref var column = ref columns[c];
        column.MeanNorm = projector?.NormOf(MeansOf(c)) ?? 0;
        HasDroppedMean |= plan.Alpha > 0 && plan.Reaction == 0 && column.MeanNorm > 1e-10 * column.InputNorm;
        return projector is null || column.InputNorm == 0 ? 0 : 4 * Rounding.Unit * Math.Sqrt(a.Mass.Ratio) * (column.InputNorm + column.MeanNorm);
    }

    private ReadOnlySpan<double> LoadOf(ReadOnlySpan<double> nodal, int count)
    {
        for (int c = 0; c < count; c++)
        {
            bool accurately = plan.SolveTolerance < 1e4 * space.RowRounding * a.Mass.Ratio;
            columns[c].LoadRounding = space.HasIdentityMass ? 0 : a.Mass.Ratio * space.MultiplyMass(Of(nodal, c), Of(loadBuffer.AsSpan(), c), accurately);
        }

        return space.HasIdentityMass ? nodal : loadBuffer.AsSpan(0, nodal.Length);
    }

    private void AddLoadRounding(int count, bool withFirst, int inversions)
    {
        foreach (ref var column in columns.AsSpan(0, count))
        {
            column.Error += column.LoadRounding * column.Norm * plan.Gain(0, withFirst, inversions);
        }
    }

    /// <summary>Solves with M. Unless a product follows, only the next step's constant ever meets the result, and its error.</summary>
    private ReadOnlySpan<double> NodalOf(ReadOnlySpan<double> load, int count, int productsLeft)
    {
        double gain = productsLeft > 0 ? plan.Gain(productsLeft, withFirst: true, 0) : plan.First.Constant;
        for (int c = 0; c < count; c++)
        {
            var nodal = Of(nodalBuffer.AsSpan(), c);
            columns[c].Error += gain * massSolver.Solve(Of(load, c), nodal);
            columns[c].Norm = Math.Sqrt(Math.Abs(space.Dot(nodal, Of(load, c))));
            columns[c].Error += columns[c].LoadRounding * columns[c].Norm * plan.Gain(productsLeft, withFirst: true, 0);
        }

        return nodalBuffer.AsSpan(0, load.Length);
    }

    private ReadOnlySpan<double> ProductOf(ReadOnlySpan<double> nodal, int count, int productsLeft)
    {
        for (int c = 0; c < count; c++)
        {
            var load = Of(loadBuffer.AsSpan(), c);
            double rounding = space.MultiplyStiffness(Of(nodal, c), load) * a.Condition * a.Mass.Ratio;
            Vectors.Scale(1 / plan.Low, load, load);
            projector?.RemoveMeans(load, isLoad: true);
            columns[c].Error += (rounding + ((a.Modes?.Defect ?? 0) * Rounding.Unit / plan.Low)) * columns[c].Norm * plan.Gain(productsLeft, withFirst: true, 0);
            columns[c].LoadRounding = (projector is null ? 2 : 4) * Rounding.Unit * Math.Sqrt(a.Mass.Ratio);
        }

        return loadBuffer.AsSpan(0, nodal.Length);
    }

    private void Step(IShiftedSum? sum, RationalStep step, ReadOnlySpan<double> nodal, ReadOnlySpan<double> load, Span<double> output, int count, int inversionsLeft, double tolerance)
    {
        if (sum is IBatchedSum batched)
        {
            batched.Apply(load, output, tolerance, solveErrors.AsSpan(0, count));
        }
        else if (sum is not null)
        {
            solveErrors[0] = sum.Apply(load, output, tolerance);
        }
        else
        {
            output.Clear();
            Array.Clear(solveErrors);
        }

        for (int c = 0; c < count; c++)
        {
            var result = Of(output, c);
            Vectors.Combine(1, result, step.Constant, Of(nodal, c), result);
            projector?.RemoveMeans(result, isLoad: false);
            columns[c].Norm = space.Norm(result, scratch);
            columns[c].Error += (solveErrors[c] + (plan.StepRounding * columns[c].Norm)) * plan.Gain(0, withFirst: false, inversionsLeft);
        }
    }

    /// <summary>Restores the scale and the null space, and turns what is known of the errors into the report.</summary>
    private SolveReport Finish(int c, Span<double> result)
    {
        var column = columns[c];
        double scale = Math.Pow(plan.Low, -plan.Alpha), relative = plan.RelativeError, absolute = plan.AbsoluteError * column.InputNorm;
        double rounding = column.Error, meanPart = column.MeanNorm * plan.AtZero / scale;
        if (projector is not null && column.InputNorm > 0)
        {
            rounding += 4 * Rounding.Unit * Math.Sqrt(a.Mass.Ratio) * column.InputNorm * plan.AtZero / scale;
        }

        double least = Math.Max(Math.Max((column.Norm - column.Error) / (1 + relative), column.Norm - column.Error - absolute), plan.LeastGain * column.InputNorm * (1 - 1e-6));
        double approximation = relative < 1 ? Math.Min(absolute, relative * (column.Norm + column.Error) / (1 - relative)) : absolute;
        least = Math.Sqrt((least * least) + (meanPart * meanPart));
        rounding += 8 * Rounding.Unit * meanPart;

        double factor = Math.ScaleB(scale, column.Exponent), size = factor * (column.Norm + meanPart);
        Vectors.Scale(factor, result, result);
        projector?.AddMeans(MeansOf(c), Math.ScaleB(plan.AtZero, column.Exponent), result);
        if (least == 0 && column.InputNorm == 0)
        {
            return default;
        }

        if (!(size > 1e-290 && double.IsFinite(rounding + least) && double.IsNormal(scale) && column.Norm + meanPart > 1e-140) || (size > 1e200 && space.Sum(Vectors.IndexOfNonFinite(result) + 1) > 0))
        {
            throw new InvalidInputException("The solution lies outside the range of doubles, or a solver returned NaN. Rescale the matrix or the right-hand side.");
        }

        return new SolveReport(Math.Min(relative, approximation / least) + (rounding / least), factor * (approximation + rounding));
    }

    /// <summary>Norms are M-norms in the units of the chain: without λ^−α and the input's power of two.</summary>
    private struct Column
    {
        public int Exponent;
        public double InputNorm, MeanNorm, Norm;

        // The error in the final result from all rounding so far.
        public double Error;

        // The relative error of the load vector at hand.
        public double LoadRounding;
    }
}
