using System.Runtime.CompilerServices;
using Bura.Memory;
using Bura.Ordering;
using Bura.Sparse;

namespace Bura.Cholesky;

/// <summary>
/// Which panels update which, and how the panels are dealt out to threads. A panel takes its updates in one fixed
/// order on one thread, so the bits do not depend on the number of threads.
/// </summary>
internal sealed class FactorSchedule
{
    // Enough subtrees to even out the threads and to report progress, and few enough to cost nothing.
    private const int Subtrees = 128;

    // In multiply-adds: less than this does not pay for handing a task to a thread.
    private const double LeastTaskWork = 2e5;

    // In multiply-adds: what a panel costs besides its arithmetic.
    private const double PanelOverhead = 100;

    // Small subtrees are gathered into one task until it has this share of the largest task's work.
    private const double GatheredShare = 0.25;

    private readonly int[] panelOf;
    private readonly int[] updateStarts;
    private readonly PanelUpdate[] updates;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public FactorSchedule(FactorPattern pattern)
    {
        Pattern = pattern;
        var panels = pattern.Panels;
        panelOf = HugePages.Uninitialized<int>(pattern.Order.Length);
        for (int p = 0; p < panels.Length; p++)
        {
            panelOf.AsSpan(panels[p].First, panels[p].Width).Fill(p);
        }

        updateStarts = HugePages.Zeroed<int>(panels.Length + 2);
        ListUpdates(null);
        Graph.AddUpLengths(updateStarts);
        updates = HugePages.Uninitialized<PanelUpdate>(updateStarts[^1]);
        ListUpdates(updates);
        (Tasks, SubtreeTasks) = DealOut();
    }

    public FactorPattern Pattern { get; }

    /// <summary>
    /// Ranges of panels: first whole subtrees, which need nothing else; then the panels above them, one each. Those
    /// overlap in time, since a panel can take all its other updates while the one before it is still being finished.
    /// </summary>
    public Range[] Tasks { get; }

    /// <summary>How many of the tasks are whole subtrees.</summary>
    public int SubtreeTasks { get; }

    public int PanelOf(int column) => panelOf[column];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ReadOnlySpan<PanelUpdate> UpdatesOf(int panel) =>
        updates.AsSpan(updateStarts[panel]..updateStarts[panel + 1]);

    /// <summary>Counts each panel's updates, or on the second call lists them.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void ListUpdates(PanelUpdate[]? list)
    {
        var panels = Pattern.Panels;
        for (int source = 0; source < panels.Length; source++)
        {
            var rows = Pattern.Rows.AsSpan(panels[source].RowStart, panels[source].RowCount);
            for (int from = 0, to; from < rows.Length; from = to)
            {
                int target = panelOf[rows[from]], end = panels[target].First + panels[target].Width;
                for (to = from + 1; to < rows.Length && rows[to] < end;)
                {
                    to++;
                }

                if (list is null)
                {
                    updateStarts[target + 2]++;
                }
                else
                {
                    list[updateStarts[target + 1]++] = new PanelUpdate(source, from, to - from);
                }
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private (Range[] Tasks, int SubtreeTasks) DealOut()
    {
        var panels = Pattern.Panels;
        double limit = Math.Max(LeastTaskWork, (Pattern.Work + (PanelOverhead * panels.Length)) / Subtrees);
        var work = HugePages.Zeroed<double>(panels.Length);
        for (int p = 0; p < panels.Length; p++)
        {
            work[p] += FactorPattern.WorkOf(panels[p]) + PanelOverhead;
            if (panels[p].RowCount > 0)
            {
                work[ParentOf(p)] += work[p];
            }
        }

        List<Range> subtrees = [], above = [];
        double gathered = 0;
        for (int p = 0, start = 0; p < panels.Length; p++)
        {
            if (work[p] > limit)
            {
                above.Add(p..(p + 1));
                start = p + 1;
                continue;
            }

            bool endsSubtree = panels[p].RowCount == 0 || work[ParentOf(p)] > limit;
            bool endsRun = p + 1 == panels.Length || work[p + 1] > limit;
            gathered += endsSubtree ? work[p] : 0;
            if (endsSubtree && (gathered > GatheredShare * limit || endsRun))
            {
                subtrees.Add(start..(p + 1));
                (start, gathered) = (p + 1, 0);
            }
        }

        return ([.. subtrees, .. above], subtrees.Count);

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        int ParentOf(int panel) => panelOf[Pattern.Rows[panels[panel].RowStart]];
    }
}
