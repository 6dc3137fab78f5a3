using Bura.Discretization.Geometry;
using Bura.Formats.Input;
using Bura.Formats.Meshes;

namespace Bura.Formats.Surfaces;

/// <summary>Reads PLY: faces, strips and edges, with every other number of a vertex as a point array.</summary>
internal sealed class PlyReader(Scanner input, MeshDraft draft)
{
    private readonly List<Element> elements = [];

    public static void Read(Scanner input, MeshDraft draft)
    {
        draft.IsSurfaceModel = true;
        var reader = new PlyReader(input, draft);
        reader.ReadHeader();
        draft.Names = MeshNames.Indices with { Cells = reader.WordsForCells() };
        reader.elements.ForEach(reader.ReadElement);
        if (input.Word() is { IsEmpty: false } word && word[0] != '\x1A')
        {
            throw input.Error($"more follows than the header announces. Correct its counts, or write the file again.");
        }
    }

    private void ReadHeader()
    {
        input.Expect("ply"u8);
        string format = "";
        while (!input.Takes("end_header"u8))
        {
            if (input.Takes("format"u8))
            {
                format = input.Text();
            }
            else if (input.Takes("element"u8))
            {
                elements.Add(new Element(input.Text(), input.TextCount(), []));
            }
            else if (elements.Count > 0 && input.Takes("property"u8))
            {
                NumberType? countType = input.Takes("list"u8) ? ReadType() : null;
                elements[^1].Properties.Add(new Property(countType, ReadType(), input.Text()));
            }
            else if (input.Word().IsEmpty)
            {
                throw input.CutShort();
            }

            input.Line();
        }

        input.Line();
        (input.IsBinary, input.IsBigEndian) = format switch
        {
            "ascii" => (false, false),
            "binary_little_endian" => (true, false),
            "binary_big_endian" => (true, true),
            _ => throw input.Error($"the header gives the format as {UserText.Quote(format)}. Write the file again."),
        };
    }

    private Numbering WordsForCells()
    {
        bool Has(string name) => elements.Exists(element => element.Name == name && element.Count > 0);
        return Has("face") ? new("face", "faces") : Has("tristrips") ? new("strip", "strips") : new("edge", "edges");
    }

    private NumberType ReadType()
    {
        ReadOnlySpan<byte> word = input.Word();
        return BinaryNumbers.Named(UserText.Decode(word)) ?? throw input.Unexpected(word, "a type such as float");
    }

    private void ReadElement(Element element)
    {
        List<Property> properties = element.Properties;
        if ((long)element.Count * Math.Max(properties.Count, 1) > input.Remaining)
        {
            throw input.CutShort();
        }

        int Column(string name) =>
            properties.FindIndex(property => property.Name == name && property.CountType is null);
        int[] place = [Column("x"), Column("y"), Column("z")], ends = [Column("vertex1"), Column("vertex2")];
        bool isVertex = element.Name == "vertex", isEdge = element.Name == "edge" && !ends.Contains(-1);
        if (isVertex && (place.Contains(-1) || draft.Points.Count > 0))
        {
            throw input.Error($"the header must list the vertices once, with x, y and z. Write the file again.");
        }

        double[] RoomFor(Property property) => draft.File.NewDoubles(
            isVertex ? element.Count : 0, input.IsBinary ? property.Type.Size() : ReadingMemory.LeastBytesInText);
        double[][] arrays = [.. properties.Select(RoomFor)];
        var values = new double[properties.Count];
        for (int item = 0; item < element.Count; item++)
        {
            var mark = new CellMark(MeshDraft.NoGroups, item);
            ReadItem(element, values, mark);
            if (isVertex)
            {
                draft.AddPoint(new(values[place[0]], values[place[1]], values[place[2]]), input);
                for (int column = 0; column < values.Length; column++)
                {
                    arrays[column][item] = values[column];
                }
            }
            else if (isEdge)
            {
                int[] segment = Array.ConvertAll(ends, column => draft.Vertex(values[column], input));
                draft.AddCell(CellType.Segment, segment, mark, input);
            }
        }

        for (int column = 0; isVertex && column < values.Length; column++)
        {
            if (!place.Contains(column) && properties[column].CountType is null)
            {
                draft.PointArrays[properties[column].Name] = arrays[column];
            }
        }
    }

    private void ReadItem(Element element, double[] values, CellMark mark)
    {
        for (int column = 0; column < values.Length; column++)
        {
            var (countType, type, name) = element.Properties[column];
            if (countType is null)
            {
                values[column] = input.Number(type);
                continue;
            }

            int count = input.Count(countType.Value);
            switch (element.Name, name)
            {
                case ("face", "vertex_indices" or "vertex_index"):
                    draft.AddCell(CellType.Polygon(count), Vertices(input.Numbers(count, type)), mark, input);
                    break;
                case ("tristrips", "vertex_indices" or "vertex_index"):
                    AddStrips(input.Numbers(count, type), mark);
                    break;
                default:
                    input.Skip(count, type);
                    break;
            }
        }
    }

    // Each −1 starts a new strip.
    private void AddStrips(double[] list, CellMark mark)
    {
        for (int start = 0, end; start < list.Length; start = end + 1)
        {
            end = Array.IndexOf(list, -1.0, start) is >= 0 and var found ? found : list.Length;
            draft.AddChain(CellType.Triangle, Vertices(list[start..end]), mark, input);
        }
    }

    private int[] Vertices(double[] list) => Array.ConvertAll(list, index => draft.Vertex(index, input));

    private sealed record Element(string Name, int Count, List<Property> Properties);

    /// <summary>A list has a type for its count as well.</summary>
    private sealed record Property(NumberType? CountType, NumberType Type, string Name);
}
