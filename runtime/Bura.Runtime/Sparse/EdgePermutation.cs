using System.Runtime.CompilerServices;
using Bura.Memory;
using Bura.Threading;

namespace Bura.Sparse;

/// <summary>The graph of a pencil and the entries on its edges, with row <c>order[i]</c> as row i.</summary>
internal sealed class EdgePermutation
{
    // A mesher's order is nearly random, so every row is a wait for memory unless it is asked for this early.
    private const int RowsAhead = 8;

    private readonly Pencil pencil;
    private readonly int[] order;
    private readonly int[] positions;

    public EdgePermutation(Pencil pencil, int[] order, RowLoop loop)
    {
        (this.pencil, this.order) = (pencil, order);
        var (size, edges) = (pencil.Size, pencil.Graph.EdgeEnds);
        positions = HugePages.Uninitialized<int>(size);
        Graph = new Graph(size, HugePages.Uninitialized<int>(size + 1), HugePages.Uninitialized<int>(edges));
        Stiffness = HugePages.Uninitialized<double>(edges);
        Mass = pencil.Mass is null ? null : HugePages.Uninitialized<double>(edges);
        loop.For(size, PlaceRows);
        Graph.AddUpLengths(Graph.Starts);
        loop.For(size, CopyRows);
    }

    public Graph Graph { get; }

    public double[] Stiffness { get; }

    public double[]? Mass { get; }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void PlaceRows(int start, int end)
    {
        var (old, lengths) = (pencil.Graph, Graph.Starts);
        for (int row = start; row < end; row++)
        {
            positions[order[row]] = row;
            lengths[row + 1] = old.Degree(order[row]);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void CopyRows(int start, int end)
    {
        var (_, oldStarts, oldColumns) = pencil.Graph;
        var (_, starts, columns) = Graph;
        var (oldS, oldM, s, m) = (pencil.Stiffness, pencil.Mass, Stiffness, Mass);
        for (int row = start; row < end; row++)
        {
            Simd.Prefetch(oldStarts, order[Math.Min(row + (2 * RowsAhead), end - 1)]);
            int later = oldStarts[order[Math.Min(row + RowsAhead, end - 1)]];
            Simd.PrefetchRow(oldColumns, later);
            Simd.PrefetchRow(oldS, later);
            Simd.PrefetchRow(oldM ?? oldS, later);
            for (int p = starts[row], last = starts[row + 1], old = oldStarts[order[row]]; p < last; p++, old++)
            {
                columns[p] = oldColumns[old];
                s[p] = oldS[old];
                m?[p] = oldM![old];
            }
        }

        // In a loop of their own, these reads do not wait for one another.
        foreach (ref int column in columns.AsSpan(starts[start]..starts[end]))
        {
            column = positions[column];
        }
    }
}
