namespace Bura.Discretization;

/// <summary>A conforming mesh of triangles in 2D, tetrahedra in 3D or segments in 1D. Immutable.</summary>
public sealed class Mesh
{
    private readonly double[] coordinates;
    private readonly int[] cells;

    /// <summary>Copies and checks a mesh, and finds its boundary.</summary>
    /// <param name="dimension">1, 2 or 3.</param>
    /// <param name="coordinates"><paramref name="dimension"/> numbers for each vertex. A vertex that no cell uses is ignored.</param>
    /// <param name="cells"><paramref name="dimension"/> + 1 vertices for each cell, counted from 0, in either orientation.</param>
    /// <exception cref="InvalidInputException">An index is out of range, a coordinate is not finite, a cell is flat, or neighbouring cells overlap.</exception>
    public Mesh(int dimension, ReadOnlySpan<double> coordinates, ReadOnlySpan<int> cells)
    {
        if (dimension is < 1 or > 3)
        {
            throw Refusal.Because($"A mesh has 1, 2 or 3 dimensions, not {dimension}.");
        }

        if (coordinates.IsEmpty || coordinates.Length % dimension != 0 || cells.IsEmpty || cells.Length % (dimension + 1) != 0)
        {
            throw Refusal.Because(
                $"There are {coordinates.Length} coordinates and {cells.Length} vertex indices. In {dimension}D, give {dimension} coordinates for each vertex and {dimension + 1} indices for each cell.");
        }

        Dimension = dimension;
        this.coordinates = coordinates.ToArray();
        this.cells = cells.ToArray();
        CheckArrays();
        Topology = new MeshTopology(this);
    }

    /// <summary>The number of coordinates of a vertex.</summary>
    public int Dimension { get; }

    /// <summary>The number of vertices.</summary>
    public int VertexCount => coordinates.Length / Dimension;

    /// <summary>The number of cells.</summary>
    public int CellCount => cells.Length / (Dimension + 1);

    internal MeshTopology Topology { get; }

    /// <summary>Where a vertex lies.</summary>
    public Position GetVertex(int vertex)
    {
        Refusal.CheckIndex(vertex, VertexCount, "vertex");
        return PositionOf(vertex);
    }

    /// <summary>The vertices of a cell.</summary>
    public ReadOnlySpan<int> GetCell(int cell)
    {
        Refusal.CheckIndex(cell, CellCount, "cell");
        return VerticesOf(cell);
    }

    // Loops over the whole mesh use these two, which spare the division in the checks.
    internal ReadOnlySpan<int> VerticesOf(int cell) => cells.AsSpan(cell * (Dimension + 1), Dimension + 1);

    internal Position PositionOf(int vertex)
    {
        int first = vertex * Dimension;
        return new(coordinates[first], Dimension > 1 ? coordinates[first + 1] : 0, Dimension > 2 ? coordinates[first + 2] : 0);
    }

    private void CheckArrays()
    {
        int bad = Array.FindIndex(coordinates, value => !double.IsFinite(value));
        if (bad >= 0)
        {
            throw Refusal.Because($"Vertex {bad / Dimension} has the coordinate {coordinates[bad]}. Every coordinate must be finite.");
        }

        bad = cells.AsSpan().IndexOfAnyExceptInRange(0, VertexCount - 1);
        if (bad >= 0)
        {
            string cure = cells[bad] == VertexCount && !cells.Contains(0) ? "The cells seem to count from 1: subtract 1 from every index." : "Count vertices from 0.";
            throw Refusal.Because($"Cell {bad / (Dimension + 1)} uses vertex {cells[bad]}, but there are {VertexCount} vertices. {cure}");
        }
    }
}
