using System.Runtime.CompilerServices;
using Bura.Discretization.Geometry;

namespace Bura.Discretization.Elements;

/// <summary>Sums the matrices of cells and Robin faces into S and M.</summary>
internal sealed class ElementSum
{
    private readonly Mesh mesh;
    private readonly Unknowns unknowns;
    private readonly bool lumped;
    private readonly double[]? fixedValues;
    private readonly LowerPattern pattern;
    private readonly BoundCollector bounds;
    private readonly double[] stiffness;
    private readonly double[] mass;
    private readonly bool[] isAnchored;

    /// <summary>Without fixed values, one for each vertex, they are all zero.</summary>
    public ElementSum(Mesh mesh, Unknowns unknowns, MassMatrix kind, double[]? fixedValues = null)
    {
        if (kind is not (MassMatrix.Consistent or MassMatrix.Lumped))
        {
            throw InvalidInputException.Because(
                InputFault.BadSetting, $"{(int)kind} is not a value of MassMatrix. Give Consistent or Lumped.");
        }

        (this.mesh, this.unknowns, this.fixedValues) = (mesh, unknowns, fixedValues);
        lumped = kind == MassMatrix.Lumped;
        pattern = new LowerPattern(mesh, unknowns);
        bounds = new BoundCollector(mesh, unknowns, pattern, lumped);
        stiffness = new double[pattern.EntryCount];
        mass = new double[pattern.EntryCount];
        isAnchored = new bool[unknowns.Count];
        FixedLoad = new double[unknowns.Count];
    }

    /// <summary>What the fixed values, moved to the right-hand side, add to each unknown's equation.</summary>
    public double[] FixedLoad { get; }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void AddCells(ByRegion<Diffusivity> diffusion, ByRegion<Func<Position, double>> absorption)
    {
        int corners = mesh.Dimension + 1;
        double offDiagonalMass = lumped ? 0 : 1.0 / (corners * (corners + 1));
        double diagonalMass = lumped ? 1.0 / corners : 2 * offDiagonalMass;
        var simplex = new Simplex(mesh, mesh.Dimension);
        var rule = new CellQuadrature(mesh.Dimension);
        var flux = new CellFlux(mesh, simplex, rule);
        var rows = new int[corners];
        var absorptions = new double[corners];
        for (int cell = 0, cellCount = mesh.CellCount; cell < cellCount; cell++)
        {
            PrefetchAfter(cell);
            ReadOnlySpan<int> vertices = mesh.VerticesOf(cell);
            simplex.MoveTo(vertices);
            flux.Evaluate(diffusion[cell]);
            Extremes absorbing = default;
            if (absorption[cell] is { } function)
            {
                rule.Evaluate(simplex, function, Field.Absorption, absorptions);
                absorbing = Extremes.Of(absorptions);
            }

            bool absorbs = absorbing.Greatest > 0;
            FindRows(vertices, rows, absorbs);
            bounds.AddCell(simplex, rows, flux.Diffusion, absorbing);
            for (int i = 0; i < corners; i++)
            {
                for (int j = 0; j <= i; j++)
                {
                    double absorbed = absorbs ? rule.AgainstHats(absorptions, i, j, lumped) : 0;
                    double toStiffness = simplex.Volume * (flux.Between(i, j) + absorbed);
                    double toMass = simplex.Volume * (i == j ? diagonalMass : offDiagonalMass);
                    Add(vertices, rows, i, j, toStiffness, toMass);
                }
            }
        }
    }

    /// <summary>Adds the integral of r u v over faces, given by their vertices.</summary>
    public void AddRobinFaces(IEnumerable<(int[] Vertices, Func<Position, double> Coefficient)> faces)
    {
        var simplex = new Simplex(mesh, mesh.Dimension - 1);
        var rule = new CellQuadrature(mesh.Dimension - 1);
        var rows = new int[mesh.Dimension];
        var values = new double[mesh.Dimension];
        foreach (var (vertices, coefficient) in faces)
        {
            simplex.MoveTo(vertices);
            rule.Evaluate(simplex, coefficient, Field.Robin, values);
            var transfer = Extremes.Of(values);
            FindRows(vertices, rows, anchors: transfer.Greatest > 0);
            bounds.AddFace(simplex, rows, transfer);
            for (int i = 0; i < rows.Length; i++)
            {
                for (int j = 0; j <= i; j++)
                {
                    Add(vertices, rows, i, j, simplex.Volume * rule.AgainstHats(values, i, j, lumped), toMass: 0);
                }
            }
        }
    }

    public DiscreteOperator ToOperator()
    {
        SymmetricMatrix s = pattern.ToMatrix(stiffness), m = pattern.ToMatrix(mass);
        return new DiscreteOperator(s, m, unknowns, mesh.PositionOf, isAnchored)
        {
            Integrate = new Integrals(mesh, unknowns, lumped).Load,
            Bounds = bounds.Finish(s, m),
        };
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void PrefetchAfter(int cell)
    {
        foreach (int vertex in mesh.VerticesAhead(cell, stages: 3))
        {
            mesh.PrefetchPosition(vertex);
            Simd.Prefetch(unknowns.OfVertex, vertex);
        }

        foreach (int vertex in mesh.VerticesAhead(cell, stages: 2))
        {
            pattern.PrefetchStart(unknowns.OfVertex[vertex]);
            bounds.Prefetch(unknowns.OfVertex[vertex]);
        }

        foreach (int vertex in mesh.VerticesAhead(cell, stages: 1))
        {
            pattern.PrefetchRow(Math.Max(0, unknowns.OfVertex[vertex]), stiffness, mass);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void FindRows(ReadOnlySpan<int> vertices, Span<int> rows, bool anchors)
    {
        for (int i = 0; i < rows.Length; i++)
        {
            rows[i] = unknowns.OfVertex[vertices[i]];
            anchors |= rows[i] == Unknowns.None;
        }

        for (int i = 0; anchors && i < rows.Length; i++)
        {
            if (rows[i] != Unknowns.None)
            {
                isAnchored[rows[i]] = true;
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Add(ReadOnlySpan<int> vertices, int[] rows, int i, int j, double toStiffness, double toMass)
    {
        int row = Math.Max(rows[i], rows[j]), column = Math.Min(rows[i], rows[j]);
        if (column != Unknowns.None)
        {
            int entry = pattern.IndexOf(row, column);
            stiffness[entry] += toStiffness;
            mass[entry] += toMass;
        }
        else if (row != Unknowns.None && fixedValues is not null)
        {
            FixedLoad[row] -= toStiffness * fixedValues[vertices[rows[i] == row ? j : i]];
        }
    }
}
