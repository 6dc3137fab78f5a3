using Bura.Sparse;
using Bura.Vectorization;

namespace Bura.Solvers;

/// <summary>What a sample of the rows suggests about the iterative methods. A wrong guess costs only time.</summary>
/// <param name="IsLikeDiffusion">
/// Whether rows are balanced by negative entries, so that the constants are smooth, as multigrid assumes.
/// </param>
/// <param name="HasHubs">Whether some rows are far longer than any mesh would make them.</param>
/// <param name="Condition">An upper estimate if the diagonal dominates every row seen, or else infinity.</param>
/// <param name="LeastCondition">A lower estimate, from the constants, if every row seen leaks. Or else 1.</param>
/// <param name="Grading">How many times finer the finest cells are than the mean, jumps in stiffness included.</param>
internal readonly record struct RowSurvey(
    bool IsLikeDiffusion, bool HasHubs, double Condition, double LeastCondition, double Grading)
{
    private const int SampledRows = 1000;

    // Poor tetrahedra and quadratic elements stay below this share of the diagonal; elasticity and plates exceed it.
    private const double MostPositiveShare = 0.5;
    private const double MostNegativeSum = 0.01;
    private const double LeastDiffusiveShare = 0.8;

    private const double HubOverMeanRow = 30;

    // A row's sum of magnitudes is at most this many times its diagonal, which the spectrum reaches.
    private const double GershgorinExcess = 2;

    public static RowSurvey Of(Pencil pencil, PencilNorms norms)
    {
        int samples = Math.Min(SampledRows, pencil.Size);
        int diffusive = 0;
        double leastDominance = double.PositiveInfinity;
        var (finestCell, allCells) = (double.PositiveInfinity, 0.0);
        var (allLeaks, allMasses) = (0.0, 0.0);
        for (int sample = 0; sample < samples; sample++)
        {
            int row = samples == pencil.Size ? sample : (int)(Noise.Mix((ulong)sample) % (ulong)pencil.Size);
            var (diagonal, positive, negative) = (pencil.StiffnessDiagonal[row], 0.0, 0.0);
            foreach (double entry in pencil.Stiffness.AsSpan(pencil.Graph.Starts[row], pencil.Graph.Degree(row)))
            {
                positive += Math.Max(entry, 0);
                negative -= Math.Min(entry, 0);
            }

            bool isBalanced = negative - positive <= (1 + MostNegativeSum) * diagonal;
            diffusive += isBalanced && positive <= MostPositiveShare * diagonal ? 1 : 0;
            leastDominance = Math.Min(leastDominance, (diagonal - positive - negative) / pencil.MassDiagonal[row]);
            allLeaks += diagonal + positive - negative;
            allMasses += pencil.MassDiagonal[row];
            double cell = diagonal > 0 ? Math.Sqrt(pencil.MassDiagonal[row] / diagonal) : finestCell;
            finestCell = Math.Min(finestCell, cell);
            allCells += double.IsFinite(cell) ? cell : 0;
        }

        double meanRow = 1 + ((double)pencil.Graph.EdgeEnds / pencil.Size);
        return new RowSurvey(
            diffusive >= LeastDiffusiveShare * samples,
            norms.LongestRow > HubOverMeanRow * meanRow,
            leastDominance > 0 ? norms.Stiffness * norms.Mass / leastDominance : double.PositiveInfinity,
            leastDominance > 0 ? norms.Stiffness / GershgorinExcess * allMasses / allLeaks : 1,
            Math.Max(1, allCells / samples / finestCell));
    }
}
