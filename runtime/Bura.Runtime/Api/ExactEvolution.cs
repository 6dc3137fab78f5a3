using System.Runtime.CompilerServices;
using Bura.Analysis;
using Bura.Functions;
using Bura.Memory;
using Bura.Problems;
using Bura.Shifted;
using Bura.Vectorization;

namespace Bura;

/// <summary>
/// Gives the state of D^β u + (A^α + b) u = f at fixed times, for a steady f, without time steps and with no
/// allocation. Its bounds cover everything. Made by <see cref="EllipticOperator"/>. Threads may share it, and their
/// calls then run one after another. A token cancels only its own call, whose states are then undefined.
/// </summary>
public sealed class ExactEvolution : IDisposable
{
    /// <summary>
    /// About how many solves one input and one time take at the default tolerance. Give it as
    /// <see cref="SolverOptions.ExpectedSolves"/>, times the number of initial states and sources.
    /// </summary>
    public static int TypicalSolves => 25;

    // The first try allows for a state that keeps 1/√n of its norm, as noise does, and never for more than this.
    private const double LargestShareKept = 1.0 / 64;

    // Within this factor of the finest aim, a second try would gain too little.
    private const double WorthwhileGain = 10;

    private readonly object gate = new();
    private readonly StrongBox<CancellationToken> call = new();
    private readonly ApproximationFamilies families;
    private readonly SolveReport[] reports;
    private readonly double tolerance;
    private readonly double firstAim;
    private EvolutionPlan plan;
    private EvolutionEvaluator? evaluator;
    private IReadOnlyList<ResultWarning> solverWarnings = [];
    private (double Finite, bool IsAnyInfinite) worstBound;
    private bool hasUsedEstimate;
    private bool isDisposed;

    internal ExactEvolution(
        AnalysedOperator a, ApproximationFamilies families, EvolutionProblem problem, double tolerance)
    {
        (this.families, this.tolerance) = (families, tolerance);
        reports = new SolveReport[problem.Times.Length];
        firstAim = tolerance * Math.Min(LargestShareKept, 1 / Math.Sqrt(a.Arithmetic.Sum(a.Arithmetic.Size)));
        plan = new EvolutionPlan(a, families, problem, firstAim);
        Prepare();
    }

    /// <summary>The number of unknowns on this process.</summary>
    public int Size => Arithmetic.Size;

    /// <summary>The times, in the order in which they were given.</summary>
    public ReadOnlySpan<double> Times => plan.Problem.Times;

    /// <summary>The bounds on the state at each time, from the last call.</summary>
    public ReadOnlySpan<SolveReport> Reports => reports;

    /// <summary>The degree of the approximation, or 0 when α is a whole number.</summary>
    public int Degree => plan.Step.Description.Approximation?.Degree ?? 0;

    /// <summary>The solves that the last call took, for all the times together.</summary>
    public int Solves { get; private set; }

    /// <inheritdoc cref="FractionalSolver.Warnings"/>
    public IReadOnlyList<string> Warnings => [.. DetailedWarnings.Select(warning => warning.Message)];

    /// <inheritdoc cref="FractionalSolver.DetailedWarnings"/>
    public IReadOnlyList<ResultWarning> DetailedWarnings
    {
        get
        {
            lock (gate)
            {
                ResultWarning?[] all =
                [
                    Operator.Spectrum.IsProved && !hasUsedEstimate ? null : CommonWarnings.Estimated,
                    .. solverWarnings,
                    CommonWarnings.IfMissed(tolerance, worstBound.Finite),
                    worstBound.IsAnyInfinite ? CommonWarnings.OnlyAbsolute : null,
                ];
                return [.. all.OfType<ResultWarning>()];
            }
        }
    }

    /// <summary>The solver and the bounds that the last call used.</summary>
    internal AnalysedOperator Operator => plan.Step.Operator;

    private OperatorArithmetic Arithmetic => Operator.Arithmetic;

    /// <summary>Finds the state at every time.</summary>
    /// <param name="initial">The state at time 0. An empty span stands for zero.</param>
    /// <param name="source">The nodal values of f. An empty span stands for zero.</param>
    /// <param name="states">Receives one whole vector for each time. It must not overlap the other two.</param>
    /// <returns>The worst of <see cref="Reports"/>.</returns>
    /// <exception cref="InvalidInputException">
    /// A size is wrong, the spans overlap, or a value is not finite; <paramref name="states"/> is then untouched. Or a
    /// state is too large for doubles.
    /// </exception>
    /// <exception cref="ConvergenceException">An iterative solver did not converge.</exception>
    public SolveReport Evolve(ReadOnlySpan<double> initial, ReadOnlySpan<double> source, Span<double> states) =>
        Evolve(initial, source, states, CancellationToken.None);

    /// <inheritdoc cref="Evolve(ReadOnlySpan{double}, ReadOnlySpan{double}, Span{double})"/>
    public SolveReport Evolve(
        ReadOnlySpan<double> initial, ReadOnlySpan<double> source, Span<double> states, CancellationToken cancellation)
        => Evolve(initial, source, isLoad: false, states, cancellation);

