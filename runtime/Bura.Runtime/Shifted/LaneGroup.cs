using System.Runtime.InteropServices;
using Bura.Sparse;
using Bura.Vectorization;

namespace Bura.Shifted;

/// <summary>Solves a group's systems by some approximate means, checks the residuals, and refines until the tolerance is met.</summary>
internal abstract class LaneGroup<T>(Pencil pencil, PencilNorms norms, ShiftedTerms terms, int first, LaneScratch scratch) : ILaneGroup
    where T : unmanaged, ILanes<T>
{
    private const int MaxRefinements = 40;

    private readonly ShiftLanes<T> lanes = new(terms, first, norms);

    protected ref readonly ShiftLanes<T> Group => ref lanes;

    protected Pencil Pencil => pencil;

    protected ShiftedTerms Terms => terms;

    protected LaneScratch Scratch => scratch;

    public virtual void Add(ReadOnlySpan<double> loads, Span<double> sums, double tolerance, Span<double> errors)
    {
        int n = pencil.Size;
        var x = scratch.Solutions<T>();
        for (int column = 0; column < errors.Length; column++)
        {
            var load = loads.Slice(column * n, n);
            ResidualKernel<T>.Spread(load, x);
            Solve(x, tolerance, sums.Slice(column * n, n));
            Accept<T>(x, load, sums.Slice(column * n, n), tolerance, errors.Slice(column, 1));
        }
    }

    /// <summary>Replaces right-hand sides by approximate solutions, aiming at a tolerance relative to the sum so far plus their own part.</summary>
    protected abstract void Solve(Span<T> x, double tolerance, ReadOnlySpan<double> sum);

    /// <summary>A lower bound on the M-norm.</summary>
    protected double NormOf(ReadOnlySpan<double> sum) => Math.Sqrt(terms.Mass.Floor * Vectors.SquareSum(sum, pencil.MassDiagonal));

    /// <summary>Adds the solutions to the sums, refined where they miss the tolerance, and their bounds to the errors.</summary>
    protected void Accept<TX>(ReadOnlySpan<TX> solutions, ReadOnlySpan<double> loads, Span<double> sums, double tolerance, Span<double> errors)
        where TX : unmanaged, IUnknowns<TX, T>
    {
        Span<double> bounds = stackalloc double[errors.Length];
        ResidualKernel<T>.AddAndBound(pencil, norms, lanes, solutions, loads, sums, bounds);
        for (int column = 0, n = pencil.Size; column < errors.Length; column++)
        {
            var sum = sums.Slice(column * n, n);
            errors[column] += bounds[column] <= tolerance * NormOf(sum)
                ? bounds[column]
                : Refine(MemoryMarshal.Cast<TX, T>(solutions)[column..], errors.Length, loads.Slice(column * n, n), sum, tolerance);
        }
    }

    /// <summary>Adds corrections while the tolerance is missed and they still help. Row i's solutions are at i·stride.</summary>
    private double Refine(ReadOnlySpan<T> solutions, int stride, ReadOnlySpan<double> load, Span<double> sum, double tolerance)
    {
        // Each correction goes straight into the sum. Added to a solution it would be rounded, and the residual could not fall below ε·cond.
        Span<T> residuals = scratch.Residuals<T>(), corrections = scratch.Corrections<T>();
        ResidualKernel<T>.Spread(load, residuals);
        var (error, hidden) = ResidualKernel<T>.UpdateResiduals(pencil, norms, lanes, solutions, stride, residuals);
        for (int round = 0; round < MaxRefinements && error + hidden > tolerance * NormOf(sum) && error > hidden; round++)
        {
            terms.Monitor.Cancellation.ThrowIfCancellationRequested();
            residuals.CopyTo(corrections);
            Solve(corrections, tolerance, sum);
            ResidualKernel<T>.Add(lanes.Weights, corrections, sum);
            double before = error;
            (error, double moreHidden) = ResidualKernel<T>.UpdateResiduals(pencil, norms, lanes, corrections, 1, residuals);
            hidden += moreHidden;
            if (!(error < 0.7 * before))
            {
                break;
            }
        }

        return error + hidden;
    }
}
