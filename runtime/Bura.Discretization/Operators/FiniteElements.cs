using Bura.Discretization.Elements;

namespace Bura.Discretization;

/// <summary>
/// Continuous piecewise linear (P1) finite elements on a mesh. For regions, tensors and boundary data, use
/// <see cref="MeshProblem"/>.
/// </summary>
public static class FiniteElements
{
    /// <summary>
    /// Discretises −∇·(a∇u) + c u. Coefficients are evaluated inside the cells, so they may jump from one to the next.
    /// </summary>
    /// <param name="mesh">The domain, surface or network.</param>
    /// <param name="diffusion">a &gt; 0. The default is 1.</param>
    /// <param name="absorption">c ≥ 0. The default is 0.</param>
    /// <param name="boundary">The default is <see cref="Boundary.Dirichlet"/>.</param>
    /// <param name="mass">The kind of M. The term in c is lumped when M is.</param>
    /// <exception cref="InvalidInputException">A coefficient is out of range, or there is no unknown.</exception>
    public static DiscreteOperator Assemble(
        Mesh mesh,
        Func<Position, double>? diffusion = null,
        Func<Position, double>? absorption = null,
        Boundary? boundary = null,
        MassMatrix mass = MassMatrix.Consistent)
    {
        ArgumentNullException.ThrowIfNull(mesh);
        Func<Position, bool> isFixed = (boundary ?? Boundary.Dirichlet).IsFixed;
        var unknowns = new Unknowns(
            mesh.VertexCount,
            vertex => mesh.Rim.Holds(vertex) ? !isFixed(mesh.PositionOf(vertex)) : mesh.Topology.IsUsed(vertex));
        var sum = new ElementSum(mesh, unknowns, mass);
        sum.AddCells(new(diffusion is null ? null : new Diffusivity(diffusion, null)), new(absorption));
        return sum.ToOperator();
    }
}
