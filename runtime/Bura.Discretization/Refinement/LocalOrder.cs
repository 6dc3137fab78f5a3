using System.Runtime.CompilerServices;
using Bura.Discretization.Geometry;
using Bura.Discretization.Location;

namespace Bura.Discretization.Refinement;

/// <summary>
/// The same mesh with its vertices along a Morton curve, and its cells by their first vertex. In a mesher's order, or
/// that of a refinement, every loop over cells waits for memory.
/// </summary>
internal sealed class LocalOrder : IMeshMap
{
    private readonly int[] placeOfVertex;
    private readonly int[] placeOfCell;

    public LocalOrder(Mesh given)
    {
        int[] vertices = AlongCurve(given);
        placeOfVertex = new int[vertices.Length];
        var coordinates = new double[given.AllCoordinates.Length];
        int space = given.SpaceDimension;
        for (int place = 0; place < vertices.Length; place++)
        {
            placeOfVertex[vertices[place]] = place;
            given.AllCoordinates.Slice(vertices[place] * space, space).CopyTo(coordinates.AsSpan(place * space));
        }

        placeOfCell = new int[given.CellCount];
        var origins = new int[given.CellCount];
        int[] cells = SortCells(given, origins);
        var names = given.Names with
        {
            Cells = given.Names.Cells.Through(origins),
            Vertices = given.Names.Vertices.Through(vertices),
        };
        int[] rim = Array.ConvertAll(given.Rim.Faces, vertex => placeOfVertex[vertex]);
        Mesh = new Mesh(given, coordinates, cells, rim, names) { IsInLocalOrder = true };
    }

    /// <summary>It has no groups of its own.</summary>
    public Mesh Mesh { get; }

    public MeshGroup Carry(MeshGroup group)
    {
        int[] places = group.Dimension == Mesh.Dimension ? placeOfCell : placeOfVertex;
        return new(group.Name, group.Number, group.Dimension, Array.ConvertAll(group.Members, item => places[item]));
    }

    public double[] Carry(ReadOnlySpan<double> vertexValues)
    {
        var values = new double[vertexValues.Length];
        for (int vertex = 0; vertex < values.Length; vertex++)
        {
            values[placeOfVertex[vertex]] = vertexValues[vertex];
        }

        return values;
    }

    public double[] RestoreVertices(double[] values) => Array.ConvertAll(placeOfVertex, place => values[place]);

    public double[] RestoreCells(double[] values) => Array.ConvertAll(placeOfCell, place => values[place]);

    // The vertex's number fills the low bits, so that the order is the same on every platform.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static int[] AlongCurve(Mesh mesh)
    {
        var curve = new MortonCurve(mesh.BoundingBox());
        ulong numberMask = System.Numerics.BitOperations.RoundUpToPowerOf2((ulong)mesh.VertexCount) - 1;
        var keys = new ulong[mesh.VertexCount];
        for (int vertex = 0; vertex < keys.Length; vertex++)
        {
            keys[vertex] = (curve.CodeOf(mesh.PositionOf(vertex)) & ~numberMask) | (uint)vertex;
        }

        Array.Sort(keys);
        return Array.ConvertAll(keys, key => (int)(key & numberMask));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int[] SortCells(Mesh given, int[] origins)
    {
        int corners = given.Dimension + 1;
        var starts = new int[given.VertexCount + 1];
        for (int cell = 0; cell < placeOfCell.Length; cell++)
        {
            int first = int.MaxValue;
            foreach (int vertex in given.VerticesOf(cell))
            {
                first = Math.Min(first, placeOfVertex[vertex]);
            }

            placeOfCell[cell] = first;
            starts[first + 1]++;
        }

        for (int vertex = 1; vertex < starts.Length; vertex++)
        {
            starts[vertex] += starts[vertex - 1];
        }

        var cells = new int[given.AllCells.Length];
        for (int cell = 0; cell < placeOfCell.Length; cell++)
        {
            int place = placeOfCell[cell] = starts[placeOfCell[cell]]++;
            origins[place] = cell;
            Span<int> vertices = cells.AsSpan(place * corners, corners);
            for (int corner = 0; corner < corners; corner++)
            {
                vertices[corner] = placeOfVertex[given.VerticesOf(cell)[corner]];
            }

            // Ascending corners make the branches of later loops predictable.
            var (a, b, c, d) = SimplexKey.Of(vertices);
            ((ReadOnlySpan<int>)[a, b, c, d])[..corners].CopyTo(vertices);
        }

        return cells;
    }
}
