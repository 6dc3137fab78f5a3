using Bura.Formats.Input;
using Bura.Formats.Meshes;

namespace Bura.Formats.Gmsh;

/// <summary>Gmsh's numbers for the types of element, up to the fourth order at least.</summary>
internal static class GmshCellTypes
{
    public const int MostNodes = 125;

    private static readonly (CellType Type, (int Number, int Nodes)[] Orders)[] Families =
    [
        (CellType.Point, [(15, 1)]),
        (CellType.Segment, [(1, 2), (8, 3), (26, 4), (27, 5), (28, 6)]),
        (CellType.Triangle, [(2, 3), (9, 6), (20, 9), (21, 10), (22, 12), (23, 15), (24, 15), (25, 21)]),
        (CellType.Quadrilateral, [(3, 4), (16, 8), (10, 9), (39, 12), (36, 16), (40, 16), (37, 25), (38, 36)]),
        (CellType.Tetrahedron, [(4, 4), (11, 10), (137, 16), (29, 20), (32, 22), (30, 35), (31, 56)]),
        (CellType.Pyramid, [(7, 5), (19, 13), (14, 14), (118, 30), (119, 55)]),
        (CellType.Prism, [(6, 6), (18, 15), (13, 18), (90, 40), (91, 75)]),
        (CellType.Hexahedron, [(5, 8), (17, 20), (12, 27), (99, 32), (92, 64), (93, 125)]),
    ];

    private static readonly Dictionary<long, (CellType, int)> ByNumber = Families
        .SelectMany(family => family.Orders.Select(order => (order.Number, Entry: (family.Type, order.Nodes))))
        .ToDictionary(type => (long)type.Number, type => type.Entry);

    public static (CellType Type, int Nodes) Read(Scanner input)
    {
        long number = input.Whole(NumberType.Int32);
        return ByNumber.TryGetValue(number, out var type)
            ? type
            : throw input.Error($"elements of type {number} are not supported. Mesh again with -order 1.");
    }
}
