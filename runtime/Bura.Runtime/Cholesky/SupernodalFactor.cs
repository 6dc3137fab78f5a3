using System.Runtime.CompilerServices;
using Bura.Memory;
using Bura.Ordering;
using Bura.Sparse;
using Bura.Threading;
using Bura.Vectorization;

namespace Bura.Cholesky;

/// <summary>Left-looking supernodal Cholesky with one matrix in each lane: the checked entry to the kernels.</summary>
/// <typeparam name="T">Holds one value for each matrix.</typeparam>
/// <typeparam name="TWide">The widest vector in use.</typeparam>
internal sealed unsafe class SupernodalFactor<T, TWide> : IFactorStorage<T>, IPartedWork
    where T : unmanaged, ILanes<T>
    where TWide : unmanaged, ILanes<TWide>
{
    private readonly FactorSchedule schedule;
    private readonly FactorPattern pattern;
    private readonly WorkerTeam team;
    private readonly NativeBlock values;

    // For each worker, where each row begins in the panel that it is working on.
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

    private T* Values => (T*)values.Address;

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

    public void Solve(Span<T> x) => Substitute(x);

    public void Solve(Span<FourColumns<T>> x) => Substitute(x);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void CountRows(Span<int> lengths)
    {
        lengths.Clear();
        foreach (ref readonly var panel in pattern.Panels.AsSpan())
        {
            for (int i = 0; i < panel.Width; i++)
            {
                lengths[panel.First + i] += i + 1;
            }

            foreach (int row in pattern.Rows.AsSpan(panel.RowStart, panel.RowCount))
            {
                lengths[row] += panel.Width;
            }
        }
    }

    public void MultiplyMagnitudes(Span<T> x)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(x.Length, pattern.Order.Length);
        fixed (int* rows = pattern.Rows)
        fixed (T* vector = x)
        {
            MagnitudeKernel<T>.MultiplyTransposed(pattern.Panels, rows, Values, vector);
            MagnitudeKernel<T>.Multiply(pattern.Panels, rows, Values, vector);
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
        T* all = Values;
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
                    T* entries = all + source.ValueStart + source.TriangleSize + ((long)update.From * source.Width);
                    int* sourceRows = rows + source.RowStart + update.From;
                    int rowCount = source.RowCount - update.From;
                    PanelKernel<T, TWide>.Update(
                        own, offsets, entries, source.Width, sourceRows, rowCount, update.Count);
                }

                PanelKernel<T, TWide>.Factor(own, panel.Width, panel.RowCount, numbers);
                Volatile.Write(ref finished[p], true);
            }
        }
    }

    private void Substitute<TX>(Span<TX> x)
        where TX : unmanaged, IUnknowns<TX, T>
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(x.Length, pattern.Order.Length);
        fixed (int* rows = pattern.Rows)
        fixed (TX* unknowns = x)
        {
            SubstitutionKernel<T, TX>.Forward(pattern.Panels, rows, Values, unknowns);
            SubstitutionKernel<T, TX>.Backward(pattern.Panels, rows, Values, unknowns);
        }

        GC.KeepAlive(values);
    }

    /// <returns>False if another thread has failed, and the panel may never be finished.</returns>
    private bool AwaitPanel(int panel)
    {
        var wait = default(SpinWait);
        while (!Volatile.Read(ref finished[panel]))
        {
            if (team.HasFailed)
            {
                return false;
            }

            wait.SpinOnce(sleep1Threshold: -1);
        }

        return true;
    }

    private bool HasGoodPivot(in Panel panel, int column)
    {
        int placeInTriangle = column * (column + 3) / 2;
        return double.IsFinite(Lanes.Sum(Values[panel.ValueStart + placeInTriangle]));
    }

    private int FirstBadPivot()
    {
        foreach (ref readonly var panel in pattern.Panels.AsSpan())
        {
            for (int column = 0; column < panel.Width; column++)
            {
                if (!HasGoodPivot(panel, column))
                {
                    return panel.First + column;
                }
            }
        }

        return -1;
    }
}
