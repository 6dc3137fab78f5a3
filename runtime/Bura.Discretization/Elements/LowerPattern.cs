using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Bura.Discretization.Elements;

/// <summary>
/// The pairs of unknowns that share a cell, as the rows of a lower triangle. Summing cells straight into
/// it takes an eighth of the memory of listing each tetrahedron's entries.
/// </summary>
internal sealed class LowerPattern
{
    // Up to this length, scanning a row with vectors beats halving it.
    private const int LongestScan = 64;

    private readonly int[] starts;
    private readonly List<int> columns = [];

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public LowerPattern(Mesh mesh, Unknowns unknowns)
    {
        starts = new int[unknowns.Count + 1];
        var lastRow = new int[mesh.VertexCount];
        Array.Fill(lastRow, -1);
        for (int row = 0; row < unknowns.Count; row++)
        {
            PrefetchAfter(row, mesh, unknowns, lastRow);

            // Unknowns follow the order of their vertices.
            int own = unknowns.Vertices[row];
            foreach (int cell in mesh.Topology.CellsAround(own))
            {
                foreach (int vertex in mesh.VerticesOf(cell))
                {
                    if (vertex <= own && lastRow[vertex] != row && unknowns.OfVertex[vertex] != Unknowns.None)
                    {
                        lastRow[vertex] = row;
                        columns.Add(unknowns.OfVertex[vertex]);
                    }
                }
            }

            starts[row + 1] = columns.Count;
            Row(row).Sort();
        }
    }

    public int Size => starts.Length - 1;

    public int EntryCount => columns.Count;

    /// <summary>Where each row begins. It ends with its diagonal.</summary>
    public ReadOnlySpan<int> Starts => starts;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int IndexOf(int row, int column)
    {
        if (row == column)
        {
            return starts[row + 1] - 1;
        }

        Span<int> own = Row(row);
        return starts[row] + (own.Length <= LongestScan ? own.IndexOf(column) : own.BinarySearch(column));
    }

    public SymmetricMatrix ToMatrix(double[] values) =>
        SymmetricMatrix.FromCompressedRows(starts, CollectionsMarshal.AsSpan(columns), values, StoredTriangles.One);

    /// <summary>Replaces each row's sum, which stands in the place of its diagonal, and returns those sums.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double[] TurnRowSumsIntoDiagonal(double[] values)
    {
        var rowSums = new double[Size];
        var diagonal = new Twofold[Size];
        for (int row = 0; row < Size; row++)
        {
            int last = starts[row + 1] - 1;
            rowSums[row] = values[last];
            diagonal[row] += new Twofold(values[last]);
            for (int entry = starts[row]; entry < last; entry++)
            {
                diagonal[row] -= new Twofold(values[entry]);
                diagonal[columns[entry]] -= new Twofold(values[entry]);
            }
        }

        for (int row = 0; row < Size; row++)
        {
            values[starts[row + 1] - 1] = diagonal[row].Value;
        }

        return rowSums;
    }

    public void PrefetchStart(int row) => Simd.Prefetch(starts, row);

    /// <summary>A row's columns, and its entries.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void PrefetchRow(int row, EntrySum[] entries)
    {
        const int EntriesInCacheLine = 2;
        Simd.Prefetch(CollectionsMarshal.AsSpan(columns), starts[row]);
        for (int entry = starts[row]; entry < starts[row + 1]; entry += EntriesInCacheLine)
        {
            Simd.Prefetch<EntrySum>(entries, entry);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void PrefetchAfter(int row, Mesh mesh, Unknowns unknowns, int[] lastRow)
    {
        if (row + 2 < unknowns.Count)
        {
            foreach (int cell in mesh.Topology.CellsAround(unknowns.Vertices[row + 2]))
            {
                Simd.Prefetch(mesh.AllCells, (nint)cell * (mesh.Dimension + 1));
            }

            foreach (int cell in mesh.Topology.CellsAround(unknowns.Vertices[row + 1]))
            {
                foreach (int vertex in mesh.VerticesOf(cell))
                {
                    Simd.Prefetch(lastRow, vertex);
                    Simd.Prefetch(unknowns.OfVertex, vertex);
                }
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Span<int> Row(int row) => CollectionsMarshal.AsSpan(columns)[starts[row]..starts[row + 1]];
}
