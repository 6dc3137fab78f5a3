using System.Runtime.CompilerServices;
using Bura.Discretization.Geometry;

namespace Bura.Discretization.Elements;

/// <summary>Integrates functions against the hat functions of the unknowns.</summary>
internal sealed class Integrals(Mesh mesh, Unknowns unknowns, bool lumped)
{
    public double[] Load(Func<Position, double> function)
    {
        var load = new double[unknowns.Count];
        AddCells(new ByRegion<Func<Position, double>>(function), load);
        return load;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void AddCells(ByRegion<Func<Position, double>> functions, Span<double> load)
    {
        var values = new double[mesh.Dimension + 1];
        var simplex = new Simplex(mesh, mesh.Dimension);
        var rule = new CellQuadrature(mesh.Dimension);
        for (int cell = 0, cellCount = mesh.CellCount; cell < cellCount; cell++)
        {
            if (functions[cell] is { } function)
            {
                PrefetchAfter(cell, load);
                ReadOnlySpan<int> vertices = mesh.VerticesOf(cell);
                simplex.MoveTo(vertices);
                rule.Evaluate(simplex, function, Field.Source, values);
                Scatter(vertices, simplex.Volume, rule, values, load);
            }
        }
    }

    public void AddFaces(IEnumerable<(int[] Vertices, Func<Position, double> Flux)> faces, Span<double> load)
    {
        var values = new double[mesh.Dimension];
        var simplex = new Simplex(mesh, mesh.Dimension - 1);
        var rule = new CellQuadrature(mesh.Dimension - 1);
        foreach (var (vertices, flux) in faces)
        {
            simplex.MoveTo(vertices);
            rule.Evaluate(simplex, flux, Field.BoundaryData, values);
            Scatter(vertices, simplex.Volume, rule, values, load);
        }
    }

    /// <summary>The mass matrix of all vertices, the fixed ones too, times a value for each.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double[] TimesWholeMass(ReadOnlySpan<double> vertexValues)
    {
        int corners = mesh.Dimension + 1;
        var product = new double[vertexValues.Length];
        var simplex = new Simplex(mesh, mesh.Dimension);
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
