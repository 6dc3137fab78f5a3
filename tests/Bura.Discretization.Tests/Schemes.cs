namespace Bura.Discretization.Tests;

public enum Scheme
{
    Differences,
    Consistent,
    Lumped,
}

/// <summary>Every scheme in every dimension, behind one call.</summary>
internal static class Schemes
{
    public static Grid UnitBox(int dimension, int cells) => dimension switch
    {
        1 => Grid.UnitInterval(cells),
        2 => Grid.UnitSquare(cells),
        _ => Grid.UnitCube(cells),
    };

    public static DiscreteOperator Assemble(
        this Scheme scheme,
        Grid grid,
        Func<Position, double>? a = null,
        Func<Position, double>? c = null,
        Boundary? boundary = null,
        bool irregular = false) =>
        scheme == Scheme.Differences
            ? FiniteDifferences.Assemble(grid, a, c, boundary)
            : FiniteElements.Assemble(
                irregular ? Scramble(grid) : grid.Triangulate(),
                a,
                c,
                boundary,
                scheme == Scheme.Lumped ? MassMatrix.Lumped : MassMatrix.Consistent);

    public static double[] Coordinates(Position p, int dimension) => new[] { p.X, p.Y, p.Z }[..dimension];

    public static double Distance(this DiscreteOperator problem, double[] u, Func<Position, double> exact) =>
        problem.Norm([.. u.Zip(problem.Sample(exact), (computed, known) => computed - known)]);

    // A unit box's mesh with its inner coordinates moved at random, and its vertices and corners in random order.
    public static Mesh Scramble(Grid grid)
    {
        var random = new Random(5);
        Mesh mesh = grid.Triangulate();
        int[] order = [.. Enumerable.Range(0, mesh.VertexCount)], place = [.. order];
        random.Shuffle(order);
        Array.Sort([.. order], place);
        double Move(double x) => x is 0 or 1 ? x : x + (0.3 * (random.NextDouble() - 0.5) / grid.CellCounts[0]);
        double[] coordinates =
        [
            .. order.SelectMany(vertex => Coordinates(mesh.GetVertex(vertex), mesh.Dimension)).Select(Move),
        ];
        int[] cells =
        [
            .. Enumerable
                .Range(0, mesh.CellCount)
                .SelectMany(cell => mesh.GetCell(cell).ToArray().Select(vertex => place[vertex]).Order()),
        ];
        return new Mesh(mesh.Dimension, coordinates, cells);
    }
}
