using System.Text;
using Bura.Formats.Input;
using static Bura.Formats.Tests.Samples;

namespace Bura.Formats.Tests;

/// <summary>The less usual things that programs put in meshes: some to skip, and some that change the domain.</summary>
public class MeshDialectTests
{
    private const string Legacy = "# vtk DataFile Version 3.0\n\nASCII\n";
    private const string ThreeSquares = Legacy + "DATASET STRUCTURED_POINTS\nDIMENSIONS 4 2 1\n";

    [Theory]
    [InlineData("string_field_bin.vtk", 0)]
    [InlineData("bit_bin.vtk", 0)]
    [InlineData("component_names.vtk", 0)]
    [InlineData("extent.vtk", 1)]
    public void VtksOwnFilesAreRead(string name, double left)
    {
        MeshFile file = Open(name);
        Assert.Equal(1, file.Mesh.Volume(), 1e-13);
        Assert.Equal(file.Mesh.Vertices().Select(p => p.X - left), file.GetPointArray("f"));
        Assert.Empty(file.Warnings);
    }

    // Each has a line in group 9 along x = 0, and two squares in group 1 below two in group 2.
    [Theory]
    [InlineData("order.vtk")]
    [InlineData("raw-zlib.vtp")]
    [InlineData("inline-lz4.vtp")]
    [InlineData("appended-lzma.vtp")]
    public void PolygonalDataNumbersItsCellsByKind(string name)
    {
        Mesh mesh = Open(name).Mesh;
        double[] measures = [mesh.Volume("1"), mesh.Volume("2"), mesh.BoundaryArea("9"), mesh.BoundaryArea()];
        Assert.Equal([2, 2, 2, 8], measures.Select(value => Math.Round(value, 12)));
    }

    [Fact]
    public void BlankedCellsAreNoPartOfTheDomain()
    {
        MeshFile file = Open("blanked.vtk");
        Assert.Equal(0.75, file.Mesh.Volume(), 1e-13);
        Assert.Contains("16 cells are hidden", Assert.Single(file.Warnings).Message);
        DiscreteProblem problem = new MeshProblem(file.Mesh).Source(_ => 1).Assemble();
        Assert.Equal(0.0343, problem.Solve(AnyAlpha.Families, 1).Values.Max(), 1e-4);
    }

    [Theory]
    [InlineData("CELL_DATA 3\nSCALARS vtkGhostType unsigned_char\nLOOKUP_TABLE default\n1 16 0", 2)]
    [InlineData("CELL_DATA 3\nFIELD f 1\nvtkGhostLevels 1 3 unsigned_char\n2 1 0", 1)]
    [InlineData("POINT_DATA 8\nFIELD f 1\nvtkGhostType 1 8 unsigned_char\n2 0 0 1 0 0 0 1", 2)]
    [InlineData("BLANKING 8 unsigned_char\n1 0 1 1 1 1 1 1", 1)]
    [InlineData("CELL_DATA 3\nPEDIGREE_IDS p string\na%20b\n\nc\nSCALARS b bit\nLOOKUP_TABLE default\n1 0 1", 3)]
    public void EachWayOfHidingCellsIsHonoured(string arrays, double area) =>
        Assert.Equal(area, Read("a.vtk", ThreeSquares + arrays).Mesh.Volume(), 1e-13);

    [Fact]
    public void AHeaderMayHaveANoBreakSpace() =>
        Assert.Equal(3, Read("a.vtk", ThreeSquares.Replace("# ", "#\u00A0")).Mesh.Volume(), 1e-13);

    [Fact]
    public void AStripMayTurnByRepeatingAVertex()
    {
        const string Points = "DATASET POLYDATA\nPOINTS 6 float\n0 0 0 0 1 0 1 0 0 1 1 0 2 0 0 2 1 0\n";
        MeshFile file = Read("a.vtk", Legacy + Points + "TRIANGLE_STRIPS 1 11\n10 0 1 2 3 3 2 2 3 4 5");
        Assert.Equal(2, file.Mesh.Volume(), 1e-13);
        Assert.Empty(file.Warnings);
    }

    [Fact]
    public void AFaceIsInItsObjectAndEachOfItsGroups()
    {
        Mesh mesh = Read("a.obj", "o body\n" + File.ReadAllText(PathOf("groups.obj"))).Mesh;
        string[] names = ["body", "steel", "right", "steel right"];
        Assert.Equal([4, 4, 2, 2], names.Select(name => Math.Round(mesh.Volume(name), 12)));
    }

