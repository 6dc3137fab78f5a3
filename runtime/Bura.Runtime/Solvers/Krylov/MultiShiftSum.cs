using Bura.Memory;
using Bura.Shifted;
using Bura.Threading;
using Bura.Vectorization;

namespace Bura.Solvers.Krylov;

/// <summary>Runs multi-shift CG, checks the true residuals, and refines the shifts that rounding has left short.</summary>
internal sealed class MultiShiftSum(OperatorArithmetic space, double[] scales, ScaledOperator matrix, MultiShiftIteration iteration, ShiftedTerms terms, double ceiling) : IShiftedSum
{
    private const int MaxRefinements = 8;

    private readonly double[] scaledLoad = new double[space.Size], product = new double[space.Size], errors = new double[terms.Shifts.Length];
    private readonly double[] residual = HugePages.Uninitialized<double>(space.Size);

    public double Apply(ReadOnlySpan<double> load, Span<double> result, double tolerance)
    {
        Vectors.Multiply(load, scales, scaledLoad);

        // Retired shifts may take a fifth more, and the true residuals drift from the recursive ones.
        iteration.Solve(scaledLoad, 0, errors.Length, 0.7 * tolerance, 0);
        result.Clear();
        for (int term = 0; term < errors.Length; term++)
        {
            var x = iteration.SolutionOf(term);
            double shift = terms.Shifts[term];
            Vectors.Combine(1, result, terms.Weights[term], x.Span, result);
            matrix.Multiply(x, shift, product);
            Vectors.Combine(1, scaledLoad, -1, product, product);
            errors[term] = terms.ErrorFromResidual(term, Norm(product) + ((space.RowRounding + (4 * Rounding.Unit)) * (ceiling + shift) * Norm(x.Span)));
        }

        double norm = Norm(result);
        for (int term = 0; term < errors.Length && RowBlocks.Total(errors) > tolerance * norm; term++)
        {
            if (errors[term] > tolerance * norm / errors.Length)
            {
                errors[term] = Refine(term, load, result, tolerance / errors.Length, norm);
            }
        }

        Vectors.Multiply(result, scales, result);
        return RowBlocks.Total(errors);
    }

    public void Dispose()
    {
    }

    private static double Norm(ReadOnlySpan<double> x) => Math.Sqrt(Vectors.Dot(x, x));

    private double Refine(int term, ReadOnlySpan<double> load, Span<double> result, double tolerance, double norm)
    {
        load.CopyTo(residual);
        double shift = terms.Shifts[term], hidden = 0, before = double.PositiveInfinity;
        for (int round = 0; ; round++)
        {
            var x = iteration.SolutionOf(term).Span;
            double size = Norm(x);
            Vectors.Multiply(x, scales, x);
            hidden += terms.ErrorFromResidual(term, space.MultiplyStiffness(x, product) * ceiling * size);
            Vectors.Multiply(residual, scales, scaledLoad);
            hidden += terms.ErrorFromResidual(term, 6 * Rounding.Unit * Norm(scaledLoad));
            Vectors.Combine(1, residual, -1, product, residual);
            Vectors.Multiply(x, space.MassDiagonal, product);
            Vectors.Combine(1, residual, -shift, product, residual);
            Vectors.Multiply(residual, scales, scaledLoad);
            double error = terms.ErrorFromResidual(term, Norm(scaledLoad));
            if (error + hidden <= tolerance * norm || error <= hidden / 8 || !(error < 0.5 * before) || round == MaxRefinements)
            {
                return error + hidden;
            }

            before = error;
            iteration.Solve(scaledLoad, term, 1, 0.25 * tolerance, norm);
            Vectors.Combine(1, result, terms.Weights[term], iteration.SolutionOf(term).Span, result);
        }
    }
}
