using System.Runtime.CompilerServices;
using Bura.Vectorization;

namespace Bura.Discretization.Elements;

/// <summary>Integrates functions against the hat functions of the unknowns.</summary>
internal sealed class Integrals(Mesh mesh, Unknowns unknowns, bool lumped)
{
    // The rule's weights and their products.
    private const int TermRoundings = 12 + PreciseSimplex.VolumeRoundings;

    public bool IsLumped => lumped;

    /// <summary>What a sum over the cells around a vertex is off by, as a share of its terms' magnitudes.</summary>
    public double SumRounding { get; } = Rounding.Of(mesh.Topology.MostCellsAround + TermRoundings);

    /// <summary>The same in the L² norm, which is up to d + 2 times less favourable.</summary>
    public double NormRounding => SumRounding * (lumped ? 1 : mesh.Dimension + 2);

    public double[] Load(Func<Position, double> function)
    {
        var load = new double[unknowns.Count];
        AddCells(new ByRegion<Func<Position, double>>(function), load);
        return load;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public SourceSize AddCells(ByRegion<Func<Position, double>> functions, Span<double> load)
    {
        NormSum norm = default;
        var range = Extremes.None;
        var values = new double[mesh.Dimension + 1];
        var simplex = new PreciseSimplex(mesh, mesh.Dimension);
        var rule = new CellQuadrature(mesh.Dimension);
        for (int cell = 0, cellCount = mesh.CellCount; cell < cellCount; cell++)
        {
            if (functions[cell] is not { } function)
            {
                range = range.With(default);
                continue;
            }

            PrefetchAfter(cell, load);
            ReadOnlySpan<int> vertices = mesh.VerticesOf(cell);
            simplex.MoveTo(vertices);
            rule.Evaluate(simplex, function, Field.Source, values);
            Scatter(vertices, simplex.Volume, rule, values, load);
            var own = Extremes.Of(values);
            range = range.With(own);
            norm.Add(Math.Max(own.Greatest, -own.Least), simplex.Volume);
        }

        return new SourceSize(norm.Value, range.Least == range.Greatest);
    }

    public void AddFaces(IEnumerable<FaceData> faces, BoundaryLoad load)
    {
        var values = new double[mesh.Dimension];
        var simplex = new PreciseSimplex(mesh, mesh.Dimension - 1);
        var rule = new CellQuadrature(mesh.Dimension - 1);
        foreach (var (vertices, flux) in faces)
        {
            simplex.MoveTo(vertices);
            rule.Evaluate(simplex, flux, Field.BoundaryData, values);
            double error = Rounding.Of(TermRoundings) * simplex.Volume * values.Max(Math.Abs) / values.Length;
            for (int i = 0; i < vertices.Length; i++)
            {
                if (unknowns.OfVertex[vertices[i]] is var row and not Unknowns.None)
                {
                    load.Add(row, simplex.Volume * rule.AgainstHat(values, i), error);
                }
            }
        }
    }

    /// <summary>The mass matrix of all vertices, the fixed ones too, times a value for each.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double[] TimesWholeMass(ReadOnlySpan<double> vertexValues)
    {
        int corners = mesh.Dimension + 1;
        var product = new double[vertexValues.Length];
        var simplex = new PreciseSimplex(mesh, mesh.Dimension);
        for (int cell = 0, cellCount = mesh.CellCount; cell < cellCount; cell++)
        {
            foreach (int vertex in mesh.VerticesAhead(cell, stages: 1))
            {
                mesh.PrefetchPosition(vertex);
                Simd.Prefetch(vertexValues, vertex);
                Simd.Prefetch(product, vertex);
            }

            ReadOnlySpan<int> vertices = mesh.VerticesOf(cell);
            simplex.MoveTo(vertices);
            double sum = 0;
            foreach (int vertex in vertices)
            {
                sum += vertexValues[vertex];
            }

            foreach (int vertex in vertices)
            {
                double weighted = lumped ? vertexValues[vertex] : (vertexValues[vertex] + sum) / (corners + 1);
                product[vertex] += simplex.Volume / corners * weighted;
            }
        }

        return product;
    }

    /// <summary>The L² norm of the function with these values at the vertices, of any size.</summary>
    public double Norm(ReadOnlySpan<double> vertexValues)
    {
        double[] scaled = vertexValues.ToArray();
        for (int vertex = 0; vertex < scaled.Length; vertex++)
        {
            scaled[vertex] = mesh.Topology.IsUsed(vertex) ? scaled[vertex] : 0;
        }

        double largest = Math.Max(Vectors.MaxMagnitude(scaled), Rounding.SmallestNormal);
        Vectors.Scale(1 / largest, scaled, scaled);
        return largest * Math.Sqrt(Vectors.Dot(scaled, TimesWholeMass(scaled)));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void PrefetchAfter(int cell, ReadOnlySpan<double> load)
    {
        foreach (int vertex in mesh.VerticesAhead(cell, stages: 2))
        {
            mesh.PrefetchPosition(vertex);
            Simd.Prefetch(unknowns.OfVertex, vertex);
        }

        foreach (int vertex in mesh.VerticesAhead(cell, stages: 1))
        {
            Simd.Prefetch(load, unknowns.OfVertex[vertex]);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Scatter(
        ReadOnlySpan<int> vertices, double volume, CellQuadrature rule, double[] values, Span<double> load)
    {
        for (int i = 0; i < vertices.Length; i++)
        {
            int row = unknowns.OfVertex[vertices[i]];
            if (row != Unknowns.None)
            {
                load[row] += volume * rule.AgainstHat(values, i);
            }
        }
    }
}
