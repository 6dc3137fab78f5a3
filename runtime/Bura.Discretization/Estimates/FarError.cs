using System.Runtime.CompilerServices;
using Bura.Discretization.Geometry;

namespace Bura.Discretization.Estimates;

/// <summary>An error that shows far from where it arises. Its causes add up with their signs.</summary>
internal sealed class FarError(Mesh mesh, MeshEdges edges)
{
    private readonly double[] edgeBlame = new double[edges.Count];
    private readonly double[] vertexBlame = new double[mesh.VertexCount];
    private double along;
    private double acrossSquared;

    public double Square => (along * along) + acrossSquared;

    public void AddOnEdge(int edge, double part)
    {
        along += part;
        edgeBlame[edge] += Math.Abs(part);
    }

    public void AddAtVertex(int vertex, double part)
    {
        along += part;
        vertexBlame[vertex] += Math.Abs(part);
    }

    /// <summary>For a cause that has no one place, and a part at right angles to the others.</summary>
    public void AddEverywhere(double part, double across)
    {
        along += part;
        acrossSquared += across * across;
    }

    /// <summary>Shares a total out among the cells, by their blame.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Spread(double total, double[] ofCell)
    {
        if (total == 0)
        {
            return;
        }

        var blame = new double[ofCell.Length];
        for (int cell = 0; cell < blame.Length; cell++)
        {
            ReadOnlySpan<int> vertices = mesh.VerticesOf(cell);
            blame[cell] = double.Epsilon;
            for (int i = 0; i < vertices.Length; i++)
            {
                blame[cell] += vertexBlame[vertices[i]] / vertices.Length;
                for (int j = 0; j < i; j++)
                {
                    blame[cell] += edgeBlame[edges.Between(vertices[i], vertices[j])];
                }
            }
        }

        double all = blame.Sum();
        for (int cell = 0; cell < blame.Length; cell++)
        {
            ofCell[cell] += total * (blame[cell] / all);
        }
    }
}
