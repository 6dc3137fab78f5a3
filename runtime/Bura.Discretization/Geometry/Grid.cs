using Bura.Discretization.Geometry;

namespace Bura.Discretization;

/// <summary>
/// An interval, rectangle or box cut into equal cells. With n cells along an axis there are n + 1 vertices, of which
/// n − 1 are inside. Vertices are numbered with x running fastest, then y. Immutable.
/// </summary>
public sealed class Grid
{
    private readonly int[] cells;

    /// <summary>Cuts the box between two corners into cells.</summary>
    /// <param name="lower">The corner with the least coordinates.</param>
    /// <param name="upper">The opposite corner.</param>
    /// <param name="cells">The number of cells along each of one, two or three axes.</param>
    /// <exception cref="InvalidInputException">The box is empty, or there are too few or too many cells.</exception>
    public Grid(Position lower, Position upper, params int[] cells)
    {
        ArgumentNullException.ThrowIfNull(cells);
        if (cells.Length is < 1 or > 3)
        {
            throw InvalidInputException.Because(
                InputFault.WrongSize,
                $"A grid has 1, 2 or 3 axes, not {cells.Length}. Give one number of cells for each axis.");
        }

        double vertices = 1;
        for (int axis = 0; axis < 3; axis++)
        {
            CheckAxis(lower[axis], upper[axis], axis < cells.Length ? cells[axis] : null, "xyz"[axis]);
            vertices *= axis < cells.Length ? cells[axis] + 1.0 : 1;
        }

        VertexCount = vertices <= SymmetricMatrix.MaxSize
            ? (int)vertices
            : throw InvalidInputException.Because(
                InputFault.WrongSize,
                $"The grid has {vertices} vertices, above the limit of {SymmetricMatrix.MaxSize}. Use fewer cells.");
        (Lower, Upper, this.cells) = (lower, upper, [.. cells]);
    }

    /// <summary>The number of axes.</summary>
    public int Dimension => cells.Length;

    /// <summary>The corner with the least coordinates.</summary>
    public Position Lower { get; }

    /// <summary>The corner with the greatest coordinates.</summary>
    public Position Upper { get; }

    /// <summary>The number of cells along each axis.</summary>
    public ReadOnlySpan<int> CellCounts => cells;

    /// <summary>The number of vertices, those on the boundary included.</summary>
    public int VertexCount { get; }

    /// <summary>The interval [0, 1] in <paramref name="cells"/> cells.</summary>
    public static Grid UnitInterval(int cells) => new(default, new(1), cells);

    /// <summary>The square [0, 1]² with <paramref name="cells"/> cells along each side.</summary>
    public static Grid UnitSquare(int cells) => new(default, new(1, 1), cells, cells);

    /// <summary>The cube [0, 1]³ with <paramref name="cells"/> cells along each edge.</summary>
    public static Grid UnitCube(int cells) => new(default, new(1, 1, 1), cells, cells, cells);

    /// <summary>Where a vertex lies.</summary>
    public Position GetVertex(int vertex)
    {
        Require.Index(vertex, VertexCount, "vertex");
        Span<int> index = stackalloc int[3];
        Split(vertex, index);
        return At(index[0], index[1], index[2]);
    }

    /// <summary>
    /// Cuts each cell into two triangles or six tetrahedra, none with an obtuse angle. In 1D the cells stay segments.
    /// </summary>
    /// <param name="keep">Says from its centre whether a grid cell is in the domain. By default all are.</param>
    /// <returns>A mesh of the vertices that the kept cells use, in the grid's order.</returns>
    /// <exception cref="InvalidInputException">No cell is kept, or there are too many.</exception>
    public Mesh Triangulate(Func<Position, bool>? keep = null) => GridTriangulation.Build(this, keep);

    internal double Spacing(int axis) => (Upper[axis] - Lower[axis]) / cells[axis];

    /// <summary>The step in a vertex's number from one layer to the next along an axis.</summary>
    internal int Stride(int axis) => axis == 0 ? 1 : Stride(axis - 1) * (cells[axis - 1] + 1);

    /// <summary>Writes a vertex's layer along each of the three axes.</summary>
    internal void Split(int vertex, Span<int> index)
    {
        index.Clear();
        for (int axis = 0; axis < cells.Length; axis++)
        {
            (vertex, index[axis]) = Math.DivRem(vertex, cells[axis] + 1);
        }
    }

    /// <summary>The point at these layers, which may be fractional.</summary>
    internal Position At(double i, double j, double k) => new(Coordinate(0, i), Coordinate(1, j), Coordinate(2, k));

    private static void CheckAxis(double lower, double upper, int? cells, char name)
    {
        if (cells is null && (lower != 0 || upper != 0))
        {
            throw InvalidInputException.Because(
                InputFault.WrongSize,
                $"The corners have a {name} coordinate, but that axis has no number of cells. Give one for each axis.");
        }

        if (cells < 1)
        {
            throw InvalidInputException.Because(
                InputFault.WrongSize, $"The grid has {cells} cells along {name}. Give at least one.");
        }

        if (cells is not null && !(lower < upper && double.IsFinite(upper - lower)))
        {
            throw InvalidInputException.Because(
                InputFault.BadMesh,
                $"The grid runs from {lower} to {upper} along {name}. Give finite corners, the lower one first.");
        }
    }

    private double Coordinate(int axis, double layer)
    {
        if (axis >= cells.Length)
        {
            return 0;
        }

        // The last layer lies on the upper corner exactly, so that a boundary can be picked by equality.
        return layer == cells[axis] ? Upper[axis] : Lower[axis] + ((Upper[axis] - Lower[axis]) * layer / cells[axis]);
    }
}
