using System.Runtime.CompilerServices;
using Bura.Memory;
using Bura.Vectorization;

namespace Bura.Sparse;

/// <summary>What rounding-error bounds need to know of a pencil. D is the diagonal of M.</summary>
/// <param name="Stiffness">Gershgorin's bound on the eigenvalues of D⁻¹|S|.</param>
/// <param name="Mass">Gershgorin's bound on the eigenvalues of D⁻¹|M|.</param>
/// <param name="LongestRow">The most entries in a row.</param>
/// <param name="LargestMass">The largest entry of D.</param>
internal readonly record struct PencilNorms(double Stiffness, double Mass, int LongestRow, double LargestMass)
{
    /// <summary>The relative rounding error of one row of a product with S + σM.</summary>
    public double RowRounding => (LongestRow + 4) * Rounding.Unit;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static PencilNorms Of(Pencil pencil)
    {
        var scales = HugePages.Uninitialized<double>(pencil.Size);
        int longest = 0;
        double largest = 0;
        for (int row = 0; row < scales.Length; row++)
        {
            scales[row] = 1 / Math.Sqrt(pencil.MassDiagonal[row]);
            longest = Math.Max(longest, pencil.Graph.Degree(row) + 1);
            largest = pencil.MassDiagonal[row] > largest ? pencil.MassDiagonal[row] : largest;
        }

        double roundedUp = 1 + ((longest + 8) * Rounding.Unit);
        return new PencilNorms(
            roundedUp * Gershgorin(pencil.Graph, pencil.StiffnessDiagonal, pencil.Stiffness, scales),
            pencil.Mass is null ? 1 : roundedUp * Gershgorin(pencil.Graph, pencil.MassDiagonal, pencil.Mass, scales),
            longest,
            largest);
    }

    // D⁻¹|X| and D^-½|X|D^-½ have the same eigenvalues, and either may have the smaller row sums.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static double Gershgorin(Graph graph, double[] diagonal, double[] edges, double[] scales)
    {
        double oneSided = 0, twoSided = 0;
        for (int row = 0; row < graph.Size; row++)
        {
            double plain = Math.Abs(diagonal[row]), scaled = plain * scales[row];
            for (int p = graph.Starts[row]; p < graph.Starts[row + 1]; p++)
            {
                plain += Math.Abs(edges[p]);
                scaled += Math.Abs(edges[p]) * scales[graph.Neighbours[p]];
            }

            plain *= scales[row] * scales[row];
            scaled *= scales[row];
            oneSided = plain > oneSided ? plain : oneSided;
            twoSided = scaled > twoSided ? scaled : twoSided;
        }

        return Math.Min(oneSided, twoSided);
    }
}
