using Bura.Discretization.Elements;

namespace Bura.Discretization.Estimates;

/// <summary>
/// What the assembly's rule misses of a function's integrals against the hat functions. Only cells across which the
/// function changes much are looked at, with many more points: elsewhere the rule is far more accurate than the mesh.
/// </summary>
internal static class LoadDefect
{
    // Of the function's range over the mesh.
    private const double RoughShare = 0.2;

    // Points along an edge of the finer rule, by dimension.
    private static readonly int[] Resolution = [0, 64, 16, 8];

    /// <returns>One value for each unknown, or null if no cell is rough.</returns>
    public static double[]? Of(
        Mesh mesh, ReadOnlySpan<int> unknowns, int size, ByRegion<Func<Position, double>> functions)
    {
        var samples = new VertexSamples(mesh, functions);
        var simplex = new PreciseSimplex(mesh, mesh.Dimension);
        var rule = new CellQuadrature(mesh.Dimension);
        var values = new double[mesh.Dimension + 1];
        double[][] points = FinePoints(mesh.Dimension);
        double[]? defect = null;
        for (int cell = 0, cellCount = mesh.CellCount; cell < cellCount; cell++)
        {
            if (functions[cell] is not { } function || samples.RangeIn(cell) <= RoughShare * samples.Range)
            {
                continue;
            }

            defect ??= new double[size];
            ReadOnlySpan<int> vertices = mesh.VerticesOf(cell);
            simplex.MoveTo(vertices);
            rule.Evaluate(simplex, function, Field.Source, values);
            double[] fine = AgainstHats(simplex.Corners, function, points);
            for (int i = 0; i < vertices.Length; i++)
            {
                if (unknowns[vertices[i]] != Unknowns.None)
                {
                    defect[unknowns[vertices[i]]] += simplex.Volume * (fine[i] - rule.AgainstHat(values, i));
                }
            }
        }

        return defect;
    }

    private static double[] AgainstHats(
        ReadOnlySpan<Position> corners, Func<Position, double> function, double[][] points)
    {
        var means = new double[corners.Length];
        foreach (double[] weights in points)
        {
            Position place = default;
            for (int i = 0; i < corners.Length; i++)
            {
                place = place.Plus(corners[i].Times(weights[i]));
            }

            double value = function(place);
            for (int i = 0; i < corners.Length && double.IsFinite(value); i++)
            {
                means[i] += weights[i] * value / points.Length;
            }
        }

        return means;
    }

    /// <summary>A lattice of barycentric points, moved inwards so that their mean is exact for quadratics.</summary>
    private static double[][] FinePoints(int dimension)
    {
        int n = Resolution[dimension], corners = dimension + 1;
        IEnumerable<int[]> lattice = [[]];
        for (int axis = 0; axis < dimension; axis++)
        {
            lattice = lattice.SelectMany(head =>
                Enumerable.Range(0, n - head.Sum() + 1).Select(k => (int[])[.. head, k]));
        }

        // The lattice's variance is (n + d + 1)/n times that of the simplex.
        double shrink = Math.Sqrt((double)n / (n + corners));
        double Weight(int steps) => ((1 - shrink) / corners) + (shrink * steps / n);
        return [.. lattice.Select(head => head.Append(n - head.Sum()).Select(Weight).ToArray())];
    }
}
