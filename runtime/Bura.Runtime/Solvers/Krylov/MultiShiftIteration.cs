using Bura.Shifted;
using Bura.Threading;
using Bura.Vectorization;

namespace Bura.Solvers.Krylov;

/// <summary>Conjugate gradients on (Â + shift) x = b for a range of shifts at once, in the Krylov space of the smallest.</summary>
internal sealed class MultiShiftIteration : IPartedWork
{
    private readonly ScaledOperator matrix;
    private readonly ShiftedTerms terms;
    private readonly WorkerTeam team;
    private readonly ShiftedIterates iterates;
    private readonly ShiftRecurrence[] recurrences;
    private readonly RowBlocks blocks;
    private readonly double[] direction, product, partialSquares;
    private readonly int maxIterations;
    private readonly bool watchesLow;
    private (double[]? Previous, double Factor) job;

    /// <param name="matrix">Â.</param>
    /// <param name="size">Its rows.</param>
    /// <param name="terms">The shifts, ascending.</param>
    /// <param name="team">The threads.</param>
    /// <param name="maxIterations">When to give up.</param>
    /// <param name="watchesLow">Whether a Ritz value below the spectral bounds is an error.</param>
    public MultiShiftIteration(ScaledOperator matrix, int size, ShiftedTerms terms, WorkerTeam team, int maxIterations, bool watchesLow)
    {
        (this.matrix, this.terms, this.team, this.maxIterations, this.watchesLow) = (matrix, terms, team, maxIterations, watchesLow);
        iterates = new ShiftedIterates(size, terms.Shifts.Length, team);
        recurrences = new ShiftRecurrence[terms.Shifts.Length];
        blocks = new RowBlocks(size, 8192);
        (direction, product, partialSquares) = (new double[size], new double[size], new double[blocks.Count]);
    }

    public Memory<double> SolutionOf(int term) => iterates.SolutionOf(term).AsMemory(0, blocks.Size);

    /// <summary>Iterates until the recursive residuals put the error of the weighted sum within the tolerance.</summary>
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
        double seed = terms.Shifts[first], squares = Vectors.Dot(load, load), loadNorm = Math.Sqrt(squares), carry = 0, length = 1;
        for (int term = first; term < first + count; term++)
        {
            recurrences[term] = new ShiftRecurrence(terms.Shifts[term] - seed);
        }

        // The system shifted down to the lower bound must stay definite. If the bound is wrong in a way that matters to this load, it will not.
        var (low, high) = terms.Spectrum;
        var watchdog = new ShiftRecurrence(-seed - (low * (1 - 1e-6)) + (1e3 * Rounding.Unit * high));
        for (int iteration = 0; squares > 0; iteration++)
        {
            double previousLength = length;
            length = squares / matrix.Multiply(direction, seed, product);
            watchdog.Follow(squares, carry, length, previousLength);
            RequireSound(length, watchdog.Ratio);
            for (int term = first; term < first + count; term++)
            {
                if (!recurrences[term].IsDone)
                {
                    var (weight, ownCarry, ownLength) = recurrences[term].Follow(squares, carry, length, previousLength);
                    iterates.Record(term, weight, ownCarry, ownLength);
                }
            }

            Run(iterates.Advance(), length);
            carry = RowBlocks.Total(partialSquares) / squares;
            squares *= carry;
            double error = RelativeError(first, count, Math.Sqrt(squares), Math.Max(knownNorm, SumNorm(first, count, loadNorm)), tolerance);
            if (error <= tolerance)
            {
                break;
            }

            if (iteration + 1 >= maxIterations)
            {
                throw Refusals.NotConverged("Conjugate gradients", iteration + 1, error, tolerance);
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

        if (watchesLow && !(watchdogRatio > 0))
        {
            throw InvalidInputException.Because(
                $"The spectral bounds are wrong: the solve met an eigenvalue below {terms.Spectrum.Low}. Give bounds with a smaller lower end, or use the direct method, which proves them.");
        }
    }

    // Two lower bounds, for weights of one sign: the first is sharp when one term leads, the second when the load is smooth.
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
                recurrence.IsDone = error <= 0.2 * tolerance / count;
                total += error;
            }
        }

        return total;
    }
}
