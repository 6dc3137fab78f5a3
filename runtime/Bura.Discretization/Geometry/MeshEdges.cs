using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Bura.Discretization.Geometry;

/// <summary>Numbers the edges of a mesh by their lower vertex, and lists those of each cell.</summary>
internal sealed class MeshEdges
{
    private readonly int[] starts;
    private readonly List<int> higher;
    private readonly int[] ofCells;
    private readonly int inCell;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public MeshEdges(Mesh mesh)
    {
        // Euler's formula, with room for a boundary.
        higher = new List<int>(mesh.CellCount + mesh.VertexCount + (mesh.VertexCount / 2));
        starts = new int[mesh.VertexCount + 1];
        inCell = mesh.Dimension * (mesh.Dimension + 1) / 2;
        ofCells = new int[checked(inCell * mesh.CellCount)];

        // One more than the last edge that led to each vertex.
        var lastEdgeTo = new int[mesh.VertexCount];
        for (int lower = 0; lower < lastEdgeTo.Length; lower++)
        {
            int first = starts[lower];
            foreach (int cell in mesh.Topology.CellsAround(lower))
            {
                ReadOnlySpan<int> vertices = mesh.VerticesOf(cell);
                int own = 0;
                for (int i = 1; i < vertices.Length; i++)
                {
                    own += vertices[i] == lower ? i : 0;
                }

                for (int i = 0; i < vertices.Length; i++)
                {
                    int vertex = vertices[i];
                    if (vertex > lower)
                    {
                        if (lastEdgeTo[vertex] <= first)
                        {
                            higher.Add(vertex);
                            lastEdgeTo[vertex] = higher.Count;
                        }

                        ofCells[(cell * inCell) + PlaceOfPair[(4 * own) + i]] = lastEdgeTo[vertex] - 1;
                    }
                }
            }

            starts[lower + 1] = higher.Count;
        }
    }

    public int Count => higher.Count;

    private static ReadOnlySpan<byte> PlaceOfPair => [0, 0, 1, 3, 0, 0, 2, 4, 1, 2, 0, 5, 3, 4, 5, 0];

    /// <summary>A cell's edges, in the order (1, 0), (2, 0), (2, 1), (3, 0), (3, 1), (3, 2) of their corners.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ReadOnlySpan<int> Of(int cell) => ofCells.AsSpan(cell * inCell, inCell);

    /// <summary>The number of a vertex's first edge to a higher one. The others follow it.</summary>
    public int FirstFrom(int lower) => starts[lower];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ReadOnlySpan<int> Above(int lower) => CollectionsMarshal.AsSpan(higher)[starts[lower]..starts[lower + 1]];

    /// <summary>The edge between two vertices, or −1 if they have none.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Between(int a, int b)
    {
        int lower = Math.Min(a, b), other = Math.Max(a, b);
        int place = Above(lower).IndexOf(other);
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
