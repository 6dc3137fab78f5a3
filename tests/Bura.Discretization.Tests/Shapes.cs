using MathNet.Numerics.LinearAlgebra;

namespace Bura.Discretization.Tests;

/// <summary>Meshes for tests, and dense algebra to check them with.</summary>
internal static class Shapes
{
    /// <summary>The unit sphere: an octahedron whose triangles are quartered so many times.</summary>
    public static Mesh Sphere(int levels, Func<double[], bool> keep = null)
    {
        List<double[]> points = [[1, 0, 0], [-1, 0, 0], [0, 1, 0], [0, -1, 0], [0, 0, 1], [0, 0, -1]];
        List<int[]> cells = [.. Enumerable.Range(0, 8).Select(i => new[] { i & 1, 2 + ((i >> 1) & 1), 4 + (i >> 2) })];
        var middles = new Dictionary<(int, int), int>();
        for (int level = 0; level < levels; level++)
        {
            cells = [.. cells.SelectMany(c => Quarter(c[0], c[1], c[2]))];
        }

        var kept = cells.Where(cell => cell.All(vertex => keep?.Invoke(points[vertex]) ?? true));
        return new Mesh(2, 3, [.. points.SelectMany(p => p)], [.. kept.SelectMany(c => c)]);

        int[][] Quarter(int a, int b, int c)
        {
            int ab = Middle(a, b), bc = Middle(b, c), ca = Middle(c, a);
            return [[a, ab, ca], [b, bc, ab], [c, ca, bc], [ab, bc, ca]];
        }

        int Middle(int a, int b)
        {
            if (middles.TryAdd((Math.Min(a, b), Math.Max(a, b)), points.Count))
            {
                double[] sum = [.. points[a].Zip(points[b], (x, y) => x + y)];
                points.Add([.. sum.Select(x => x / Math.Sqrt(sum.Sum(y => y * y)))]);
            }

            return middles[(Math.Min(a, b), Math.Max(a, b))];
        }
    }

    /// <summary>The unit box, with its inner vertices shaken.</summary>
    public static Mesh Shaken(int dimension, int cells, int seed)
    {
        var random = new Random(seed);
        Mesh box = Schemes.UnitBox(dimension, cells).Triangulate();
        double Shake(double x) => x is 0 or 1 ? x : x + (0.3 * (random.NextDouble() - 0.5) / cells);
        return Moved(box, dimension, p => new(Shake(p.X), Shake(p.Y), Shake(p.Z)));
    }

    public static Mesh Moved(Mesh mesh, int space, Func<Position, Position> move) => new(
        mesh.Dimension,
        space,
        [.. Vertices(mesh).Select(move).SelectMany(p => new[] { p.X, p.Y, p.Z }.Take(space))],
        [.. Enumerable.Range(0, mesh.CellCount).SelectMany(cell => mesh.GetCell(cell).ToArray())]);

    /// <summary>Two solids as one mesh.</summary>
    public static Mesh Join(Mesh first, Mesh second) => new(
        3,
        [.. Vertices(first).Concat(Vertices(second)).SelectMany(p => new[] { p.X, p.Y, p.Z })],
        [.. first.AllCells, .. second.AllCells.ToArray().Select(vertex => first.VertexCount + vertex)]);

    public static Position[] Vertices(Mesh mesh) => [.. Enumerable.Range(0, mesh.VertexCount).Select(mesh.GetVertex)];

    public static Matrix<double> Dense(SymmetricMatrix matrix) =>
        Matrix<double>.Build.Dense(matrix.Size, matrix.Size, (row, column) => matrix[row, column]);

    /// <summary>The eigenvalues of M⁻¹S, ascending.</summary>
    public static double[] Eigenvalues(Matrix<double> stiffness, Matrix<double> mass) =>
        Decompose(stiffness, mass).Values;

    /// <summary>The matrix function(M⁻¹S).</summary>
    public static Matrix<double> Function(Matrix<double> stiffness, Matrix<double> mass, Func<double, double> function)
    {
        var (values, vectors) = Decompose(stiffness, mass);
        var diagonal = Matrix<double>.Build.DenseOfDiagonalArray([.. values.Select(function)]);
        return vectors * diagonal * vectors.Transpose() * mass;
    }

    private static (double[] Values, Matrix<double> Vectors) Decompose(Matrix<double> stiffness, Matrix<double> mass)
    {
        Matrix<double> inverse = mass.Cholesky().Factor.Inverse();
        var evd = (inverse * stiffness * inverse.Transpose()).Evd(Symmetricity.Symmetric);
        return ([.. evd.EigenValues.Select(value => value.Real)], inverse.Transpose() * evd.EigenVectors);
    }
}
