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
