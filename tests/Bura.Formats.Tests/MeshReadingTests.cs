using System.Buffers.Binary;
using System.IO.Compression;
using System.Text;
using Bura.Formats.Input;
using K4os.Compression.LZ4;
using static Bura.Formats.Tests.Samples;

namespace Bura.Formats.Tests;

public class MeshReadingTests
{
    public static TheoryData<string> RectangleNames => [.. Rectangles.Keys];

    [Theory]
    [MemberData(nameof(RectangleNames))]
    public void ARectangleHasItsAreaAndPerimeterHoweverItIsSaved(string name)
    {
        string windows = Rectangles[name].ReplaceLineEndings("\r\n");
        byte[][] forms =
        [
            Encoding.UTF8.GetBytes(Rectangles[name]),
            [0xFF, 0xFE, .. Encoding.Unicode.GetBytes(windows)],
            Gzip(Encoding.UTF8.GetBytes(windows)),
        ];
        Assert.All(forms.Select(bytes => new MeshFile(new SourceFile(name, bytes))), file =>
        {
            Assert.Equal(2, file.Mesh.Volume(), 1e-13);
            Assert.Equal(6, file.Mesh.BoundaryArea(), 1e-13);
            Assert.Empty(file.Warnings);
        });
    }

    [Fact]
    public void VerticesGroupsAndArraysKeepTheirOrderAndNames()
    {
        Assert.Equal([2, 0, 1, 2, 0, 1], Read("a.msh", Rectangles["gaps.msh"]).Mesh.Vertices().Select(p => p.X));
        Assert.Equal([1, 2, 3, 4, 5, 6], Read("a.vtk", Rectangles["layers.vtk"]).GetPointArray("air heat"));
        Assert.Equal(1.5, Read("a.obj", Rectangles["ell.obj"]).Mesh.Volume("ell"), 1e-13);
    }

    [PeerFact]
    public void GmshsFilesAgreeInEveryVersionAndOrder()
    {
        string[] names =
        [
            .. Peer.Named("text-"),
            .. Peer.Named("binary-"),
            "parametric.msh", "second-order.msh", "third-order.msh", "partitioned.msh",
        ];
        Assert.All(names, name =>
        {
            MeshFile file = FromPeer(name);
            Mesh mesh = file.Mesh;
            double[] measures =
            [
                mesh.Volume(),
                mesh.Volume("left half"),
                mesh.Volume("2"),
                mesh.BoundaryArea(),
                mesh.BoundaryArea("1"),
                mesh.BoundaryArea("7"),
            ];
            Assert.Equal([2, 1, 2, 10, 1, 1], measures.Select(value => Math.Round(value, 10)));
            Assert.Equal(
                name.Contains("order") ? [WarningCause.CornersOnly] : [],
                file.Warnings.Select(warning => warning.Cause));

            // The nodes that are not corners get their values too.
            var problem = new MeshProblem(mesh).Dirichlet(_ => 0, "inlet").Dirichlet(_ => 2, "7").Assemble();
            Assert.All(
                mesh.Vertices().Zip(problem.Solve(AnyAlpha.Families, 0.5).Values),
                at => Assert.Equal(at.First.X, at.Second, 1e-7));
        });
    }

    [PeerFact]
    public void MixedSolidsAreCutConforminglyInEveryVtkEncoding() => Assert.All(Peer.Named("bar-"), name =>
    {
        MeshFile file = FromPeer(name);
        double[] measures = [file.Mesh.Volume(), file.Mesh.Volume("2"), file.Mesh.BoundaryArea()];
        Assert.Equal([3, 1, 14], measures.Select(value => Math.Round(value, 12)));
        Assert.Equal(file.Mesh.Vertices().Select(p => p.X + (2 * p.Y) + (3 * p.Z)), file.GetPointArray("heat"));
    });

