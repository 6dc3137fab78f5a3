using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Bura.Discretization;

/// <summary>The cells around each vertex, and the vertices on the boundary. Finding them also finds flat and overlapping cells.</summary>
internal sealed class MeshTopology
{
    private const int VertexBits = 31;

    private readonly int[] starts;
    private readonly int[] cellsAround;
    private readonly bool[] onBoundary;

    public MeshTopology(Mesh mesh)
    {
        starts = new int[mesh.VertexCount + 2];
        cellsAround = new int[mesh.CellCount * (mesh.Dimension + 1)];
        onBoundary = new bool[mesh.VertexCount];
        ListCells(mesh);
        (int[] sorted, bool[] positive) = SortCells(mesh);
        var faces = new List<long>();
        for (int vertex = 0; vertex < onBoundary.Length; vertex++)
        {
            CollectFaces(vertex, mesh.Dimension + 1, sorted, positive, faces);
            MatchFaces(vertex, mesh, CollectionsMarshal.AsSpan(faces));
        }
    }

    public ReadOnlySpan<int> CellsAround(int vertex) => cellsAround.AsSpan(starts[vertex]..starts[vertex + 1]);

    public bool IsOnBoundary(int vertex) => onBoundary[vertex];

    // With its vertices ascending, a cell lists each face as its neighbour does.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static (int[] Sorted, bool[] Positive) SortCells(Mesh mesh)
    {
        int corners = mesh.Dimension + 1;
        var positive = new bool[mesh.CellCount];
        var sorted = new int[positive.Length * corners];
        var simplex = new Simplex(mesh);
        for (int cell = 0; cell < positive.Length; cell++)
        {
            Span<int> vertices = sorted.AsSpan(cell * corners, corners);
            mesh.VerticesOf(cell).CopyTo(vertices);
            vertices.Sort();
            positive[cell] = simplex.MoveTo(vertices)
                ? simplex.IsPositive
                : throw Refusal.Because($"Cell {cell}, with vertices {string.Join(", ", mesh.GetCell(cell).ToArray())}, is flat. Remove it, or check that the vertices count from 0.");
        }

        return (sorted, positive);
    }

    private static int[] FaceVertices(int lowest, long face, int dimension) =>
        new[] { lowest, (int)(face >> 1) & int.MaxValue, (int)(face >> (VertexBits + 1)) }[..dimension];

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void ListCells(Mesh mesh)
    {
        int cellCount = mesh.CellCount;
        for (int cell = 0; cell < cellCount; cell++)
        {
            foreach (int vertex in mesh.VerticesOf(cell))
            {
                starts[vertex + 2]++;
            }
        }

        for (int i = 2; i < starts.Length; i++)
        {
            starts[i] += starts[i - 1];
        }

        for (int cell = 0; cell < cellCount; cell++)
        {
            foreach (int vertex in mesh.VerticesOf(cell))
            {
                cellsAround[starts[vertex + 1]++] = cell;
            }
        }
    }

    // Lists the faces whose lowest vertex this is. A key packs the other vertices and, in its last bit, the side that the cell is on.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void CollectFaces(int vertex, int corners, int[] sorted, bool[] positive, List<long> faces)
    {
        faces.Clear();
        foreach (int cell in CellsAround(vertex))
        {
            ReadOnlySpan<int> vertices = sorted.AsSpan(cell * corners, corners);
            (int first, int last) = vertices[0] == vertex ? (1, corners) : (0, vertices[1] == vertex ? 1 : 0);
            for (int omitted = first; omitted < last; omitted++)
            {
                long key = 0;
                for (int i = corners - 1; vertices[i] != vertex; i--)
                {
                    key = i == omitted ? key : (key << VertexBits) + vertices[i];
                }

                faces.Add((2 * key) + (positive[cell] == (omitted % 2 == 0) ? 1 : 0));
            }
        }
    }

    // An inner face has one cell on each side, and a boundary face has one in all.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void MatchFaces(int vertex, Mesh mesh, Span<long> faces)
    {
        faces.Sort();
        for (int i = 0; i < faces.Length; i++)
        {
            if (i > 0 && faces[i] == faces[i - 1])
            {
                throw Overlap(mesh, FaceVertices(vertex, faces[i], mesh.Dimension));
            }

            bool shared = (i > 0 && faces[i - 1] == (faces[i] ^ 1)) || (i + 1 < faces.Length && faces[i + 1] == (faces[i] ^ 1));
            if (!shared)
            {
                foreach (int member in FaceVertices(vertex, faces[i], mesh.Dimension))
                {
                    onBoundary[member] = true;
                }
            }
        }
    }

    private InvalidInputException Overlap(Mesh mesh, int[] face)
    {
        var cells = CellsAround(face[0]).ToArray().Where(cell => face.All(vertex => mesh.GetCell(cell).Contains(vertex)));
        return Refusal.Because(
            $"Cells {string.Join(", ", cells)} overlap at their common face, with vertices {string.Join(", ", face)}. Remove a repeated cell, or untangle the mesh there.");
    }
}
