using Bura.Discretization;

namespace Bura.Formats.Meshes;

/// <summary>
/// Holds cells back until all have come, and then gives them one vertex at each place. They must be cut only after
/// that, or two solids could cut their common face along different diagonals.
/// </summary>
internal sealed class VertexMerger(List<Position> points)
{
    // Copies may differ by the rounding of floats or of printing, but never by a noticeable part of an edge.
    private const double ShareOfCoordinates = 2e-6;
    private const double ShareOfEdge = 1e-3;

    // An edge below this share of its coordinates is itself only rounding, as at the pole of a sphere.
    private const double Rounding = 1e-14;

    // Bins are so wide, and so placed, that few vertices lie near a wall.
    private const double TolerancesInBin = 16;
    private const double BinOffset = 0.37;

    // No edge of a solid joins corners that are further apart in its list.
    private const int LongestStep = 4;

    private readonly List<(CellType Type, int[] Corners, CellMark Mark)> cells = [];
    private readonly Dictionary<Position, List<int>> bins = [];
    private double tolerance;

    public IReadOnlyList<(CellType Type, int[] Corners, CellMark Mark)> Cells => cells;

    public void Add(CellType type, ReadOnlySpan<int> corners, CellMark mark) =>
        cells.Add((type, corners.ToArray(), mark));

    /// <summary>Makes each cell use the first of the vertices at a place.</summary>
    /// <returns>That vertex, for each one.</returns>
    public int[] Merge()
    {
        var isUsed = new bool[points.Count];
        cells.ForEach(cell => Array.ForEach(cell.Corners, vertex => isUsed[vertex] = true));
        tolerance = FindTolerance();
        var firstCopy = new int[points.Count];
        for (int vertex = 0; vertex < firstCopy.Length; vertex++)
        {
            firstCopy[vertex] = isUsed[vertex] && tolerance > 0 ? FindNear(points[vertex]) ?? Keep(vertex) : vertex;
        }

        foreach (var cell in cells)
        {
            foreach (ref int vertex in cell.Corners.AsSpan())
            {
                vertex = firstCopy[vertex];
            }
        }

        return firstCopy;
    }

    private double FindTolerance()
    {
        double furthest = 0, shortest = double.MaxValue;
        foreach (var (_, corners, _) in cells)
        {
            for (int i = 0; i < corners.Length; i++)
            {
                double reach = points[corners[i]].Length();
                furthest = Math.Max(furthest, reach);
                for (int step = 1; step <= LongestStep; step++)
                {
                    double edge = points[corners[i]].Minus(points[corners[(i + step) % corners.Length]]).Length();
                    shortest = edge > Rounding * reach ? Math.Min(shortest, edge) : shortest;
                }
            }
        }

        return Math.Min(ShareOfCoordinates * furthest, ShareOfEdge * shortest);
    }

    private int? FindNear(Position point)
    {
        Position low = BinOf(point, -tolerance), high = BinOf(point, tolerance);
        Position? previous = null;
        for (int corner = 0; corner < 8; corner++)
        {
            double Along(int axis) => ((corner >> axis) & 1) == 0 ? low[axis] : high[axis];
            var bin = new Position(Along(0), Along(1), Along(2));
            if (bin != previous && bins.TryGetValue(bin, out List<int>? kept))
            {
                foreach (int vertex in kept)
                {
                    if (points[vertex].Minus(point).Length() <= tolerance)
                    {
                        return vertex;
                    }
                }
            }

            previous = bin;
        }

        return null;
    }

    private int Keep(int vertex)
    {
        Position bin = BinOf(points[vertex], 0);
        if (!bins.TryGetValue(bin, out List<int>? kept))
        {
            kept = bins[bin] = [];
        }

        kept.Add(vertex);
        return vertex;
    }

    private Position BinOf(Position point, double shift)
    {
        double Along(int axis) => Math.Floor(((point[axis] + shift) / (TolerancesInBin * tolerance)) + BinOffset);
        return new(Along(0), Along(1), Along(2));
    }
}
