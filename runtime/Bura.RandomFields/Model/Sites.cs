using System.Runtime.CompilerServices;
using Bura.Discretization;
using Bura.RandomFields.Fronts;
using Bura.RandomFields.Inputs;

namespace Bura.RandomFields.Model;

/// <summary>Points on a mesh, as the matrix B that interpolates from the nodes to them.</summary>
internal sealed class Sites
{
    // A smaller weight is the rounding of a point that lies on a vertex or a face.
    private const double LeastWeight = 1e-9;

    private readonly int nodeCount;
    private readonly int corners;
    private readonly int[] nodes;
    private readonly double[] weights;

    /// <param name="laplacian">The mesh and its nodes.</param>
    /// <param name="points">In the mesh's coordinates.</param>
    /// <param name="role">What a point is called in an error.</param>
    public Sites(Laplacian laplacian, ReadOnlySpan<Position> points, string role)
    {
        Mesh mesh = laplacian.Mesh;
        (Count, nodeCount, corners) = (points.Length, laplacian.Size, mesh.Dimension + 1);
        (nodes, weights) = (new int[Count * corners], new double[Count * corners]);
        if (Count == 0)
        {
            return;
        }

        MeshPoints located = mesh.Locate(points);
        var cells = new int[Count];
        for (int point = 0; point < Count; point++)
        {
            if (!located.IsInside(point))
            {
                throw FieldChecks.Outside(role, point, points[point], located.GetDistance(point));
            }

            cells[point] = located.GetCell(point);
            for (int i = 0; i < corners; i++)
            {
                double weight = located.GetWeights(point)[i];
                weights[(point * corners) + i] = weight < LeastWeight ? 0 : weight;
                nodes[(point * corners) + i] = laplacian.NodeOf(mesh.GetCell(cells[point])[i]);
            }
        }

        (Cells, AreOnVertices) = (cells, weights.Count(weight => weight > 0) == Count);
    }

    public int Count { get; }

    public int[] Cells { get; } = [];

    /// <summary>If so, they link no two nodes.</summary>
    public bool AreOnVertices { get; } = true;

    /// <summary>B u.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double[] Interpolate(double[] field)
    {
        var values = new double[Count];
        for (int p = 0; p < nodes.Length; p++)
        {
            values[p / corners] += weights[p] * field[nodes[p]];
        }

        return values;
    }

    /// <summary>factor · Bᵀy.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double[] Spread(double[] values, double factor)
    {
        var load = new double[nodeCount];
        for (int p = 0; p < nodes.Length; p++)
        {
            load[nodes[p]] += factor * weights[p] * values[p / corners];
        }

        return load;
    }

    /// <summary>The entries of BᵀB.</summary>
    public double[] Gram(FrontTree tree)
    {
        var entries = new double[tree.EntryCount];
        foreach (var (p, q) in Pairs())
        {
            entries[tree.EntryOf(nodes[p], nodes[q])] += weights[p] * weights[q];
        }

        return entries;
    }

    /// <summary>The diagonal of B Z Bᵀ, from the entries of Z.</summary>
    public double[] Variances(FrontTree tree, double[] covariances)
    {
        var variances = new double[Count];
        foreach (var (p, q) in Pairs())
        {
            double term = weights[p] * weights[q] * covariances[tree.EntryOf(nodes[p], nodes[q])];
            variances[p / corners] += q == p ? term : 2 * term;
        }

        return variances;
    }

    /// <summary>Each pair of one point's corners that both have a weight, once.</summary>
    private IEnumerable<(int P, int Q)> Pairs()
    {
        for (int p = 0; p < nodes.Length; p++)
        {
            for (int q = p - (p % corners); q <= p; q++)
            {
                if (weights[p] * weights[q] > 0)
                {
                    yield return (p, q);
                }
            }
        }
    }
}
