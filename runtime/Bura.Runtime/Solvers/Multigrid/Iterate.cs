using System.Runtime.CompilerServices;
using Bura.Shifted;
using Bura.Sparse;
using Bura.Threading;
using Bura.Vectorization;

namespace Bura.Solvers.Multigrid;

/// <summary>
/// The solutions of a lane group, in doubles. Their residuals are computed afresh in every iteration, so the rounding
/// of the floats in the cycle can slow the iteration but never mislead it.
/// </summary>
internal sealed unsafe class Iterate<TFloat, T>(LaneWorkspace workspace, SweepBlock[] blocks, ShiftLanes<T> shifts)
    : IFinestLoad<TFloat>, IPartedWork
    where TFloat : unmanaged, IFloatLanes<TFloat, T>
    where T : unmanaged, ILanes<T>
{
    private readonly Pencil pencil = workspace.Ordered.Pencil;
    private readonly IterateSizes<T>[] partialSizes = new IterateSizes<T>[blocks.Length];
    private double* sharedLoad;
    private T* laneLoads;
    private T* x;
    private TFloat* direction;
    private T length;
    private bool isZero;
    private bool measuresSolutions;

    /// <summary>What the residuals are multiplied by on their way into the cycle.</summary>
    public T ResidualScale { get; set; }

    /// <summary>Starts from zero, with one of the two loads. All must stay pinned until the iteration ends.</summary>
    public void Begin(double* sharedLoad, T* laneLoads, T* solutions)
    {
        this.sharedLoad = sharedLoad;
        this.laneLoads = laneLoads;
        x = solutions;
        (isZero, measuresSolutions) = (true, false);
        Array.Clear(partialSizes);
    }

    /// <summary>Writes the zeros if no step has been taken.</summary>
    public void End()
    {
        if (isZero)
        {
            new Span<T>(x, pencil.Size).Clear();
        }
    }

    /// <summary>Adds a multiple of the direction.</summary>
    /// <param name="direction">In floats.</param>
    /// <param name="length">The multiple, for each lane.</param>
    /// <param name="measures">Whether to measure the solutions again. Their size soon settles.</param>
    public void Move(TFloat* direction, T length, bool measures)
    {
        this.direction = direction;
        this.length = length;
        measuresSolutions = measures;
        workspace.Team.Run(this, blocks.Length);
        isZero = false;
    }

    /// <summary>Once the cycle has taken its load.</summary>
    public IterateSizes<T> Sizes()
    {
        IterateSizes<T> total = default;
        foreach (ref readonly var part in partialSizes.AsSpan())
        {
            total.Residual += part.Residual;
            total.ByStiffness += part.ByStiffness;
            total.ByMass += part.ByMass;
            total.Sum += part.Sum;
        }

        return total;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    void IPartedWork.Run(int part, int worker)
    {
        var (start, end, _, _) = blocks[part];
        T* solutions = x;
        TFloat* along = direction;
        var (step, fromZero) = (length, isZero);
        for (nint row = start; row < end; row++)
        {
            T move = TFloat.Widen(along[row]);
            solutions[row] = fromZero ? step * move : T.AddProduct(solutions[row], step, move);
        }

        partialSizes[part].Residual = default;
        if (measuresSolutions)
        {
            partialSizes[part] = MeasureSolutions(start, end);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Write(int block, int start, int end, TFloat* load)
    {
        var (stiffness, mass, scale) = (shifts.Matrix.Stiffness, shifts.Matrix.Mass, ResidualScale);
        T* solutions = isZero ? null : x, loads = laneLoads;
        double* shared = sharedLoad;
        var (weights, measures) = (shifts.Weights, measuresSolutions);
        T squares = default;
        double squaresOfSum = 0;
        fixed (int* starts = pencil.Graph.Starts, columns = pencil.Graph.Neighbours)
        fixed (double* s = pencil.Stiffness, m = pencil.Mass)
        fixed (double* sDiagonal = pencil.StiffnessDiagonal, mDiagonal = pencil.MassDiagonal)
        {
            for (nint row = start; row < end; row++)
            {
                T residual = loads is null ? T.Broadcast(shared[row]) : loads[row];
                if (solutions is not null)
                {
                    T sx = solutions[row] * T.Broadcast(sDiagonal[row]);
                    T mx = solutions[row] * T.Broadcast(mDiagonal[row]);
                    nint p = starts[row], last = starts[row + 1];

                    // Only one of these loops runs, and neither has a branch inside.
                    for (nint plainEnd = m is null ? last : p; p < plainEnd; p++)
                    {
                        sx = T.AddProduct(sx, T.Broadcast(s[p]), solutions[columns[p]]);
                    }

                    for (; p < last; p++)
                    {
                        T other = solutions[columns[p]];
                        sx = T.AddProduct(sx, T.Broadcast(s[p]), other);
                        mx = T.AddProduct(mx, T.Broadcast(m[p]), other);
                    }

                    residual = T.SubtractProduct(T.SubtractProduct(residual, stiffness, sx), mass, mx);
                    if (measures)
                    {
                        squaresOfSum += Lanes.Sum(weights * solutions[row]) * Lanes.Sum(weights * mx);
                    }
                }

                squares = T.AddProduct(squares, residual * T.Broadcast(1 / mDiagonal[row]), residual);
                load[row] = TFloat.Narrow(residual * scale);
            }
        }

        partialSizes[block].Residual += squares;
        partialSizes[block].Sum += squaresOfSum;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private IterateSizes<T> MeasureSolutions(int start, int end)
    {
        var (masses, roundings) = (pencil.MassDiagonal, workspace.RoundingWeights);
        T byStiffness = default;
        T byMass = default;
        for (int row = start; row < end; row++)
        {
            T own = x[row];
            byStiffness = T.AddProduct(byStiffness, own * T.Broadcast(roundings[row]), own);
            byMass = T.AddProduct(byMass, own * T.Broadcast(masses[row]), own);
        }

        return new IterateSizes<T>(default, byStiffness, byMass, 0);
    }
}
