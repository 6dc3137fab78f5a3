using System.Runtime.CompilerServices;
using Bura.Sparse;
using Bura.Vectorization;

namespace Bura.Shifted;

/// <summary>
/// Terms that are solved together, one in each lane, by whatever approximate means a subclass has. Their error bound
/// comes from their true residuals, so it does not depend on those means.
/// </summary>
internal abstract class LaneGroup<T> : ILaneGroup, IRefinable
    where T : unmanaged, ILanes<T>
{
    private readonly ShiftLanes<T> shifts;
    private readonly ShiftLanes<T> raisedShifts;
    private readonly ResidualKernel<T> residualKernel;
    private readonly WeakConstants<T>? weakConstants;

    protected LaneGroup(LaneWorkspace workspace, ShiftedTerms terms, int firstTerm)
    {
        Workspace = workspace;
        Terms = terms;
        FirstTerm = firstTerm;
        shifts = new ShiftLanes<T>(terms, firstTerm, workspace.Ordered.Norms);
        residualKernel = new ResidualKernel<T>(workspace, shifts);
        if (Pencil.Assembly is { WeakPartOf: { } weakPartOf } assembly)
        {
            weakConstants = new WeakConstants<T>(workspace.Ordered, weakPartOf, assembly.RowSums);
        }

        raisedShifts = new ShiftLanes<T>(terms, firstTerm, workspace.Ordered.Norms, weakConstants?.LeastShift ?? 0);
    }

    /// <summary>The systems that a subclass solves.</summary>
    protected ref readonly ShiftLanes<T> Shifts => ref raisedShifts;

    /// <summary>If so, only <see cref="Add"/> of this class solves the true systems.</summary>
    protected bool HasWeakParts => weakConstants is not null;

    protected LaneWorkspace Workspace { get; }

    protected ShiftedTerms Terms { get; }

    protected int FirstTerm { get; }

    protected Pencil Pencil => Workspace.Ordered.Pencil;

    public virtual void Add(ReadOnlySpan<double> loads, Span<double> sums, double tolerance, Span<double> errors)
    {
        int n = Pencil.Size;
        var x = Workspace.Solutions<T>();
        for (int column = 0; column < errors.Length; column++)
        {
            var load = loads.Slice(column * n, n);
            var sum = sums.Slice(column * n, n);
            if (HasWeakParts)
            {
                // Their constants are most of the solution, so the refinement does all the work, and starts with them.
                x.Clear();
            }
            else
            {
                Solve(load, x, tolerance, sum);
            }

            Accept(x, load, sum, tolerance, errors.Slice(column, 1));
        }
    }

    public double NormOf(ReadOnlySpan<double> sum) =>
        Math.Sqrt(Terms.Mass.Floor * Vectors.SquareSum(sum, Pencil.MassDiagonal));

    // A correction goes straight into the sum. Added to a solution it would be rounded, and the residual could not
    // fall below the rounding unit times the condition number.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    ResidualBound IRefinable.Correct(
        ReadOnlySpan<double> load, Span<double> sum, double tolerance, ResidualBound before)
    {
        Terms.Monitor.ThrowIfCancelled();
        var residuals = Workspace.Residuals<T>();
        var corrections = Workspace.Corrections<T>();
        double hidden = before.Hidden + (weakConstants?.Correct(shifts, residuals, sum) ?? 0);
        Solve(residuals, corrections, tolerance, sum);
        T weights = shifts.Weights;
        for (int row = 0; row < sum.Length; row++)
        {
            sum[row] += Lanes.Sum(corrections[row] * weights);
        }

        var after = residualKernel.UpdateResiduals(corrections, 1, default, residuals);
        return after with { Hidden = hidden + after.Hidden };
    }

    /// <summary>Solves all lanes for one load, approximately.</summary>
    /// <param name="load">The right-hand side.</param>
    /// <param name="x">Receives the solutions.</param>
    /// <param name="tolerance">The error to aim for, relative to the sum with this group's part in it.</param>
    /// <param name="sum">The weighted sum so far.</param>
    protected abstract void Solve(ReadOnlySpan<double> load, Span<T> x, double tolerance, ReadOnlySpan<double> sum);

    /// <summary>The same with a right-hand side for each lane.</summary>
    protected abstract void Solve(ReadOnlySpan<T> loads, Span<T> x, double tolerance, ReadOnlySpan<double> sum);

    /// <summary>
    /// Adds the solutions to the sums and their bounds to the errors, refining where they fall short.
    /// </summary>
    protected void Accept(
        ReadOnlySpan<T> solutions, ReadOnlySpan<double> loads, Span<double> sums, double tolerance, Span<double> errors)
    {
        int n = Pencil.Size;
        Span<double> bounds = stackalloc double[errors.Length];
        residualKernel.AddAndBound(solutions, loads, sums, bounds);
        for (int column = 0; column < errors.Length; column++)
        {
            var load = loads.Slice(column * n, n);
            var sum = sums.Slice(column * n, n);
            if (!IsWithin(bounds[column], tolerance, sum))
            {
                var residuals = Workspace.Residuals<T>();
                var accurate = residualKernel.UpdateResiduals(solutions[column..], errors.Length, load, residuals);
                bounds[column] = Refinement.Run(this, accurate, Terms, load, sum, tolerance);
            }

            errors[column] += bounds[column];
        }
    }

    // With a consistent mass the cheap norm is about half the true one, which is worth a product before refining.
    private bool IsWithin(double error, double tolerance, ReadOnlySpan<double> sum) =>
        error <= tolerance * NormOf(sum) || (Pencil.Mass is not null && error <= tolerance * Pencil.MassNorm(sum));
}
