namespace Bura.Formats.Meshes;

/// <summary>The shapes of cells in files. Gmsh and VTK list their corners alike, but for orientation.</summary>
internal enum CellShape : byte
{
    Point,
    Segment,
    Polygon,
    Tetrahedron,
    Pyramid,
    Prism,
    Hexahedron,
}
