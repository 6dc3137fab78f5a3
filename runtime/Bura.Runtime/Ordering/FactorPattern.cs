using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Bura;

/// <summary>
/// Adjacent columns of the factor that share their rows. Values lie row by row: first the triangle on the diagonal,
/// packed, then <see cref="RowCount"/> rows of <see cref="Width"/> values.
/// </summary>
internal readonly record struct Panel(int First, int Width, int RowStart, int RowCount, long ValueStart)
{
    public int TriangleSize => Width * (Width + 1) / 2;

    public long ValueCount => TriangleSize + ((long)Width * RowCount);
}

/// <summary>An order of elimination and the supernodal pattern of the Cholesky factor that it gives. All shifts share it.</summary>
internal sealed class FactorPattern
{
    // A panel's rows, 64 bytes a value, must stay in the level 2 cache while it updates another; see TileKernel.
    public static readonly int MaxPanelWidth = Tune.Width;

    // Above this many multiplications for each edge, a second ordering is cheap beside the factorisation.
    private const double SecondOpinionWork = 20000;

    private FactorPattern(Graph graph, int[] order)
    {
        Order = EliminationTree.Postorder(graph, order);
        var supernodes = new SupernodeFinder(graph, Order);
        Rows = supernodes.Rows;
        var panels = new List<Panel>(supernodes.Found.Count + 64);
        foreach (var node in CollectionsMarshal.AsSpan(supernodes.Found))
        {
            // Equal pieces, in whole tiles: a last sliver would run the kernel at a fraction of its speed.
            int pieces = (node.Width + MaxPanelWidth - 1) / MaxPanelWidth;
            int step = pieces == 1 ? node.Width : (((node.Width + pieces - 1) / pieces) + 3) & ~3;
            for (int done = 0; done < node.Width; done += step)
            {
                int width = Math.Min(step, node.Width - done);
                var panel = new Panel(node.First + done, width, node.RowStart + done + width, node.RowCount - done - width, Entries);
                panels.Add(panel);
                Entries += panel.ValueCount;
                Work += WorkOf(panel);
            }
        }

        Panels = [.. panels];
    }

    /// <summary>The user's row at each position of the factor.</summary>
    public int[] Order { get; }

    public Panel[] Panels { get; }

    /// <summary>The rows below each panel's triangle, ascending.</summary>
    public int[] Rows { get; }

    /// <summary>The values that one lane stores.</summary>
    public long Entries { get; }

    /// <summary>The multiply-adds that one factorisation takes.</summary>
    public double Work { get; }

    public static FactorPattern Analyse(Graph graph, Action<double> report)
    {
        var (order, dissected) = FillReducingOrder.Find(graph, dissect: true, report);
        var pattern = new FactorPattern(graph, order);
        if (!dissected || (pattern.Work < SecondOpinionWork * graph.EdgeEnds && IsMeshLike(graph)))
        {
            return pattern;
        }

        var greedy = new FactorPattern(graph, FillReducingOrder.Find(graph, dissect: false, report).Order);
        return greedy.Work < pattern.Work ? greedy : pattern;
    }

    /// <summary>The pattern for a given order.</summary>
    public static FactorPattern For(Graph graph, int[] order) => new(graph, order);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double WorkOf(Panel panel)
    {
        double w = panel.Width, m = panel.RowCount;
        return w * ((m * (m + w) / 2) + (w * w / 6));
    }

    // Networks have hubs and leaves, and minimum degree often suits them better than any separator.
    private static bool IsMeshLike(Graph graph)
    {
        double squares = 0;
        for (int vertex = 0; vertex < graph.Size; vertex++)
        {
            squares += (double)graph.Degree(vertex) * graph.Degree(vertex);
        }

        return squares * graph.Size < 1.2 * graph.EdgeEnds * graph.EdgeEnds;
    }
}
