using System.Runtime.CompilerServices;
using Bura.Vectorization;

namespace Bura.Discretization.Elements;

/// <summary>
/// Sums the integrals over cells and Robin faces into S and M, and keeps track of their rounding. S is kept as a
/// network: entries on the edges, and each row's sum.
/// </summary>
internal sealed class ElementSum
{
    private readonly Mesh mesh;
    private readonly Unknowns unknowns;
    private readonly bool lumped;
    private readonly double[]? fixedValues;
    private readonly LowerPattern pattern;
    private readonly EntrySum[] entries;
    private double[]? losses;
    private double[]? picked;
    private double energyError;

    /// <summary>Without fixed values, one for each vertex, they are all zero.</summary>
    public ElementSum(Mesh mesh, Unknowns unknowns, MassMatrix kind, double[]? fixedValues = null)
    {
        if (kind is not (MassMatrix.Consistent or MassMatrix.Lumped))
        {
            throw InvalidInputException.Because(
                InputFault.BadSetting, $"{(int)kind} is not a value of MassMatrix. Give Consistent or Lumped.");
        }

        this.mesh = mesh;
        this.unknowns = unknowns;
        this.fixedValues = fixedValues;
        lumped = kind == MassMatrix.Lumped;
        pattern = new LowerPattern(mesh, unknowns);
        entries = new EntrySum[pattern.EntryCount];
        IsAnchored = new bool[unknowns.Count];
        Integrals = new Integrals(mesh, unknowns, lumped);
        BoundaryLoad = new BoundaryLoad(unknowns.Count);
    }

    private delegate double Part(in EntrySum entry);

    public Integrals Integrals { get; }

    /// <summary>Whether each row has a link to the ground.</summary>
    public bool[] IsAnchored { get; }

    public Extremes DiffusionRange { get; private set; } = Extremes.None;

    public double LeastAbsorption { get; private set; } = double.MaxValue;

    /// <summary>What the fixed values, moved to the right-hand side, add to each unknown's equation.</summary>
    public BoundaryLoad BoundaryLoad { get; }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void AddCells(ByRegion<Diffusivity> diffusion, ByRegion<Func<Position, double>> absorption)
    {
        var simplex = new PreciseSimplex(mesh, mesh.Dimension);
        var rule = new CellQuadrature(mesh.Dimension);
        var flux = new CellFlux(mesh, simplex, rule);
        var absorptions = new double[mesh.Dimension + 1];
        for (int cell = 0, cellCount = mesh.CellCount; cell < cellCount; cell++)
        {
            PrefetchAfter(cell);
            ReadOnlySpan<int> vertices = mesh.VerticesOf(cell);
            simplex.MoveTo(vertices);
            flux.Evaluate(diffusion[cell]);
            AddDiffusionAndMass(vertices, simplex.Volume, flux);
            DiffusionRange = DiffusionRange.With(flux.Diffusion);
            energyError = Math.Max(energyError, flux.EnergyError);
            if (absorption[cell] is { } function)
            {
                rule.Evaluate(simplex, function, Field.Absorption, absorptions);
                AddLoss(vertices, simplex.Volume, rule, absorptions);
            }

            LeastAbsorption = absorption[cell] is null ? 0 : Math.Min(LeastAbsorption, Extremes.Of(absorptions).Least);
        }
    }

    /// <summary>Adds the integral of r u v over faces, given by their vertices.</summary>
    public void AddRobinFaces(IEnumerable<FaceData> faces)
    {
        var simplex = new PreciseSimplex(mesh, mesh.Dimension - 1);
        var rule = new CellQuadrature(mesh.Dimension - 1);
        var values = new double[mesh.Dimension];
        foreach (var (vertices, coefficient) in faces)
        {
            simplex.MoveTo(vertices);
            rule.Evaluate(simplex, coefficient, Field.Robin, values);
            AddLoss(vertices, simplex.Volume, rule, values);
        }
    }

    public SymmetricMatrix FinishMass() => pattern.ToMatrix(Pick(static (in EntrySum entry) => entry.Mass));

    /// <summary>The conductances, with those to the ground on the diagonal.</summary>
    public SymmetricMatrix FinishNetwork() => pattern.ToMatrix(Pick(static (in EntrySum entry) => entry.Conductance));

