using System.Runtime.InteropServices;
using Bura.Cholesky;
using Bura.Memory;
using Bura.Shifted;
using Bura.Sparse;
using Bura.Vectorization;
using Bura.Wording;

namespace Bura.Solvers.Direct;

/// <summary>A group of terms that is solved with Cholesky factors.</summary>
internal sealed class DirectGroup<T> : LaneGroup<T>
    where T : unmanaged, ILanes<T>
{
    // With a wider range of masses, entries of a tridiagonal factor may underflow, which its analysis leaves out.
    private const double SafeMassRange = 1e100;

    // A matrix that rounding keeps from factoring gets its diagonal raised by ever more, from one rounding on.
    private const double BoostGrowth = 16;
    private const double LargestBoost = 1e-6;

    private readonly Action<double> reportFactoring;
    private FactorSlot<T> slot;
    private Func<FactorSlot<T>>? slotForMoreSolves;
    private bool hasSolved;

    // The tolerance from which the tridiagonal solve's own backward error is bound enough; infinite if it never is.
    private double leastUncheckedTolerance;

    /// <summary>Factors now, unless the slot holds another group's factors. Then it does so when it solves.</summary>
    /// <param name="workspace">Shared by the groups of the sum.</param>
    /// <param name="terms">The whole sum's.</param>
    /// <param name="firstTerm">The term in the first lane.</param>
    /// <param name="slot">Where its factors go.</param>
    /// <param name="slotForMoreSolves">Gives the slot to use from the second solve on, if that may be another.</param>
    public DirectGroup(
        LaneWorkspace workspace,
        ShiftedTerms terms,
        int firstTerm,
        FactorSlot<T> slot,
        Func<FactorSlot<T>>? slotForMoreSolves)
        : base(workspace, terms, firstTerm)
    {
        this.slot = slot;
        this.slotForMoreSolves = slotForMoreSolves;
        int count = terms.Shifts.Length;
        int own = Math.Min(T.Count, count - firstTerm);
        reportFactoring = done => terms.Report(SolverStage.Factor, (firstTerm + (done * own)) / count);
        if (slot.Holder is null)
        {
            Factor();
        }

        // Every solve but a tridiagonal one fills this vector, so the first should not be the one to wait for it.
        if (slot.Factor.Storage is not TridiagonalFactor<T>)
        {
            HugePages.Touch(MemoryMarshal.Cast<T, double>(workspace.Solutions<T>()));
        }
    }

    public override void Add(ReadOnlySpan<double> loads, Span<double> sums, double tolerance, Span<double> errors)
    {
        if (slot.Holder != this)
        {
            if (hasSolved && slotForMoreSolves is not null)
            {
                slot = slotForMoreSolves();
                slotForMoreSolves = null;
            }

            Factor();
            Terms.Report(SolverStage.Apply, (double)FirstTerm / Terms.Shifts.Length);
        }

        hasSolved = true;
        var factor = slot.Factor;
        if (tolerance >= leastUncheckedTolerance && factor.Storage is TridiagonalFactor<T> tridiagonal)
        {
            AddUnchecked(tridiagonal, loads, sums, errors);
        }
        else if (errors.Length == ShiftedSum.MaxBatch && Workspace.Batch == ShiftedSum.MaxBatch && !HasWeakParts)
        {
            var x = Workspace.Solutions<FourColumns<T>>();
            factor.SolveOrdered(loads, x);
            Accept(MemoryMarshal.Cast<FourColumns<T>, T>(x), loads, sums, tolerance, errors);
        }
        else
        {
            base.Add(loads, sums, tolerance, errors);
        }
    }

    protected override void Solve(ReadOnlySpan<double> load, Span<T> x, double tolerance, ReadOnlySpan<double> sum) =>
        slot.Factor.SolveOrdered(load, x);

    protected override void Solve(ReadOnlySpan<T> loads, Span<T> x, double tolerance, ReadOnlySpan<double> sum) =>
        slot.Factor.SolveOrdered(loads, x);

    // A tridiagonal solve has a small proved backward error, so where that suffices no residual is formed.
    private void AddUnchecked(
        TridiagonalFactor<T> tridiagonal, ReadOnlySpan<double> loads, Span<double> sums, Span<double> errors)
    {
        int n = Pencil.Size;
        T scale = slot.Factor.Scale;
        for (int column = 0; column < errors.Length; column++)
        {
            var sum = sums.Slice(column * n, n);
            var load = loads.Slice(column * n, n);
            T squares = tridiagonal.AddSolutions(Shifts.Weights * scale, load, sum) * scale * scale;
            errors[column] += Shifts.ErrorFrom(TridiagonalKernel<T>.BackwardError, squares, squares);
        }
    }

    private void Factor()
    {
        slot.Holder = null;

        // The residuals are those of the true matrix, so a boosted factor costs refinement and never accuracy.
        double boost = 0;
        while (slot.Factor.Factor(Boosted(boost), reportFactoring) is not null)
        {
            boost = BoostGrowth * Math.Max(boost, Rounding.Unit);
            if (boost > LargestBoost)
            {
                throw Refusals.Singular(default, null, Pencil.HasNullSpace);
            }
        }

        var norms = Workspace.Ordered.Norms;
        bool isAnalysed = boost == 0 && !HasWeakParts && norms.LargestMass < SafeMassRange * norms.SmallestMass;
        leastUncheckedTolerance = isAnalysed ? ExpectedBackwardShare() : double.PositiveInfinity;
        slot.Holder = this;
    }

    private LaneMatrix<T> Boosted(double boost) =>
        Shifts.Matrix with { StiffnessDiagonal = Shifts.Matrix.Stiffness * T.Broadcast(1 + boost) };

    /// <summary>
    /// What the backward error will come to, as a share of the sum. It decides only which bound is used.
    /// </summary>
    private double ExpectedBackwardShare()
    {
        T weights = T.Abs(Shifts.Weights);
        T growth = Shifts.ErrorPerResidual * (Shifts.StiffnessNorm + Shifts.MassNorm);
        double worst = 0;
        for (int lane = 0; lane < T.Count && Lanes.Get(weights, lane) > 0; lane++)
        {
            worst = Math.Max(worst, Lanes.Get(growth, lane) / Lanes.Get(weights, lane));
        }

        // Terms of one sign point the same way, so their norms add up to at most √count times that of their sum.
        return TridiagonalKernel<T>.BackwardError * worst * Math.Sqrt(T.Count / Terms.Mass.Floor);
    }
}
