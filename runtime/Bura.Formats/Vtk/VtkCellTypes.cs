using Bura.Formats.Input;
using Bura.Formats.Meshes;

namespace Bura.Formats.Vtk;

/// <summary>VTK's numbers for the types of cell.</summary>
internal static class VtkCellTypes
{
    public const byte Empty = 0;
    public const byte PolyVertex = 2;
    public const byte Line = 3;
    public const byte PolyLine = 4;
    public const byte Triangle = 5;
    public const byte TriangleStrip = 6;
    public const byte Polygon = 7;
    public const byte Pixel = 8;
    public const byte Tetrahedron = 10;
    public const byte Voxel = 11;

    private const int LastLinear = 14;

    /// <summary>The kinds of cell in polygonal data, by their names in XML, in the order of their numbers.</summary>
    public static (string Section, byte Type)[] InPolyData { get; } =
        [("Verts", PolyVertex), ("Lines", PolyLine), ("Polys", Polygon), ("Strips", TriangleStrip)];

    public static byte OfSimplex(int dimension) => dimension switch
    {
        1 => Line,
        2 => Triangle,
        _ => Tetrahedron,
    };

    /// <summary>Adds a cell of any type to the draft. The nodes may be reordered.</summary>
    public static void Add(MeshDraft draft, int type, Span<int> nodes, CellMark mark, Scanner at)
    {
        if (type == Empty)
        {
            return;
        }

        if (type is PolyVertex or PolyLine or TriangleStrip)
        {
            draft.AddChain(LinkOf(type), nodes, mark, at);
            return;
        }

        CellType shape = type == Polygon ? CellType.Polygon(nodes.Length) : ShapeOf(type, at);
        if (type <= LastLinear && nodes.Length != shape.Corners)
        {
            throw at.Error($"cell {mark.Number}, of type {type}, has {nodes.Length} vertices. Write the file again.");
        }

        // These two list their corners row by row, and not round each face.
        for (int i = 2; type is Pixel or Voxel && i < nodes.Length; i += 4)
        {
            (nodes[i], nodes[i + 1]) = (nodes[i + 1], nodes[i]);
        }

        draft.AddCell(shape, nodes, mark, at);
    }

    private static CellType LinkOf(int chain) => chain switch
    {
        PolyVertex => CellType.Point,
        PolyLine => CellType.Segment,
        _ => CellType.Triangle,
    };

    // The linear type comes first, then the quadratic and cubic ones, then Lagrange's and Bézier's.
    private static CellType ShapeOf(int type, Scanner at) => type switch
    {
        1 => CellType.Point,
        Line or 21 or 35 or 68 or 75 => CellType.Segment,
        Triangle or 22 or 34 or 69 or 76 => CellType.Triangle,
        9 or Pixel or 23 or 28 or 30 or 70 or 77 => CellType.Quadrilateral,
        Tetrahedron or 24 or 71 or 78 => CellType.Tetrahedron,
        12 or Voxel or 25 or 29 or 33 or 72 or 79 => CellType.Hexahedron,
        13 or 26 or 31 or 32 or 73 or 80 => CellType.Prism,
        14 or 27 or 37 or 74 or 81 => CellType.Pyramid,
        _ => throw at.Error($"cells of type {type} are not supported. Apply ParaView's Tetrahedralize filter."),
    };
}
