using System.Runtime.CompilerServices;
using Bura.Memory;
using Bura.Sparse;

namespace Bura.Ordering;

/// <summary>
/// Finds the factor's rows in one sweep over a postordered graph. A column has its own neighbours and the rows of its
/// children; it joins the supernode before it when that adds no rows, or so few that the stored zeros hardly count.
/// </summary>
internal sealed class SupernodeFinder
{
    // Solves are bound by memory, so every stored zero costs time in each of them.
    private const double MostZeros = 0.02;

    // A first guess at the rows that the supernodes list beyond the graph's edges. The array grows if it is too low.
    private const long RowsPerColumn = 6;

    // The rows that each supernode passes to its parent. In postorder, a column's children are on top.
    private readonly Stack<(int Start, int End)> waiting = new();
    private readonly Supernode[] found;

    // The first column of the last supernode that included each row.
    private readonly int[] holder;
    private int[] rows;
    private int count, used, first, rowStart;
    private long zeros;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public SupernodeFinder(Graph graph, int[] order)
    {
        int[] position = EliminationTree.Invert(order);
        found = HugePages.Uninitialized<Supernode>(graph.Size);
        holder = HugePages.Zeroed<int>(graph.Size);
        long expectedRows = (RowsPerColumn * graph.Size) + graph.EdgeEnds;
        rows = HugePages.Uninitialized<int>((int)Math.Min(expectedRows, Array.MaxLength));
        Array.Fill(holder, -1);
        for (int column = 0; column < graph.Size; column++)
        {
            Reserve(2L * (graph.Size - column));
            bool continues = column > 0 && holder[column] == first;
            if (!continues)
            {
                Close(column, used);
                holder[rows[used++] = column] = first;
            }

            int before = used;
            foreach (int vertex in graph.Around(order[column]))
            {
                if (position[vertex] > column)
                {
                    Include(position[vertex]);
                }
            }

            while (waiting.TryPeek(out var child) && rows[child.Start] == column)
            {
                waiting.Pop();
                for (int p = child.Start + 1; p < child.End; p++)
                {
                    Include(rows[p]);
                }
            }

            if (continues && used > before)
            {
                PadOrSplit(column, before);
            }
        }

        Close(graph.Size, used);
    }

    public ReadOnlySpan<Supernode> Found => found.AsSpan(0, count);

    public int[] Rows => rows;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Include(int row)
    {
        if (holder[row] != first)
        {
            holder[rows[used++] = row] = first;
        }
    }

    /// <summary>Decides on a column that has brought the rows from <paramref name="before"/> on.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void PadOrSplit(int column, int before)
    {
        int width = column - first, end = used;
        long padding = (long)(end - before) * width;
        if (zeros + padding <= MostZeros * width * (end - rowStart - (width / 2)))
        {
            zeros += padding;
            return;
        }

        Close(column, before);
        var (start, _) = waiting.Pop();
        rows.AsSpan(start..before).CopyTo(rows.AsSpan(end));
        used = end + (before - start);
        foreach (int row in rows.AsSpan(before..used))
        {
            holder[row] = first;
        }
    }

    /// <summary>
    /// Ends the open supernode before a column, with its rows up to <paramref name="end"/>, and opens the next there.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Close(int column, int end)
    {
        int width = column - first;
        if (width > 0)
        {
            rows.AsSpan(rowStart..end).Sort();
            found[count++] = new Supernode(first, width, rowStart, end - rowStart);
            if (rowStart + width < end)
            {
                waiting.Push((rowStart + width, end));
            }
        }

        (first, rowStart, zeros) = (column, end, 0);
    }

    private void Reserve(long more)
    {
        if (used + more <= rows.Length)
        {
            return;
        }

        if (used + more > Array.MaxLength)
        {
            throw new InsufficientMemoryException(
                "The factor's pattern alone has over two billion rows. Use conjugate gradients.");
        }

        Array.Resize(ref rows, (int)Math.Min(2 * (used + more), Array.MaxLength));
    }
}
