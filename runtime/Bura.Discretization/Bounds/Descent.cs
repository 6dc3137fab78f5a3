using System.Runtime.CompilerServices;

namespace Bura.Discretization.Bounds;

/// <summary>
/// Gives each row of a grounded network a height, by Dijkstra's search from the ground, and lists the links that lead
/// down from it. Rows are ranked from the lowest up, and rank 0 is the ground.
/// </summary>
internal sealed class Descent
{
    private readonly int[] rankOfRow;

    /// <param name="links">The conductances between rows, and on the diagonal those to the ground.</param>
    /// <param name="sections">The area of a cut through each row's share of the mesh.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Descent(SymmetricMatrix links, double[] sections)
    {
        ReadOnlySpan<int> starts = links.RowStarts, columns = links.Columns;
        ReadOnlySpan<double> values = links.Values;
        int most = (values.Length + links.Size) / 2;
        (Targets, Conductances, Shares) = (new int[most], new double[most], new double[most]);
        (rankOfRow, Starts) = (new int[links.Size], new int[links.Size + 2]);
        Heights = [.. sections.Select((section, row) => section / links[row, row])];
        var grounded = Enumerable.Range(0, links.Size).Where(row => double.IsFinite(Heights[row]));
        var frontier = new PriorityQueue<int, double>(grounded.Select(row => (row, Heights[row])));
        for (int count = 0; frontier.TryDequeue(out int row, out double height);)
        {
            if (rankOfRow[row] > 0)
            {
                continue;
            }

            rankOfRow[row] = ++RowsReached;
            for (int entry = starts[row]; entry < starts[row + 1]; entry++)
            {
                int other = columns[entry];
                double fall = height - (other == row ? 0 : Heights[other]);
                double offer = height + (sections[other] / values[entry]);
                if (rankOfRow[other] > 0 && fall * values[entry] > 0)
                {
                    Targets[count] = other == row ? 0 : rankOfRow[other];
                    (Conductances[count], Shares[count]) = (values[entry], fall * values[entry]);
                    count++;
                }
                else if (offer < Heights[other])
                {
                    Heights[other] = offer;
                    frontier.Enqueue(other, offer);
                }
            }

            Starts[RowsReached + 1] = count;
        }
    }

    public int RowsReached { get; }

    /// <summary>Each row's resistance to the ground, for a unit area. It resembles the lowest mode.</summary>
    public double[] Heights { get; }

    /// <summary>Where each rank's links begin in the three arrays below.</summary>
    public int[] Starts { get; }

    public int[] Targets { get; }

    public double[] Conductances { get; }

    /// <summary>A positive weight for each link: at first, the current that the heights would drive down it.</summary>
    public double[] Shares { get; }

    public int RankOf(int row) => rankOfRow[row];
}
