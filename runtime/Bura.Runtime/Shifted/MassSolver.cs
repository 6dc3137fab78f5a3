using Bura.Memory;
using Bura.Vectorization;

namespace Bura.Shifted;

/// <summary>Solves M x = b by conjugate gradients on the diagonally scaled matrix, which for finite elements takes some thirty steps.</summary>
internal sealed class MassSolver(OperatorArithmetic space, MassBounds bounds)
{
    private readonly double[] residual = NewVector(space), scaled = NewVector(space), direction = NewVector(space), product = NewVector(space);

    /// <returns>A bound on the M-norm of the error.</returns>
    public double Solve(ReadOnlySpan<double> load, Span<double> x, double tolerance = Rounding.Unit)
    {
        if (space.HasDiagonalMass)
        {
            space.DivideByMassDiagonal(load, x);
            return space.HasIdentityMass ? 0 : Rounding.Unit * Math.Sqrt(space.Dot(x, load));
        }

        x.Clear();
        load.CopyTo(residual);
        double squares = Precondition(), start = squares;
        scaled.CopyTo(direction, 0);
        for (int left = 10 + (int)Math.Min(25 * Math.Sqrt(bounds.Ratio), 1e5); left > 0 && squares > tolerance * tolerance * start; left--)
        {
            space.Solver.MultiplyMass(direction, product);
            double step = squares / space.Dot(direction, product), before = squares;
            Vectors.Combine(1, x, step, direction, x);
            Vectors.Combine(1, residual, -step, product, residual);
            squares = Precondition();
            Vectors.Combine(1, scaled, squares / before, direction, direction);
        }

        double rounding = space.MultiplyMass(x, product, accurately: true);
        Vectors.Combine(1, load, -1, product, residual);
        return Math.Sqrt(Precondition() / bounds.Floor) + (rounding * bounds.Ratio * Math.Sqrt(Math.Abs(space.Dot(x, product))));
    }

    private static double[] NewVector(OperatorArithmetic space) => HugePages.Uninitialized<double>(space.HasDiagonalMass ? 0 : space.Size);

    private double Precondition()
    {
        space.DivideByMassDiagonal(residual, scaled);
        return space.Dot(residual, scaled);
    }
}
