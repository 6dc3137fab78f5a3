using System.Runtime.CompilerServices;
using Bura.Memory;
using Bura.Threading;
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

    // In a mesher's order a neighbour's scale is a wait for memory, unless it is asked for this early.
    private const int EdgesAhead = 32;

    /// <summary>The relative rounding error of one row of a product with S + σM.</summary>
    public double RowRounding => Rounding.Of(LongestRow + ExtraRoundings);

    /// <summary>The same for a product in twice the precision (Ogita, Rump and Oishi, 2005).</summary>
    public double TwofoldRowRounding => 4 * RowRounding * RowRounding;

    public static PencilNorms Of(Pencil pencil, int threads = 1)
    {
        var loop = new RowLoop(threads);
        var scales = HugePages.Uninitialized<double>(pencil.Size);
        loop.For(pencil.Size, (start, end) => pencil.GetMassScales(scales, start, end));
        RowExtremes all = default;
        foreach (var block in loop.Map(pencil.Size, (start, end) => Measure(pencil, scales, start, end)))
        {
            all = all.With(block);
        }

        // D⁻¹|X| and D^-½|X|D^-½ have the same eigenvalues, and either may have the smaller row sums.
        double roundedUp = 1 + Rounding.Of(all.Length + ScalingRoundings);
        double stiffness = roundedUp * Math.Min(all.Stiffness, all.ScaledStiffness);
        double mass = pencil.Mass is null ? 1 : roundedUp * Math.Min(all.Mass, all.ScaledMass);

        // A graph with no edges has no spectrum beyond its null space, and any interval serves.
        return new PencilNorms(stiffness > 0 ? stiffness : 1, mass, all.Length, all.LargestMass, all.SmallestMass);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static RowExtremes Measure(Pencil pencil, double[] scales, int start, int end)
    {
        var (_, starts, columns) = pencil.Graph;
        var (s, m, lastEdge) = (pencil.Stiffness, pencil.Mass ?? pencil.Stiffness, starts[end] - 1);
        RowExtremes all = default;
        for (int row = start; row < end; row++)
        {
            var (scale, diagonal) = (scales[row], pencil.MassDiagonal[row]);
            var (stiffness, mass) = (Math.Abs(pencil.StiffnessDiagonal[row]), diagonal);
            var (scaledStiffness, scaledMass) = (stiffness * scale, mass * scale);
            for (int p = starts[row], last = starts[row + 1]; p < last; p++)
            {
                Simd.Prefetch(scales, columns[Math.Min(p + EdgesAhead, lastEdge)]);
                var (sEntry, mEntry, other) = (Math.Abs(s[p]), Math.Abs(m[p]), scales[columns[p]]);
                (stiffness, scaledStiffness) = (stiffness + sEntry, scaledStiffness + (sEntry * other));
                (mass, scaledMass) = (mass + mEntry, scaledMass + (mEntry * other));
            }

            all = all.With(new RowExtremes(
                stiffness * (scale * scale),
                scaledStiffness * scale,
                mass * (scale * scale),
                scaledMass * scale,
                starts[row + 1] - starts[row] + 1,
                diagonal,
                diagonal));
        }

        return all;
    }

    /// <summary>Of some rows. The sums of M mean nothing if it is diagonal. The default stands for no rows.</summary>
    private readonly record struct RowExtremes(
        double Stiffness,
        double ScaledStiffness,
        double Mass,
        double ScaledMass,
        int Length,
        double LargestMass,
        double SmallestMass)
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public RowExtremes With(in RowExtremes other) => new(
            Larger(Stiffness, other.Stiffness),
            Larger(ScaledStiffness, other.ScaledStiffness),
            Larger(Mass, other.Mass),
            Larger(ScaledMass, other.ScaledMass),
            Math.Max(Length, other.Length),
            Larger(LargestMass, other.LargestMass),
            Length == 0 || other.SmallestMass < SmallestMass ? other.SmallestMass : SmallestMass);

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        private static double Larger(double x, double y) => y > x ? y : x;
    }
}
