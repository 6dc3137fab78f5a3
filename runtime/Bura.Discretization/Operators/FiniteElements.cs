using System.Runtime.CompilerServices;

namespace Bura.Discretization;

/// <summary>Continuous piecewise linear (P1) finite elements on a mesh.</summary>
public static class FiniteElements
{
    /// <summary>Discretises −∇·(a∇u) + c u. Coefficients are evaluated inside the cells, so they may jump from one to the next.</summary>
    /// <param name="mesh">The domain.</param>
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
        if (mass is not (MassMatrix.Consistent or MassMatrix.Lumped))
        {
            throw Refusal.Because($"{(int)mass} is not a value of MassMatrix. Give Consistent or Lumped.");
        }

        Func<Position, bool> isFixed = (boundary ?? Boundary.Dirichlet).IsFixed;
        MeshTopology topology = mesh.Topology;
        var unknowns = new Unknowns(
            mesh.VertexCount, vertex => topology.IsOnBoundary(vertex) ? !isFixed(mesh.PositionOf(vertex)) : !topology.CellsAround(vertex).IsEmpty);
        var pattern = new LowerPattern(mesh, unknowns);
        (double[] stiffness, double[] masses) = SumCells(mesh, unknowns, pattern, diffusion, absorption, mass == MassMatrix.Lumped);
        return new DiscreteOperator(pattern.ToMatrix(stiffness), pattern.ToMatrix(masses), unknowns, mesh.PositionOf, integrate: f => Load(mesh, unknowns, f));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static (double[] Stiffness, double[] Mass) SumCells(
        Mesh mesh, Unknowns unknowns, LowerPattern pattern, Func<Position, double>? diffusion, Func<Position, double>? absorption, bool lumped)
    {
        int corners = mesh.Dimension + 1, cellCount = mesh.CellCount;
        double offDiagonalMass = lumped ? 0 : 1.0 / (corners * (corners + 1)), diagonalMass = lumped ? 1.0 / corners : 2 * offDiagonalMass;
        double[] stiffness = new double[pattern.EntryCount], mass = new double[pattern.EntryCount], a = new double[corners], c = new double[corners];
        var simplex = new Simplex(mesh);
        var rule = new CellQuadrature(mesh.Dimension);
        Array.Fill(a, 1);
        for (int cell = 0; cell < cellCount; cell++)
        {
            ReadOnlySpan<int> vertices = mesh.VerticesOf(cell);
            simplex.MoveTo(vertices);
            rule.Evaluate(simplex, diffusion, Field.Diffusion, a);
            rule.Evaluate(simplex, absorption, Field.Absorption, c);
            double meanDiffusion = CellQuadrature.Mean(a);
            ReadOnlySpan<Position> gradients = simplex.Gradients;
            for (int i = 0; i < corners; i++)
            {
                for (int j = 0; j <= i; j++)
                {
                    int row = unknowns.OfVertex[vertices[i]], column = unknowns.OfVertex[vertices[j]];
                    if (row != Unknowns.None && column != Unknowns.None)
                    {
                        double absorbed = absorption is null ? 0 : !lumped ? rule.AgainstHats(c, i, j) : i == j ? rule.AgainstHat(c, i) : 0;
                        int entry = pattern.IndexOf(Math.Max(row, column), Math.Min(row, column));
                        stiffness[entry] += simplex.Volume * ((meanDiffusion * gradients[i].Dot(gradients[j])) + absorbed);
                        mass[entry] += simplex.Volume * (i == j ? diagonalMass : offDiagonalMass);
                    }
                }
            }
        }

        return (stiffness, mass);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static double[] Load(Mesh mesh, Unknowns unknowns, Func<Position, double> function)
    {
        double[] load = new double[unknowns.Count], values = new double[mesh.Dimension + 1];
        var simplex = new Simplex(mesh);
        var rule = new CellQuadrature(mesh.Dimension);
        for (int cell = 0, cellCount = mesh.CellCount; cell < cellCount; cell++)
        {
            ReadOnlySpan<int> vertices = mesh.VerticesOf(cell);
            simplex.MoveTo(vertices);
            rule.Evaluate(simplex, function, Field.Source, values);
            for (int i = 0; i < vertices.Length; i++)
            {
                int row = unknowns.OfVertex[vertices[i]];
                if (row != Unknowns.None)
                {
                    load[row] += simplex.Volume * rule.AgainstHat(values, i);
                }
            }
        }

        return load;
    }
}
