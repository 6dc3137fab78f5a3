using Bura.Discretization;
using Bura.Discretization.Geometry;
using Bura.Formats.Input;
using Bura.Formats.Meshes;

namespace Bura.Formats.Surfaces;

/// <summary>Reads STL. Equal vertices are merged, and numbered as they first appear.</summary>
internal sealed class StlReader(Scanner input, MeshDraft draft)
{
    private const int HeaderBytes = 80;
    private const int NormalBytes = 3 * sizeof(float);
    private const int AttributeBytes = 2;
    private const int FacetBytes = (4 * NormalBytes) + AttributeBytes;

    private readonly Dictionary<Position, int> vertexAt = [];
    private long facets;

    public static void Read(Scanner input, MeshDraft draft)
    {
        draft.IsSurfaceModel = true;
        draft.Names = MeshNames.Indices with { Cells = new("facet", "facets") };
        var reader = new StlReader(input, draft);

        // Binary files may start with "solid" too, but the count that follows their header holds a zero byte.
        ReadOnlySpan<byte> head = input.Rest[..Math.Min(input.Remaining, HeaderBytes + sizeof(int) + FacetBytes)];
        if (!head.Contains((byte)0) && input.Takes("solid"u8))
        {
            reader.ReadText();
        }
        else
        {
            reader.ReadBinary();
        }
    }

    private void ReadBinary()
    {
        input.IsBinary = true;
        input.Take(HeaderBytes);
        long count = input.Whole(NumberType.UInt32);

        // Some programs pad the file, but by less than a facet.
        if (count != input.Remaining / FacetBytes)
        {
            throw input.Error(
                $"{count} facets are announced, but {input.Remaining / FacetBytes} follow. Copy the file again.");
        }

        for (; count > 0; count--)
        {
            input.Take(NormalBytes);
            draft.AddCell(CellType.Triangle, [ReadVertex(), ReadVertex(), ReadVertex()], NextMark(), input);
            input.Take(AttributeBytes);
        }
    }

    private void ReadText()
    {
        var corners = new List<int>();
        do
        {
            input.Line();
            while (!input.Takes("endsolid"u8))
            {
                input.Expect("facet"u8);
                if (input.Takes("normal"u8))
                {
                    input.Skip(3, NumberType.Float32);
                }

                input.Expect("outer"u8);
                input.Expect("loop"u8);
                for (corners.Clear(); input.Takes("vertex"u8);)
                {
                    corners.Add(ReadVertex());
                }

                input.Expect("endloop"u8);
                input.Expect("endfacet"u8);
                draft.AddCell(CellType.Polygon(corners.Count), [.. corners], NextMark(), input);
            }

            input.Line();
        }
        while (input.Takes("solid"u8));

        if (input.Word() is { IsEmpty: false } word)
        {
            throw input.Unexpected(word, "solid");
        }
    }

    private CellMark NextMark() => new(MeshDraft.NoGroups, facets++);

    private int ReadVertex()
    {
        const NumberType Single = NumberType.Float32;
        var point = new Position(input.Number(Single), input.Number(Single), input.Number(Single));
        if (!vertexAt.TryGetValue(point, out int vertex))
        {
            vertex = vertexAt[point] = draft.Points.Count;
            draft.AddPoint(point, input);
        }

        return vertex;
    }
}