    /// <summary>Finds the state at every time, for a source that is given by its load vector.</summary>
    /// <param name="initial">The nodal values at time 0. An empty span stands for zero.</param>
    /// <param name="load">The load vector M f. An empty span stands for zero.</param>
    /// <param name="states">Receives one whole vector for each time. It must not overlap the other two.</param>
    /// <returns>The worst of <see cref="Reports"/>.</returns>
    /// <inheritdoc cref="Evolve(ReadOnlySpan{double}, ReadOnlySpan{double}, Span{double})" path="/exception"/>
    public SolveReport EvolveLoad(ReadOnlySpan<double> initial, ReadOnlySpan<double> load, Span<double> states) =>
        EvolveLoad(initial, load, states, CancellationToken.None);

    /// <inheritdoc cref="EvolveLoad(ReadOnlySpan{double}, ReadOnlySpan{double}, Span{double})"/>
    public SolveReport EvolveLoad(
        ReadOnlySpan<double> initial, ReadOnlySpan<double> load, Span<double> states, CancellationToken cancellation) =>
        Evolve(initial, load, isLoad: true, states, cancellation);

    /// <summary>Releases the factors. It waits for a call that is running.</summary>
    public void Dispose()
    {
        lock (gate)
        {
            isDisposed = true;
            Release();
        }
    }

    private SolveReport Evolve(
        ReadOnlySpan<double> initial,
        ReadOnlySpan<double> source,
        bool isLoad,
        Span<double> states,
        CancellationToken cancellation)
    {
        lock (gate)
        {
            ObjectDisposedException.ThrowIf(isDisposed, this);
            call.Value = cancellation;
            VectorChecks.RequireStates(Arithmetic, states, reports.Length, initial, source);
            Solves = 0;
            Try(initial, source, isLoad, states, isThorough: false);

            // How far a state decays is known only now.
            if (IsAnyWorthAnotherTry())
            {
                if (!plan.IsFinest)
                {
                    Replan(Operator, EvolutionPlan.FinestAim);
                }

                Try(initial, source, isLoad, states, isThorough: true);
            }

            hasUsedEstimate |= !Operator.Spectrum.IsProved;
            return Conclude(initial, states);
        }
    }

    private void Try(
        ReadOnlySpan<double> initial, ReadOnlySpan<double> source, bool isLoad, Span<double> states, bool isThorough)
    {
        int? initialExponent = VectorChecks.ExponentUnlessEmpty(Arithmetic, initial, "initial state");
        int? sourceExponent = VectorChecks.ExponentUnlessEmpty(Arithmetic, source, "source");
        double aim = isThorough ? EvolutionPlan.FinestAim : Math.Max(firstAim, EvolutionPlan.FinestAim);
        while (true)
        {
            var series = Prepare();
            try
            {
                series.SetInitial(initial, initialExponent);
                series.SetSource(source, sourceExponent, isLoad);
                Solves += series.Apply(states, reports, isThorough ? 0 : tolerance, aim);
                return;
            }
            catch (Exception failure) when (OperatorAnalysis.MayRecoverFrom(failure))
            {
                Replan(Operator.Analysis.Recover(Operator, failure), plan.Aim);
            }
        }
    }

    private bool IsAnyWorthAnotherTry()
    {
        bool isAnyMissed = false;
        for (int time = 0; time < reports.Length; time++)
        {
            bool hasUnderflown = reports[time].AbsoluteErrorBound < Rounding.SmallestNormal;
            isAnyMissed |= Times[time] > 0 && reports[time].ErrorBound > tolerance && !hasUnderflown;
        }

        return isAnyMissed && firstAim > WorthwhileGain * EvolutionPlan.FinestAim;
    }

    private SolveReport Conclude(ReadOnlySpan<double> initial, Span<double> states)
    {
        SolveReport worst = default;
        for (int time = 0; time < reports.Length; time++)
        {
            if (Times[time] == 0)
            {
                initial.CopyTo(states[(time * Size)..]);
                reports[time] = default;
            }

            double bound = reports[time].ErrorBound;
            worstBound.Finite = Math.Max(worstBound.Finite, bound < 1 ? bound : 0);
            worstBound.IsAnyInfinite |= !(bound < 1);
            worst = worst.Worst(reports[time]);
        }

        return worst;
    }

    private EvolutionEvaluator Prepare()
    {
        while (evaluator is null)
        {
            try
            {
                evaluator = MemoryBudget.Guard(() => new EvolutionEvaluator(plan, new PreparedSteps(plan.Step, call)));
                solverWarnings = evaluator.Warnings;
            }
            catch (Exception failure) when (OperatorAnalysis.MayRecoverFrom(failure))
            {
                Replan(Operator.Analysis.Recover(Operator, failure), plan.Aim);
            }
        }

        return evaluator;
    }

    private void Replan(AnalysedOperator a, double aim)
    {
        plan = new EvolutionPlan(a, families, plan.Problem, aim);
        Release();
    }

    private void Release()
    {
        evaluator?.Dispose();
        evaluator = null;
    }
}
