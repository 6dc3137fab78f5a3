using System.Runtime.CompilerServices;
using Bura.Memory;
using Bura.Sparse;
using Bura.Threading;

namespace Bura.Shifted;

/// <summary>
/// Weights w for which the rounding of S x, in the norm of D⁻¹, is at most RowRounding·‖S‖·√(Σ wⱼ xⱼ²). The diagonal D
/// of M would serve too, but it charges every row as the longest and the stiffest, which on a graded mesh or with a
/// hub is thousands of times too much.
/// </summary>
internal static class RoundingWeights
{
    // Far above the rounding of the weights themselves, and far below anything that matters.
    private const double RoundedUp = 1.0001;

    // Where the weights underflow, the rows that they stand for must still count for something.
    private const double LeastShare = 1e-30;

    /// <remarks>
    /// With B = D^-½|S|D^-½/‖S‖, its row sums R, y = D^½|x|, and gᵢ the share of the longest row's rounding that row i
    /// has, Cauchy's inequality gives Σᵢ (gᵢ (By)ᵢ)² ≤ Σⱼ yⱼ² Σᵢ Bᵢⱼ gᵢ² Rᵢ.
    /// </remarks>
    public static double[] Of(Pencil pencil, PencilNorms norms, int threads)
    {
        var (n, starts, columns) = pencil.Graph;
        double[] edges = pencil.Stiffness;
        double[] scales = HugePages.Uninitialized<double>(n);
        double[] rowFactors = HugePages.Uninitialized<double>(n);
        var loop = new RowLoop(threads);
        loop.For(n, (start, end) => pencil.GetMassScales(scales, start, end));
        loop.For(n, FindRowFactors);
        loop.For(n, FindWeights);
        return scales;

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        void FindRowFactors(int start, int end)
        {
            double perEntry = 1.0 / (norms.LongestRow + PencilNorms.ExtraRoundings);
            for (int row = start; row < end; row++)
            {
                double share = perEntry * (starts[row + 1] - starts[row] + 1 + PencilNorms.ExtraRoundings);
                rowFactors[row] = share * share * RowOfB(row, scales) * scales[row];
            }
        }

        // Each row reads only its own scale here, so the weights can take their place.
        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        void FindWeights(int start, int end)
        {
            for (int row = start; row < end; row++)
            {
                scales[row] = ((RoundedUp * RowOfB(row, rowFactors)) + LeastShare) * pencil.MassDiagonal[row];
            }
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        double RowOfB(int row, double[] scaledVector)
        {
            double sum = Math.Abs(pencil.StiffnessDiagonal[row]) * scaledVector[row];
            for (int p = starts[row], end = starts[row + 1]; p < end; p++)
            {
                sum += Math.Abs(edges[p]) * scaledVector[columns[p]];
            }

            return sum * scales[row] / norms.Stiffness;
        }
    }
}
