using System.Runtime.CompilerServices;
using Bura.Memory;
using Bura.Vectorization;

namespace Bura.Sparse;

/// <summary>What rounding-error bounds need to know of a pencil. D is the diagonal of M.</summary>
/// <param name="Stiffness">Gershgorin's bound on the eigenvalues of D⁻¹|S|.</param>
/// <param name="Mass">Gershgorin's bound on the eigenvalues of D⁻¹|M|.</param>
/// <param name="LongestRow">The most entries in a row.</param>
/// <param name="LargestMass">The largest entry of D.</param>
/// <param name="SmallestMass">The smallest entry of D.</param>
internal readonly record struct PencilNorms(
    double Stiffness, double Mass, int LongestRow, double LargestMass, double SmallestMass)
{
    /// <summary>
    /// Beyond one for each entry of a row: for the shift, the sum of the parts, and a rounded diagonal.
    /// </summary>
    public const int ExtraRoundings = 4;

    // The scales, their square and the products with them.
    private const int ScalingRoundings = 8;

    /// <summary>The relative rounding error of one row of a product with S + σM.</summary>
    public double RowRounding => Rounding.Of(LongestRow + ExtraRoundings);

    /// <summary>The same for a product in twice the precision (Ogita, Rump and Oishi, 2005).</summary>
    public double TwofoldRowRounding => 4 * RowRounding * RowRounding;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static PencilNorms Of(Pencil pencil)
    {
        var (n, starts, _) = pencil.Graph;
        var scales = HugePages.Uninitialized<double>(n);
        int longest = 0;
        double largest = 0;
        double smallest = double.MaxValue;
        for (int row = 0; row < n; row++)
        {
            double mass = pencil.MassDiagonal[row];
            scales[row] = 1 / Math.Sqrt(mass);
            longest = Math.Max(longest, starts[row + 1] - starts[row] + 1);
            largest = mass > largest ? mass : largest;
            smallest = mass < smallest ? mass : smallest;
        }

        double roundedUp = 1 + Rounding.Of(longest + ScalingRoundings);
        double stiffness = roundedUp * Gershgorin(pencil.Graph, pencil.StiffnessDiagonal, pencil.Stiffness, scales);
        double massNorm = pencil.Mass is null
            ? 1
            : roundedUp * Gershgorin(pencil.Graph, pencil.MassDiagonal, pencil.Mass, scales);

        // A graph with no edges has no spectrum beyond its null space, and any interval serves.
        return new PencilNorms(stiffness > 0 ? stiffness : 1, massNorm, longest, largest, smallest);
    }

    // D⁻¹|X| and D^-½|X|D^-½ have the same eigenvalues, and either may have the smaller row sums.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static double Gershgorin(Graph graph, double[] diagonal, double[] edges, double[] scales)
    {
        var (n, starts, columns) = graph;
        double oneSided = 0;
        double twoSided = 0;
        for (int row = 0; row < n; row++)
        {
            double plain = Math.Abs(diagonal[row]);
            double scaled = plain * scales[row];
            for (int p = starts[row], end = starts[row + 1]; p < end; p++)
            {
                plain += Math.Abs(edges[p]);
                scaled += Math.Abs(edges[p]) * scales[columns[p]];
            }

            plain *= scales[row] * scales[row];
            scaled *= scales[row];
            oneSided = plain > oneSided ? plain : oneSided;
            twoSided = scaled > twoSided ? scaled : twoSided;
        }

        return Math.Min(oneSided, twoSided);
    }
}
