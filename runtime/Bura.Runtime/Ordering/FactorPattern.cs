using System.Runtime.CompilerServices;
using Bura.Memory;
using Bura.Sparse;

namespace Bura.Ordering;

/// <summary>
/// An order of elimination and the supernodal pattern of the Cholesky factor that it gives. All shifts share it.
/// </summary>
internal sealed class FactorPattern
{
    // An update rereads up to 64 × 64 values of 64 bytes, which must stay in the level 2 cache. 48 and 96 measured the
    // same; 32 is slower.
    public const int MaxPanelWidth = 64;

    // Above so many multiplications for each edge, trying the other ordering as well is cheap beside the factorisation.
    private const double DoubtfulDissection = 20000, DoubtfulMinimumDegree = 400;

    // The columns of the factorisation's widest tile.
    private const int TileWidth = 4;

    // In a mesh all degrees are alike: their mean square is within this factor of their squared mean.
    private const double MeshDegreeSpread = 1.2;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public FactorPattern(Graph graph, int[] order)
    {
        Order = EliminationTree.Postorder(graph, order);
        var supernodes = new SupernodeFinder(graph, Order);
        Rows = supernodes.Rows;
        int count = 0;
        foreach (var node in supernodes.Found)
        {
            count += (node.Width + PanelWidthFor(node) - 1) / PanelWidthFor(node);
        }

        Panels = HugePages.Uninitialized<Panel>(count);
        count = 0;
        foreach (var node in supernodes.Found)
        {
            for (int done = 0, step = PanelWidthFor(node); done < node.Width; done += step)
            {
                int width = Math.Min(step, node.Width - done);
                int rowStart = node.RowStart + done + width, rowCount = node.RowCount - done - width;
                var panel = new Panel(node.First + done, width, rowStart, rowCount, Entries);
                Panels[count++] = panel;
                Entries += panel.ValueCount;
                Work += WorkOf(panel);
            }
        }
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
        var (order, dissected) = FillReducingOrder.Find(graph, Dissection.WherePromising, report);
        var first = new FactorPattern(graph, order);
        double workPerEdge = first.Work / Math.Max(graph.EdgeEnds, 1);
        bool isGoodEnough = dissected
            ? workPerEdge < DoubtfulDissection && IsMeshLike(graph)
            : workPerEdge < DoubtfulMinimumDegree;
        if (isGoodEnough)
        {
            return first;
        }

        var otherWay = dissected ? Dissection.Never : Dissection.Always;
        var second = new FactorPattern(graph, FillReducingOrder.Find(graph, otherWay, report).Order);
        return second.Work < first.Work ? second : first;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double WorkOf(Panel panel)
    {
        double w = panel.Width, m = panel.RowCount;
        return w * ((m * (m + w) / 2) + (w * w / 6));
    }

    // Equal pieces, in whole tiles: a last sliver would run the kernel at a fraction of its speed.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int PanelWidthFor(Supernode node)
    {
        if (node.Width <= MaxPanelWidth)
        {
            return node.Width;
        }

        int pieces = (node.Width + MaxPanelWidth - 1) / MaxPanelWidth;
        return (((node.Width - 1) / pieces) + TileWidth) & ~(TileWidth - 1);
    }

    // Networks have hubs and leaves, and minimum degree often suits them better than any separator.
    private static bool IsMeshLike(Graph graph)
    {
        double squares = 0;
        for (int vertex = 0; vertex < graph.Size; vertex++)
        {
            squares += (double)graph.Degree(vertex) * graph.Degree(vertex);
        }

        return squares * graph.Size < MeshDegreeSpread * graph.EdgeEnds * graph.EdgeEnds;
    }
}
