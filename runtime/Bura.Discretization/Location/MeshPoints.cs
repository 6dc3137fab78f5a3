using Bura.Discretization.Geometry;
using Bura.Discretization.Location;

namespace Bura.Discretization;

/// <summary>
/// Points with their places in a mesh, from <see cref="Mesh.Locate"/>. A point that is not on the mesh is given the
/// nearest place that is. Immutable.
/// </summary>
public sealed class MeshPoints
{
    // As a share of the cell's size: more than coordinates printed with seven digits are usually off by.
    private const double DomainReach = 1e-4;

    // A curved surface passes its flat cells at a distance: for the twenty faces of an icosahedron, a fifth of an edge.
    private const double SurfaceReach = 0.25;

    private readonly Mesh mesh;
    private readonly int corners;
    private readonly int[] cells;
    private readonly double[] weights;
    private readonly double[] distances;

    internal MeshPoints(Mesh mesh, ReadOnlySpan<Position> points)
    {
        this.mesh = mesh;
        corners = mesh.Dimension + 1;
        cells = new int[points.Length];
        distances = new double[points.Length];
        weights = new double[checked(points.Length * corners)];
        CellTree tree = mesh.Tree;
        foreach (int point in AlongCurve(points, tree.Curve))
        {
            cells[point] = tree.Nearest(points[point], out Projection projection);
            distances[point] = Math.Sqrt(projection.SquaredDistance);
            ((ReadOnlySpan<double>)projection.Weights)[..corners].CopyTo(weights.AsSpan(point * corners));
        }
    }

    /// <summary>The number of points.</summary>
    public int Count => cells.Length;

    /// <summary>The cell that holds a point, or is nearest to it.</summary>
    public int GetCell(int point) => cells[Checked(point)];

    /// <summary>The point's weight on each vertex of its cell. They add up to 1.</summary>
    public ReadOnlySpan<double> GetWeights(int point) => weights.AsSpan(Checked(point) * corners, corners);

    /// <summary>How far a point is from the mesh.</summary>
    public double GetDistance(int point) => distances[Checked(point)];

    /// <summary>
    /// Whether a point is on the mesh: within 1e-4 of its cell's longest edge for a domain, and within a quarter of
    /// it for a surface or a network.
    /// </summary>
    public bool IsInside(int point) =>
        GetDistance(point) == 0
        || distances[point] <= (mesh.IsEmbedded ? SurfaceReach : DomainReach) * LongestEdge(cells[point]);

    /// <summary>Interpolates linearly. A point that is not on the mesh gets NaN.</summary>
    /// <param name="vertexValues">One value for each vertex of the mesh.</param>
    /// <exception cref="InvalidInputException">The number of values is wrong.</exception>
    public double[] Interpolate(ReadOnlySpan<double> vertexValues)
    {
        Require.Length(vertexValues.Length, mesh.VertexCount, "vertex");
        var result = new double[Count];
        for (int point = 0; point < result.Length; point++)
        {
            result[point] = IsInside(point) ? ValueNear(point, vertexValues) : double.NaN;
        }

        return result;
    }

    internal double ValueNear(int point, ReadOnlySpan<double> vertexValues)
    {
        ReadOnlySpan<int> vertices = mesh.VerticesOf(cells[point]);
        double sum = 0;
        for (int i = 0; i < corners; i++)
        {
            sum += weights[(point * corners) + i] * vertexValues[vertices[i]];
        }

        return sum;
    }

    // In this order, one search finds in the cache what the last one used.
    private static int[] AlongCurve(ReadOnlySpan<Position> points, MortonCurve curve)
    {
        var codes = new ulong[points.Length];
        var order = new int[points.Length];
        for (int point = 0; point < points.Length; point++)
        {
            if (!points[point].IsFinite())
            {
                throw InvalidInputException.Because(
                    InputFault.NotFinite, $"Point {point} lies at {points[point]}. Every coordinate must be finite.");
            }

            (codes[point], order[point]) = (curve.CodeOf(points[point]), point);
        }

        Array.Sort(codes, order);
        return order;
    }

    private int Checked(int point)
    {
        Require.Index(point, Count, "point");
        return point;
    }

    private double LongestEdge(int cell)
    {
        ReadOnlySpan<int> vertices = mesh.VerticesOf(cell);
        double longest = 0;
        for (int i = 1; i < vertices.Length; i++)
        {
            foreach (int other in vertices[..i])
            {
                longest = Math.Max(longest, mesh.PositionOf(vertices[i]).Minus(mesh.PositionOf(other)).SquaredLength());
            }
        }

        return Math.Sqrt(longest);
    }
}
