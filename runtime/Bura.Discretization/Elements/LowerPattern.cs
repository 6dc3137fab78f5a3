using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Bura.Vectorization;

namespace Bura.Discretization.Elements;

/// <summary>
/// The pairs of unknowns that share a cell, as the rows of a lower triangle. Summing cells straight into
/// it takes an eighth of the memory of listing each tetrahedron's entries.
/// </summary>
internal sealed class LowerPattern
{
    private readonly int[] starts;
    private readonly List<int> columns;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public LowerPattern(Mesh mesh, Unknowns unknowns)
    {
        starts = new int[unknowns.Count + 1];

        // By Euler's formula, there are about as many edges as cells and vertices.
        columns = new List<int>(mesh.CellCount + (2 * unknowns.Count));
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
            SortedRuns.Sort(Row(row));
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

        return starts[row] + SortedRuns.Find(Row(row), column);
    }

    /// <summary>Both triangles of the matrix with these entries. Zeros off the diagonal are left out.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public SymmetricMatrix ToMatrix(double[] values)
    {
        if (Vectors.IndexOfNonFinite(values) >= 0)
        {
            throw InvalidInputException.Because(
                InputFault.NotFinite, $"An integral over the mesh overflows. Choose units that bring it nearer to 1.");
        }

        ReadOnlySpan<int> lower = CollectionsMarshal.AsSpan(columns);
        var rowStarts = new int[Size + 2];
        for (int row = 0; row < Size; row++)
        {
            rowStarts[row + 2]++;
            for (int entry = starts[row]; entry < starts[row + 1] - 1; entry++)
            {
                int isKept = values[entry] != 0 ? 1 : 0;
                rowStarts[row + 2] += isKept;
                rowStarts[lower[entry] + 2] += isKept;
            }
        }

        for (int row = 2; row < rowStarts.Length; row++)
        {
            rowStarts[row] = checked(rowStarts[row] + rowStarts[row - 1]);
        }

        // A row gets its own entries first and their mirror images later, so its columns ascend.
        var allColumns = new int[rowStarts[^1]];
        var allValues = new double[allColumns.Length];
        for (int row = 0; row < Size; row++)
        {
            for (int entry = starts[row]; entry < starts[row + 1]; entry++)
            {
                int column = lower[entry];
                if (column == row || values[entry] != 0)
                {
                    int own = rowStarts[row + 1]++, mirror = column == row ? own : rowStarts[column + 1]++;
                    allColumns[own] = column;
                    allColumns[mirror] = row;
                    allValues[own] = allValues[mirror] = values[entry];
                }
            }
        }

        return SymmetricMatrix.FromOwnRows(rowStarts[..^1], allColumns, allValues);
    }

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
        if (row + 2 < unknowns.Count && !mesh.IsInLocalOrder)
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
