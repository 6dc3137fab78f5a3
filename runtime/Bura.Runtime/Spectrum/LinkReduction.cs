using System.Runtime.CompilerServices;
using Bura.Sparse;
using Bura.Vectorization;

namespace Bura.Spectrum;

/// <summary>
/// Removes the negative links of a network, which obtuse triangles give, at the expense of the paths around them.
/// </summary>
/// <remarks>
/// A path i–k–j with conductances a and b holds at least the energy of one link i–j of conductance ab/(a + b). So
/// taking one share from both links of every such path outweighs the negative link, and the energy can only fall.
/// </remarks>
internal sealed class LinkReduction(Graph graph, double[] entries, double[] ground)
{
    // A link that loses more than this leaves a network too far below the matrix for its bound to be of use.
    private const double LargestShare = 0.99;

    // Far above the rounding of a share.
    private const double RoundedUp = 1 + 1e-7;

    // Looking for paths may read this many entries for each one stored. Only hubs come near it.
    private const int WorkPerEntry = 50;

    // One more than the place in the current row, for each of its neighbours.
    private readonly int[] placeOf = new int[graph.Size];
    private readonly List<(int First, int Second)> paths = [];
    private long work;

    /// <summary>Changes the entries and the ground so that no entry is positive.</summary>
    /// <returns>False if some link cannot be outweighed, as is usual with tetrahedra.</returns>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool TryRemoveAll()
    {
        var (n, starts, columns) = graph;
        for (int row = 0; row < n; row++)
        {
            for (int p = starts[row]; p < starts[row + 1]; p++)
            {
                if (entries[p] > 0 && !(TryRemove(row, p) && work <= (long)WorkPerEntry * graph.EdgeEnds))
                {
                    return false;
                }
            }
        }

        return true;
    }

    private static double InSeries(double a, double b) => a > 0 && b > 0 ? 1 / ((1 / a) + (1 / b)) : 0;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool TryRemove(int row, int link)
    {
        int other = graph.Neighbours[link];
        double throughGround = InSeries(ground[row], ground[other]);
        double share = RoundedUp * entries[link] / (FindPaths(row, other) + throughGround);
        if (!(share <= LargestShare))
        {
            return false;
        }

        // Rounded down, since less conductance is always safe.
        double kept = (1 - share) * (1 - (4 * Rounding.Unit));
        foreach (var (first, second) in paths)
        {
            Multiply(row, first, kept);
            Multiply(other, second, kept);
        }

        if (throughGround > 0)
        {
            ground[row] *= kept;
            ground[other] *= kept;
        }

        Multiply(row, link, 0);
        return true;
    }

    /// <returns>The conductance of all the paths of two links between two rows.</returns>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double FindPaths(int row, int other)
    {
        var (_, starts, columns) = graph;
        for (int p = starts[row]; p < starts[row + 1]; p++)
        {
            placeOf[columns[p]] = p + 1;
        }

        paths.Clear();
        double total = 0;
        for (int second = starts[other]; second < starts[other + 1]; second++)
        {
            // Places that earlier rows left lie before this row's own.
            int first = placeOf[columns[second]] - 1;
            double conductance = first >= starts[row] ? InSeries(-entries[first], -entries[second]) : 0;
            if (conductance > 0)
            {
                paths.Add((first, second));
                total += conductance;
            }
        }

        work += graph.Degree(row) + graph.Degree(other);
        return total;
    }

    /// <summary>Scales an entry of a row and its mirror image.</summary>
    private void Multiply(int row, int place, double factor)
    {
        int other = graph.Neighbours[place];
        int mirror = graph.Starts[other] + graph.Around(other).IndexOf(row);
        entries[mirror] = entries[place] *= factor;
        work += graph.Degree(other);
    }
}
