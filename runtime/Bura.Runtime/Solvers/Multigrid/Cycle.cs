using System.Runtime.CompilerServices;
using Bura.Threading;
using Bura.Vectorization;

namespace Bura.Solvers.Multigrid;

/// <summary>
/// A symmetric positive definite approximation B of each lane's inverse, on one level and those below it: a forward
/// Gauss-Seidel sweep, a correction from the coarser level, and a backward sweep. Its three steps are called in turn.
/// </summary>
internal sealed unsafe class Cycle<TFloat, T> : IPartedWork
    where TFloat : unmanaged, IFloatLanes<TFloat, T>
    where T : unmanaged, ILanes<T>
{
    // Few enough rows that what one loop writes is in the first cache for the next, and that a sum of floats is exact
    // to five digits.
    private const int Chunk = 64;

    // Two visits with these lengths are Chebyshev's best for a cycle whose eigenvalues lie between 0.6 and 1.
    private const float FirstStep = 1.06f;
    private const float SecondStep = 1.52f;

    // A level is visited twice if that costs at most this share of the level above, so that the total stays bounded.
    private const double RevisitShare = 0.75;

    private readonly Level level;
    private readonly LevelKernel<TFloat, T> kernel;
    private readonly Cycle<TFloat, T>? coarser;
    private readonly WorkerTeam team;
    private readonly bool isVisitedTwice;
    private readonly TFloat* smoothed;
    private readonly TFloat* load;
    private readonly TFloat* scratch;
    private readonly int scratchRows;
    private readonly T[] partialSums;
    private (Phase Phase, int FirstBlock, int Stride) job;
    private IFinestLoad<TFloat>? finestLoad;
    private Turn<TFloat> turn;

    /// <param name="hierarchy">The levels.</param>
    /// <param name="shifts">The lanes' matrices.</param>
    /// <param name="memory">Must outlive this.</param>
    /// <param name="team">At most as large as the memory allows.</param>
    /// <param name="depth">The level, counted from the finest.</param>
    public Cycle(
        Hierarchy hierarchy, in FloatShifts<TFloat, T> shifts, CycleMemory memory, WorkerTeam team, int depth = 0)
    {
        ArgumentOutOfRangeException.ThrowIfGreaterThan(team.Size, memory.Threads);
        this.team = team;
        level = hierarchy.Levels[depth];
        kernel = new LevelKernel<TFloat, T>(level, shifts);
        coarser = level.Prolongation is null ? null : new(hierarchy, shifts, memory, team, depth + 1);
        isVisitedTwice = depth > 0 && level.Work > level.Size
            && 2 * level.Work <= RevisitShare * hierarchy.Levels[depth - 1].Work;
        smoothed = memory.VectorsOf<TFloat>(depth);
        Direction = smoothed + level.Size;
        load = depth == 0 ? null : Direction + level.Size;
        scratch = memory.Scratch<TFloat>(out scratchRows);
        partialSums = new T[level.Blocks.Length];
    }

    private enum Phase
    {
        Smooth,
        SmoothAgain,
        Restrict,
        Finish,
        FinishAndMeasure,
        Dot,
    }

    /// <summary>Where <see cref="Finish"/> leaves its result.</summary>
    public TFloat* Direction { get; }

    /// <summary>Takes the load r and sweeps forward.</summary>
    /// <returns>The sweeps' share of r·B r.</returns>
    public T Start(IFinestLoad<TFloat> source)
    {
        finestLoad = source;
        InColours(Phase.Smooth, 2);
        return Total();
    }

    /// <summary>Solves for the coarse correction.</summary>
    /// <returns>Its share of r·B r, which is thus known before B r itself.</returns>
    public T Correct()
    {
        if (coarser is null)
        {
            return default;
        }

        SolveCoarser();
        coarser.InColours(Phase.Dot, 1);
        return coarser.Total();
    }

    /// <summary>Sweeps backward, and turns the direction towards B r.</summary>
    /// <returns>The energy of the new direction if it was asked for.</returns>
    public T Finish(in Turn<TFloat> turn, bool measures)
    {
        this.turn = turn;
        var phase = measures ? Phase.FinishAndMeasure : Phase.Finish;
        RunBlocks(phase, 1, 2);
        RunBlocks(phase, 0, 2);
        return measures ? Total() : default;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    void IPartedWork.Run(int part, int worker)
    {
        int index = job.FirstBlock + (part * job.Stride);
        var block = level.Blocks[index];
        switch (job.Phase)
        {
            case Phase.Restrict:
                kernel.Restrict(smoothed, coarser!.load, block.Start, block.End);
                break;
            case Phase.Finish or Phase.FinishAndMeasure:
                partialSums[index] = SweepBackward(index, scratch + ((long)worker * scratchRows) - block.HaloStart);
                break;
            default:
                partialSums[index] = Forward(index);
                break;
        }
    }

    private void SolveCoarser()
    {
        if (coarser is not null)
        {
            new Span<TFloat>(coarser.load, coarser.level.Size).Clear();
            InColours(Phase.Restrict, level.RestrictionStride);
            coarser.Visit(Phase.Smooth, coarser.isVisitedTwice ? FirstStep : 1);
            if (coarser.isVisitedTwice)
            {
                coarser.Visit(Phase.SmoothAgain, SecondStep);
            }
        }
    }

    private void Visit(Phase phase, float step)
    {
        InColours(phase, 2);
        SolveCoarser();
        Finish(new(TFloat.Broadcast(step), TFloat.Broadcast(1), phase == Phase.SmoothAgain), measures: false);
    }

    private void InColours(Phase phase, int colours)
    {
        for (int colour = 0; colour < colours; colour++)
        {
            RunBlocks(phase, colour, colours);
        }
    }

    private void RunBlocks(Phase phase, int first, int stride)
    {
        job = (phase, first, stride);
        team.Run(this, (level.Blocks.Length - first + stride - 1) / stride);
    }

    private T Total()
    {
        T total = default;
        foreach (var sum in partialSums)
        {
            total += sum;
        }

        return total;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private T Forward(int index)
    {
        var block = level.Blocks[index];
        T total = default;
        for (int start = block.Start; start < block.End; start += Chunk)
        {
            int end = Math.Min(block.End, start + Chunk);
            total += TFloat.Widen(job.Phase == Phase.Dot
                ? LevelKernel<TFloat, T>.Dot(load, Direction, start, end)
                : kernel.SweepForward(LoadFor(index, start, end), smoothed, start, end));
        }

        return total;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private TFloat* LoadFor(int block, int start, int end)
    {
        if (finestLoad is not null)
        {
            finestLoad.Write(block, start, end, smoothed);
            return smoothed;
        }

        if (job.Phase == Phase.SmoothAgain)
        {
            kernel.Subtract(load, Direction, smoothed, start, end);
            return smoothed;
        }

        return load;
    }

    // The odd blocks go first and see the coarse correction in their halos. They leave their results along their edges
    // in place of the forward sweep's, where the even blocks find them.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private T SweepBackward(int index, TFloat* own)
    {
        var blocks = level.Blocks;
        var (start, end, haloStart, haloEnd) = blocks[index];
        bool isOdd = index % 2 == 1;
        if (isOdd)
        {
            Prolong(own, haloStart, haloEnd);
        }
        else
        {
            Copy(smoothed, own, haloStart, start);
            Prolong(own, start, end);
            Copy(smoothed, own, end, haloEnd);
        }

        T energy = default;
        for (int last = end; last > start; last -= Chunk)
        {
            int first = Math.Max(start, last - Chunk);
            kernel.SweepBackward(smoothed, own, Direction, turn, first, last);
            if (job.Phase == Phase.FinishAndMeasure)
            {
                energy += TFloat.Widen(kernel.Energy(Direction, first, last));
            }
        }

        if (isOdd)
        {
            Copy(own, smoothed, start, blocks[index - 1].HaloEnd);
            Copy(own, smoothed, index + 1 < blocks.Length ? blocks[index + 1].HaloStart : end, end);
        }

        return energy;
    }

    private static void Copy(TFloat* from, TFloat* to, int start, int end) =>
        new Span<TFloat>(from + start, end - start).CopyTo(new Span<TFloat>(to + start, end - start));

    private void Prolong(TFloat* fine, int start, int end)
    {
        if (coarser is null)
        {
            new Span<TFloat>(fine + start, end - start).Clear();
        }
        else
        {
            kernel.Prolong(coarser.Direction, fine, start, end);
        }
    }
}
