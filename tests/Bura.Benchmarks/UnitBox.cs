using Bura.Discretization;
using Bura.Discretization.Tests;
using MathNet.Numerics.LinearAlgebra;

namespace Bura.Benchmarks;

/// <summary>A^α u = f on the unit square or cube, where the exact solution tells the true error.</summary>
internal sealed class UnitBox(int dimension, double alpha, bool isCheckerboard = false)
{
    private const int Samples = 200_000;

    // On an even mesh the cells at the boundary hold most of the error, so they get so many times the samples.
    private const int BoundaryWeight = 16;

    // Of a cell's width. It leaves every cell the right way round.
    private const double Jitter = 0.15;

    private readonly BoxSolution exact = new(dimension, alpha, isCheckerboard);

    public string Name => $"{(isCheckerboard ? "checkerboard" : dimension == 2 ? "square" : "cube")}, α = {alpha}";

    /// <summary>A small grid with its inner vertices moved and some of its cells bisected, both at random.</summary>
    public Mesh CoarseMesh()
    {
        var random = new Random(1);
        int cells = dimension == 2 ? 7 : 4;
        Mesh grid = (dimension == 2 ? Grid.UnitSquare(cells) : Grid.UnitCube(cells)).Triangulate();
        double Move(double x) => x is 0 or 1 ? x : x + (Jitter * ((2 * random.NextDouble()) - 1) / cells);
        double[] coordinates =
            [.. Enumerable.Range(0, grid.VertexCount).SelectMany(vertex => Coordinates(grid, vertex)).Select(Move)];
        int[] corners = [.. Enumerable.Range(0, grid.CellCount).SelectMany(cell => grid.GetCell(cell).ToArray())];
        int[] marked = [.. Enumerable.Range(0, grid.CellCount).Where(_ => random.Next(40) == 0)];
        return RefinedMesh.Bisect(new Mesh(dimension, coordinates, corners), marked).Mesh;
    }

    public MeshSolution Solve(Mesh mesh, SolveSettings settings) =>
        new MeshProblem(mesh).Source(exact.Source).Solve(new FractionalEquation(AnyAlpha.Families, alpha), settings);

    /// <summary>The relative L² error, from random points in each cell.</summary>
    public double TrueError(MeshSolution u)
    {
        var random = new Random(1);
        double error = 0, size = 0;
        for (int cell = 0; cell < u.Mesh.CellCount; cell++)
        {
            int[] corners = u.Mesh.GetCell(cell).ToArray();
            double[] values = Array.ConvertAll(corners, vertex => u.Values[vertex]);
            var frame = Matrix<double>.Build.DenseOfColumnArrays(
                corners.Select(vertex => (double[])[.. Coordinates(u.Mesh, vertex), 1]));
            bool isHeavy = values.Contains(0) && u.Summary.RefinementTime == TimeSpan.Zero;
            int points = Math.Max(1, Samples / u.Mesh.CellCount) * (isHeavy ? BoundaryWeight : 1);
            double weight = Math.Abs(frame.Determinant()) / points;
            for (int point = 0; point < points; point++)
            {
                var shares = Vector<double>.Build.Dense(corners.Length, _ => Math.Log(1 - random.NextDouble()));
                shares /= shares.Sum();
                Vector<double> place = frame * shares;
                double right = exact.At(new Position(place[0], place[1], place[2]));
                error += weight * Math.Pow(shares.Zip(values, (share, value) => share * value).Sum() - right, 2);
                size += weight * right * right;
            }
        }

        return Math.Sqrt(error / size);
    }

    private double[] Coordinates(Mesh mesh, int vertex)
    {
        Position place = mesh.GetVertex(vertex);
        return dimension == 2 ? [place.X, place.Y] : [place.X, place.Y, place.Z];
    }
}
