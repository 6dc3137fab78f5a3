using System.Runtime.CompilerServices;
using Bura.Memory;
using Bura.Sparse;

namespace Bura.Ordering;

/// <summary>Breadth-first searches of a graph from which vertices can be removed. Every level is a separator.</summary>
internal sealed class LevelSearch(Graph graph)
{
    private const int Removed = int.MaxValue;

    // In a mesher's order each vertex is a wait for memory, unless it is asked for this early.
    private const int Ahead = 6;

    private readonly int[] visitedBy = HugePages.Zeroed<int>(graph.Size);
    private readonly int[] queue = HugePages.Zeroed<int>(graph.Size);
    private readonly List<int> levelStarts = [];

    /// <summary>The number of searches so far.</summary>
    public int Searches { get; private set; }

    public int Depth => levelStarts.Count - 1;

    /// <summary>The connected component of the last search's root, level by level.</summary>
    public ReadOnlySpan<int> Reached => queue.AsSpan(levelStarts[0]..levelStarts[^1]);

    /// <summary>What the last search kept of earlier ones, and then what it reached.</summary>
    public ReadOnlySpan<int> AllKept => queue.AsSpan(0, levelStarts.Count == 0 ? 0 : levelStarts[^1]);

    public int Width => Enumerable.Range(0, Depth).Max(level => Level(level).Length);

    /// <summary>The vertex of least degree in the last level, which in a mesh is a corner.</summary>
    public int FarEnd
    {
        get
        {
            int best = Reached[^1];
            foreach (int vertex in Level(Depth - 1))
            {
                best = graph.Degree(vertex) < graph.Degree(best) ? vertex : best;
            }

            return best;
        }
    }

    public int LevelStart(int level) => levelStarts[level] - levelStarts[0];

    public ReadOnlySpan<int> Level(int level) => queue.AsSpan(levelStarts[level]..levelStarts[level + 1]);

    public void Remove(int vertex) => visitedBy[vertex] = Removed;

    /// <summary>Whether a vertex was removed, or reached by a search after the given number of searches.</summary>
    public bool IsSeenSince(int vertex, int searches) => visitedBy[vertex] > searches;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void From(int root, int keep = 0)
    {
        int[] visited = visitedBy, waiting = queue;
        int search = ++Searches, head = keep, tail = keep + 1;
        waiting[keep] = root;
        visited[root] = search;
        levelStarts.Clear();
        while (head < tail)
        {
            levelStarts.Add(head);
            for (int end = tail; head < end; head++)
            {
                if (head + (2 * Ahead) < tail)
                {
                    Simd.Prefetch(graph.Starts, waiting[head + (2 * Ahead)]);
                    Simd.PrefetchRow(graph.Neighbours, graph.Starts[waiting[head + Ahead]]);
                }

                foreach (int next in graph.Around(waiting[head]))
                {
                    if (visited[next] < search)
                    {
                        visited[next] = search;
                        waiting[tail++] = next;
                    }
                }
            }
        }

        levelStarts.Add(tail);
    }
}
