namespace Bura.Formats.Meshes;

/// <summary>A shape and the number of its corners, which come first among a cell's nodes.</summary>
internal readonly record struct CellType(CellShape Shape, int Corners)
{
    public static CellType Point => new(CellShape.Point, 1);

    public static CellType Segment => new(CellShape.Segment, 2);

    public static CellType Triangle => Polygon(3);

    public static CellType Quadrilateral => Polygon(4);

    public static CellType Tetrahedron => new(CellShape.Tetrahedron, 4);

    public static CellType Pyramid => new(CellShape.Pyramid, 5);

    public static CellType Prism => new(CellShape.Prism, 6);

    public static CellType Hexahedron => new(CellShape.Hexahedron, 8);

    public int Dimension => Math.Min((int)Shape, 3);

    public bool IsSimplex => Corners == Dimension + 1;

    public static CellType Polygon(int corners) => new(CellShape.Polygon, corners);
}
