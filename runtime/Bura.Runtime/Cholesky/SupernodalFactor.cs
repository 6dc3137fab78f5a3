using System.Runtime.CompilerServices;
using Bura.Memory;
using Bura.Ordering;
using Bura.Sparse;
using Bura.Threading;
using Bura.Vectorization;

namespace Bura.Cholesky;

/// <summary>Left-looking supernodal Cholesky with one matrix in each lane: the checked entry to the panel kernels.</summary>
internal sealed unsafe class SupernodalFactor<T, TWide> : ILaneFactor<T>, IPartedWork
    where T : unmanaged, ILanes<T>
    where TWide : unmanaged, ILanes<TWide>
{
    private readonly FactorSchedule schedule;
    private readonly FactorPattern pattern;
    private readonly WorkerTeam team;
    private readonly NativeBlock values;
    private readonly nint[]?[] rowOffsets;
    private readonly bool[] finished;
    private readonly int[] counting = [.. Enumerable.Range(0, FactorPattern.MaxPanelWidth)];
    private (Pencil Pencil, LaneMatrix<T> Matrix, Action<double> Report) job;

    public SupernodalFactor(FactorSchedule schedule, int threads)
    {
        this.schedule = schedule;
        pattern = schedule.Pattern;
        team = new WorkerTeam(threads);
        values = NativeBlock.Take<T>(pattern.Entries);
        rowOffsets = new nint[threads][];
        finished = new bool[pattern.Panels.Length];
    }

    public int Factor(Pencil pencil, LaneMatrix<T> matrix, Action<double> report)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(pencil.Size, pattern.Order.Length);
        job = (pencil, matrix, report);
        Array.Clear(finished);
        team.Run(this, schedule.Tasks.Length);

        // A bad pivot turns every later pivot of its tree into NaN, so the roots tell whether there was one.
        foreach (ref readonly var panel in pattern.Panels.AsSpan())
        {
            if (panel.RowCount == 0 && !HasGoodPivot(panel, panel.Width - 1))
            {
                return FirstBadPivot();
            }
        }

        return -1;
    }

    public void Solve<TX>(Span<TX> x)
        where TX : unmanaged, IUnknowns<TX, T>
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(x.Length, pattern.Order.Length);
        fixed (int* rows = pattern.Rows)
        fixed (TX* unknowns = x)
        {
            SubstitutionKernel<T, TX>.Forward(pattern.Panels, rows, (T*)values.Address, unknowns);
            SubstitutionKernel<T, TX>.Backward(pattern.Panels, rows, (T*)values.Address, unknowns);
        }

        GC.KeepAlive(values);
    }

    public void Dispose() => values.Release();

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    void IPartedWork.Run(int part, int worker)
    {
        if (worker == 0)
        {
            job.Report((double)part / schedule.Tasks.Length);
        }

        var panels = pattern.Panels;
        var (start, count) = schedule.Tasks[part].GetOffsetAndLength(panels.Length);
        T* all = (T*)values.Address;
        fixed (nint* offsets = rowOffsets[worker] ??= HugePages.Uninitialized<nint>(pattern.Order.Length))
        fixed (int* rows = pattern.Rows, numbers = counting)
        {
            for (int p = start; p < start + count; p++)
            {
                ref readonly var panel = ref panels[p];
                T* own = all + panel.ValueStart;
                PanelKernel<T, TWide>.Assemble(panel, own, rows + panel.RowStart, offsets, job.Pencil, job.Matrix);
                foreach (var update in schedule.UpdatesOf(p))
                {
                    if (update.Source < start && !AwaitPanel(update.Source))
                    {
                        return;
                    }

                    ref readonly var source = ref panels[update.Source];
                    T* sourceRows = all + source.ValueStart + source.TriangleSize + ((long)update.From * source.Width);
                    PanelKernel<T, TWide>.Update(
                        own, offsets, sourceRows, source.Width, rows + source.RowStart + update.From, source.RowCount - update.From, update.Count);
                }

                PanelKernel<T, TWide>.Factor(own, panel.Width, panel.RowCount, numbers);
                Volatile.Write(ref finished[p], true);
            }
        }
    }

    /// <returns>False if another thread has failed, and the panel may never be finished.</returns>
    private bool AwaitPanel(int panel)
    {
        for (var wait = default(SpinWait); !Volatile.Read(ref finished[panel]); wait.SpinOnce(sleep1Threshold: -1))
        {
            if (team.HasFailed)
            {
                return false;
            }
        }

        return true;
    }

    private bool HasGoodPivot(in Panel panel, int column) =>
        double.IsFinite(Lanes.Sum(((T*)values.Address)[panel.ValueStart + (column * (column + 3) / 2)]));

    private int FirstBadPivot() => pattern.Panels
        .SelectMany(panel => Enumerable.Range(0, panel.Width).Where(column => !HasGoodPivot(panel, column)).Select(column => panel.First + column))
        .First();
}
