using System.Runtime.CompilerServices;
using Bura.Memory;
using Bura.Sparse;

namespace Bura.Ordering;

/// <summary>
/// The tree in which a column's parent is the first row below the diagonal in its column of the Cholesky factor.
/// </summary>
internal static class EliminationTree
{
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static int[] Invert(int[] order)
    {
        var position = HugePages.Uninitialized<int>(order.Length);
        for (int i = 0; i < order.Length; i++)
        {
            position[order[i]] = i;
        }

        return position;
    }

    /// <summary>An order with the same fill, in which every subtree is contiguous and ends in its root.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static int[] Postorder(Graph graph, int[] order)
    {
        int n = graph.Size;
        int[] parent = Parents(graph, order), result = HugePages.Zeroed<int>(n);
        int[] sizes = HugePages.Zeroed<int>(n + 1), ends = HugePages.Zeroed<int>(n + 1);
        for (int j = 0; j < n; j++)
        {
            sizes[parent[j]] += ++sizes[j];
        }

        // Parents come first here, and hand out the end of their range to one child after another.
        ends[n] = n;
        for (int j = n - 1; j >= 0; j--)
        {
            ends[j] = ends[parent[j]] - 1;
            ends[parent[j]] -= sizes[j];
            result[ends[j]] = order[j];
        }

        return result;
    }

    // Liu's algorithm. A root's parent is the size of the graph.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static int[] Parents(Graph graph, int[] order)
    {
        int n = graph.Size;
        int[] position = Invert(order), parent = HugePages.Zeroed<int>(n), ancestor = HugePages.Zeroed<int>(n);
        for (int j = 0; j < n; j++)
        {
            parent[j] = ancestor[j] = n;
            foreach (int vertex in graph.Around(order[j]))
            {
                for (int i = position[vertex]; i < j;)
                {
                    int next = ancestor[i];
                    ancestor[i] = j;
                    if (next == n)
                    {
                        parent[i] = j;
                    }

                    i = next;
                }
            }
        }

        return parent;
    }
}
