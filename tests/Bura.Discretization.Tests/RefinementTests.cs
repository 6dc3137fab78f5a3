using Bura.Discretization.Geometry;

namespace Bura.Discretization.Tests;

/// <summary>Every refinement conforms, fills the same domain, and keeps its groups.</summary>
public class RefinementTests
{
    public static TheoryData<int, string> Cases => new()
    {
        { 1, "bisect" }, { 2, "bisect" }, { 3, "bisect" },
        { 1, "subdivide" }, { 2, "subdivide" }, { 3, "subdivide" },
        { 1, "layers" }, { 2, "layers" }, { 3, "layers" },
    };

    [Theory]
    [MemberData(nameof(Cases))]
    public void ItConformsAndKeepsTheDomainAndItsGroups(int dimension, string kind)
    {
        Mesh coarse = Shapes.Shaken(dimension, 4, seed: 2)
            .WithRegion("right", centre => centre.X > 0.5)
            .WithBoundaryPart("left", vertex => vertex.X == 0);
        RefinedMesh refined = kind switch
        {
            "bisect" => RefinedMesh.Bisect(coarse, [0, coarse.CellCount / 2]),
            "subdivide" => RefinedMesh.Subdivide(coarse),
            _ => RefinedMesh.CutLayers(coarse, p => p.X == 0 || p.Y == 1, layers: 3, grading: 2.5),
        };
        Mesh fine = refined.Mesh;
        Assert.True(fine.VertexCount > coarse.VertexCount);
        Assert.Equal(Shapes.Vertices(coarse), Shapes.Vertices(fine)[..coarse.VertexCount]);

        // The public constructor refuses overlaps and flat cells, and a hanging vertex would add to its boundary.
        Mesh rebuilt = Shapes.Moved(fine, dimension, p => p);
        Assert.Equal(Keys(rebuilt.Rim.Faces, dimension), Keys(fine.Rim.Faces, dimension));
        Assert.Equal(2 * dimension, Size(fine, fine.Rim.Faces, dimension - 1), 1e-12);
        Assert.Equal(1, Size(fine, fine.Groups[1].Members, dimension - 1), 1e-12);
        Assert.All(fine.Groups[1].Members, vertex => Assert.Equal(0, fine.GetVertex(vertex).X));

        var parts = Enumerable.Range(0, fine.CellCount).ToLookup(refined.GetParent);
        Assert.All(parts, part => Assert.Equal(Volume(coarse, [part.Key]), Volume(fine, part), 1e-14));
        Assert.Equal(coarse.Groups[0].Members.SelectMany(cell => parts[cell]), fine.Groups[0].Members);

        static double Plane(Position p) => p.X - (2 * p.Y) + (3 * p.Z);
        double[] values = refined.Interpolate([.. Shapes.Vertices(coarse).Select(Plane)]);
        Assert.InRange(Measure.RelativeError([.. Shapes.Vertices(fine).Select(Plane)], values), 0, 1e-15);
    }

    [Theory]
    [InlineData(2)]
    [InlineData(3)]
    public void RepeatedBisectionKeepsTheCellsInShape(int dimension)
    {
        Mesh mesh = Shapes.Shaken(dimension, 3, seed: 5);
        double first = WorstShape(mesh);
        for (int round = 0; round < 12; round++)
        {
            mesh = RefinedMesh
                .Bisect(mesh, [mesh.Locate([new(0.37, 0.41, dimension == 3 ? 0.55 : 0)]).GetCell(0)])
                .Mesh;
        }

        Assert.InRange(WorstShape(mesh), 0, 5 * first);
    }

    [Fact]
    public void AClosedSurfaceStaysClosed()
    {
        Mesh sphere = Shapes.Sphere(levels: 2);
        Mesh fine = RefinedMesh.Bisect(sphere, [3, 40, 41]).Mesh;
        Assert.Empty(Shapes.Moved(fine, 3, p => p).Rim.Faces);
        Assert.Equal(Size(sphere, sphere.AllCells.ToArray(), 2), Size(fine, fine.AllCells.ToArray(), 2), 1e-12);
    }

    [Fact]
    public void BadArgumentsAreRefused()
    {
        Mesh mesh = Grid.UnitSquare(2).Triangulate();
        Assert.Equal(InputFault.BadIndex, CauseOf(() => RefinedMesh.Bisect(mesh, [8])));
        Assert.Equal(InputFault.BadSetting, CauseOf(() => RefinedMesh.CutLayers(mesh, _ => true, 9, grading: 20)));
        Assert.Equal(InputFault.WrongSize, CauseOf(() => RefinedMesh.Subdivide(mesh).Interpolate([1, 2])));

        static InputFault CauseOf(Func<object> call) => Assert.Throws<InvalidInputException>(call).Cause;
    }

    private static HashSet<SimplexKey> Keys(int[] faces, int corners) =>
        [.. faces.Chunk(corners).Select(face => SimplexKey.Of(face))];

    private static double Volume(Mesh mesh, IEnumerable<int> cells) =>
        Size(mesh, [.. cells.SelectMany(cell => mesh.GetCell(cell).ToArray())], mesh.Dimension);

    private static double Size(Mesh mesh, int[] simplices, int dimension)
    {
        var simplex = new Simplex(mesh, dimension);
        return simplices.Chunk(dimension + 1).Sum(vertices => simplex.MoveTo(vertices) ? simplex.Volume : double.NaN);
    }

    /// <summary>The longest edge over the side of a cube of the same volume.</summary>
    private static double WorstShape(Mesh mesh) => Enumerable.Range(0, mesh.CellCount).Max(cell =>
    {
        Position[] corners = [.. mesh.GetCell(cell).ToArray().Select(mesh.GetVertex)];
        double longest = corners.Max(a => corners.Max(b => a.Minus(b).Length()));
        return longest / Math.Pow(Volume(mesh, [cell]), 1.0 / mesh.Dimension);
    });
}
