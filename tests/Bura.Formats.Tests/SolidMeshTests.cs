using System.Globalization;
using static Bura.Formats.Tests.Samples;

namespace Bura.Formats.Tests;

/// <summary>The orientation of tetrahedra, and the merging of vertices.</summary>
public class SolidMeshTests
{
    [Fact]
    public void TetrahedraThatWeMakeSplitOrWriteArePositive()
    {
        using var folder = new ScratchFolder();
        var inverted = new Mesh(3, [0, 0, 0, 0, 1, 0, 1, 0, 0, 0, 0, 1], [0, 1, 2, 3]);
        MeshFile.Write(folder.PathTo("a.vtu"), inverted);
        Mesh[] meshes = [Grid.UnitCube(2).Triangulate(), Cubes(0).Mesh, MeshFile.Read(folder.PathTo("a.vtu")).Mesh];
        Assert.Equal([1, 8, 0.166667], meshes.Select(mesh => Math.Round(SignedVolumes(mesh).Sum(), 6)));
        Assert.All(meshes.SelectMany(SignedVolumes), volume => Assert.True(volume > 0));
    }

    [Theory]
    [InlineData(0)]
    [InlineData(1e-7)]
    public void MergedSolidsMatchAcrossTheirFaces(double noise)
    {
        MeshFile file = Cubes(noise);
        Assert.Equal(8, file.Mesh.Volume(), 1e-5);
        Assert.Equal(24, file.Mesh.BoundaryArea(), 1e-5);
        Assert.Empty(file.Warnings);
    }

    [Fact]
    public void EachCopyOfAVertexGetsTheSolutionOfTheJoinedMesh()
    {
        string path = MeshDialectTests.PathOf("dg.vtu");
        Assert.Contains("--merge-vertices", Assert.Single(MeshFile.Read(path).Warnings).Message);

        static double[] Solve(Mesh mesh) =>
            new MeshProblem(mesh).Source(_ => 1).Assemble().Solve(AnyAlpha.Families, 1).Values;
        Mesh merged = MeshFile.ReadMerged(path).Mesh, grid = Grid.UnitSquare(8).Triangulate();
        double[] expected = grid.Locate(merged.Vertices()).Interpolate(Solve(grid));
        Assert.InRange(Measure.RelativeError(expected, Solve(merged)), 0, 1e-8);
    }

    [Fact]
    public void MergingKeepsTinyEdgesAndTellsOfJumps()
    {
        const string Rod = """
            # vtk DataFile Version 3.0

            ASCII
            DATASET POLYDATA
            POINTS 4 double 0 0 0 1e-9 0 0 1e-9 0 0 1 0 0
            LINES 2 6 2 0 1 2 2 3
            POINT_DATA 4
            FIELD f 2
            smooth 1 4 double 0 1 1 2
            broken 1 4 double 0 1 5 2
            """;
        var file = new MeshFile(Source("a.vtk", Rod), mergesVertices: true);
        Assert.Equal([0, 1, 1, 3], [.. file.Mesh.GetCell(0), .. file.Mesh.GetCell(1)]);
        Assert.Contains("differ in 'broken'.", Assert.Single(file.Warnings).Message);
    }

    /// <summary>Eight unit cubes, each with its own vertices in a shuffled order, merged.</summary>
    private static MeshFile Cubes(double noise)
    {
        var random = new Random(1);
        int[] order = [.. Enumerable.Range(0, 64)];
        random.Shuffle(order);
        string Coordinate(int corner, int axis) =>
            (((corner >> axis) & 1) + ((corner >> (3 + axis)) & 1) + (noise * random.NextDouble()))
            .ToString(CultureInfo.InvariantCulture);
        var points = order.SelectMany(corner => Enumerable.Range(0, 3).Select(axis => Coordinate(corner, axis)));
        var cells = Enumerable.Range(0, 64).Select(corner => Array.IndexOf(order, corner)).Chunk(8);
        string text = $"""
            # vtk DataFile Version 3.0

            ASCII
            DATASET UNSTRUCTURED_GRID
            POINTS 64 double {string.Join(' ', points)}
            CELLS 8 72 {string.Join(' ', cells.Select(cell => "8 " + string.Join(' ', cell)))}
            CELL_TYPES 8 11 11 11 11 11 11 11 11
            """;
        return new MeshFile(Source("a.vtk", text), mergesVertices: true);
    }

    private static IEnumerable<double> SignedVolumes(Mesh mesh) => Enumerable.Range(0, mesh.CellCount).Select(cell =>
    {
        Position[] p = [.. mesh.GetCell(cell).ToArray().Select(mesh.GetVertex)];
        Position[] e = [.. p[1..].Select(to => new Position(to.X - p[0].X, to.Y - p[0].Y, to.Z - p[0].Z))];
        double Term(int i, int j, int k) => e[i].X * ((e[j].Y * e[k].Z) - (e[j].Z * e[k].Y));
        return (Term(0, 1, 2) + Term(1, 2, 0) + Term(2, 0, 1)) / 6;
    });
}
