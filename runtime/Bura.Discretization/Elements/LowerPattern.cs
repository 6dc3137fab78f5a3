using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Bura.Discretization.Elements;

/// <summary>
/// The pairs of unknowns that share a cell, as the rows of a lower triangle. Summing cells straight into
/// it takes an eighth of the memory of listing each tetrahedron's entries.
/// </summary>
internal sealed class LowerPattern
{
    private readonly int[] starts;
    private readonly List<int> columns = [];

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public LowerPattern(Mesh mesh, Unknowns unknowns)
    {
        starts = new int[unknowns.Count + 1];
        var lastRow = new int[unknowns.Count];
        Array.Fill(lastRow, -1);
        for (int row = 0; row < unknowns.Count; row++)
        {
            foreach (int cell in mesh.Topology.CellsAround(unknowns.Vertices[row]))
            {
                foreach (int vertex in mesh.VerticesOf(cell))
                {
                    int column = unknowns.OfVertex[vertex];
                    if (column != Unknowns.None && column <= row && lastRow[column] != row)
                    {
                        lastRow[column] = row;
                        columns.Add(column);
                    }
                }
            }

            starts[row + 1] = columns.Count;
            Row(row).Sort();
        }
    }

    public int EntryCount => columns.Count;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int IndexOf(int row, int column) =>
        row == column ? starts[row + 1] - 1 : starts[row] + Row(row).BinarySearch(column);

    public SymmetricMatrix ToMatrix(double[] values) =>
        SymmetricMatrix.FromCompressedRows(starts, CollectionsMarshal.AsSpan(columns), values, StoredTriangles.One);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Span<int> Row(int row) => CollectionsMarshal.AsSpan(columns)[starts[row]..starts[row + 1]];
}
