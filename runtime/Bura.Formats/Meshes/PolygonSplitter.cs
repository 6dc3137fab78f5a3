using Bura.Discretization;
using Bura.Discretization.Geometry;

namespace Bura.Formats.Meshes;

/// <summary>
/// Cuts a polygon into triangles, as a cone from its lowest-numbered vertex. Where a polygon is not convex and that
/// would fold it over, its ears are cut off one by one instead.
/// </summary>
internal sealed class PolygonSplitter(List<Position> points)
{
    /// <summary>Cutting ears takes up to the cube of this many steps.</summary>
    public const int MostCorners = 1000;

    private readonly List<int> ring = [];
    private Position normal;

    public static int IndexOfLowest(ReadOnlySpan<int> vertices)
    {
        int lowest = 0;
        for (int i = 1; i < vertices.Length; i++)
        {
            lowest = vertices[i] < vertices[lowest] ? i : lowest;
        }

        return lowest;
    }

    /// <returns>False if the polygon crosses itself.</returns>
    public bool Split(ReadOnlySpan<int> corners, CellMark mark, Simplices output)
    {
        // From the lowest vertex on, without the repeats by which some files write a triangle as a quadrilateral.
        ring.Clear();
        for (int i = 0, lowest = IndexOfLowest(corners); i < corners.Length; i++)
        {
            int vertex = corners[(lowest + i) % corners.Length];
            if (i == 0 || (vertex != ring[^1] && vertex != ring[0]))
            {
                ring.Add(vertex);
            }
        }

        normal = default;
        for (int i = 2; i < ring.Count; i++)
        {
            normal = normal.Plus(Cross(ring[0], ring[i - 1], ring[i]));
        }

        if (ring.Count < 3)
        {
            output.Add([ring[0], ring[^1], ring[^1]], mark);
        }

        // Cutting off vertex 1 again and again is the cone. One with no area is left for the check on collapsed cells.
        bool isCone = normal == default || IsConeUnfolded();
        while (ring.Count >= 3)
        {
            int ear = isCone || ring.Count == 3 ? 1 : FindEar();
            if (ear < 0)
            {
                return false;
            }

            output.Add([ring[(ear + ring.Count - 1) % ring.Count], ring[ear], ring[(ear + 1) % ring.Count]], mark);
            ring.RemoveAt(ear);
        }

        return true;
    }

    private bool IsConeUnfolded()
    {
        for (int i = 2; i < ring.Count; i++)
        {
            if (!TurnsLeft(ring[0], ring[i - 1], ring[i]))
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>A convex corner whose triangle holds no other vertex, even on its edge; or −1.</summary>
    private int FindEar()
    {
        for (int i = 0; i < ring.Count; i++)
        {
            int a = ring[(i + ring.Count - 1) % ring.Count], b = ring[i], c = ring[(i + 1) % ring.Count];
            bool IsApart(int p) =>
                p == a || p == b || p == c || TurnsLeft(b, a, p) || TurnsLeft(c, b, p) || TurnsLeft(a, c, p);
            if (TurnsLeft(a, b, c) && ring.TrueForAll(IsApart))
            {
                return i;
            }
        }

        return -1;
    }

    private bool TurnsLeft(int a, int b, int c) =>
        Cross(a, b, c).Dot(normal) > 0 && !Simplex.IsCollapsed(points[a], points[b], points[c]);

    private Position Cross(int a, int b, int c) => points[b].Minus(points[a]).Cross(points[c].Minus(points[a]));
}
