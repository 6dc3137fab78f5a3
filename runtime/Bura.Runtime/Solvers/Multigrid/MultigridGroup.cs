using System.Runtime.CompilerServices;
using Bura.Shifted;
using Bura.Vectorization;

namespace Bura.Solvers.Multigrid;

/// <summary>
/// Conjugate gradients with a multigrid cycle as preconditioner, one shift in each lane. It first tries an iteration
/// that keeps only the solutions in doubles. Where the cycle suits the matrix too badly for that, it starts again with
/// every vector in doubles, which takes twice the memory.
/// </summary>
internal sealed unsafe class MultigridGroup<TFloat, T> : PreconditionedGroup<T>
    where TFloat : unmanaged, IFloatLanes<TFloat, T>
    where T : unmanaged, ILanes<T>
{
    private readonly Cycle<TFloat, T> cycle;
    private readonly Iterate<TFloat, T> iterate;
    private readonly T matrixScale;

    public MultigridGroup(LaneWorkspace workspace, ShiftedTerms terms, int firstTerm, GroupSetup setup)
        : base(workspace, terms, firstTerm, setup.CarefulVectors, setup.MaxIterations)
    {
        var floats = new FloatShifts<TFloat, T>(Shifts.Matrix, setup.Hierarchy.Units, setup.LeastShift);
        cycle = new Cycle<TFloat, T>(setup.Hierarchy, floats, setup.Memory, workspace.Team);
        iterate = new Iterate<TFloat, T>(workspace, setup.Hierarchy.Levels[0].Blocks, Shifts);
        matrixScale = floats.Scale;
    }

    protected override string MethodName => "Multigrid";

    protected override bool HasPreconditioner => true;

    protected override void Solve(ReadOnlySpan<double> load, Span<T> x, double tolerance, ReadOnlySpan<double> sum)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(load.Length, Pencil.Size);
        fixed (double* shared = load)
        {
            if (!TryInFloats(shared, null, T.Broadcast(Vectors.MaxMagnitude(load)), x, tolerance, NormOf(sum)))
            {
                base.Solve(load, x, tolerance, sum);
            }
        }
    }

    protected override void Solve(ReadOnlySpan<T> loads, Span<T> x, double tolerance, ReadOnlySpan<double> sum)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(loads.Length, Pencil.Size);
        fixed (T* own = loads)
        {
            if (!TryInFloats(null, own, MeanMagnitudes(loads), x, tolerance, NormOf(sum)))
            {
                base.Solve(loads, x, tolerance, sum);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    protected override T Precondition(ReadOnlySpan<T> residuals, Span<T> preconditioned, T dots)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(residuals.Length, Pencil.Size);
        iterate.ResidualScale = LaneRecurrence<T>.ScalesFor(MeanMagnitudes(residuals));
        fixed (T* loads = residuals)
        {
            iterate.Begin(null, loads, null);
            cycle.Start(iterate);
        }

        cycle.Correct();
        cycle.Finish(new Turn<TFloat>(TFloat.Broadcast(1), default, KeepsDirection: false), measures: false);
        T scale = T.Broadcast(1) / iterate.ResidualScale / matrixScale;
        T ownDots = default;
        for (int row = 0; row < residuals.Length; row++)
        {
            ownDots = T.AddProduct(ownDots, residuals[row], scale * TFloat.Widen(cycle.Direction[row]));
        }

        // A cycle that has overflowed, or lost its definiteness in floats, leaves this step to the diagonal.
        if (!double.IsFinite(Lanes.Sum(T.Sqrt(ownDots))))
        {
            return dots;
        }

        for (int row = 0; row < residuals.Length; row++)
        {
            preconditioned[row] = scale * TFloat.Widen(cycle.Direction[row]);
        }

        return ownDots;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static T MeanMagnitudes(ReadOnlySpan<T> loads)
    {
        T total = default;
        foreach (ref readonly T load in loads)
        {
            total += T.Abs(load);
        }

        return total / T.Broadcast(loads.Length);
    }

    private bool TryInFloats(double* load, T* laneLoads, T loadSizes, Span<T> x, double tolerance, double knownNorm)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(x.Length, Pencil.Size);
        var recurrence = new LaneRecurrence<T>(loadSizes, Pencil.Size);
        var rule = new StoppingRule<T>(Shifts, Workspace.Ordered.Norms.RowRounding, tolerance, knownNorm);
        fixed (T* solutions = x)
        {
            iterate.Begin(load, laneLoads, solutions);
            for (int step = 0; ; step++)
            {
                iterate.ResidualScale = recurrence.ResidualScale;
                T sweepsShare = cycle.Start(iterate);
                bool isDone = rule.IsMet(iterate.Sizes(), ref recurrence);
                if (isDone)
                {
                    iterate.End();
                    return true;
                }

                if (rule.HasStalled)
                {
                    return false;
                }

                Report(step, rule.RelativeError, tolerance);
                T carry = recurrence.Carry(sweepsShare + cycle.Correct());
                var turn = new Turn<TFloat>(TFloat.Broadcast(1), TFloat.Narrow(carry), KeepsDirection: step > 0);
                T length = recurrence.Length(cycle.Finish(turn, measures: true)) / matrixScale;
                iterate.Move(cycle.Direction, length, rule.WantsSizes);
            }
        }
    }
}
