using System.Runtime.CompilerServices;
using Bura.Memory;
using Bura.Sparse;

namespace Bura.Ordering;

/// <summary>Copies parts of a graph, numbered in the order given. Each copy overwrites the one before.</summary>
internal sealed class SubgraphBuilder(Graph graph)
{
    // One more than the number in the copy; zero for a vertex outside it.
    private readonly int[] localOf = HugePages.Zeroed<int>(graph.Size);
    private readonly List<int> border = [];
    private int[] starts = [];
    private int[] neighbours = [];

    /// <param name="vertices">The part to copy.</param>
    /// <param name="withBorder">
    /// Whether the part's neighbours follow it, each with its edges into the part alone.
    /// </param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Graph Copy(ReadOnlySpan<int> vertices, bool withBorder)
    {
        int edgeEnds = 0, used = 0;
        for (int i = 0; i < vertices.Length; i++)
        {
            localOf[vertices[i]] = i + 1;
            edgeEnds += graph.Degree(vertices[i]);
        }

        HugePages.Reserve(ref neighbours, (int)Math.Min(2L * edgeEnds, graph.EdgeEnds));
        HugePages.Reserve(ref starts, (int)Math.Min((long)vertices.Length + edgeEnds, graph.Size) + 2);
        border.Clear();
        for (int i = 0; i < vertices.Length; i++)
        {
            starts[i] = used;
            foreach (int other in graph.Around(vertices[i]))
            {
                if (localOf[other] == 0 && withBorder)
                {
                    border.Add(other);
                    localOf[other] = vertices.Length + border.Count;
                }

                if (localOf[other] > 0)
                {
                    neighbours[used++] = localOf[other] - 1;
                }
            }
        }

        starts[vertices.Length] = used;
        if (border.Count > 0)
        {
            AddBorderEdges(vertices.Length);
        }

        foreach (int vertex in vertices)
        {
            localOf[vertex] = 0;
        }

        foreach (int vertex in border)
        {
            localOf[vertex] = 0;
        }

        return new Graph(vertices.Length + border.Count, starts, neighbours);
    }

    // Mirrors the edges that leave the part. Reading the border's own lists would cost too much where it holds a hub.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddBorderEdges(int inner)
    {
        starts.AsSpan(inner + 2, border.Count).Clear();
        starts[inner + 1] = starts[inner];
        foreach (int other in neighbours.AsSpan(0, starts[inner]))
        {
            if (other >= inner)
            {
                starts[other + 2]++;
            }
        }

        for (int vertex = inner; vertex < inner + border.Count; vertex++)
        {
            starts[vertex + 2] += starts[vertex + 1];
        }

        for (int vertex = 0; vertex < inner; vertex++)
        {
            foreach (int other in neighbours.AsSpan(starts[vertex]..starts[vertex + 1]))
            {
                if (other >= inner)
                {
                    neighbours[starts[other + 1]++] = vertex;
                }
            }
        }
    }
}
