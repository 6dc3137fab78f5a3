using System.IO.Compression;
using System.Runtime.InteropServices;
using System.Security;
using System.Text;
using Bura.Discretization;
using Bura.Discretization.Geometry;
using Bura.Formats.Input;

namespace Bura.Formats.Vtk;

/// <summary>Writes a mesh with point arrays as compressed VTU. The mesh is encoded once, however many files.</summary>
internal sealed class VtuWriter
{
    // Large enough to compress well, and small enough for a reader's buffer.
    private const int BlockBytes = 1 << 20;

    private readonly byte[] encodedMesh;
    private readonly Mesh mesh;

    public VtuWriter(Mesh mesh, double[]? cellErrors = null)
    {
        this.mesh = mesh;
        var points = new Position[mesh.VertexCount];
        for (int vertex = 0; vertex < points.Length; vertex++)
        {
            points[vertex] = mesh.PositionOf(vertex);
        }

        int[] offsets = [.. Enumerable.Range(1, mesh.CellCount).Select(cell => cell * (mesh.Dimension + 1))];
        byte[] types = [.. Enumerable.Repeat(VtkCellTypes.OfSimplex(mesh.Dimension), mesh.CellCount)];
        using var geometry = new MemoryStream();
        Put(geometry, $"<Points>\n");
        PutArray<Position>(geometry, "Float64", "Points", points, " NumberOfComponents=\"3\"");
        Put(geometry, $"</Points>\n<Cells>\n");
        PutArray<int>(geometry, "Int32", "connectivity", Connectivity(mesh));
        PutArray<int>(geometry, "Int32", "offsets", offsets);
        PutArray<byte>(geometry, "UInt8", "types", types);
        Put(geometry, $"</Cells>\n");
        PutCellData(geometry, cellErrors);
        encodedMesh = geometry.ToArray();
    }

    /// <summary>A user's name as the value of an attribute.</summary>
    public static string Escape(string name) => SecurityElement.Escape(UserText.Printable(name));

    public static void Put(Stream stream, FormattableString text) =>
        stream.Write(Encoding.UTF8.GetBytes(FormattableString.Invariant(text)));

    public void Write(Stream stream, (string Name, double[] Values)[] arrays)
    {
        string order = BitConverter.IsLittleEndian ? "LittleEndian" : "BigEndian";
        Put(stream, $"""
            <?xml version="1.0"?>
            <VTKFile type="UnstructuredGrid" version="0.1" byte_order="{order}" compressor="vtkZLibDataCompressor">
            <UnstructuredGrid>
            <Piece NumberOfPoints="{mesh.VertexCount}" NumberOfCells="{mesh.CellCount}">

            """);
        stream.Write(encodedMesh);
        Put(stream, $"<PointData{(arrays is [var first, ..] ? $" Scalars=\"{Escape(first.Name)}\"" : "")}>\n");
        foreach (var (name, values) in arrays)
        {
            PutArray<double>(stream, "Float64", name, values);
        }

        Put(stream, $"</PointData>\n</Piece>\n</UnstructuredGrid>\n</VTKFile>\n");
    }

    // VTK integrates over tetrahedra with their sign.
    private static int[] Connectivity(Mesh mesh)
    {
        int[] cells = mesh.AllCells.ToArray();
        Func<int, Position> positionOf = mesh.PositionOf;
        for (int first = 0; mesh.Dimension == 3 && first < cells.Length; first += 4)
        {
            Simplex.TurnPositive(cells.AsSpan(first, 4), positionOf);
        }

        return cells;
    }

    private static void PutArray<T>(Stream stream, string type, string name, ReadOnlySpan<T> values, string more = "")
        where T : unmanaged
    {
        ReadOnlySpan<byte> bytes = MemoryMarshal.AsBytes(values);
        int blocks = (bytes.Length + BlockBytes - 1) / BlockBytes;
        List<int> header = [blocks, BlockBytes, bytes.Length - ((blocks - 1) * BlockBytes)];
        using var packed = new MemoryStream();
        for (; !bytes.IsEmpty; bytes = bytes[Math.Min(BlockBytes, bytes.Length)..])
        {
            long before = packed.Length;
            using (var zlib = new ZLibStream(packed, CompressionLevel.Fastest, leaveOpen: true))
            {
                zlib.Write(bytes[..Math.Min(BlockBytes, bytes.Length)]);
            }

            header.Add((int)(packed.Length - before));
        }

        Put(stream, $"<DataArray type=\"{type}\" Name=\"{Escape(name)}\"{more} format=\"binary\">");
        PutBase64(stream, MemoryMarshal.AsBytes(CollectionsMarshal.AsSpan(header)));
        PutBase64(stream, packed.GetBuffer().AsSpan(0, (int)packed.Length));
        Put(stream, $"</DataArray>\n");
    }

    private static void PutBase64(Stream stream, ReadOnlySpan<byte> bytes)
    {
        var text = new byte[System.Buffers.Text.Base64.GetMaxEncodedToUtf8Length(bytes.Length)];
        System.Buffers.Text.Base64.EncodeToUtf8(bytes, text, out _, out int written);
        stream.Write(text, 0, written);
    }

    private void PutCellData(Stream geometry, double[]? errors)
    {
        int[]? regions = RegionNumbers();
        if (regions is null && errors is null)
        {
            return;
        }

        Put(geometry, $"<CellData>\n");
        if (regions is not null)
        {
            PutArray<int>(geometry, "Int32", "region", regions);
        }

        if (errors is not null)
        {
            PutArray<double>(geometry, "Float64", "estimatedError", errors);
        }

        Put(geometry, $"</CellData>\n");
    }

    // So that ParaView can pick a region out.
    private int[]? RegionNumbers()
    {
        var regions = mesh.Groups.Where(group => group.Dimension == mesh.Dimension && group.Number.HasValue).ToList();
        if (regions.Count == 0)
        {
            return null;
        }

        var numbers = new int[mesh.CellCount];
        regions.ForEach(region => Array.ForEach(region.Members, cell => numbers[cell] = region.Number!.Value));
        return numbers;
    }
}
