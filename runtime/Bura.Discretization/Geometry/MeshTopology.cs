using System.Runtime.CompilerServices;

namespace Bura.Discretization.Geometry;

/// <summary>The cells around each vertex.</summary>
internal sealed class MeshTopology
{
    private readonly Mesh mesh;
    private readonly int[] starts;
    private readonly int[] cellsAround;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public MeshTopology(Mesh mesh)
    {
        this.mesh = mesh;
        starts = new int[mesh.VertexCount + 2];
        cellsAround = new int[mesh.AllCells.Length];
        foreach (int vertex in mesh.AllCells)
        {
            starts[vertex + 2]++;
        }

        for (int i = 2; i < starts.Length; i++)
        {
            MostCellsAround = Math.Max(MostCellsAround, starts[i]);
            starts[i] += starts[i - 1];
        }

        for (int cell = 0, cellCount = mesh.CellCount; cell < cellCount; cell++)
        {
            foreach (int vertex in mesh.VerticesOf(cell))
            {
                cellsAround[starts[vertex + 1]++] = cell;
            }
        }
    }

    public int MostCellsAround { get; }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ReadOnlySpan<int> CellsAround(int vertex) => cellsAround.AsSpan(starts[vertex]..starts[vertex + 1]);

    public bool IsUsed(int vertex) => starts[vertex + 1] > starts[vertex];

    /// <summary>Whether some cell has all these vertices.</summary>
    public bool HasFace(ReadOnlySpan<int> face)
    {
        foreach (int cell in CellsAround(face[0]))
        {
            if (!face.ContainsAnyExcept(mesh.VerticesOf(cell)))
            {
                return true;
            }
        }

        return false;
    }
}
