using Bura.Discretization.Bounds;
using Bura.Discretization.Elements;
using Bura.Sparse;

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
        return ToOperator(mesh, unknowns, sum);
    }

    /// <summary>Makes the matrices of a finished sum, and finds what they prove.</summary>
    internal static DiscreteOperator ToOperator(Mesh mesh, Unknowns unknowns, ElementSum sum)
    {
        SymmetricMatrix mass = sum.FinishMass();
        var (stiffness, rowSums) = sum.FinishStiffness();
        var elements = new ElementBounds(mesh, unknowns, mass, sum.Integrals.IsLumped, sum.Integrals.SumRounding);
        AssemblyRounding rounding = sum.FinishRounding(elements.Mass.Floor);
        var parts = new ConnectedParts(stiffness, sum.IsAnchored);
        var network = new Lazy<SymmetricMatrix>(sum.FinishNetwork);
        var paths = new PathBound(stiffness, mass, rowSums, parts, network);
        var facts = new AssemblyFacts(rowSums)
        {
            StiffnessShare = rounding.Share,
            StiffnessPerMass = rounding.PerMass,
            MassShare = sum.Integrals.SumRounding,
            ExplainWidth = StiffestCell.Explanation(mesh, unknowns, stiffness, mass),
        };
        return new DiscreteOperator(stiffness, mass, unknowns, mesh.PositionOf, parts, paths.Amend(facts))
        {
            Integrate = sum.Integrals.Load,
            Bounds = paths.Amend(elements.Find(stiffness, network, sum.DiffusionRange, sum.LeastAbsorption)),
        };
    }
}