    [Theory]
    [InlineData("par22.msh", 1, "")]
    [InlineData("strips.ply", 1, "")]
    [InlineData("stray.obj", 0.5, "The first is line 2.")]
    [InlineData("twocorner.obj", 0.5, "The first is the cell on line 4.")]
    public void OddFilesAreReadAndWhatIsSkippedIsToldOf(string name, double area, string warning)
    {
        MeshFile file = Open(name);
        Assert.Equal(area, file.Mesh.Volume(), 1e-13);
        Assert.Equal(warning.Length == 0 ? 0 : 1, file.Warnings.Count);
        Assert.All(file.Warnings, each => Assert.EndsWith(warning, each.Message));
    }

    [Fact]
    public void GroupsThatSaveAllDroppedAreExplained() =>
        Refused("SaveAll (-save_all) drops them in format 2.2", () => Open("saveall22.msh").Mesh.Volume("b"));

    [Theory]
    [InlineData("a.msh", "$NOD\n1\n", "format 1, which is not read. Convert it with: gmsh a.msh -save -format msh22")]
    [InlineData("a b.mesh", "# by hand\n", "Convert it with: meshio convert 'a b.mesh' ")]
    [InlineData("a.mesh", "MFEM mesh v1.0\n", "an MFEM mesh")]
    [InlineData("a.xdmf", "<Xdmf/>", "this is XDMF")]
    [InlineData("a.vti", "<VTKFile type=\"ImageData\"/>", "cast_to_unstructured_grid")]
    [InlineData("a.off.gz", "OFF\n", "gunzip -k a.off.gz && meshio convert a.off a-converted.vtu")]
    public void AnotherFormatIsNamedWithItsConverter(string name, string text, string expected) =>
        Refused(expected, () => Read(name, text));

    [Fact]
    public void AMatrixIsNoMeshWhateverItsName()
    {
        using var folder = new ScratchFolder();
        Assert.False(Meshes.MeshFormats.IsMesh(folder.Write("K.e", "%%MatrixMarket matrix coordinate real general\n")));
        Assert.True(Meshes.MeshFormats.IsMesh(folder.Write("part", Rectangles["gaps.msh"])));
    }

    [Theory]
    [InlineData("812 5 0 11 12 13 14 15 16 18 17", "Element 812 is tangled")]
    [InlineData("812 4 0 11 12 13 14", "Element 812, with nodes 11, 12, 13, 14, is flat")]
    [InlineData("812 4 0 11 12 13 15\n9 4 0 11 12 13 16", "Elements 812, 9 overlap at their common face, with nodes")]
    public void ABadCellHasTheFilesOwnName(string elements, string expected)
    {
        string[] corners = ["0 0 0", "1 0 0", "1 1 0", "0 1 0", "0 0 1", "1 0 1", "1.1 1.2 1.3", "0 1.1 0.9"];
        string nodes = string.Concat(corners.Select((corner, i) => $"{11 + i} {corner}\n"));
        string text = $"$MeshFormat\n2.2 0 8\n$EndMeshFormat\n$Nodes\n8\n{nodes}$EndNodes\n"
            + $"$Elements\n{elements.Split('\n').Length}\n{elements}\n$EndElements\n";
        Refused(expected, () => Read("a.msh", text));
    }

    [Fact]
    public void PiecesAreJoinedInLinearSpace()
    {
        static long Allocated(int count)
        {
            static string Array(string name, string values) =>
                $"<DataArray type='Int32' Name='{name}'>{values}</DataArray>";
            var pieces = Enumerable.Range(0, count).Select(i =>
                $"<Piece NumberOfPoints='2' NumberOfLines='1'><PointData>{Array("f", $"{2 * i} {(2 * i) + 1}")}"
                + $"</PointData><Points>{Array("p", $"{2 * i} 0 0 {(2 * i) + 1} 0 0")}</Points>"
                + $"<Lines>{Array("connectivity", "0 1")}{Array("offsets", "2")}</Lines></Piece>");
            string text = $"<VTKFile type='PolyData'><PolyData>{string.Concat(pieces)}<Piece/></PolyData></VTKFile>";
            var source = new SourceFile("a.vtp", Encoding.UTF8.GetBytes(text));
            long before = GC.GetAllocatedBytesForCurrentThread();
            var file = new MeshFile(source);
            long bytes = GC.GetAllocatedBytesForCurrentThread() - before;
            Assert.Equal(file.Mesh.Vertices().Select(p => p.X), file.GetPointArray("f"));
            return bytes;
        }

        Assert.InRange(Allocated(8000), 0, 5 * Allocated(2000));
    }

    internal static string PathOf(string name) => Repository.PathTo($"tests/Bura.Formats.Tests/Meshes/{name}");

    private static MeshFile Open(string name) => MeshFile.Read(PathOf(name));
}
