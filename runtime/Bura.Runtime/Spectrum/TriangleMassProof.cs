using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Bura.Memory;
using Bura.Sparse;
using Bura.Threading;
using Bura.Vectorization;

namespace Bura.Spectrum;

/// <summary>Proves M ≥ μ·diag(M) for the consistent mass of a triangle mesh, from the matrix alone.</summary>
/// <remarks>
/// Such a matrix is just short of diagonally dominant. But t times the 3×3 matrix of ones is semidefinite, so it may be
/// taken off any triangle of the graph: each of its rows loses t on the diagonal and 2t beside it, and gains t in
/// dominance. Each edge is shared equally among its triangles, and t is the least of a triangle's three shares.
/// </remarks>
internal sealed class TriangleMassProof(Pencil pencil, double[] masses)
{
    // Meshes of triangles have six neighbours on average. With more, finding triangles costs much and gains little.
    private const int LargestMeanDegree = 8;
    private const int LargestDegree = 64;

    private readonly byte[] triangleCounts = HugePages.Uninitialized<byte>(pencil.Graph.EdgeEnds);

    /// <returns>The floor μ, which is of no use unless it is positive.</returns>
    public static double Floor(Pencil pencil, PencilNorms norms, RowLoop loop)
    {
        bool isSparse = norms.LongestRow <= LargestDegree
            && pencil.Graph.EdgeEnds <= (long)LargestMeanDegree * pencil.Size;
        if (pencil.Mass is null || !isSparse)
        {
            return 0;
        }

        var proof = new TriangleMassProof(pencil, pencil.Mass);
        loop.For(pencil.Size, proof.CountTriangles);
        double worstLoss = loop.Max(pencil.Size, proof.WorstLoss);

        // A row adds up fewer terms than the square of its length.
        return 1 - worstLoss - (Rounding.Of(LargestDegree * LargestDegree) * norms.Mass);
    }

    /// <summary>The place of a column in a row, or −1.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int Find(int[] columns, int start, int end, int column)
    {
        if (end - start > Vector256<int>.Count || start > columns.Length - Vector256<int>.Count)
        {
            return Array.IndexOf(columns, column, start, end - start);
        }

        uint matches = Vector256.Equals(Vector256.Create(columns, start), Vector256.Create(column))
            .ExtractMostSignificantBits();
        int place = start + BitOperations.TrailingZeroCount(matches);
        return place | ((end - 1 - place) >> 31);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void CountTriangles(int start, int end)
    {
        var (_, starts, columns) = pencil.Graph;
        triangleCounts.AsSpan(starts[start]..starts[end]).Clear();
        for (int row = start; row < end; row++)
        {
            for (int p = starts[row], last = starts[row + 1]; p < last; p++)
            {
                var (from, to) = (starts[columns[p]], starts[columns[p] + 1]);
                for (int q = p + 1; q < last; q++)
                {
                    byte isTriangle = (byte)(Find(columns, from, to, columns[q]) >= 0 ? 1 : 0);
                    triangleCounts[p] += isTriangle;
                    triangleCounts[q] += isTriangle;
                }
            }
        }
    }

    /// <summary>
    /// The largest share of its diagonal that any of these rows needs to outweigh the rest of itself.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double WorstLoss(int start, int end)
    {
        var (_, starts, columns) = pencil.Graph;
        double worst = 0;
        for (int row = start; row < end; row++)
        {
            double loss = 0;
            for (int p = starts[row], last = starts[row + 1]; p < last; p++)
            {
                loss += Math.Abs(masses[p]);
                var (from, to) = (starts[columns[p]], starts[columns[p] + 1]);
                for (int q = p + 1; q < last; q++)
                {
                    int opposite = Find(columns, from, to, columns[q]);
                    if (opposite >= 0)
                    {
                        loss -= Math.Max(0, Math.Min(ShareOf(opposite), Math.Min(ShareOf(p), ShareOf(q))));
                    }
                }
            }

            worst = Math.Max(worst, loss / pencil.MassDiagonal[row]);
        }

        return worst;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double ShareOf(int edge) => masses[edge] / triangleCounts[edge];
}
