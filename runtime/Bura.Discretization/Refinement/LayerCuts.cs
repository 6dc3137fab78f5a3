using Bura.Discretization.Geometry;

namespace Bura.Discretization.Refinement;

/// <summary>Cuts thin layers along a side, with a row of points on each edge that has just one end on it.</summary>
/// <remarks>
/// A simplex with corners Aᵢ on the side and Bⱼ off it is then a lattice of points (i, j, layer). Its parts are the
/// paths that raise i, j and once the layer, one step at a time. With the corners in the order of their numbers, a face
/// has the same paths in each of its cells. The first layer's points are the Aᵢ and the last one's the Bⱼ, so some
/// paths repeat a vertex; they have no volume.
/// </remarks>
internal sealed class LayerCuts : IDivision
{
    private readonly MeshEdges edges;
    private readonly bool[] isOnSide;
    private readonly int layers;
    private readonly int[] firstOnEdge;
    private readonly List<EdgePoint> points = [];
    private readonly List<int> near = [];
    private readonly List<int> far = [];
    private readonly int[] path = new int[4];

    /// <param name="mesh">The mesh.</param>
    /// <param name="isOnSide">For each vertex.</param>
    /// <param name="layers">The points on an edge.</param>
    /// <param name="grading">Point i lies at the share (i/(layers + 1)) to this power, from the side.</param>
    /// <param name="thinnest">A layer is no thinner than this along its edge, unless even ones would be.</param>
    public LayerCuts(Mesh mesh, bool[] isOnSide, int layers, double grading, double thinnest = 0)
    {
        edges = new MeshEdges(mesh);
        this.isOnSide = isOnSide;
        this.layers = layers;
        firstOnEdge = new int[edges.Count];
        double[] shares = [.. Enumerable.Range(1, layers).Select(i => Math.Pow(i / (layers + 1.0), grading))];
        var ends = edges.Ends();
        for (int edge = 0; edge < ends.Length; edge++)
        {
            var (a, b) = isOnSide[ends[edge].Lower] ? ends[edge] : (ends[edge].Higher, ends[edge].Lower);
            if (isOnSide[a] != isOnSide[b])
            {
                firstOnEdge[edge] = mesh.VertexCount + points.Count;
                double length = mesh.PositionOf(a).Minus(mesh.PositionOf(b)).Length();
                double least = Math.Min(thinnest / length, 1 / (layers + 1.0));
                points.AddRange(shares.Select((share, i) => new EdgePoint(a, b, Math.Max(share, (i + 1) * least))));
            }
        }
    }

    public IReadOnlyList<EdgePoint> Points => points;

    public void Divide(ReadOnlySpan<int> simplex, List<int> parts)
    {
        near.Clear();
        far.Clear();
        foreach (int vertex in simplex)
        {
            (isOnSide[vertex] ? near : far).Add(vertex);
        }

        if (near.Count == 0 || far.Count == 0 || near.Exists(a => far.Exists(b => edges.Between(a, b) < 0)))
        {
            parts.AddRange(simplex);
            return;
        }

        near.Sort();
        far.Sort();
        for (int layer = 0; layer <= layers; layer++)
        {
            Walk(0, 0, layer, lastLayer: layer + 1, step: 0, parts);
        }
    }

    private void Walk(int i, int j, int layer, int lastLayer, int step, List<int> parts)
    {
        path[step] = layer == 0 ? near[i]
            : layer > layers ? far[j]
            : firstOnEdge[edges.Between(near[i], far[j])] + layer - 1;
        if (step > 0 && path[step] == path[step - 1])
        {
            return;
        }

        if (step == near.Count + far.Count - 1)
        {
            parts.AddRange(path.AsSpan(0, step + 1));
            return;
        }

        if (i + 1 < near.Count)
        {
            Walk(i + 1, j, layer, lastLayer, step + 1, parts);
        }

        if (j + 1 < far.Count)
        {
            Walk(i, j + 1, layer, lastLayer, step + 1, parts);
        }

        if (layer < lastLayer)
        {
            Walk(i, j, lastLayer, lastLayer, step + 1, parts);
        }
    }
}
