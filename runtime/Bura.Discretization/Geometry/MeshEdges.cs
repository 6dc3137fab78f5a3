using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Bura.Discretization.Geometry;

/// <summary>Numbers the edges of a mesh, by their lower vertex and then their higher one.</summary>
internal sealed class MeshEdges
{
    // Up to this length, scanning a vertex's edges beats halving them.
    private const int LongestScan = 64;

    private readonly int[] starts;
    private readonly List<int> higher;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public MeshEdges(Mesh mesh)
    {
        // Euler's formula, with room for a boundary.
        higher = new List<int>(mesh.CellCount + mesh.VertexCount + (mesh.VertexCount / 2));
        starts = new int[mesh.VertexCount + 1];
        var lastSeenFrom = new int[mesh.VertexCount];
        for (int lower = 0; lower < lastSeenFrom.Length; lower++)
        {
            foreach (int cell in mesh.Topology.CellsAround(lower))
            {
                foreach (int vertex in mesh.VerticesOf(cell))
                {
                    if (vertex > lower && lastSeenFrom[vertex] != lower + 1)
                    {
                        lastSeenFrom[vertex] = lower + 1;
                        higher.Add(vertex);
                    }
                }
            }

            starts[lower + 1] = higher.Count;
            CollectionsMarshal.AsSpan(higher)[starts[lower]..].Sort();
        }
    }

    public int Count => higher.Count;

    /// <summary>The number of a vertex's first edge to a higher one. The others follow it.</summary>
    public int FirstFrom(int lower) => starts[lower];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ReadOnlySpan<int> Above(int lower) => CollectionsMarshal.AsSpan(higher)[starts[lower]..starts[lower + 1]];

    /// <summary>The edge between two vertices, or −1 if they have none.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Between(int a, int b)
    {
        int lower = Math.Min(a, b), other = Math.Max(a, b);
        ReadOnlySpan<int> ends = Above(lower);
        int place = ends.Length <= LongestScan ? ends.IndexOf(other) : ends.BinarySearch(other);
        return place < 0 ? -1 : starts[lower] + place;
    }

    /// <summary>The two ends of each edge, in order.</summary>
    public (int Lower, int Higher)[] Ends()
    {
        var ends = new (int, int)[Count];
        for (int lower = 0; lower < starts.Length - 1; lower++)
        {
            for (int edge = starts[lower]; edge < starts[lower + 1]; edge++)
            {
                ends[edge] = (lower, higher[edge]);
            }
        }

        return ends;
    }
}
