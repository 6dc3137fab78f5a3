using System.Runtime.CompilerServices;
using Bura.Analysis;
using Bura.Functions;
using Bura.Memory;
using Bura.Problems;
using Bura.Shifted;
using Bura.Vectorization;

namespace Bura;

/// <summary>
/// Solves (A^α + b) u = f, or a sum of two powers, for any number of right-hand sides, with no allocation. Made by
/// <see cref="EllipticOperator"/>. Threads may share it, and their calls then run one after another; to solve in
/// parallel, make one for each thread. A token cancels only its own call, whose output is then undefined.
/// </summary>
public sealed class FractionalSolver : IDisposable
{
    private const string Role = "right-hand side";

    // In a chain each step first aims this many times below its share, and a second try as far below what was lacking.
    private const double ChainCaution = 8;
    private const double RetryCaution = 16;

    private static readonly ResultWarning MeanRemoved = new(
        WarningCause.MeanRemoved,
        $"The right-hand side has a part in the null space, which no solution can produce. That mean was removed.");

    private readonly object gate = new();
    private readonly StrongBox<CancellationToken> call = new();
    private readonly Func<AnalysedOperator, FunctionPlan> planFor;
    private ChainEvaluator? evaluator;
    private FunctionPlan plan;
    private IReadOnlyList<ResultWarning> solverWarnings = [];
    private bool hasDroppedMean;
    private bool hasUsedEstimate;
    private bool isDisposed;

    /// <param name="a">The operator.</param>
    /// <param name="planFor">Plans the function, and again whenever the operator recovers from a failure.</param>
    internal FractionalSolver(AnalysedOperator a, Func<AnalysedOperator, FunctionPlan> planFor)
    {
        this.planFor = planFor;
        plan = planFor(a);
        Prepare();
    }

    /// <summary>The number of unknowns on this process.</summary>
    public int Size => Arithmetic.Size;

    /// <summary>
    /// The approximation in use, with the reaction built in; null when α is a whole number. With a reaction and α
    /// above 1 it is one for α/2, and for a sum of two powers one for their distance, unless that is whole.
    /// </summary>
    public RationalApproximation? Approximation => plan.Description.Approximation;

    /// <summary>The degree of <see cref="Approximation"/>, or 0.</summary>
    public int Degree => Approximation?.Degree ?? 0;

    /// <summary>
    /// A bound on ‖u − w‖/‖u‖ in the M-norm, for every solve so far. Each solve checks its residuals and refines to
    /// stay within it. If rounding does not let it, this grows to the bound that was met, with a warning.
    /// </summary>
    public double ErrorBound { get; private set; }

    /// <summary>What the user should know about the results so far, in sentences. Usually empty.</summary>
    public IReadOnlyList<string> Warnings => [.. DetailedWarnings.Select(warning => warning.Message)];

    /// <summary>The same warnings, each with a cause that a program can test.</summary>
    public IReadOnlyList<ResultWarning> DetailedWarnings
    {
        get
        {
            lock (gate)
            {
                ResultWarning?[] all =
                [
                    Operator.Spectrum.IsProved && !hasUsedEstimate ? null : CommonWarnings.Estimated,
                    .. plan.Warnings,
                    .. solverWarnings,
                    CommonWarnings.IfMissed(plan.PromisedError, ErrorBound),
                    hasDroppedMean ? MeanRemoved : null,
                ];
                return [.. all.OfType<ResultWarning>()];
            }
        }
    }

    /// <summary>The solver and the bounds that the last solve used.</summary>
    internal AnalysedOperator Operator => plan.Operator;

    private OperatorArithmetic Arithmetic => Operator.Arithmetic;

    /// <summary>Solves for the nodal values f.</summary>
    /// <param name="f">The right-hand side.</param>
    /// <param name="u">The solution. It must not overlap <paramref name="f"/>.</param>
    /// <exception cref="InvalidInputException">
    /// A size is wrong, the spans overlap, or a value is not finite; <paramref name="u"/> is then untouched. Or the
    /// solution is too large for doubles.
    /// </exception>
    /// <exception cref="ConvergenceException">An iterative solver did not converge.</exception>
    public SolveReport Solve(ReadOnlySpan<double> f, Span<double> u) => Solve(f, u, CancellationToken.None);

    /// <inheritdoc cref="Solve(ReadOnlySpan{double}, Span{double})"/>
    public SolveReport Solve(ReadOnlySpan<double> f, Span<double> u, CancellationToken cancellation) =>
        Solve(f, isLoad: false, u, many: false, cancellation);

    /// <summary>Solves for the load vector F = M f: the integrals of the source against the basis functions.</summary>
    /// <param name="load">The load vector.</param>
    /// <param name="u">The nodal values of the solution. It must not overlap <paramref name="load"/>.</param>
    /// <inheritdoc cref="Solve(ReadOnlySpan{double}, Span{double})" path="/exception"/>
    public SolveReport SolveLoad(ReadOnlySpan<double> load, Span<double> u) =>
        SolveLoad(load, u, CancellationToken.None);

    /// <inheritdoc cref="SolveLoad(ReadOnlySpan{double}, Span{double})"/>
    public SolveReport SolveLoad(ReadOnlySpan<double> load, Span<double> u, CancellationToken cancellation) =>
        Solve(load, isLoad: true, u, many: false, cancellation);

