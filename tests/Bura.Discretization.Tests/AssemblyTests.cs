namespace Bura.Discretization.Tests;

public class AssemblyTests
{
    [Fact]
    public void TheDirichletLaplacianIsTheFivePointStencil()
    {
        DiscreteOperator problem = FiniteDifferences.Assemble(new Grid(new(-1, 0), new(1, 1), 4, 4));
        Assert.Null(problem.Mass);
        Assert.Equal(
            [0, -16, 0, -4, 40, -4, 0, -16, 0], Enumerable.Range(0, 9).Select(column => problem.Stiffness[4, column]));
        Assert.Equal([-0.5, 0, 0.5, -0.5], problem.Sample(p => p.X)[..4]);
        Assert.Equal([6, 7, 8, 11], problem.VertexOfUnknown[..4].ToArray());
    }

    [Fact]
    public void OneTriangleHasTheTextbookMatrices()
    {
        var mesh = new Mesh(2, [0, 0, 1, 0, 0, 1], [0, 2, 1]);
        DiscreteOperator plain = FiniteElements.Assemble(mesh, boundary: Boundary.Neumann);
        DiscreteOperator absorbing = FiniteElements.Assemble(mesh, _ => 2, _ => 24, Boundary.Neumann);
        Assert.Equal([1, -0.5, -0.5, -0.5, 0.5, -0.5, 0.5], plain.Stiffness.Values.ToArray());
        Assert.Equal([2, 1, 1, 1, 2, 1, 1, 1, 2], plain.Mass!.Values.ToArray().Select(m => Math.Round(24 * m, 13)));
        Assert.Equal(3, absorbing.Stiffness[1, 1], 1e-14);
        Assert.Equal(1, absorbing.Stiffness[1, 2], 1e-14);
        Assert.Equal([1, 2, 1], plain.Load(p => 24 * p.X).Select(load => Math.Round(load, 13)));
    }

    [Theory]
    [InlineData(2)]
    [InlineData(3)]
    public void LumpedElementsOnAGridAreFiniteDifferences(int dimension)
    {
        Grid grid = Schemes.UnitBox(dimension, 7);
        DiscreteOperator differences = Scheme.Differences.Assemble(grid), elements = Scheme.Lumped.Assemble(grid);
        Assert.Equal(differences.Stiffness.Columns, elements.Stiffness.Columns);
        Assert.Equal(elements.Size, elements.Mass!.EntryCount);
        Assert.All(
            differences.Stiffness.Values.ToArray().Zip(elements.Stiffness.Values.ToArray()),
            pair => Assert.Equal(pair.First, pair.Second / elements.Mass[0, 0], 1e-11));
    }

    [Theory]
    [InlineData(Scheme.Differences)]
    [InlineData(Scheme.Consistent)]
    [InlineData(Scheme.Lumped)]
    public void NeumannKeepsTheConstantsAndTheVolume(Scheme scheme)
    {
        DiscreteOperator problem = scheme.Assemble(
            new Grid(new(1, -1, 0), new(2, 1, 4.5), 3, 1, 5), p => 1 + (p.X * p.Z), boundary: Boundary.Neumann);
        double[] ones = problem.Sample(_ => 1), product = new double[problem.Size];
        problem.Stiffness.Multiply(ones, product);
        Assert.All(product, value => Assert.Equal(0, value, 1e-13));
        Assert.Equal(3, problem.Norm(ones), 1e-14);
    }

    [Fact]
    public void AFilterCutsAnLShapeWithItsInnerCornerOnTheBoundary()
    {
        Mesh mesh = Grid.UnitSquare(4).Triangulate(p => p.X < 0.5 || p.Y < 0.5);
        DiscreteOperator problem = FiniteElements.Assemble(mesh);
        Assert.Equal((21, 24), (mesh.VertexCount, mesh.CellCount));
        Assert.Equal([11, 12, 13, 21, 31], problem.Sample(p => (4 * p.X) + (40 * p.Y)));
    }

