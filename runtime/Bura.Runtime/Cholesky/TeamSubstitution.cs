using System.Runtime.CompilerServices;
using Bura.Ordering;
using Bura.Threading;
using Bura.Vectorization;

namespace Bura.Cholesky;

/// <summary>
/// Solves L Lᵀ x = b on several threads, by the tasks of the factorisation. A task writes only its own unknowns, and
/// each unknown takes its terms in the order in which one thread gives them, so the bits are those of one thread.
/// </summary>
internal sealed unsafe class TeamSubstitution<T, TX>(FactorSchedule schedule, PanelProgress progress) : IPartedWork
    where T : unmanaged, ILanes<T>
    where TX : unmanaged, IUnknowns<TX, T>
{
    private readonly Panel[] panels = schedule.Pattern.Panels;
    private Pass pass;
    private int* rows;
    private T* values;
    private TX* x;

    private enum Pass
    {
        ForwardInSubtrees,
        ForwardAbove,
        BackwardAbove,
        BackwardInSubtrees,
    }

    /// <summary>The pointers must stay valid until it returns.</summary>
    public void Solve(int* allRows, T* factor, TX* unknowns)
    {
        rows = allRows;
        values = factor;
        x = unknowns;
        int above = schedule.Tasks.Length - schedule.SubtreeTasks;
        progress.Reset();
        Run(Pass.ForwardInSubtrees, schedule.SubtreeTasks);
        Run(Pass.ForwardAbove, above);
        progress.Reset();
        Run(Pass.BackwardAbove, above);
        Run(Pass.BackwardInSubtrees, schedule.SubtreeTasks);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    void IPartedWork.Run(int part, int worker)
    {
        var tasks = schedule.Tasks;
        switch (pass)
        {
            case Pass.ForwardInSubtrees:
                Forward(tasks[part].Start.Value, tasks[part].End.Value);
                break;
            case Pass.ForwardAbove:
                ForwardAbove(tasks[schedule.SubtreeTasks + part].Start.Value);
                break;
            case Pass.BackwardAbove:
                BackwardAbove(tasks[^(part + 1)].Start.Value);
                break;
            default:
                SubstitutionKernel<T, TX>.Backward(panels.AsSpan(tasks[part]), rows, values, x);
                break;
        }
    }

    private void Run(Pass next, int parts)
    {
        pass = next;
        progress.Team.Run(this, parts);
    }

    /// <summary>Solves for the unknowns of some panels, and leaves the rows beyond them to their own panels.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Forward(int start, int end)
    {
        int endRow = panels[end - 1].First + panels[end - 1].Width;
        SubstitutionKernel<T, TX>.Forward(panels.AsSpan(start, end - start), rows, values, x, endRow);
        for (int p = start; p < end; p++)
        {
            progress.Finish(p);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void ForwardAbove(int p)
    {
        foreach (var update in schedule.UpdatesOf(p))
        {
            if (!progress.Await(update.Source))
            {
                return;
            }

            SubstitutionKernel<T, TX>.ForwardRows(panels[update.Source], update.From, update.Count, rows, values, x);
        }

        Forward(p, p + 1);
    }

    // The rows of the highest ancestors come first, so most of the work overlaps with that of the nearest.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void BackwardAbove(int p)
    {
        var panel = panels[p];
        int* own = rows + panel.RowStart;
        for (int end = panel.RowCount, from = end; end > 0; end = from)
        {
            int ancestor = schedule.PanelOf(own[end - 1]);
            while (from > 0 && own[from - 1] >= panels[ancestor].First)
            {
                from--;
            }

            if (!progress.Await(ancestor))
            {
                return;
            }

            SubstitutionKernel<T, TX>.BackwardRows(panel, from, end - from, rows, values, x);
        }

        var triangle = panel with { RowCount = 0 };
        SubstitutionKernel<T, TX>.Backward(new ReadOnlySpan<Panel>(in triangle), rows, values, x);
        progress.Finish(p);
    }
}
