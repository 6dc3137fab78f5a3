using Bura.Memory;
using Bura.Shifted;
using Bura.Vectorization;

namespace Bura.MassSolving;

/// <summary>
/// Solves M x = b by conjugate gradients on the diagonally scaled matrix: for elements, in thirty steps.
/// </summary>
/// <param name="arithmetic">The products.</param>
/// <param name="bounds">The bounds on the mass.</param>
/// <param name="order">The caller's row at each of the arithmetic's, or null if they are the same.</param>
internal sealed class MassSolver(OperatorArithmetic arithmetic, MassBounds bounds, int[]? order = null)
{
    // Reaching the last digit takes at most 19·√(condition number) steps in exact arithmetic.
    private const double StepsPerRootOfCondition = 25;
    private const int SpareSteps = 10;
    private const int MostSteps = 100_000;

    private readonly double[] residual = NewVector(arithmetic);
    private readonly double[] scaled = NewVector(arithmetic);
    private readonly double[] direction = NewVector(arithmetic);
    private readonly double[] product = NewVector(arithmetic);
    private readonly double[] orderedLoad = order is null ? [] : NewVector(arithmetic);
    private readonly double[] orderedSolution = order is null ? [] : NewVector(arithmetic);

    /// <param name="load">b, of ordinary size.</param>
    /// <param name="x">Receives the solution.</param>
    /// <param name="tolerance">The share of the residual that may be left.</param>
    /// <returns>A bound on the M-norm of the error.</returns>
    public double Solve(ReadOnlySpan<double> load, Span<double> x, double tolerance = Rounding.Unit)
    {
        if (arithmetic.HasDiagonalMass)
        {
            arithmetic.DivideByMassDiagonal(load, x);
            double share = Rounding.Unit + arithmetic.MassShare;
            return arithmetic.HasIdentityMass ? 0 : share * Math.Sqrt(arithmetic.Dot(x, load));
        }

        if (order is null)
        {
            return SolveOrdered(load, x, tolerance);
        }

        Vectors.Gather(load, order, orderedLoad);
        double error = SolveOrdered(orderedLoad, orderedSolution, tolerance);
        Vectors.Scatter(orderedSolution, order, x);
        return error;
    }

    private double SolveOrdered(ReadOnlySpan<double> load, Span<double> x, double tolerance)
    {
        Iterate(load, x, tolerance);
        double rounding = arithmetic.MultiplyMass(x, product, accurately: true);
        double norm = Math.Sqrt(Math.Abs(arithmetic.Dot(x, product)));
        Vectors.Combine(1, load, -1, product, residual);
        return Math.Sqrt(Precondition() / bounds.Floor) + (rounding * bounds.Ratio * norm);
    }

    private static double[] NewVector(OperatorArithmetic arithmetic) =>
        HugePages.Uninitialized<double>(arithmetic.HasDiagonalMass ? 0 : arithmetic.Size);

    private void Iterate(ReadOnlySpan<double> load, Span<double> x, double tolerance)
    {
        x.Clear();
        load.CopyTo(residual);
        double squares = Precondition();
        double goal = tolerance * tolerance * squares;
        scaled.CopyTo(direction, 0);
        int limit = SpareSteps + (int)Math.Min(StepsPerRootOfCondition * Math.Sqrt(bounds.Ratio), MostSteps);
        for (int step = 0; step < limit && squares > goal; step++)
        {
            arithmetic.MultiplyMassInLoop(direction, product);
            double length = squares / arithmetic.Dot(direction, product);
            Vectors.Combine(1, x, length, direction, x);
            Vectors.Combine(1, residual, -length, product, residual);
            double before = squares;
            squares = Precondition();
            Vectors.Combine(1, scaled, squares / before, direction, direction);
        }
    }

    private double Precondition()
    {
        arithmetic.DivideByMassDiagonal(residual, scaled);
        return arithmetic.Dot(residual, scaled);
    }
}
