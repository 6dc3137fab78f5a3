using System.Runtime.CompilerServices;

namespace Bura;

/// <summary>True residuals of a group's solutions. Every stated bound on the error of a solve comes from here.</summary>
internal static unsafe class ResidualKernel<T>
    where T : unmanaged, ILanes<T>
{
    /// <summary>Adds the weighted solutions to the sum, and bounds their error from residuals in plain doubles.</summary>
    /// <param name="pencil">S and M.</param>
    /// <param name="norms">Their sizes, for the rounding of the residual itself.</param>
    /// <param name="lanes">The terms.</param>
    /// <param name="solutions">Row i's solutions are at i·stride.</param>
    /// <param name="stride">The number of right-hand sides that lie side by side.</param>
    /// <param name="load">The right-hand side.</param>
    /// <param name="sum">The weighted sum so far.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double AddAndBound(
        Pencil pencil, PencilNorms norms, in ShiftLanes<T> lanes, ReadOnlySpan<T> solutions, int stride, ReadOnlySpan<double> load, Span<double> sum)
    {
        int n = pencil.Size;
        ArgumentOutOfRangeException.ThrowIfLessThan(solutions.Length, ((n - 1L) * stride) + 1);
        T residualSquares = default, solutionSquares = default, weights = lanes.Weights;
        var matrix = lanes.Matrix;
        fixed (T* x = solutions)
        fixed (int* starts = pencil.Graph.Starts, columns = pencil.Graph.Neighbours)
        fixed (double* s = pencil.Stiffness, m = pencil.Mass, sDiagonal = pencil.StiffnessDiagonal, mDiagonal = pencil.MassDiagonal)
        {
            for (int row = 0; row < n; row++)
            {
                T own = x[(nint)row * stride], sx = own * T.Broadcast(sDiagonal[row]), mx = own * T.Broadcast(mDiagonal[row]);
                solutionSquares = T.AddProduct(solutionSquares, own, mx);
                for (nint p = starts[row], end = starts[row + 1]; p < end; p++)
                {
                    T other = x[(nint)columns[p] * stride];
                    sx = T.AddProduct(sx, T.Broadcast(s[p]), other);
                    if (m is not null)
                    {
                        mx = T.AddProduct(mx, T.Broadcast(m[p]), other);
                    }
                }

                T residual = T.SubtractProduct(T.SubtractProduct(T.Broadcast(load[row]), matrix.Stiffness, sx), matrix.Mass, mx);
                residualSquares = T.AddProduct(residualSquares, residual * T.Broadcast(1 / mDiagonal[row]), residual);
                sum[row] += Lanes.Sum(own * weights);
            }
        }

        return lanes.ErrorFrom(residualSquares) + lanes.ErrorFrom(norms.RowRounding, solutionSquares);
    }

    /// <summary>Subtracts the matrices times the solutions from the residuals, in twice the precision.</summary>
    /// <returns>The error that the new residuals leave, and the error that their own rounding may hide.</returns>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static (double Error, double Hidden) UpdateResiduals(
        Pencil pencil, PencilNorms norms, in ShiftLanes<T> lanes, ReadOnlySpan<T> x, int stride, Span<T> residuals)
    {
        var (n, starts, columns) = pencil.Graph;
        T minusStiffness = default(T) - lanes.Matrix.Stiffness, minusMass = default(T) - lanes.Matrix.Mass;
        T residualSquares = default, solutionSquares = default;
        for (int row = 0; row < n; row++)
        {
            CompensatedSum<T> sx = default, mx = default, residual = new(residuals[row]);
            T own = x[row * stride], mass = T.Broadcast(pencil.MassDiagonal[row]);
            sx.AddProduct(T.Broadcast(pencil.StiffnessDiagonal[row]), own);
            mx.AddProduct(mass, own);
            for (int p = starts[row]; p < starts[row + 1]; p++)
            {
                T other = x[columns[p] * stride];
                sx.AddProduct(T.Broadcast(pencil.Stiffness[p]), other);
                if (pencil.Mass is not null)
                {
                    mx.AddProduct(T.Broadcast(pencil.Mass[p]), other);
                }
            }

            residual.AddProduct(minusStiffness, sx);
            residual.AddProduct(minusMass, mx);
            T value = residuals[row] = residual.Value;
            residualSquares = T.AddProduct(residualSquares, value * T.Broadcast(1 / pencil.MassDiagonal[row]), value);
            solutionSquares = T.AddProduct(solutionSquares, own * mass, own);
        }

        double error = lanes.ErrorFrom(residualSquares);
        return (error, (2 * Lanes.Roundoff * error) + lanes.ErrorFrom(4 * norms.RowRounding * norms.RowRounding, solutionSquares));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Add(T weights, ReadOnlySpan<T> solutions, Span<double> sum)
    {
        for (int row = 0; row < sum.Length; row++)
        {
            sum[row] += Lanes.Sum(solutions[row] * weights);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Spread(ReadOnlySpan<double> load, Span<T> lanes)
    {
        for (int row = 0; row < load.Length; row++)
        {
            lanes[row] = T.Broadcast(load[row]);
        }
    }
}
