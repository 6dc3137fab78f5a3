using Bura.Discretization.Geometry;

namespace Bura.Discretization.Refinement;

/// <summary>
/// Halves every edge, and cuts a half-size copy off each corner of a simplex. Unlike bisection, this keeps the angles
/// of a thin layer.
/// </summary>
internal sealed class Subdivision(Mesh mesh, MeshEdges edges) : IDivision
{
    private readonly int oldCount = mesh.VertexCount;

    public IReadOnlyList<EdgePoint> Points { get; } =
        Array.ConvertAll(edges.Ends(), ends => new EdgePoint(ends.Lower, ends.Higher, 0.5));

    public void Divide(ReadOnlySpan<int> simplex, List<int> parts)
    {
        if (!AreAllJoined(simplex))
        {
            parts.AddRange(simplex);
            return;
        }

        foreach (int corner in simplex)
        {
            foreach (int other in simplex)
            {
                parts.Add(other == corner ? corner : Middle(corner, other));
            }
        }

        if (simplex is [var a, var b, var c])
        {
            parts.AddRange([Middle(a, b), Middle(b, c), Middle(c, a)]);
        }
        else if (simplex is [var p, var q, var r, var s])
        {
            DivideOctahedron(p, q, r, s, parts);
        }
    }

    // A group may hold a simplex that is no face of the cells.
    private bool AreAllJoined(ReadOnlySpan<int> simplex)
    {
        for (int i = 0; i < simplex.Length; i++)
        {
            for (int j = 0; j < i; j++)
            {
                if (edges.Between(simplex[i], simplex[j]) < 0)
                {
                    return false;
                }
            }
        }

        return true;
    }

    /// <summary>What the corners leave of a tetrahedron makes four more, around its shortest diagonal.</summary>
    private void DivideOctahedron(int p, int q, int r, int s, List<int> parts)
    {
        double viaQ = Diagonal(p, q, r, s), viaR = Diagonal(p, r, q, s), viaS = Diagonal(p, s, q, r);
        var (b, c, d) = viaQ <= Math.Min(viaR, viaS) ? (q, r, s) : viaR <= viaS ? (r, q, s) : (s, q, r);
        ReadOnlySpan<int> ring = [Middle(p, c), Middle(c, b), Middle(b, d), Middle(d, p)];
        for (int i = 0; i < ring.Length; i++)
        {
            parts.AddRange([Middle(p, b), Middle(c, d), ring[i], ring[(i + 1) % ring.Length]]);
        }
    }

    private double Diagonal(int a, int b, int c, int d) =>
        mesh.PositionOf(a).Minus(mesh.PositionOf(c)).Plus(mesh.PositionOf(b).Minus(mesh.PositionOf(d))).SquaredLength();

    private int Middle(int a, int b) => oldCount + edges.Between(a, b);
}
