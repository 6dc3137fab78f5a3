using Bura.Discretization.Elements;

namespace Bura.Discretization.Bounds;

/// <summary>Tells the user which cell stretches the spectrum of a mesh beyond double precision.</summary>
internal static class StiffestCell
{
    /// <summary>The explanation, which is worded only if it is asked for.</summary>
    public static Func<string> Explanation(
        Mesh mesh, Unknowns unknowns, SymmetricMatrix stiffness, SymmetricMatrix mass) => () =>
    {
        int row = Enumerable.Range(0, stiffness.Size).MaxBy(row => stiffness[row, row] / mass[row, row]);
        int cell = mesh.Topology.CellsAround(unknowns.Vertices[row]).ToArray().MinBy(cell => Thickness(mesh, cell));
        FormattableString place = $"{mesh.NameOfCell(cell)}, at {mesh.CentreOf(mesh.VerticesOf(cell))}";
        FormattableString sizes = $"{Thickness(mesh, cell):0.0e+0} thick in a mesh of {Extent(mesh):0.0e+0}";
        return FormattableString.Invariant($"The stiffest place is {place}, which is {sizes}. ")
            + "Make the cells there larger or less flat, or bring the coefficients closer together.";
    };

    private static double Extent(Mesh mesh) => mesh.BoundingBox().Sides.Length();

    private static double Thickness(Mesh mesh, int cell)
    {
        var simplex = new PreciseSimplex(mesh, mesh.Dimension);
        simplex.MoveTo(mesh.VerticesOf(cell));
        simplex.FindNormals();
        return Math.Abs(simplex.Determinant) / simplex.Normals.ToArray().Max(normal => normal.Value.Length());
    }
}
