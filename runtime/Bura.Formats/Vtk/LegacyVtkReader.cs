using Bura.Files;
using Bura.Formats.Input;
using Bura.Formats.Meshes;

namespace Bura.Formats.Vtk;

/// <summary>Reads legacy VTK up to version 5.1: unstructured grids, polygonal data and structured grids.</summary>
internal sealed class LegacyVtkReader(Scanner input, SourceFile file)
{
    private readonly VtkPiece piece = new();
    private readonly LegacyArrayReader arrays = new(input);
    private readonly StructuredGrid grid = new(file);

    // The arrays that attributes now go to, if any, and their length.
    private Dictionary<string, StoredNumbers>? attributes;
    private int attributeCount;

    public static void Read(Scanner input, MeshDraft draft) =>
        VtkDataset.Add(draft, [new LegacyVtkReader(input, draft.File).Read()]);

    private VtkPiece Read()
    {
        input.Line();
        input.Line();
        bool isBinary = input.Takes("BINARY"u8);
        if (!isBinary)
        {
            input.Expect("ASCII"u8);
        }

        input.IsBinary = isBinary;
        input.IsBigEndian = true;
        input.Expect("DATASET"u8);
        input.Word();
        while (input.Text().ToUpperInvariant() is { Length: > 0 } keyword)
        {
            if (!ReadGeometry(keyword) && !ReadGrid(keyword))
            {
                ReadAttribute(keyword);
            }
        }

        // VTK numbers the cells of polygonal data by their kind, whatever the order of the sections.
        int Rank(VtkCells cells) => Array.FindIndex(VtkCellTypes.InPolyData, kind => kind.Type == cells.CommonType);
        piece.Cells.Sort((a, b) => Rank(a) - Rank(b));
        grid.AddTo(piece);
        return piece;
    }

    private bool ReadGeometry(string keyword)
    {
        switch (keyword)
        {
            case "POINTS":
                piece.Points = arrays.ReadTyped(input.TextCount(), components: 3);
                break;
            case "CELLS" or "POLYGONS":
                ReadCells(keyword == "CELLS" ? null : VtkCellTypes.Polygon);
                break;
            case "VERTICES" or "LINES":
                ReadCells(keyword == "LINES" ? VtkCellTypes.PolyLine : VtkCellTypes.PolyVertex);
                break;
            case "TRIANGLE_STRIPS":
                ReadCells(VtkCellTypes.TriangleStrip);
                break;
            case "CELL_TYPES" when piece.Cells.Count > 0:
                piece.Cells[^1] = piece.Cells[^1] with { Types = arrays.Read(NumberType.Int32, input.TextCount()) };
                break;
            default:
                return false;
        }

        return true;
    }

    private bool ReadGrid(string keyword)
    {
        switch (keyword)
        {
            case "DIMENSIONS":
                long[] counts = Array.ConvertAll(Words(3), input.ToWhole);
                grid.SetExtent([0, counts[0] - 1, 0, counts[1] - 1, 0, counts[2] - 1]);
                break;
            case "EXTENT":
                grid.SetExtent(Array.ConvertAll(Words(6), input.ToWhole));
                break;
            case "ORIGIN":
                grid.Origin = Words(3);
                break;
            case "SPACING" or "ASPECT_RATIO":
                grid.Spacing = Words(3);
                break;
            case "X_COORDINATES" or "Y_COORDINATES" or "Z_COORDINATES":
                grid.Layers[keyword[0] - 'X'] = arrays.ReadTyped(input.TextCount());
                break;
            case "BLANKING":
                piece.Visibility = arrays.ReadTyped(input.TextCount());
                break;
            default:
                return false;
        }

        return true;
    }

