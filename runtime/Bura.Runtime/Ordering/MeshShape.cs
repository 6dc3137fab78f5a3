using System.Runtime.CompilerServices;
using Bura.Sparse;

namespace Bura.Ordering;

/// <summary>The rough proportions of a graph, and an order in which neighbours lie close together.</summary>
/// <param name="Size">The vertices.</param>
/// <param name="Width">The most vertices in one cross-section.</param>
/// <param name="Depth">The edges from one end to the other.</param>
/// <param name="LocalOrder">The vertex for each position, or null if they are in such an order already.</param>
internal sealed record MeshShape(int Size, double Width, double Depth, int[]? LocalOrder)
{
    // A surface has cross-sections of a few times the root of its size, and a volume far larger ones.
    private const double FlatWidthSquaredPerVertex = 12;

    // A cube numbered plane by plane has a bandwidth of its size to the power ⅔, and no order does much better.
    private const double BandedPower = 2.0 / 3;
    private const double BandedSlack = 1.2;

    /// <summary>Whether it is like a mesh in one or two dimensions.</summary>
    public bool IsFlat => Width * Width <= FlatWidthSquaredPerVertex * Size;

    public static MeshShape Of(Graph graph)
    {
        int limit = (int)(BandedSlack * Math.Pow(graph.Size, BandedPower));
        return graph.BandwidthUpTo(limit) is { } bandwidth
            ? new MeshShape(graph.Size, bandwidth, (double)graph.Size / bandwidth, null)
            : ByLevels(graph);
    }

    // A mesher's own order is nearly random. Breadth-first, a vertex has its neighbours within two levels.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static MeshShape ByLevels(Graph graph)
    {
        var search = new LevelSearch(graph);
        var (width, depth, reached) = (0, 0, 0);
        for (int vertex = 0; reached < graph.Size; vertex++)
        {
            if (!search.IsSeenSince(vertex, 0))
            {
                search.From(vertex, keep: reached);
                reached += search.Reached.Length;
                width = Math.Max(width, search.Width);
                depth = Math.Max(depth, search.Depth);
            }
        }

        return new MeshShape(graph.Size, width, depth, search.AllKept.ToArray());
    }
}
