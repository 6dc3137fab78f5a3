using System.Runtime.CompilerServices;
using Bura.Discretization.Geometry;
using Bura.Discretization.Location;

namespace Bura.Discretization;

/// <summary>
/// A conforming mesh of segments, triangles or tetrahedra: a domain, a surface in space or a network. Parts of it may
/// have names. Immutable.
/// </summary>
public sealed class Mesh
{
    private readonly double[] coordinates;
    private readonly int[] cells;
    private readonly Lazy<CellTree> tree;

    /// <summary>Copies and checks the mesh of a domain, and finds its boundary.</summary>
    /// <param name="dimension">1, 2 or 3.</param>
    /// <param name="coordinates">That many numbers for each vertex. A vertex that no cell uses is ignored.</param>
    /// <param name="cells">One more vertex than that for each cell, counted from 0, in either orientation.</param>
    /// <exception cref="InvalidInputException">
    /// An index is out of range, a coordinate is not finite, a cell is flat, or neighbouring cells overlap.
    /// </exception>
    public Mesh(int dimension, ReadOnlySpan<double> coordinates, ReadOnlySpan<int> cells)
        : this(dimension, dimension, coordinates, cells)
    {
    }

    /// <summary>The same for a surface or a network. Any number of its cells may meet at an edge or a vertex.</summary>
    /// <param name="dimension">1 for segments, 2 for triangles, 3 for tetrahedra.</param>
    /// <param name="spaceDimension">The number of coordinates of a vertex, from the cells' dimension to 3.</param>
    /// <param name="coordinates">The coordinates of each vertex. A vertex that no cell uses is ignored.</param>
    /// <param name="cells">The vertices of each cell, counted from 0, in either orientation.</param>
    /// <inheritdoc cref="Mesh(int, ReadOnlySpan{double}, ReadOnlySpan{int})" path="/exception"/>
    public Mesh(int dimension, int spaceDimension, ReadOnlySpan<double> coordinates, ReadOnlySpan<int> cells)
        : this(dimension, spaceDimension, coordinates, cells, MeshNames.Indices)
    {
    }

    /// <summary>The same for a mesh from a file, which has its own names for cells and vertices.</summary>
    internal Mesh(
        int dimension, int spaceDimension, ReadOnlySpan<double> coordinates, ReadOnlySpan<int> cells, MeshNames names)
    {
        MeshChecks.RequireArrays(dimension, spaceDimension, coordinates, cells);
        (Dimension, SpaceDimension) = (dimension, spaceDimension);
        this.coordinates = coordinates.ToArray();
        this.cells = cells.ToArray();
        Names = names;
        Topology = new MeshTopology(this);
        Rim = new MeshRim(this, new FaceMatcher(this).FindBoundary());
        Groups = [];
        tree = new(() => new CellTree(this));
    }

    /// <summary>A mesh that was made from a checked one, and so needs no check. It takes over the arrays.</summary>
    internal Mesh(Mesh origin, double[] coordinates, int[] cells, int[] rimFaces, MeshNames names)
    {
        Dimension = origin.Dimension;
        SpaceDimension = origin.SpaceDimension;
        this.coordinates = coordinates;
        this.cells = cells;
        Names = names;
        Topology = new MeshTopology(this);
        Rim = new MeshRim(this, rimFaces);
        Groups = [];
        tree = new(() => new CellTree(this));
    }

    /// <summary>The same cells with other groups, or another boundary.</summary>
    internal Mesh(Mesh mesh, IReadOnlyList<MeshGroup> groups, MeshRim rim)
    {
        (Dimension, SpaceDimension, Topology) = (mesh.Dimension, mesh.SpaceDimension, mesh.Topology);
        (coordinates, cells, tree) = (mesh.coordinates, mesh.cells, mesh.tree);
        (Groups, Rim) = (groups, rim);
        Names = mesh.Names;
    }

    /// <summary>The dimension of a cell: 1 for segments, 2 for triangles, 3 for tetrahedra.</summary>
    public int Dimension { get; }

    /// <summary>The number of coordinates of a vertex. For a surface or a network it exceeds the dimension.</summary>
    public int SpaceDimension { get; }

    /// <summary>The number of vertices.</summary>
    public int VertexCount => coordinates.Length / SpaceDimension;

    /// <summary>The number of cells.</summary>
    public int CellCount => cells.Length / (Dimension + 1);

    /// <summary>The named regions and parts of the boundary.</summary>
    public IReadOnlyList<MeshGroup> Groups { get; }

    internal MeshTopology Topology { get; }

    internal MeshRim Rim { get; }

    internal MeshNames Names { get; }

    /// <summary>Whether neighbours lie close together in memory, so that no loop need ask for them early.</summary>
    internal bool IsInLocalOrder { get; init; }

