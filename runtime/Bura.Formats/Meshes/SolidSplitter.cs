using Bura.Discretization;
using Bura.Discretization.Geometry;

namespace Bura.Formats.Meshes;

/// <summary>
/// Cuts a solid into tetrahedra by coning each face, and then the solid, from its lowest-numbered vertex. Two solids
/// therefore cut the face that they share along the same diagonal. Each tetrahedron has a positive volume.
/// </summary>
internal sealed class SolidSplitter(List<Position> points)
{
    private static readonly int[][] PyramidFaces = [[0, 1, 2, 3], [0, 1, 4], [1, 2, 4], [2, 3, 4], [3, 0, 4]];
    private static readonly int[][] PrismFaces = [[0, 1, 2], [3, 4, 5], [0, 1, 4, 3], [1, 2, 5, 4], [2, 0, 3, 5]];
    private static readonly int[][] HexahedronFaces =
        [[0, 1, 2, 3], [4, 5, 6, 7], [0, 1, 5, 4], [1, 2, 6, 5], [2, 3, 7, 6], [3, 0, 4, 7]];

    private readonly Func<int, Position> positionOf = vertex => points[vertex];

    public void Split(CellShape shape, ReadOnlySpan<int> corners, CellMark mark, Simplices output)
    {
        int[][] faces = shape switch
        {
            CellShape.Pyramid => PyramidFaces,
            CellShape.Prism => PrismFaces,
            _ => HexahedronFaces,
        };
        int apex = corners[PolygonSplitter.IndexOfLowest(corners)];
        Span<int> room = stackalloc int[4];
        Span<int> tetrahedron = stackalloc int[4];
        foreach (int[] places in faces)
        {
            Span<int> face = room[..places.Length];
            for (int i = 0; i < face.Length; i++)
            {
                face[i] = corners[places[i]];
            }

            int lowest = PolygonSplitter.IndexOfLowest(face);
            for (int step = 1; step < face.Length - 1; step++)
            {
                (tetrahedron[0], tetrahedron[1]) = (apex, face[lowest]);
                tetrahedron[2] = face[(lowest + step) % face.Length];
                tetrahedron[3] = face[(lowest + step + 1) % face.Length];

                // This leaves out the faces that hold the apex, and those that a degenerate solid has collapsed.
                if (!SimplexKey.Of(tetrahedron).RepeatsAVertex)
                {
                    Simplex.TurnPositive(tetrahedron, positionOf);
                    output.Add(tetrahedron, mark);
                }
            }
        }
    }
}
