using Bura.Memory;
using Bura.Shifted;
using Bura.Threading;
using Bura.Vectorization;

namespace Bura.Solvers.Krylov;

/// <summary>
/// Runs multi-shift CG, checks the true residuals, and refines the shifts that rounding has left short.
/// </summary>
/// <remarks>Vectors are scaled by the root of the mass, so that their plain norm is the M-norm.</remarks>
internal sealed class MultiShiftSum(
    OperatorArithmetic arithmetic,
    double[] scales,
    ScaledOperator matrix,
    MultiShiftIteration iteration,
    ShiftedTerms terms) : IShiftedSum, IRefinable
{
    // Retired shifts may take a fifth more, and the true residuals drift from the recursive ones.
    private const double FirstAim = 0.7;
    private const double CorrectionAim = 0.25;

    // Scaling an entry or the load takes two roots, two inverses and two products.
    private const int ScalingRoundings = 6;

    // Below this, a sum of squares has lost digits to underflow.
    private const double LeastSquares = 1e-280;

    private readonly double stiffnessNorm = arithmetic.StiffnessMagnitude(terms.Spectrum, terms.Mass);
    private readonly double[] scaledLoad = HugePages.Zeroed<double>(arithmetic.Size);
    private readonly double[] product = HugePages.Zeroed<double>(arithmetic.Size);
    private readonly double[] residual = HugePages.Uninitialized<double>(arithmetic.Size);
    private readonly double[] errors = new double[terms.Shifts.Length];
    private int refinedTerm;

    public double Apply(ReadOnlySpan<double> load, Span<double> result, double tolerance)
    {
        // With a load of norm 1, no product of the iteration leaves the range of doubles.
        Vectors.Multiply(load, scales, scaledLoad);
        double size = NormOf(scaledLoad);
        double unit = size > 0 ? Math.ScaleB(1, Math.ILogB(size)) : 1;
        Vectors.Scale(1 / unit, scaledLoad, scaledLoad);
        iteration.Solve(scaledLoad, 0, errors.Length, FirstAim * tolerance, 0);
        result.Clear();
        for (int term = 0; term < errors.Length; term++)
        {
            Vectors.Combine(1, result, terms.Weights[term], iteration.SolutionOf(term).Span, result);
            errors[term] = PlainError(term, size / unit);
        }

        double goal = tolerance * NormOf(result);
        for (int term = 0; term < errors.Length && RowBlocks.Total(errors) > goal; term++)
        {
            if (errors[term] > goal / errors.Length)
            {
                refinedTerm = term;
                Vectors.Scale(1 / unit, load, residual);
                errors[term] = Refinement.Run(this, UpdateResidual(), terms, load, result, tolerance / errors.Length);
            }
        }

        // The residuals were those of the solutions before this scaling, which rounds each entry again.
        double unscaling = ScalingRoundings * Rounding.Unit * NormOf(result);
        Vectors.Multiply(result, scales, result);
        Vectors.Scale(unit, result, result);
        return unit * (RowBlocks.Total(errors) + unscaling);
    }

    public double NormOf(ReadOnlySpan<double> sum)
    {
        double squares = Vectors.Dot(sum, sum);
        if (squares is > LeastSquares and < double.PositiveInfinity)
        {
            return Math.Sqrt(squares);
        }

        double largest = Math.Max(Vectors.MaxMagnitude(sum), Rounding.SmallestNormal);
        squares = 0;
        foreach (double value in sum)
        {
            squares += value / largest * (value / largest);
        }

        return largest * Math.Sqrt(squares);
    }

    ResidualBound IRefinable.Correct(
        ReadOnlySpan<double> load, Span<double> sum, double tolerance, ResidualBound before)
    {
        iteration.Solve(scaledLoad, refinedTerm, 1, CorrectionAim * tolerance, NormOf(sum));
        Vectors.Combine(1, sum, terms.Weights[refinedTerm], iteration.SolutionOf(refinedTerm).Span, sum);
        var after = UpdateResidual();
        return after with { Hidden = before.Hidden + after.Hidden };
    }

    public void Dispose()
    {
    }

    private double PlainError(int term, double loadNorm)
    {
        var x = iteration.SolutionOf(term);
        double shift = terms.Shifts[term];
        matrix.Multiply(x, shift, product);
        Vectors.Combine(1, scaledLoad, -1, product, product);
        double scaling = ScalingRoundings * Rounding.Unit;
        double productRounding = (arithmetic.RowRounding + scaling) * (stiffnessNorm + shift) * NormOf(x.Span);
        return terms.ErrorFromResidual(term, NormOf(product) + productRounding + (scaling * loadNorm));
    }

    /// <summary>
    /// Subtracts the last solution's product from the unscaled residual, as accurately as the operator allows, and
    /// leaves the scaled one as the next load.
    /// </summary>
    private ResidualBound UpdateResidual()
    {
        double shift = terms.Shifts[refinedTerm];
        var x = iteration.SolutionOf(refinedTerm).Span;
        double size = NormOf(x);
        Vectors.Multiply(residual, scales, scaledLoad);
        double before = NormOf(scaledLoad);

        Vectors.Multiply(x, scales, x);
        var (ofProduct, ofRest) = arithmetic.Subtract(x, shift, residual, product);
        Vectors.Multiply(residual, scales, scaledLoad);
        double after = NormOf(scaledLoad);
        double rounding = (ofProduct * stiffnessNorm * size)
            + (ofRest * (before + after + (shift * size)))
            + (2 * Rounding.Unit * after);

        // The sum holds the solution as it was before it was scaled, and so rounded, for this product.
        double unscaling = Rounding.Unit * Math.Abs(terms.Weights[refinedTerm]) * size;
        double hidden = terms.ErrorFromResidual(refinedTerm, rounding) + unscaling;
        return new ResidualBound(terms.ErrorFromResidual(refinedTerm, after), hidden);
    }
}
