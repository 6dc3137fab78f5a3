using Bura.Errors;
using Bura.Threading;
using Bura.Vectorization;
using Bura.Wording;

namespace Bura.Solvers.Krylov;

/// <summary>Conjugate gradients on (Â + shift) x = b for many shifts at once, in the smallest's Krylov space.</summary>
/// <remarks>Its estimates decide only when it stops. The error bound comes from true residuals afterwards.</remarks>
internal sealed class MultiShiftIteration : IPartedWork
{
    private const int BlockLength = 8192;

    // Shifts that have retired may together leave this share of the tolerance.
    private const double RetiredShare = 0.2;

    // The watch stays below the lower bound by this share of it, and by so many roundings of the upper one.
    private const double WatchSlack = 1e-6;
    private const double WatchRoundings = 1000;

    private readonly ScaledOperator matrix;
    private readonly ShiftedTerms terms;
    private readonly WorkerTeam team;
    private readonly ShiftedIterates iterates;
    private readonly ShiftRecurrence[] recurrences;
    private readonly RowBlocks blocks;
    private readonly double[] direction;
    private readonly double[] product;
    private readonly double[] partialSquares;
    private readonly int maxIterations;
    private (double[]? Previous, double Factor) job;

    /// <param name="matrix">Â.</param>
    /// <param name="size">Its rows.</param>
    /// <param name="terms">The shifts, ascending.</param>
    /// <param name="team">The threads.</param>
    /// <param name="maxIterations">When to give up.</param>
    public MultiShiftIteration(ScaledOperator matrix, int size, ShiftedTerms terms, WorkerTeam team, int maxIterations)
    {
        (this.matrix, this.terms, this.team, this.maxIterations) = (matrix, terms, team, maxIterations);
        iterates = new ShiftedIterates(size, terms.Shifts.Length, team);
        recurrences = new ShiftRecurrence[terms.Shifts.Length];
        blocks = new RowBlocks(size, BlockLength);
        (direction, product, partialSquares) = (new double[size], new double[size], new double[blocks.Count]);
    }

    /// <summary>Whether to stop at a Ritz value below the spectral bounds.</summary>
    public bool WatchesLow { get; init; }

    public Memory<double> SolutionOf(int term) => iterates.SolutionOf(term).AsMemory(0, blocks.Size);

    /// <summary>Iterates until the recursive residuals put the weighted sum within the tolerance.</summary>
    /// <param name="load">b.</param>
    /// <param name="first">The first term to solve for.</param>
    /// <param name="count">The number of terms.</param>
    /// <param name="tolerance">Relative to the norm of the weighted sum.</param>
    /// <param name="knownNorm">That norm, where the sum is a correction to a larger one; otherwise zero.</param>
    public void Solve(ReadOnlySpan<double> load, int first, int count, double tolerance, double knownNorm)
    {
        iterates.Restart(first, count);
        load.CopyTo(iterates.Residual);
        load.CopyTo(direction);
        double seed = terms.Shifts[first];
        double squares = Vectors.Dot(load, load);
        double loadNorm = Math.Sqrt(squares);
        var (carry, length) = (0.0, 1.0);
        for (int term = first; term < first + count; term++)
        {
            recurrences[term] = new ShiftRecurrence(terms.Shifts[term] - seed);
        }

        // The system shifted down to the lower bound stays definite, unless the bound is wrong in a way that matters.
        var (low, high) = terms.Spectrum;
        double watched = (low * (1 - WatchSlack)) - (WatchRoundings * Rounding.Unit * high);
        var watchdog = new ShiftRecurrence(-seed - watched);
        for (int iteration = 0; squares > 0; iteration++)
        {
            double previousLength = length;
            length = squares / matrix.Multiply(direction, seed, product);
            watchdog.Follow(squares, carry, length, previousLength);
            RequireSound(length, watchdog.Ratio);
            for (int term = first; term < first + count; term++)
            {
                ref var recurrence = ref recurrences[term];
                if (!recurrence.IsDone)
                {
                    var (weight, ownCarry, ownLength) = recurrence.Follow(squares, carry, length, previousLength);
                    iterates.Record(term, weight, ownCarry, ownLength);
                }
            }

            Run(iterates.Advance(), length);
            carry = RowBlocks.Total(partialSquares) / squares;
            squares *= carry;
            double norm = Math.Max(knownNorm, SumNorm(first, count, loadNorm));
            double error = RelativeError(first, count, Math.Sqrt(squares), norm, tolerance);
            if (error <= tolerance)
            {
                break;
            }

            if (iteration + 1 >= maxIterations)
            {
                throw Refusals.SolveFellShort("Conjugate gradients", iteration + 1, error, tolerance);
            }

            terms.Report(SolverStage.Apply, Math.Log(error) / Math.Log(tolerance));
            Run(null, carry);
        }

        iterates.Flush();
    }

    void IPartedWork.Run(int part, int worker)
    {
        var (start, end) = blocks[part];
        var residual = iterates.Residual.AsSpan(start..end);
        if (job.Previous is null)
        {
            Vectors.Combine(1, residual, job.Factor, direction.AsSpan(start..end), direction.AsSpan(start..end));
            return;
        }

        Vectors.Combine(1, job.Previous.AsSpan(start..end), -job.Factor, product.AsSpan(start..end), residual);
        partialSquares[part] = Vectors.Dot(residual, residual);
    }

    /// <summary>Updates the residual from the previous one, or else the direction.</summary>
    private void Run(double[]? previousResidual, double factor)
    {
        job = (previousResidual, factor);
        team.Run(this, blocks.Count);
    }

    private void RequireSound(double length, double watchdogRatio)
    {
        if (!(length > 0 && double.IsFinite(length)))
        {
            throw length <= 0 ? Refusals.Indefinite(default, null) : Refusals.ProductNotFinite();
        }

        if (WatchesLow && !(watchdogRatio > 0))
        {
            throw new MissedEigenvalueException(terms.Spectrum.Low);
        }
    }

    // Two estimates, which for weights of one sign are lower bounds. The first is sharp when one term leads, and the
    // second when the load is smooth.
    private double SumNorm(int first, int count, double loadNorm)
    {
        double squares = 0, alongLoad = 0;
        for (int term = first; term < first + count; term++)
        {
            double weighted = terms.Weights[term] * Math.Sqrt(recurrences[term].SolutionSquares);
            squares += weighted * weighted;
            alongLoad += terms.Weights[term] * recurrences[term].SolutionAlongLoad;
        }

        return Math.Max(Math.Sqrt(squares), alongLoad / loadNorm);
    }

    /// <summary>Also retires each shift whose error has become a small part of the tolerance.</summary>
    private double RelativeError(int first, int count, double seedResidual, double norm, double tolerance)
    {
        double total = 0;
        for (int term = first; term < first + count; term++)
        {
            ref var recurrence = ref recurrences[term];
            if (!recurrence.IsDone)
            {
                double error = terms.ErrorFromResidual(term, recurrence.ResidualFactor * seedResidual) / norm;
                recurrence.IsDone = error <= RetiredShare * tolerance / count;
                total += error;
            }
        }

        return total;
    }
}
