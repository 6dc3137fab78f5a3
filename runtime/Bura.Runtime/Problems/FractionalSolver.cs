using Bura.Functions;
using Bura.Operators;
using Bura.Problems;
using Bura.Shifted;
using Bura.Vectorization;

namespace Bura;

/// <summary>
/// Solves (A^α + b) u = f for any number of right-hand sides, with no allocation. Made by <see cref="EllipticOperator"/>.
/// Threads may share it, and their calls then run one after another; to solve in parallel, make one for each thread.
/// </summary>
public sealed class FractionalSolver : IDisposable
{
    private readonly object gate = new();
    private readonly OperatorArithmetic space;
    private readonly FunctionPlan plan;
    private readonly string[] standingWarnings;
    private readonly bool isChain;
    private ChainEvaluator? evaluator;
    private bool hasDroppedMean;

    internal FractionalSolver(AnalysedOperator a, FunctionPlan plan)
    {
        space = a.Space;
        this.plan = plan;
        isChain = plan.Inversions > 0;
        ErrorBound = plan.Promise;
        standingWarnings = a.Spectrum.IsProved
            ? [.. plan.Warnings]
            : ["The spectral bounds are estimated, not proved, and the error bound rests on them.", .. plan.Warnings];
        evaluator = new ChainEvaluator(a, plan);
    }

    /// <summary>The number of unknowns on this process.</summary>
    public int Size => space.Size;

    /// <summary>The approximation in use, with the reaction built in; null when α is a whole number.</summary>
    public RationalApproximation? Approximation => plan.Approximation;

    /// <summary>The degree of <see cref="Approximation"/>, or 0.</summary>
    public int Degree => Approximation?.Degree ?? 0;

    /// <summary>
    /// A bound on ‖u − w‖/‖u‖ in the M-norm, for every solve so far. Each solve checks its residuals and refines to stay within it.
    /// If rounding does not let it, this grows to the bound that was met, and <see cref="Warnings"/> says so.
    /// </summary>
    public double ErrorBound { get; private set; }

    /// <summary>What the user should know about the results so far, in sentences. Usually empty.</summary>
    public IReadOnlyList<string> Warnings
    {
        get
        {
            lock (gate)
            {
                List<string> warnings = [.. standingWarnings];
                if (ErrorBound > plan.Promise)
                {
                    warnings.Add(FormattableString.Invariant($"Rounding kept a solve from the bound {plan.Promise:0.0e+0}; the bound that it met is {ErrorBound:0.0e+0}."));
                }

                if (hasDroppedMean)
                {
                    warnings.Add("The right-hand side has a part in the null space, which no solution can produce. That part (its mean) was removed.");
                }

                return warnings;
            }
        }
    }

    /// <summary>Solves for the nodal values f.</summary>
    /// <param name="f">The right-hand side.</param>
    /// <param name="u">The solution. It must not overlap <paramref name="f"/>.</param>
    /// <exception cref="InvalidInputException">A size is wrong, the spans overlap, or a value is not finite. <paramref name="u"/> is then untouched.</exception>
    /// <exception cref="ConvergenceException">An iterative solver did not converge.</exception>
    public SolveReport Solve(ReadOnlySpan<double> f, Span<double> u) => Solve(f, isLoad: false, u, many: false);

    /// <summary>Solves for the load vector F = M f, whose entries are integrals of the source against the basis functions.</summary>
    /// <param name="load">The load vector.</param>
    /// <param name="u">The nodal values of the solution. It must not overlap <paramref name="load"/>.</param>
    /// <inheritdoc cref="Solve(ReadOnlySpan{double}, Span{double})" path="/exception"/>
    public SolveReport SolveLoad(ReadOnlySpan<double> load, Span<double> u) => Solve(load, isLoad: true, u, many: false);

    /// <summary>Solves for many right-hand sides, faster than one at a time. The report holds for each of them.</summary>
    /// <param name="f">Nodal values, one whole vector after another.</param>
    /// <param name="u">The solutions, laid out likewise. It must not overlap <paramref name="f"/>.</param>
    /// <inheritdoc cref="Solve(ReadOnlySpan{double}, Span{double})" path="/exception"/>
    public SolveReport SolveMany(ReadOnlySpan<double> f, Span<double> u) => Solve(f, isLoad: false, u, many: true);

    /// <summary>Solves for many load vectors, faster than one at a time. The report holds for each of them.</summary>
    /// <param name="loads">Load vectors, one whole vector after another.</param>
    /// <param name="u">The solutions, laid out likewise. It must not overlap <paramref name="loads"/>.</param>
    /// <inheritdoc cref="Solve(ReadOnlySpan{double}, Span{double})" path="/exception"/>
    public SolveReport SolveManyLoads(ReadOnlySpan<double> loads, Span<double> u) => Solve(loads, isLoad: true, u, many: true);

    /// <summary>Releases the factors. It waits for a solve that is running.</summary>
    public void Dispose()
    {
        lock (gate)
        {
            evaluator?.Dispose();
            evaluator = null;
        }
    }

    private SolveReport Solve(ReadOnlySpan<double> input, bool isLoad, Span<double> output, bool many)
    {
        lock (gate)
        {
            ObjectDisposedException.ThrowIf(evaluator is null, this);
            int count = many ? (int)Math.Ceiling(space.Sum(input.Length) / space.Sum(Size)) : 1;
            VectorChecks.RequireShape(space, input, output, count);
            for (int column = evaluator.Batch; column < count; column++)
            {
                // Later batches are checked now, so that bad input leaves the whole output untouched.
                VectorChecks.ScaleExponent(space, input, column, "right-hand side");
            }

            SolveReport worst = default;
            Span<int> exponents = stackalloc int[evaluator.Batch];
            for (int first = 0; first < count; first += evaluator.Batch)
            {
                int columns = Math.Min(evaluator.Batch, count - first);
                for (int column = 0; column < columns; column++)
                {
                    exponents[column] = VectorChecks.ScaleExponent(space, input, first + column, "right-hand side");
                }

                var part = (first * Size)..((first + columns) * Size);
                worst = worst.Worst(SolveBatch(evaluator, input[part], isLoad, exponents[..columns], output[part]));
            }

            ErrorBound = Math.Max(ErrorBound, worst.ErrorBound);
            hasDroppedMean = evaluator.HasDroppedMean;
            return worst;
        }
    }

    // In a chain, an early step's error may outgrow the solution, by how much only the end shows. Then it is done again, tighter.
    private SolveReport SolveBatch(ChainEvaluator chain, ReadOnlySpan<double> input, bool isLoad, ReadOnlySpan<int> exponents, Span<double> output)
    {
        double tolerance = plan.SolveTolerance / (isChain ? 8 * (1 + plan.Inversions) : 1);
        var report = chain.Apply(input, isLoad, exponents, output, tolerance);
        if (report.ErrorBound <= plan.Promise || !(isChain || plan.First.NullSpaceError > 0))
        {
            return report;
        }

        return chain.Apply(input, isLoad, exponents, output, Math.Max(Rounding.Unit, tolerance * plan.SolveTolerance / report.ErrorBound / 16));
    }
}
