using System.Runtime.CompilerServices;
using Bura.Vectorization;

namespace Bura.Discretization.Bounds;

/// <summary>
/// Bounds the lowest eigenvalue of a grounded network of conductances c and masses m from below, with no solve.
/// </summary>
/// <remarks>
/// Let each row's mass walk down to the ground, by random steps, and let f be the mass that crosses a link. Then
/// u(x) is the expected sum of the differences δ along x's walk, and by Cauchy and Schwarz
/// u(x)² ≤ E[Σ f/c] · E[Σ δ² c/f]. Call the first factor the drop of x. Summing over x gives
/// Σ m u² ≤ (largest drop) · Σ c δ². That holds for any walks, so the rule that guides them need only be plausible.
/// </remarks>
internal static class FlowBound
{
    // All terms are positive, so a drop's relative error is at most the count of all roundings: so many for a link.
    private const int RoundingsForLink = 32;

    // Each round turns walks away from crowded links. On graded tetrahedra, these leave a loss of 5 to 25.
    private const int Rounds = 16;

    /// <returns>The bound: zero if some row has no way to the ground.</returns>
    public static double Find(Descent descent, double[] masses)
    {
        var ranks = Enumerable.Range(1, masses.Length);
        if (descent.RowsReached < masses.Length || ranks.Any(rank => descent.Starts[rank] == descent.Starts[rank + 1]))
        {
            return 0;
        }

        double[] ranked = new double[masses.Length + 1], flows = new double[ranked.Length];
        for (int row = 0; row < masses.Length; row++)
        {
            ranked[descent.RankOf(row)] = masses[row];
        }

        double[] drops = new double[ranked.Length];
        double best = double.PositiveInfinity;
        for (int round = 0; round < Rounds; round++)
        {
            ranked.CopyTo(flows, 0);
            Pour(descent, flows);
            double largest = MeasureAndReroute(descent, flows, drops);
            best = double.IsNormal(largest) ? Math.Min(best, largest) : best;
        }

        return (1 - (RoundingsForLink * Rounding.Unit * descent.Targets.Length)) / best;
    }

    /// <summary>Makes each row's shares add up to 1, and adds to its mass all that passes through it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Pour(Descent descent, double[] flows)
    {
        var (starts, targets, shares) = (descent.Starts, descent.Targets, descent.Shares);
        for (int rank = flows.Length - 1; rank > 0; rank--)
        {
            double total = 0;
            for (int link = starts[rank]; link < starts[rank + 1]; link++)
            {
                total += shares[link];
            }

            total = double.IsNormal(total) ? total : double.NaN;
            for (int link = starts[rank]; link < starts[rank + 1]; link++)
            {
                shares[link] /= total;
                flows[targets[link]] += shares[link] * flows[rank];
            }
        }
    }

    /// <summary>Returns the largest drop, or NaN, and lowers each link's share by the drop that it leads to.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static double MeasureAndReroute(Descent descent, double[] flows, double[] drops)
    {
        var (starts, targets, shares) = (descent.Starts, descent.Targets, descent.Shares);
        double largest = 0;
        for (int rank = 1; rank < flows.Length; rank++)
        {
            double drop = 0;
            for (int link = starts[rank]; link < starts[rank + 1]; link++)
            {
                double byLink = (shares[link] * flows[rank] / descent.Conductances[link]) + drops[targets[link]];
                drop += shares[link] * byLink;
                shares[link] /= byLink;
            }

            drops[rank] = drop;
            largest = Math.Max(largest, drop);
        }

        return largest;
    }
}
