using System.Runtime.CompilerServices;
using Bura.Sparse;
using Bura.Vectorization;

namespace Bura.Shifted;

/// <summary>True residuals of a group's solutions. Every stated bound on the error of a solve comes from here.</summary>
internal static unsafe class ResidualKernel<T>
    where T : unmanaged, ILanes<T>
{
    /// <summary>Adds the weighted solutions to the sum, and bounds their error from residuals in plain doubles.</summary>
    /// <param name="pencil">S and M.</param>
    /// <param name="norms">Their sizes, for the rounding of the residual itself.</param>
    /// <param name="lanes">The terms.</param>
    /// <param name="solutions">For one right-hand side or several, which then share the pass over the matrix.</param>
    /// <param name="loads">The right-hand sides, one after another.</param>
    /// <param name="sums">The weighted sums so far, likewise.</param>
    /// <param name="errors">Receives the bound for each right-hand side.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void AddAndBound<TX>(
        Pencil pencil, PencilNorms norms, in ShiftLanes<T> lanes, ReadOnlySpan<TX> solutions, ReadOnlySpan<double> loads, Span<double> sums, Span<double> errors)
        where TX : unmanaged, IUnknowns<TX, T>
    {
        int n = pencil.Size, count = sizeof(TX) / sizeof(T);
        ArgumentOutOfRangeException.ThrowIfNotEqual(solutions.Length, n);
        T* residualSquares = stackalloc T[IBatchedSum.MaxColumns], solutionSquares = stackalloc T[IBatchedSum.MaxColumns];
        T weights = lanes.Weights, stiffness = lanes.Matrix.Stiffness, mass = lanes.Matrix.Mass;
        TX minusProduct;
        fixed (TX* x = solutions)
        fixed (int* starts = pencil.Graph.Starts, columns = pencil.Graph.Neighbours)
        fixed (double* s = pencil.Stiffness, m = pencil.Mass, sDiagonal = pencil.StiffnessDiagonal, mDiagonal = pencil.MassDiagonal)
        {
            for (int row = 0; row < n; row++)
            {
                Simd.PrefetchWhole(x + row + 128);
                TX sx = x[row] * T.Broadcast(-sDiagonal[row]), mx = x[row] * T.Broadcast(mDiagonal[row]);
                for (nint p = starts[row], end = starts[row + 1]; p < end; p++)
                {
                    TX other = x[columns[p]];
                    sx = TX.SubtractProduct(sx, T.Broadcast(s[p]), other);
                    if (m is not null)
                    {
                        mx = TX.SubtractProduct(mx, T.Broadcast(-m[p]), other);
                    }
                }

                minusProduct = TX.SubtractProduct(sx * stiffness, mass, mx);
                T rowMass = T.Broadcast(mDiagonal[row]), inverseMass = T.Broadcast(1 / mDiagonal[row]);
                for (int c = 0; c < count; c++)
                {
                    T own = ((T*)(x + row))[c], residual = T.Broadcast(loads[(c * n) + row]) + ((T*)&minusProduct)[c];
                    residualSquares[c] = T.AddProduct(residualSquares[c], residual * inverseMass, residual);
                    solutionSquares[c] = T.AddProduct(solutionSquares[c], own * rowMass, own);
                    sums[(c * n) + row] += Lanes.Sum(own * weights);
                }
            }
        }

        for (int c = 0; c < count; c++)
        {
            errors[c] = lanes.ErrorFrom(residualSquares[c]) + lanes.ErrorFrom(norms.RowRounding, solutionSquares[c]);
        }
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
        return (error, (2 * Rounding.Unit * error) + lanes.ErrorFrom(4 * norms.RowRounding * norms.RowRounding, solutionSquares));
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
