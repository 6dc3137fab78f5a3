using System.Runtime.CompilerServices;

namespace Bura.Discretization.Geometry;

/// <summary>The geometry of one cell or face at a time, in a space of the same dimension or a higher one.</summary>
internal sealed class Simplex(Mesh mesh, int dimension)
{
    // Below this share of the product of its edges, a cell's volume is rounding error.
    private const double Flatness = 1e-14;

    private readonly bool isEmbedded = dimension < mesh.SpaceDimension;
    private readonly Position[] corners = new Position[4];

    /// <summary>The length, area or volume; 1 for a point.</summary>
    public double Volume { get; private set; }

    /// <summary>Whether the vertices of a domain's cell, in the order given, are right-handed.</summary>
    public bool IsPositive { get; private set; }

    public ReadOnlySpan<Position> Corners => corners.AsSpan(0, dimension + 1);

    /// <summary>
    /// Whether a triangle in space has no area to speak of. The margin makes the answer hold from whichever corner
    /// <see cref="MoveTo"/> measures it.
    /// </summary>
    public static bool IsCollapsed(Position a, Position b, Position c)
    {
        const double Margin = 4;
        Position ab = b.Minus(a), ac = c.Minus(a);
        double longest = Math.Max(Math.Max(ab.SquaredLength(), ac.SquaredLength()), c.Minus(b).SquaredLength());
        return ab.Cross(ac).Length() <= Margin * Flatness * longest;
    }

    /// <summary>Swaps the middle vertices of a tetrahedron if its volume is negative.</summary>
    public static void TurnPositive(Span<int> tetrahedron, Func<int, Position> positionOf)
    {
        Position apex = positionOf(tetrahedron[0]);
        Position first = positionOf(tetrahedron[1]).Minus(apex);
        Position second = positionOf(tetrahedron[2]).Minus(apex);
        Position third = positionOf(tetrahedron[3]).Minus(apex);
        if (first.Dot(second.Cross(third)) < 0)
        {
            tetrahedron[1..3].Reverse();
        }
    }

    /// <summary>Measures the simplex with these vertices.</summary>
    /// <returns>False if it is flat.</returns>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool MoveTo(ReadOnlySpan<int> vertices)
    {
        for (int i = 0; i < vertices.Length; i++)
        {
            corners[i] = mesh.PositionOf(vertices[i]);
        }

        if (dimension == 0)
        {
            Volume = 1;
            return true;
        }

        Position first = corners[1].Minus(corners[0]);
        if (dimension == 1 && isEmbedded)
        {
            return MeasureSegment(first);
        }

        // Unit edges at right angles to the simplex let the formulas of a tetrahedron serve every dimension.
        Position second = dimension > 1 ? corners[2].Minus(corners[0]) : new(0, 1);
        Position third = dimension > 2 ? corners[3].Minus(corners[0]) : new(0, 0, 1);
        if (isEmbedded)
        {
            Position normal = first.Cross(second);
            third = normal.Times(1 / normal.Length());
        }

        double determinant = first.Dot(second.Cross(third));
        IsPositive = determinant > 0;
        Volume = Math.Abs(determinant) / (dimension == 3 ? 6 : dimension);
        double edges = Math.Sqrt(first.SquaredLength() * second.SquaredLength() * third.SquaredLength());
        return Math.Abs(determinant) > Flatness * edges;
    }

    private bool MeasureSegment(Position edge)
    {
        Volume = edge.Length();
        return double.IsNormal(edge.SquaredLength());
    }
}