    [Fact]
    public void ValuesMoveBetweenUnknownsAndVertices()
    {
        // Vertex 1 is in no cell, and vertex 3 is the only one inside.
        var mesh = new Mesh(2, [0, 0, 9, 9, 2, 0, 0.5, 0.5, 0, 2], [0, 2, 3, 2, 4, 3, 4, 0, 3]);
        DiscreteOperator problem = FiniteElements.Assemble(mesh, boundary: Boundary.Mixed(p => p.Y == 0));
        Assert.Equal([-1, -1, -1, 0, 1], problem.UnknownOfVertex.ToArray());
        Assert.Equal([0, 0, 0, 7, 8], problem.ToVertexValues([7, 8]));
        Assert.Equal([4, 5], problem.FromVertexValues([1, 2, 3, 4, 5]));
    }

    [Fact]
    public void BadMeshesNameTheCellOrVertex()
    {
        double[] square = [0, 0, 1, 0, 1, 1, 0, 1];
        Refused("not 4", () => new Mesh(4, square, [0, 1, 2]));
        Refused("3 indices for each cell", () => new Mesh(2, square, [0, 1, 2, 3]));
        Refused("Vertex 1 has the coordinate NaN", () => new Mesh(2, [0, 0, 1, double.NaN, 0, 1], [0, 1, 2]));
        Refused("Cell 1 uses vertex -1", () => new Mesh(2, square, [0, 1, 2, 0, 2, -1]));
        Refused("seem to count from 1", () => new Mesh(2, square, [1, 2, 3, 1, 3, 4]));
        Refused("Cell 1, with vertices 0, 2, 2, is flat", () => new Mesh(2, square, [0, 1, 2, 0, 2, 2]));
        Refused("is flat", () => new Mesh(2, [0, 0, 0.1, 0.3, 0.3, 0.9], [0, 1, 2]));
        Refused("is flat", () => new Mesh(3, [0, 0, 0, 1, 0, 0, 0, 1, 0, 1, 1, 0], [0, 1, 2, 3]));
        Refused("Cells 0, 1 overlap", () => new Mesh(2, square, [0, 1, 2, 2, 1, 0]));
        Refused(
            "Cells 0, 1 overlap at their common face, with vertices 0, 1.",
            () => new Mesh(2, square, [0, 1, 2, 0, 1, 3]));
        Refused(
            "with vertices 1, 2, 3.",
            () => new Mesh(3, [0, 0, 0, 1, 0, 0, 0, 1, 0, 0, 0, 1, 0.1, 0.1, 0.1], [0, 1, 2, 3, 4, 3, 2, 1]));
        Refused("no unknown", () => FiniteElements.Assemble(new Mesh(2, square, [0, 1, 2, 0, 2, 3])));
    }

    [Fact]
    public void BadGridsAndFunctionsNameThePlace()
    {
        Grid grid = Grid.UnitSquare(2);
        Refused("0 cells along x", () => Grid.UnitSquare(0));
        Refused("above the limit", () => Grid.UnitCube(int.MaxValue));
        Refused("from 0 to 0 along y", () => new Grid(default, new(1), 2, 2));
        Refused("have a y coordinate", () => new Grid(default, new(1, 1), 2));
        Refused("keeps no cell", () => grid.Triangulate(_ => false));
        Refused("no vertex 9", () => grid.GetVertex(9));
        Refused("diffusion is 0 at (0.5, 0.75, 0)", () => FiniteDifferences.Assemble(grid, p => 0.75 - p.Y));
        Refused("absorption is -1", () => FiniteElements.Assemble(grid.Triangulate(), absorption: _ => -1));
        Refused(
            "function is Infinity at (0.5, 0.5, 0)",
            () => FiniteDifferences.Assemble(grid).Sample(p => 1 / (p.X - 0.5)));
        Refused("Give 1, one for each unknown", () => FiniteDifferences.Assemble(grid).ToVertexValues([1, 2]));
    }

    private static void Refused(string expected, Func<object> action) =>
        Assert.Contains(expected, Assert.Throws<InvalidInputException>(action).Message);
}
