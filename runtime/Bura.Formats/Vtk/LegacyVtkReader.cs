using Bura.Files;
using Bura.Formats.Input;
using Bura.Formats.Meshes;

namespace Bura.Formats.Vtk;

/// <summary>Reads legacy VTK up to version 5.1: unstructured grids, polygonal data and structured grids.</summary>
internal sealed class LegacyVtkReader(Scanner input, SourceFile file)
{
    // What a structured grid's point takes once its cells are spelled out and cut, for the limit on unpacking.
    private const double BytesForGridPoint = 256;

    private readonly VtkPiece piece = new();
    private readonly double[]?[] layers = new double[3][];
    private double[] origin = [0, 0, 0];
    private double[] spacing = [1, 1, 1];
    private StructuredGrid? grid;
    private bool isBinary;

    // The arrays that attributes now go to, and their length.
    private Dictionary<string, double[]> attributes = [];
    private int attributeCount;

    public static void Read(Scanner input, MeshDraft draft) =>
        new LegacyVtkReader(input, draft.File).Read().AddTo(draft);

    private VtkPiece Read()
    {
        input.Line();
        input.Line();
        isBinary = input.Takes("BINARY"u8);
        if (!isBinary)
        {
            input.Expect("ASCII"u8);
        }

        (input.IsBinary, input.IsBigEndian) = (isBinary, true);
        input.Expect("DATASET"u8);
        input.Word();
        while (input.Text().ToUpperInvariant() is { Length: > 0 } keyword)
        {
            if (!ReadGeometry(keyword))
            {
                ReadAttribute(keyword);
            }
        }

        if (grid is not null)
        {
            piece.Points = piece.Points.Length > 0 ? piece.Points : grid.Points(Coordinate);
            piece.Cells.Add(grid.Cells());
        }

        return piece;
    }

    private bool ReadGeometry(string keyword)
    {
        switch (keyword)
        {
            case "POINTS":
                piece.Points = TypedArray(3L * input.TextCount());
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
                piece.Cells[^1] = piece.Cells[^1] with { Types = Array(input.TextCount(), NumberType.Int32) };
                break;
            case "DIMENSIONS":
                double[] counts = [.. Triple().Select(count => (double)Math.Max(1, input.ToWhole(count)))];
                file.Allow(BytesForGridPoint * counts[0] * counts[1] * counts[2]);
                grid = new StructuredGrid([.. counts.Select(count => (int)count)]);
                break;
            case "ORIGIN":
                origin = Triple();
                break;
            case "SPACING" or "ASPECT_RATIO":
                spacing = Triple();
                break;
            case "X_COORDINATES" or "Y_COORDINATES" or "Z_COORDINATES":
                layers[keyword[0] - 'X'] = TypedArray(input.TextCount());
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
                attributeCount = (int)Math.Clamp(input.ToWhole(input.Parse(input.Word())), 0, int.MaxValue);
                break;
            case "SCALARS":
                ReadScalars();
                break;
            case "FIELD":
                input.Word();
                ReadFields(input.TextCount());
                break;
            case "VECTORS" or "NORMALS" or "TENSORS" or "TENSORS6" or "GLOBAL_IDS" or "PEDIGREE_IDS":
                input.Word();
                TypedArray(ComponentsOf(keyword) * attributeCount);
                break;
            case "TEXTURE_COORDINATES":
                input.Word();
                TypedArray((long)input.TextCount() * attributeCount);
                break;
            case "COLOR_SCALARS" or "LOOKUP_TABLE":
                input.Word();
                Array((long)input.TextCount() * (keyword == "LOOKUP_TABLE" ? 4 : attributeCount), NumberType.UInt8);
                break;
            default:
                throw input.Error($"{UserText.Quote(keyword)} stands where a keyword should. Write the file again.");
        }
    }

    private static long ComponentsOf(string keyword) => keyword switch
    {
        "VECTORS" or "NORMALS" => 3,
        "TENSORS" => 9,
        "TENSORS6" => 6,
        _ => 1,
    };

    private void ReadCells(byte? type)
    {
        int count = input.TextCount(), size = input.TextCount();
        double[] nodes, ends;
        if (input.Takes("OFFSETS"u8))
        {
            ends = [.. TypedArray(count).Skip(1)];
            input.Expect("CONNECTIVITY"u8);
            nodes = TypedArray(size);
        }
        else
        {
            (nodes, ends) = SplitCounts(Array(size, NumberType.Int32), count);
        }

        piece.Cells.Add(new VtkCells(nodes, ends, type is null ? [] : [.. ends.Select(_ => (double)type)]));
    }

    // Before version 5, each cell is its number of nodes, followed by them.
    private (double[] Nodes, double[] Ends) SplitCounts(ReadOnlySpan<double> list, int count)
    {
        var nodes = new List<double>(list.Length);
        var ends = new double[count];
        for (int cell = 0; cell < count; cell++)
        {
            int length = !list.IsEmpty && BinaryNumbers.IsIndex(list[0], list.Length)
                ? (int)list[0]
                : throw input.Error($"cell {cell} does not fit in the list that ends here. Write the file again.");
            nodes.AddRange(list.Slice(1, length));
            ends[cell] = nodes.Count;
            list = list[(1 + length)..];
        }

        return ([.. nodes], ends);
    }

    private void ReadScalars()
    {
        string name = Uri.UnescapeDataString(input.Text());
        NumberType type = ReadType();
        long components = Tokens.SkipBlanks(input.Rest) is [>= (byte)'1' and <= (byte)'9', ..] ? input.TextCount() : 1;
        if (input.Takes("LOOKUP_TABLE"u8))
        {
            input.Word();
        }

        attributes[name] = Array(components * attributeCount, type);
    }

    private void ReadFields(int count)
    {
        for (; count > 0; count--)
        {
            string name = Uri.UnescapeDataString(input.Text());
            long length = name == "NULL_ARRAY" ? -1 : (long)input.TextCount() * input.TextCount();
            if (length >= 0 && !isBinary && input.Takes("string"u8))
            {
                for (input.Line(); length > 0 && input.Remaining > 0; length--)
                {
                    input.Line();
                }
            }
            else if (length >= 0)
            {
                attributes[name] = TypedArray(length);
            }
        }
    }

    private double Coordinate(int axis, int layer) => layers[axis] is { } given
        ? given.Skip(layer).FirstOrDefault(double.NaN)
        : origin[axis] + (layer * spacing[axis]);

    private double[] Triple() => [input.Parse(input.Word()), input.Parse(input.Word()), input.Parse(input.Word())];

    private NumberType ReadType()
    {
        ReadOnlySpan<byte> word = input.Word();
        return BinaryNumbers.Named(UserText.Decode(word)) ?? throw input.Unexpected(word, "a type such as double");
    }

    private double[] TypedArray(long count) => Array(count, ReadType());

    // Binary data starts on a new line. Notes about an array may follow it, up to a blank line.
    private double[] Array(long count, NumberType type)
    {
        if (isBinary)
        {
            input.Line();
        }

        double[] values = input.Numbers(count, type);
        if (input.Takes("METADATA"u8))
        {
            input.Line();
            while (!input.Line().IsEmpty)
            {
            }
        }

        return values;
    }
}
