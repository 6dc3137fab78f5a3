using System.Runtime.CompilerServices;
using Bura.Discretization.Elements;

namespace Bura.Discretization.Estimates;

/// <summary>
/// A cell's stiffness between each two of its corners A to D, in plain doubles. A segment or a triangle is treated as
/// a tetrahedron whose other links are zero.
/// </summary>
internal readonly record struct CellLinks(
    double Volume, double AB, double AC, double BC, double AD, double BD, double CD)
{
    // The squared cosine of 164°.
    private const double FlatCosine = 0.92;

    /// <summary>Whether two of its faces meet at a nearly straight angle, as the diffusion measures it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool IsFlat((double A, double B, double C, double D) diagonal)
    {
        var (a, b, c, d) = diagonal;
        return IsStraight(AB, a, b) | IsStraight(AC, a, c) | IsStraight(BC, b, c)
            | IsStraight(AD, a, d) | IsStraight(BD, b, d) | IsStraight(CD, c, d);

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        static bool IsStraight(double link, double x, double y) => link * Math.Abs(link) > FlatCosine * x * y;
    }

    /// <summary>The energy of the function that is 1 at the chosen corners, and 0 at the others.</summary>
    public double EnergyBetween(ReadOnlySpan<bool> isChosen)
    {
        bool a = isChosen[0], b = isChosen[1], c = isChosen[2], d = isChosen[3];
        return -(a != b ? AB : 0) - (a != c ? AC : 0) - (b != c ? BC : 0)
            - (a != d ? AD : 0) - (b != d ? BD : 0) - (c != d ? CD : 0);
    }

    /// <summary>With the diffusion at the cell's centre.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static CellLinks Of(Mesh mesh, ReadOnlySpan<int> vertices, Diffusivity? diffusion)
    {
        // Each normal is the gradient of a corner's hat function, times the determinant.
        Position origin = mesh.PositionOf(vertices[0]), first = mesh.PositionOf(vertices[1]).Minus(origin);
        Position b, c = default, d = default;
        double determinant;
        if (vertices.Length == 2)
        {
            determinant = first.Length();
            b = first.Times(1 / determinant);
        }
        else if (vertices.Length == 3)
        {
            Position second = mesh.PositionOf(vertices[2]).Minus(origin), across = first.Cross(second);
            determinant = across.Length();
            across = across.Times(1 / determinant);
            b = second.Cross(across);
            c = across.Cross(first);
        }
        else
        {
            Position second = mesh.PositionOf(vertices[2]).Minus(origin);
            Position third = mesh.PositionOf(vertices[3]).Minus(origin);
            b = second.Cross(third);
            c = third.Cross(first);
            d = first.Cross(second);
            determinant = Math.Abs(first.Dot(b));
        }

        double share = vertices.Length == 4 ? 1.0 / 6 : vertices.Length == 3 ? 0.5 : 1, factor = share / determinant;
        Position a = b.Plus(c).Plus(d).Times(-1),
            fluxB = b.Times(factor),
            fluxC = c.Times(factor),
            fluxD = d.Times(factor);
        if (diffusion is not null)
        {
            DiffusionTensor tensor = diffusion.At(mesh.CentreOf(vertices), mesh.SpaceDimension);
            fluxB = tensor.Times(fluxB);
            fluxC = tensor.Times(fluxC);
            fluxD = tensor.Times(fluxD);
        }

        return new(
            share * determinant, fluxB.Dot(a), fluxC.Dot(a), fluxC.Dot(b), fluxD.Dot(a), fluxD.Dot(b), fluxD.Dot(c));
    }
}