    [PeerFact]
    public void LongLzmaDataIsUnpackedExactly() =>
        Assert.Equal(
            Enumerable.Range(0, 20001).Select(x => Math.Sqrt(x % 5000)), FromPeer("rod.vtu").GetPointArray("heat"));

    [PeerFact]
    public void AnOctahedronIsClosedInEverySurfaceFormat() => Assert.All(Peer.Named("octahedron"), name =>
    {
        MeshFile file = FromPeer(name);
        Assert.Equal(6, file.Mesh.VertexCount);
        Assert.Equal(4 * Math.Sqrt(3), file.Mesh.Volume(), 1e-13);
        Assert.Equal(0, file.Mesh.BoundaryArea(), 1e-13);
        if (Path.GetExtension(name) is ".ply" or ".msh")
        {
            Assert.Equal([1, 2, 3, -1, -2, -3], file.GetPointArray("heat"));
        }
    });

    [Fact]
    public void BigEndianLz4DataMayBeAppendedRaw() =>
        Assert.Equal(3, new MeshFile(new SourceFile("a.vtu", AppendedLz4())).Mesh.Volume(), 1e-14);

    [Fact]
    public void CollapsedCellsAreDroppedWithoutOpeningTheSurface()
    {
        // A tetrahedron with vertex 5 in the middle of an edge, where a cell with no area closes the gap.
        MeshFile file = Read(
            "scan.obj",
            "v 0 0 0\nv 2 0 0\nv 0 2 0\nv 0 0 2\nv 1 0 0\nf 1 5 3\nf 5 2 3\nf 1 2 5\nf 1 2 4\nf 1 3 4\nf 2 3 4\nf 3 3 "
                + "4\nf 4 3 2\n"
        );
        Assert.Equal((5, 5), (file.Mesh.VertexCount, file.Mesh.CellCount));
        Assert.Equal(0, file.Mesh.BoundaryArea(), 1e-14);
        Assert.Collection(
            file.Warnings,
            w => Assert.Contains("2 collapsed", w.Message),
            w => Assert.Contains("1 cells repeat", w.Message));
    }

    [Fact]
    public void ASeamIsPointedOut() =>
        Assert.Equal(
            WarningCause.SlitInMesh,
            Assert
                .Single(
                    Read("a.obj", "v 0 0 0\nv 1 0 0\nv 0 1 0\nv 1 0 0\nv 0 1 0\nv 1 1 0\nf 1 2 3\nf 4 5 6").Warnings)
                .Cause);

    [Theory]
    [InlineData("gaps.msh", "3 40 900000000", "3 41 900000000", "gaps.msh, line 16: node 41 is not in")]
    [InlineData("gaps.msh", "$EndElements", "", "cut short")]
    [InlineData("gaps.msh", "3 1 0 0", "3 1,5 0 0", "line 8: '1,5' has a comma")]
    [InlineData("gaps.msh", "12 0 1 0", "7 0 1 0", "two nodes above have the tag 7")]
    [InlineData("gaps.msh", "2.2", "4.0", "-format msh41")]
    [InlineData("gaps.msh", "$Nodes\n6", "$Nodes\n2000000000", "line 5: 2000000000 items cannot follow")]
    [InlineData("gaps.msh", "40 2 0 0", "40 nan 0 0", "line 9: a vertex lies at (NaN")]
    [InlineData("grid.vtk", "3 3 1", "3000 3000 3000", "beyond the limit")]
    [InlineData("strip.vtk", "3 4 5", "3 4 6", "cell 0 uses point 6 of 6")]
    [InlineData("ell.obj", "f 1 2", "f 0 2", "OBJ counts them from 1")]
    public void DamageIsRefusedWithItsPlace(string name, string old, string replacement, string expected) =>
        Refused(expected, () => Read(name, Rectangles[name].Replace(old, replacement)));

    [Fact]
    public void AnEmptyFileIsCalledSo() => Refused("a.msh: the file is empty", () => Read("a.msh", ""));

