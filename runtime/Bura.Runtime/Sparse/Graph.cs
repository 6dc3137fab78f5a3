using System.Runtime.CompilerServices;

namespace Bura.Sparse;

/// <summary>
/// An undirected graph without loops, as adjacency lists. The arrays may be longer than the graph needs.
/// </summary>
internal readonly record struct Graph(int Size, int[] Starts, int[] Neighbours)
{
    public int EdgeEnds => Starts[Size];

    public int Degree(int vertex) => Starts[vertex + 1] - Starts[vertex];

    public ReadOnlySpan<int> Around(int vertex) =>
        Neighbours.AsSpan(Starts[vertex], Starts[vertex + 1] - Starts[vertex]);

    /// <summary>The furthest that two neighbours lie apart, at least 1; or null if that is beyond the limit.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int? BandwidthUpTo(int limit)
    {
        int bandwidth = 1;
        for (int vertex = 0; vertex < Size; vertex++)
        {
            foreach (int other in Around(vertex))
            {
                bandwidth = other - vertex > bandwidth ? other - vertex : bandwidth;
            }

            if (bandwidth > limit)
            {
                return null;
            }
        }

        return bandwidth;
    }

    /// <summary>Turns the rows' lengths, each stored one place late, into their starts.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void AddUpLengths(int[] starts)
    {
        starts[0] = 0;
        for (int row = 1; row < starts.Length; row++)
        {
            starts[row] = checked(starts[row] + starts[row - 1]);
        }
    }
}
