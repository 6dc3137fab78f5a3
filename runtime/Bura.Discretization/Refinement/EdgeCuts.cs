using System.Runtime.CompilerServices;
using Bura.Discretization.Geometry;

namespace Bura.Discretization.Refinement;

/// <summary>Cuts chosen edges once each. A simplex is halved across its longest chosen edge, and so on.</summary>
internal sealed class EdgeCuts : IDivision
{
    private readonly Mesh mesh;
    private readonly MeshEdges edges;
    private readonly int oldCount;
    private readonly int[] vertexOnEdge;
    private readonly List<EdgePoint> points = [];

    /// <param name="mesh">The mesh.</param>
    /// <param name="edges">Its edges.</param>
    /// <param name="shares">Where each is cut, from its lower vertex; 0 for not at all.</param>
    public EdgeCuts(Mesh mesh, MeshEdges edges, double[] shares)
    {
        this.mesh = mesh;
        this.edges = edges;
        oldCount = mesh.VertexCount;
        vertexOnEdge = new int[edges.Count];
        var ends = edges.Ends();
        for (int edge = 0; edge < ends.Length; edge++)
        {
            if (shares[edge] > 0)
            {
                vertexOnEdge[edge] = oldCount + points.Count;
                points.Add(new EdgePoint(ends[edge].Lower, ends[edge].Higher, shares[edge]));
            }
        }
    }

    public IReadOnlyList<EdgePoint> Points => points;

    /// <summary>
    /// Halves every edge of the given cells. So that no angle degenerates, a triangle or tetrahedron with a halved edge
    /// has its longest one halved too (Plaza and Carey, 2000).
    /// </summary>
    public static EdgeCuts Halving(Mesh mesh, ReadOnlySpan<int> cells)
    {
        var edges = new MeshEdges(mesh);
        var shares = new double[edges.Count];
        var fresh = new Stack<(int, int)>();
        foreach (int cell in cells)
        {
            ReadOnlySpan<int> vertices = mesh.GetCell(cell);
            for (int pair = 0; pair < vertices.Length * vertices.Length; pair++)
            {
                Halve(vertices[pair / vertices.Length], vertices[pair % vertices.Length]);
            }
        }

        while (fresh.TryPop(out var edge))
        {
            var (a, b) = edge;
            foreach (int cell in mesh.Topology.CellsAround(a))
            {
                ReadOnlySpan<int> vertices = mesh.VerticesOf(cell);
                if (vertices.Contains(b))
                {
                    HalveLongest(vertices);
                    foreach (int third in vertices)
                    {
                        HalveLongest([a, b, third]);
                    }
                }
            }
        }

        return new EdgeCuts(mesh, edges, shares);

        void HalveLongest(ReadOnlySpan<int> simplex)
        {
            var (i, j) = Longest(mesh, simplex, among: null);
            Halve(simplex[i], simplex[j]);
        }

        void Halve(int a, int b)
        {
            if (a != b && shares[edges.Between(a, b)] == 0)
            {
                shares[edges.Between(a, b)] = 0.5;
                fresh.Push((a, b));
            }
        }
    }

    public void Divide(ReadOnlySpan<int> simplex, List<int> parts)
    {
        var (i, j) = Longest(mesh, simplex, among: this);
        if (i == j)
        {
            parts.AddRange(simplex);
            return;
        }

        Span<int> half = stackalloc int[simplex.Length];
        foreach (int replaced in (ReadOnlySpan<int>)[i, j])
        {
            simplex.CopyTo(half);
            half[replaced] = VertexBetween(simplex[i], simplex[j]);
            Divide(half, parts);
        }
    }

    /// <summary>The corners of the longest edge, or of the longest one that is cut; equal if there is none.</summary>
    /// <remarks>Ties go by the vertices' numbers, so that all simplices agree on the order of edges.</remarks>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static (int I, int J) Longest(Mesh mesh, ReadOnlySpan<int> simplex, EdgeCuts? among)
    {
        (int, int) corners = default;
        (double Length, long Number) best = (-1, 0);
        for (int i = 0; i < simplex.Length; i++)
        {
            for (int j = 0; j < i; j++)
            {
                int lower = Math.Min(simplex[i], simplex[j]), higher = Math.Max(simplex[i], simplex[j]);
                if (among?.VertexBetween(lower, higher) == 0)
                {
                    continue;
                }

                double length = mesh.PositionOf(higher).Minus(mesh.PositionOf(lower)).SquaredLength();
                long number = ((long)lower << 32) + higher;
                if (length > best.Length || (length == best.Length && number > best.Number))
                {
                    best = (length, number);
                    corners = (i, j);
                }
            }
        }

        return corners;
    }

    /// <returns>Zero if no cut lies between them.</returns>
    private int VertexBetween(int a, int b) =>
        Math.Max(a, b) < oldCount && edges.Between(a, b) is >= 0 and var edge ? vertexOnEdge[edge] : 0;
}