    private void ReadAttribute(string keyword)
    {
        switch (keyword)
        {
            case "POINT_DATA" or "CELL_DATA":
                attributes = keyword == "POINT_DATA" ? piece.PointArrays : piece.CellArrays;
                attributeCount = Size();
                break;
            case "SCALARS":
                ReadScalars();
                break;
            case "FIELD":
                input.Word();
                ReadFields(input.TextCount());
                break;
            case "VECTORS" or "NORMALS" or "TENSORS" or "TENSORS6" or "GLOBAL_IDS" or "PEDIGREE_IDS" or "EDGE_FLAGS":
                input.Word();
                arrays.Skip(input.Text(), attributeCount, ComponentsOf(keyword));
                break;
            case "TEXTURE_COORDINATES":
                input.Word();
                int components = Size();
                arrays.Skip(input.Text(), attributeCount, components);
                break;
            case "COLOR_SCALARS":
                input.Word();
                arrays.Skip("unsigned_char", attributeCount, Size());
                break;
            case "LOOKUP_TABLE":
                input.Word();
                arrays.Skip("unsigned_char", Size(), components: 4);
                break;
            default:
                throw input.Error($"{UserText.Quote(keyword)} stands where a keyword should. Write the file again.");
        }
    }

    private static int ComponentsOf(string keyword) => keyword switch
    {
        "VECTORS" or "NORMALS" => 3,
        "TENSORS" => 9,
        "TENSORS6" => 6,
        _ => 1,
    };

    private void ReadCells(byte? type)
    {
        int count = Size(), size = Size();
        VtkCells cells;
        if (input.Takes("OFFSETS"u8))
        {
            StoredNumbers offsets = arrays.ReadTyped(count);
            input.Expect("CONNECTIVITY"u8);
            cells = new VtkCells(arrays.ReadTyped(size), count == 0 ? offsets : offsets[1..]);
        }
        else
        {
            cells = SplitCounts(arrays.Read(NumberType.Int32, size).ToArray(file), count);
        }

        piece.Cells.Add(cells with { CommonType = type });
    }

    // Before version 5, each cell is its number of nodes, followed by them. The nodes move up over those numbers.
    private VtkCells SplitCounts(double[] list, int count)
    {
        var ends = new List<double>();
        int nodes = 0;
        for (int cell = 0; cell < count; cell++)
        {
            ReadOnlySpan<double> rest = list.AsSpan(nodes + cell);
            if (rest.IsEmpty || !BinaryNumbers.IsIndex(rest[0], rest.Length))
            {
                throw input.Error($"cell {cell} does not fit in the list that ends here. Write the file again.");
            }

            int length = (int)rest[0];
            rest.Slice(1, length).CopyTo(list.AsSpan(nodes));
            nodes += length;
            ends.Add(nodes);
        }

        return new VtkCells(new StoredNumbers(list)[..nodes], new([.. ends]));
    }

    private void ReadScalars()
    {
        string name = Uri.UnescapeDataString(input.Text()), type = input.Text();
        int components = Tokens.SkipBlanks(input.Rest) is [>= (byte)'1' and <= (byte)'9', ..] ? Size() : 1;
        if (input.Takes("LOOKUP_TABLE"u8))
        {
            input.Word();
        }

        ReadIfNeeded(name, type, attributeCount, components);
    }

    private void ReadFields(int count)
    {
        for (; count > 0; count--)
        {
            string name = Uri.UnescapeDataString(input.Text());
            if (name != "NULL_ARRAY")
            {
                int components = Size(), length = Size();
                ReadIfNeeded(name, input.Text(), length, components);
            }
        }
    }

    private void ReadIfNeeded(string name, string type, int count, int components)
    {
        bool isNeeded = attributes == piece.PointArrays || VtkPiece.NeedsCellArray(name);
        if (attributes is not null && isNeeded && components == 1 && BinaryNumbers.Named(type) is { } numberType)
        {
            attributes[name] = arrays.Read(numberType, count);
        }
        else
        {
            arrays.Skip(type, count, components);
        }
    }

    // Unlike a count, it may exceed the bytes that are left: an array may be of bits, or empty.
    private int Size() => (int)Math.Clamp(input.ToWhole(input.Parse(input.Word())), 0, int.MaxValue);

    private double[] Words(int count) => [.. Enumerable.Range(0, count).Select(_ => input.Parse(input.Word()))];
}
