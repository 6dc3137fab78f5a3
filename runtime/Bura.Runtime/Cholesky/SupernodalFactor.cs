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
    // A smaller factor is solved in less time than it takes to wake a thread and pass it the unknowns.
    private const long LeastSharedBytes = 1 << 20;

    private readonly FactorSchedule schedule;
    private readonly FactorPattern pattern;
    private readonly PanelProgress progress;
    private readonly NativeBlock values;
    private readonly TeamSubstitution<T, T>? teamForOne;
    private readonly TeamSubstitution<T, FourColumns<T>>? teamForFour;

    // For each worker, where each row begins in the panel that it is working on.
    private readonly nint[]?[] rowOffsets;
    private readonly int[] counting = [.. Enumerable.Range(0, FactorPattern.MaxPanelWidth)];
    private (Pencil Pencil, LaneMatrix<T> Matrix, Action<double> Report) job;

    public SupernodalFactor(FactorSchedule schedule, int threads)
    {
        this.schedule = schedule;
        pattern = schedule.Pattern;
        progress = new PanelProgress(pattern.Panels.Length, new WorkerTeam(threads));
        values = NativeBlock.Take<T>(pattern.Entries);
        rowOffsets = new nint[threads][];
        if (threads > 1 && pattern.Entries * sizeof(T) >= LeastSharedBytes)
        {
            teamForOne = new(schedule, progress);
            teamForFour = new(schedule, progress);
        }
    }

    private T* Values => (T*)values.Address;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int Factor(Pencil pencil, LaneMatrix<T> matrix, Action<double> report)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(pencil.Size, pattern.Order.Length);
        job = (pencil, matrix, report);
        progress.Reset();
        progress.Team.Run(this, schedule.Tasks.Length);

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

    public void Solve(Span<T> x) => Substitute(x, teamForOne);

    public void Solve(Span<FourColumns<T>> x) => Substitute(x, teamForFour);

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
                    if (update.Source < start && !progress.Await(update.Source))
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
                progress.Finish(p);
            }
        }
    }

    private void Substitute<TX>(Span<TX> x, TeamSubstitution<T, TX>? team)
        where TX : unmanaged, IUnknowns<TX, T>
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(x.Length, pattern.Order.Length);
        fixed (int* rows = pattern.Rows)
        fixed (TX* unknowns = x)
        {
            if (team is null)
            {
                SubstitutionKernel<T, TX>.Forward(pattern.Panels, rows, Values, unknowns);
                SubstitutionKernel<T, TX>.Backward(pattern.Panels, rows, Values, unknowns);
            }
            else
            {
                team.Solve(rows, Values, unknowns);
            }
        }

        GC.KeepAlive(values);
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