    /// <summary>Solves for many right-hand sides, faster than one at a time. The report holds for each.</summary>
    /// <param name="f">Nodal values, one whole vector after another.</param>
    /// <param name="u">The solutions, laid out likewise. It must not overlap <paramref name="f"/>.</param>
    /// <inheritdoc cref="Solve(ReadOnlySpan{double}, Span{double})" path="/exception"/>
    public SolveReport SolveMany(ReadOnlySpan<double> f, Span<double> u) => SolveMany(f, u, CancellationToken.None);

    /// <inheritdoc cref="SolveMany(ReadOnlySpan{double}, Span{double})"/>
    public SolveReport SolveMany(ReadOnlySpan<double> f, Span<double> u, CancellationToken cancellation) =>
        Solve(f, isLoad: false, u, many: true, cancellation);

    /// <summary>Solves for many load vectors, faster than one at a time. The report holds for each.</summary>
    /// <param name="loads">Load vectors, one whole vector after another.</param>
    /// <param name="u">The solutions, laid out likewise. It must not overlap <paramref name="loads"/>.</param>
    /// <inheritdoc cref="Solve(ReadOnlySpan{double}, Span{double})" path="/exception"/>
    public SolveReport SolveManyLoads(ReadOnlySpan<double> loads, Span<double> u) =>
        SolveManyLoads(loads, u, CancellationToken.None);

    /// <inheritdoc cref="SolveManyLoads(ReadOnlySpan{double}, Span{double})"/>
    public SolveReport SolveManyLoads(ReadOnlySpan<double> loads, Span<double> u, CancellationToken cancellation) =>
        Solve(loads, isLoad: true, u, many: true, cancellation);

    /// <summary>Releases the factors. It waits for a solve that is running.</summary>
    public void Dispose()
    {
        lock (gate)
        {
            isDisposed = true;
            Release();
        }
    }

    private ChainEvaluator Prepare()
    {
        while (evaluator is null)
        {
            try
            {
                evaluator = MemoryBudget.Guard(() => new ChainEvaluator(plan, new PreparedSteps(plan, call)));
                solverWarnings = evaluator.Warnings;
                ErrorBound = Math.Max(ErrorBound, plan.PromisedError);
            }
            catch (Exception failure) when (OperatorAnalysis.MayRecoverFrom(failure))
            {
                Recover(failure);
            }
        }

        return evaluator;
    }

    // If nothing is left to try this throws, and the solver stays as it was for another right-hand side.
    private void Recover(Exception failure)
    {
        plan = planFor(Operator.Analysis.Recover(Operator, failure));
        Release();
    }

    private void Release()
    {
        evaluator?.Dispose();
        evaluator = null;
    }

    private SolveReport Solve(
        ReadOnlySpan<double> input, bool isLoad, Span<double> output, bool many, CancellationToken cancellation)
    {
        lock (gate)
        {
            ObjectDisposedException.ThrowIf(isDisposed, this);
            call.Value = cancellation;
            int count = many ? (int)Math.Ceiling(Arithmetic.Sum(input.Length) / Arithmetic.Sum(Size)) : 1;
            VectorChecks.RequireShape(Arithmetic, input, output, count);
            while (true)
            {
                var chain = Prepare();
                try
                {
                    var report = SolveAll(chain, input, isLoad, output, count);
                    ErrorBound = Math.Max(ErrorBound, report.ErrorBound);
                    hasUsedEstimate |= !Operator.Spectrum.IsProved;
                    hasDroppedMean |= chain.HasDroppedMean;
                    return report;
                }
                catch (Exception failure) when (OperatorAnalysis.MayRecoverFrom(failure))
                {
                    Recover(failure);
                }
            }
        }
    }

    private SolveReport SolveAll(
        ChainEvaluator chain, ReadOnlySpan<double> input, bool isLoad, Span<double> output, int count)
    {
        // Later batches are checked now, so that bad input leaves the whole output untouched.
        for (int column = chain.Batch; column < count; column++)
        {
            VectorChecks.ScaleExponent(Arithmetic, input, column, Role);
        }

        SolveReport worst = default;
        Span<int> exponents = stackalloc int[chain.Batch];
        for (int first = 0; first < count; first += chain.Batch)
        {
            int columns = Math.Min(chain.Batch, count - first);
            for (int column = 0; column < columns; column++)
            {
                exponents[column] = VectorChecks.ScaleExponent(Arithmetic, input, first + column, Role);
            }

            var part = (first * Size)..((first + columns) * Size);
            worst = worst.Worst(SolveBatch(chain, input[part], isLoad, exponents[..columns], output[part]));
        }

        return worst;
    }

    // An early step's error may outgrow the solution, by how much only the end shows. Then it is done again, tighter.
    private SolveReport SolveBatch(
        ChainEvaluator chain, ReadOnlySpan<double> input, bool isLoad, ReadOnlySpan<int> exponents, Span<double> output)
    {
        int steps = plan.Steps.Length;
        double tolerance = plan.SolveTolerance / (steps > 1 ? ChainCaution * steps : 1);
        var report = chain.Apply(input, isLoad, exponents, output, tolerance);
        if (report.ErrorBound <= plan.PromisedError || (steps == 1 && Operator.Modes is null))
        {
            return report;
        }

        double lacking = plan.SolveTolerance / report.ErrorBound;
        double tighter = Math.Min(tolerance, chain.SolveErrorReached) * lacking / RetryCaution;
        return chain.Apply(input, isLoad, exponents, output, Math.Max(Rounding.Unit, tighter));
    }
}