    /// <summary>Bounds the rounding of S, and closes the boundary's load.</summary>
    public AssemblyRounding FinishRounding(double massFloor)
    {
        BoundaryLoad.Close(row => entries[pattern.IndexOf(row, row)], massFloor);
        return new AssemblyRounding(pattern, entries, losses, energyError, Integrals.SumRounding, massFloor);
    }

    public (SymmetricMatrix Matrix, double[] RowSums) FinishStiffness()
    {
        double[] values = Pick(static (in EntrySum entry) => entry.Stiffness);
        Vectors.Combine(1, values, losses is null ? 0 : 1, losses ?? values, values);
        double[] rowSums = pattern.TurnRowSumsIntoDiagonal(values);
        return (pattern.ToMatrix(values), rowSums);
    }

    /// <summary>One part of every entry, in an array that the next call uses again.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double[] Pick(Part part)
    {
        picked ??= new double[entries.Length];
        for (int entry = 0; entry < picked.Length; entry++)
        {
            picked[entry] = part(entries[entry]);
        }

        return picked;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void AddDiffusionAndMass(ReadOnlySpan<int> vertices, double volume, CellFlux flux)
    {
        int corners = vertices.Length;
        double edgeMass = lumped ? 0 : volume / (corners * (corners + 1));
        double cornerMass = lumped ? volume / corners : 2 * edgeMass;
        for (int i = 0; i < corners; i++)
        {
            int own = unknowns.OfVertex[vertices[i]];
            if (own != Unknowns.None)
            {
                entries[pattern.IndexOf(own, own)].Mass += cornerMass;
            }

            for (int j = 0; j < i; j++)
            {
                int other = unknowns.OfVertex[vertices[j]];
                int row = Math.Max(own, other), column = Math.Min(own, other);
                if (column != Unknowns.None)
                {
                    ref EntrySum edge = ref entries[pattern.IndexOf(row, column)];
                    edge.AddDiffusion(flux.Between(i, j), flux.Residue, flux.Conductance(i, j));
                    edge.Mass += edgeMass;
                }
                else if (row != Unknowns.None)
                {
                    // Diffusion alone makes a row sum to zero, so what remains is minus the entries of fixed vertices.
                    double link = -flux.Between(i, j);
                    entries[pattern.IndexOf(row, row)].AddDiffusion(link, flux.Residue, flux.Conductance(i, j));
                    IsAnchored[row] = true;
                    double error = (flux.EnergyError * Math.Abs(link)) + flux.Residue;
                    AddFixedValue(row, vertices[own == row ? j : i], link, error);
                }
            }
        }
    }

    /// <summary>Adds the integral of c u v over a cell or face, from the values of c at the rule's points.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddLoss(ReadOnlySpan<int> vertices, double volume, CellQuadrature rule, double[] values)
    {
        var (least, greatest) = Extremes.Of(values);
        for (int i = 0; i < vertices.Length && greatest > 0; i++)
        {
            int row = unknowns.OfVertex[vertices[i]];
            if (row == Unknowns.None)
            {
                continue;
            }

            losses ??= new double[entries.Length];
            IsAnchored[row] = true;

            // With k corners, the mean of u² is at least Σuᵢ²/(k (k + 1)).
            int ground = pattern.IndexOf(row, row);
            entries[ground].Conductance += volume * least / (vertices.Length * (vertices.Length + 1));
            double rowSum = 0;
            for (int j = 0; j < vertices.Length; j++)
            {
                int column = unknowns.OfVertex[vertices[j]];
                double term = volume * rule.AgainstHats(values, i, j, lumped);
                if (column == Unknowns.None)
                {
                    AddFixedValue(row, vertices[j], -term, Integrals.SumRounding * term);
                    continue;
                }

                rowSum += term;
                if (column < row)
                {
                    losses[pattern.IndexOf(row, column)] += term;
                }
            }

            losses[ground] += rowSum;
        }
    }

    private void AddFixedValue(int row, int vertex, double factor, double errorOfFactor)
    {
        if (fixedValues?[vertex] is { } value and not 0)
        {
            BoundaryLoad.Add(row, factor * value, errorOfFactor * Math.Abs(value));
        }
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
        }

        foreach (int vertex in mesh.VerticesAhead(cell, stages: 1))
        {
            pattern.PrefetchRow(Math.Max(0, unknowns.OfVertex[vertex]), entries);
        }
    }
}
