using System.Runtime.CompilerServices;

namespace Bura.Discretization.Estimates;

/// <summary>An error that shows far from where it arises. Its causes add up with their signs.</summary>
internal sealed class FarError(Mesh mesh)
{
    private readonly double[] blame = new double[mesh.VertexCount];
    private double along;
    private double acrossSquared;

    public double Square => (along * along) + acrossSquared;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void AddAtVertex(int vertex, double part)
    {
        along += part;
        blame[vertex] += Math.Abs(part);
    }

    /// <summary>For a cause that has no one place, and a part at right angles to the others.</summary>
    public void AddEverywhere(double part, double across)
    {
        along += part;
        acrossSquared += across * across;
    }

    /// <summary>Gives, when it is asked, a multiple of each cell's own square and of its share of a total.</summary>
    public Func<double[]> SharedOut(double total, double[] squares, double factor) => () =>
    {
        // The floor shares out evenly what no vertex is to blame for.
        var shares = new double[squares.Length];
        for (int cell = 0; cell < shares.Length; cell++)
        {
            foreach (int vertex in mesh.VerticesOf(cell))
            {
                shares[cell] += (blame[vertex] / mesh.Topology.CellsAround(vertex).Length) + 1e-300;
            }
        }

        double all = shares.Sum();
        return [.. squares.Zip(shares, (own, share) => factor * (own + (total * (share / all))))];
    };
}
