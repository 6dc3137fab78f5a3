using System.Runtime.CompilerServices;
using Bura.Cholesky;
using Bura.Shifted;
using Bura.Sparse;
using Bura.Vectorization;

namespace Bura.Solvers.Direct;

/// <summary>A group of terms that is solved with Cholesky factors.</summary>
internal sealed class DirectGroup<T> : LaneGroup<T>
    where T : unmanaged, ILanes<T>
{
    private readonly ILaneFactor<T> factor;
    private readonly bool sharesFactor;
    private readonly Action<double> reportFactoring;

    /// <summary>Factors now, or, where the factor's memory is shared with other groups, before every solve.</summary>
    public DirectGroup(CholeskyAnalysis plan, PencilNorms norms, ShiftedTerms terms, int first, LaneScratch scratch, ILaneFactor<T> factor, bool sharesFactor)
        : base(plan.Pencil, norms, terms, first, scratch)
    {
        this.factor = factor;
        this.sharesFactor = sharesFactor;
        int count = terms.Shifts.Length;
        reportFactoring = fraction => terms.Report(SolverStage.Factor, (first + (fraction * Math.Min(T.Count, count - first))) / count);
        if (!sharesFactor)
        {
            Factor();
        }
    }

    public override void Add(ReadOnlySpan<double> loads, Span<double> sums, double tolerance, Span<double> errors)
    {
        if (sharesFactor)
        {
            Factor();
        }

        int n = Pencil.Size;
        if (factor is TridiagonalFactor<T> tridiagonal && RoundingIsWithin(tolerance))
        {
            for (int column = 0; column < errors.Length; column++)
            {
                T squares = tridiagonal.AddSolutions(Group.Weights, loads.Slice(column * n, n), sums.Slice(column * n, n));
                errors[column] += Group.ErrorFrom(TridiagonalKernel<T>.BackwardError, squares);
            }
        }
        else if (errors.Length == 4 && Scratch.Columns == 4)
        {
            var x = Scratch.Solutions<FourColumns<T>>();
            SpreadFour(loads, x);
            factor.Solve(x);
            Accept<FourColumns<T>>(x, loads, sums, tolerance, errors);
        }
        else
        {
            base.Add(loads, sums, tolerance, errors);
        }
    }

    protected override void Solve(Span<T> x, double tolerance, ReadOnlySpan<double> sum) => factor.Solve(x);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void SpreadFour(ReadOnlySpan<double> loads, Span<FourColumns<T>> x)
    {
        for (int row = 0, n = x.Length; row < n; row++)
        {
            x[row] = new FourColumns<T>(T.Broadcast(loads[row]), T.Broadcast(loads[n + row]), T.Broadcast(loads[(2 * n) + row]), T.Broadcast(loads[(3 * n) + row]));
        }
    }

    // A tridiagonal solve has a small proved backward error, so where that suffices the residuals need not be formed.
    private bool RoundingIsWithin(double tolerance)
    {
        T weights = T.Abs(Group.Weights), growth = Group.ErrorPerResidual * Group.MatrixNorm;
        double worst = 0;
        for (int lane = 0; lane < T.Count && Lanes.Get(weights, lane) > 0; lane++)
        {
            worst = Math.Max(worst, Lanes.Get(growth, lane) / Lanes.Get(weights, lane));
        }

        // Terms of one sign point the same way, so their norms add up to at most √count times the norm of their sum.
        return TridiagonalKernel<T>.BackwardError * worst * Math.Sqrt(T.Count / Terms.Mass.Floor) <= tolerance;
    }

    private void Factor()
    {
        if (factor.Factor(Pencil, Group.Matrix, reportFactoring) >= 0)
        {
            throw new InvalidInputException("The matrix is too close to singular to factor in double precision. Rescale it, or declare its null space.");
        }
    }
}
