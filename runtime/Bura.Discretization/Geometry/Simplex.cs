using System.Runtime.CompilerServices;

namespace Bura.Discretization;

/// <summary>The geometry of one cell at a time. Unit edges along the missing axes let the 3D formulas serve every dimension.</summary>
internal sealed class Simplex(Mesh mesh)
{
    // Below this share of the product of its edges, a cell's volume is rounding error.
    private const double Flatness = 1e-14;

    private readonly int dimension = mesh.Dimension;
    private readonly Position[] corners = new Position[4];
    private readonly Position[] gradients = new Position[4];

    /// <summary>The length, area or volume.</summary>
    public double Volume { get; private set; }

    /// <summary>Whether the vertices, in the order given, are right-handed.</summary>
    public bool IsPositive { get; private set; }

    public ReadOnlySpan<Position> Corners => corners.AsSpan(0, dimension + 1);

    /// <summary>The gradient of each corner's hat function.</summary>
    public ReadOnlySpan<Position> Gradients => gradients.AsSpan(0, dimension + 1);

    /// <summary>Measures the cell with these vertices.</summary>
    /// <returns>False if it is flat.</returns>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool MoveTo(ReadOnlySpan<int> vertices)
    {
        for (int i = 0; i < vertices.Length; i++)
        {
            corners[i] = mesh.PositionOf(vertices[i]);
        }

        Position first = corners[1].Minus(corners[0]);
        Position second = dimension > 1 ? corners[2].Minus(corners[0]) : new(0, 1);
        Position third = dimension > 2 ? corners[3].Minus(corners[0]) : new(0, 0, 1);
        double determinant = first.Dot(second.Cross(third)), inverse = 1 / determinant;
        gradients[1] = second.Cross(third).Times(inverse);
        gradients[2] = dimension > 1 ? third.Cross(first).Times(inverse) : default;
        gradients[3] = dimension > 2 ? first.Cross(second).Times(inverse) : default;
        gradients[0] = gradients[1].Plus(gradients[2]).Plus(gradients[3]).Times(-1);
        IsPositive = determinant > 0;
        Volume = Math.Abs(determinant) / (dimension == 3 ? 6 : dimension);
        return Math.Abs(determinant) > Flatness * Math.Sqrt(first.Dot(first) * second.Dot(second) * third.Dot(third));
    }
}