    internal bool IsEmbedded => Dimension < SpaceDimension;

    internal ReadOnlySpan<int> AllCells => cells;

    internal ReadOnlySpan<double> AllCoordinates => coordinates;

    internal CellTree Tree => tree.Value;

    /// <summary>Where a vertex lies.</summary>
    public Position GetVertex(int vertex)
    {
        Require.Index(vertex, VertexCount, "vertex");
        return PositionOf(vertex);
    }

    /// <summary>The vertices of a cell.</summary>
    public ReadOnlySpan<int> GetCell(int cell)
    {
        Require.Index(cell, CellCount, "cell");
        return VerticesOf(cell);
    }

    /// <summary>The same mesh with one more region.</summary>
    /// <param name="name">What to call it.</param>
    /// <param name="contains">Says from its centre whether a cell belongs to it.</param>
    /// <exception cref="InvalidInputException">The name is taken, or no cell belongs to it.</exception>
    public Mesh WithRegion(string name, Func<Position, bool> contains)
    {
        ArgumentNullException.ThrowIfNull(contains);
        var members = Enumerable.Range(0, CellCount).Where(cell => contains(CentreOf(VerticesOf(cell))));
        return With(name, Dimension, [.. members]);
    }

    /// <summary>The same mesh with one more named part of its boundary.</summary>
    /// <param name="name">What to call it.</param>
    /// <param name="contains">A face of the boundary belongs to the part if this accepts all its vertices.</param>
    /// <exception cref="InvalidInputException">The name is taken, or no face belongs to it.</exception>
    public Mesh WithBoundaryPart(string name, Func<Position, bool> contains)
    {
        ArgumentNullException.ThrowIfNull(contains);
        var faces = Rim.Faces.Chunk(Dimension).Where(face => face.All(vertex => contains(PositionOf(vertex))));
        return With(name, Dimension - 1, [.. faces.SelectMany(face => face)]);
    }

    /// <summary>Finds the cell of each point, for interpolating. The first call builds a search tree.</summary>
    /// <exception cref="InvalidInputException">A coordinate is not finite.</exception>
    public MeshPoints Locate(ReadOnlySpan<Position> points) => new(this, points);

    /// <summary>What the user calls a cell, or the cell that it was cut from, as in "element 812".</summary>
    internal string NameOfCell(int cell) => Names.Cells.NameOf(cell);

    // Loops over the whole mesh use these two, which spare the division in the checks.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    internal ReadOnlySpan<int> VerticesOf(int cell) => cells.AsSpan(cell * (Dimension + 1), Dimension + 1);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    internal Position PositionOf(int vertex)
    {
        int first = vertex * SpaceDimension;
        double y = SpaceDimension > 1 ? coordinates[first + 1] : 0;
        double z = SpaceDimension > 2 ? coordinates[first + 2] : 0;
        return new(coordinates[first], y, z);
    }

    /// <summary>
    /// The vertices of a cell a few places on. In a mesher's order each is a wait for memory, so a loop over cells asks
    /// for their data early: one step of indirection for each stage.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    internal ReadOnlySpan<int> VerticesAhead(int cell, int stages)
    {
        const int CellsInStage = 4;
        int corners = Dimension + 1;
        long first = (cell + ((long)CellsInStage * stages)) * corners;
        return first < AllCells.Length && !IsInLocalOrder ? AllCells.Slice((int)first, corners) : default;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    internal void PrefetchPosition(int vertex) => Simd.Prefetch(coordinates, (nint)vertex * SpaceDimension);

    internal Position CentreOf(ReadOnlySpan<int> vertices)
    {
        Position sum = default;
        foreach (int vertex in vertices)
        {
            sum = sum.Plus(PositionOf(vertex));
        }

        return sum.Times(1.0 / vertices.Length);
    }

    /// <summary>The least box around the cells.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    internal Box BoundingBox()
    {
        Box box = Box.Empty;
        for (int vertex = 0, count = VertexCount; vertex < count; vertex++)
        {
            box = Topology.IsUsed(vertex) ? box.With(PositionOf(vertex)) : box;
        }

        return box;
    }

    private Mesh With(string name, int dimension, int[] members)
    {
        ArgumentNullException.ThrowIfNull(name);
        if (Groups.Any(group => group.Name == name))
        {
            throw InvalidInputException.Because(
                InputFault.BadSetting, $"The mesh has a group '{name}' already. Choose another name.");
        }

        if (members.Length == 0)
        {
            throw InvalidInputException.Because(
                InputFault.BadMesh, $"The group '{name}' would be empty. Allow for rounding in its test.");
        }

        return new Mesh(this, [.. Groups, new MeshGroup(name, number: null, dimension, members)], Rim);
    }
}
