using System.Runtime.CompilerServices;
using Bura.Vectorization;

namespace Bura.Discretization.Elements;

/// <summary>
/// The volume and the gradients of one cell or face at a time, in twice the precision. In plain doubles a thin cell
/// would lose as many digits as it is thin, and the error bound would have to allow for that.
/// </summary>
internal sealed class PreciseSimplex(Mesh mesh, int dimension)
{
    /// <summary>The most roundings that the volume of a cell is off by, as long as it is not flat.</summary>
    public const int VolumeRoundings = 6;

    /// <summary>What a product of two normals is off by, as a share of <see cref="NormalSize"/> squared.</summary>
    public const double Residue = 4096 * Rounding.Unit * Rounding.Unit;

    private readonly Position[] corners = new Position[4];
    private readonly TwofoldVector[] normals = new TwofoldVector[4];
    private TwofoldVector first;
    private TwofoldVector second;
    private TwofoldVector third;

    /// <summary>The length, area or volume; 1 for a point.</summary>
    public double Volume { get; private set; }

    /// <summary>The volume times the factorial of the dimension, with a sign that means nothing.</summary>
    public double Determinant { get; private set; }

    public ReadOnlySpan<Position> Corners => corners.AsSpan(0, dimension + 1);

    /// <summary>The gradient of each corner's hat function times the determinant, once they are found.</summary>
    public ReadOnlySpan<TwofoldVector> Normals => normals.AsSpan(0, dimension + 1);

    /// <summary>At least the size of the terms that the normals were summed from.</summary>
    public double NormalSize { get; private set; }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void MoveTo(ReadOnlySpan<int> vertices)
    {
        for (int i = 0; i < vertices.Length; i++)
        {
            corners[i] = mesh.PositionOf(vertices[i]);
        }

        Determinant = dimension switch
        {
            0 => 1,
            1 => MeasureSegment(),
            2 => MeasureTriangle(),
            _ => MeasureTetrahedron(),
        };
        Volume = Math.Abs(Determinant) / (dimension == 3 ? 6 : Math.Max(dimension, 1));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void FindNormals()
    {
        if (dimension == 1)
        {
            normals[1] = TwofoldVector.Of(first.Value.Times(1 / Determinant));
            normals[0] = normals[1].Negated();
            NormalSize = 1;
        }
        else if (dimension == 2)
        {
            FindNormalsOfTriangle();
        }
        else
        {
            normals[2] = third.Cross(first);
            normals[3] = first.Cross(second);
            normals[0] = normals[1].Plus(normals[2]).Plus(normals[3]).Negated();
            double longest = Math.Max(first.Value.SquaredLength(), second.Value.SquaredLength());
            NormalSize = Math.Max(longest, third.Value.SquaredLength());
        }
    }

    private double MeasureSegment()
    {
        first = TwofoldVector.Between(corners[0], corners[1]);
        return first.Value.Length();
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double MeasureTriangle()
    {
        first = TwofoldVector.Between(corners[0], corners[1]);
        second = TwofoldVector.Between(corners[0], corners[2]);
        if (mesh.SpaceDimension == 2)
        {
            return ((first.X * second.Y) - (first.Y * second.X)).Value;
        }

        third = first.Cross(second);
        return third.Value.Length();
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double MeasureTetrahedron()
    {
        first = TwofoldVector.Between(corners[0], corners[1]);
        second = TwofoldVector.Between(corners[0], corners[2]);
        third = TwofoldVector.Between(corners[0], corners[3]);
        normals[1] = second.Cross(third);
        return first.Dot(normals[1]).Value;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void FindNormalsOfTriangle()
    {
        if (mesh.SpaceDimension == 2)
        {
            normals[1] = new(second.Y, -second.X, default);
            normals[2] = new(-first.Y, first.X, default);
        }
        else
        {
            // All three are turned about one rounded axis, which changes any gradient by only a few roundings.
            var axis = TwofoldVector.Of(third.Value.Times(1 / Determinant));
            normals[1] = second.Cross(axis);
            normals[2] = axis.Cross(first);
        }

        normals[0] = normals[1].Plus(normals[2]).Negated();
        NormalSize = Math.Sqrt(Math.Max(first.Value.SquaredLength(), second.Value.SquaredLength()));
    }
}