    [Fact]
    public void AFileBeyondTheLimitIsRefusedUnread()
    {
        using var folder = new ScratchFolder();
        using (FileStream hollow = File.Create(folder.PathTo("a.msh")))
        {
            hollow.SetLength(SourceFile.MostBytes + 1L);
        }

        Refused("limit of 2 GB", () => MeshFile.Read(folder.PathTo("a.msh")));
    }

    [Fact]
    public void BombsAreRefused()
    {
        byte[] member = Gzip(new byte[16 << 20]);
        Refused(
            "beyond the limit",
            () => new SourceFile("a.msh.gz", [.. Enumerable.Repeat(member, 17).SelectMany(bytes => bytes)]));
        byte[] claim = AppendedLz4();
        BinaryPrimitives.WriteInt32BigEndian(claim.AsSpan(claim.AsSpan().IndexOf(">_"u8) + 10), 1_900_000_000);
        Refused("beyond the limit", () => new MeshFile(new SourceFile("a.vtu", claim)));
        Refused("DTD", () => Read("a.vtu", "<!DOCTYPE a [<!ENTITY b 'c'>]><VTKFile>&b;</VTKFile>"));
    }

    [ExternalDataFact]
    public void EveryRealMeshSolves()
    {
        string[] paths =
        [
            .. Directory
                .GetFiles(Repository.ExternalPathTo("meshes"), "*", SearchOption.AllDirectories)
                .Where(MeshFile.HasMeshExtension),
        ];
        Assert.True(paths.Length >= 30);
        Assert.All(paths, path =>
        {
            // On an insulated body, (A^α + 2) u = 6 has the solution 3.
            var problem = new MeshProblem(MeshFile.Read(path).Mesh).Neumann(_ => 0).Source(_ => 6).Assemble();
            Assert.All(
                problem.Solve(AnyAlpha.Families, 0.6, reaction: 2).Values, value => Assert.Equal(3, value, 1e-7));
        });
        Assert.All(
            paths.Where(path => path.EndsWith(".vtu", StringComparison.Ordinal)),
            path => Assert.Equal(9, MeshFile.Read(path).Mesh.Volume(), 1e-12));
    }

    /// <summary>One triangle of area 3.</summary>
    internal static byte[] AppendedLz4()
    {
        byte[] Words(params int[] values) =>
            [.. values.SelectMany(value => BitConverter.GetBytes(BinaryPrimitives.ReverseEndianness(value)))];
        byte[] Block(params int[] values)
        {
            var packed = new byte[100];
            int length = LZ4Codec.Encode(Words(values), packed);
            return [.. Words(1, 32768, 4 * values.Length, length), .. packed[..length]];
        }

        byte[][] blocks = [Block(0, 0, 0, 2, 0, 0, 0, 3, 0), Block(0, 1, 2), Block(3), Block(5)];
        string Array(string name, int index) =>
            $"<DataArray type='Int32' Name='{name}' format='appended' offset='{blocks[..index].Sum(b => b.Length)}'/>";
        string xml = $"""
            <VTKFile type='UnstructuredGrid' byte_order='BigEndian' compressor='vtkLZ4DataCompressor'><UnstructuredGrid>
            <Piece NumberOfPoints='3' NumberOfCells='1'><Points>{Array("p", 0)}</Points>
            <Cells>{Array("connectivity", 1)}{Array("offsets", 2)}{Array("types", 3)}</Cells></Piece></UnstructuredGrid>
            <AppendedData encoding='raw'>_
            """;
        return
        [
            .. Encoding.UTF8.GetBytes(xml),
            .. blocks.SelectMany(block => block),
            .. "\n</AppendedData></VTKFile>"u8,
        ];
    }

    private static byte[] Gzip(byte[] bytes)
    {
        using var packed = new MemoryStream();
        using (var gzip = new GZipStream(packed, CompressionLevel.Optimal))
        {
            gzip.Write(bytes);
        }

        return packed.ToArray();
    }
}
