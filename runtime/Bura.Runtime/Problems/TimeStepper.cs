using Bura.Functions;
using Bura.Operators;
using Bura.Problems;
using Bura.Shifted;
using Bura.Vectorization;

namespace Bura;

/// <summary>
/// Integrates u′ + (A^α + b) u = f(t) in steps of one length, from time 0, with no allocation. Made by <see cref="EllipticOperator"/>.
/// It follows one solution, so give each thread its own. A step that fails leaves the state as it was.
/// </summary>
public sealed class TimeStepper : IDisposable
{
    private static readonly double Gamma = 1 - Math.Sqrt(0.5);

    private readonly object gate = new();
    private readonly OperatorArithmetic space;
    private readonly FractionalSolver solver;
    private readonly TimeScheme scheme;
    private readonly MassSolver massSolver;
    private readonly double[] source, rightHandSide, stage, scratch;
    private readonly double rate, damping, stageDamping, rounding;
    private double error;
    private bool isDisposed;

    internal TimeStepper(AnalysedOperator a, FunctionPlan plan, double stepLength, TimeScheme scheme)
    {
        (space, this.scheme, StepLength, rate) = (a.Space, scheme, stepLength, RateOf(stepLength, scheme));
        (source, rightHandSide, stage) = (new double[space.Size], new double[space.Size], new double[space.Size]);
        scratch = new double[space.HasDiagonalMass ? 0 : space.Size];
        massSolver = new MassSolver(space, a.Mass);
        rounding = 4 * Rounding.Unit * Math.Sqrt(a.Mass.Ratio);

        // The most that a solve, and a whole step, leave of an earlier error. The second-order scheme's negative lobe is (√2 − 1)/2 deep.
        stageDamping = Math.Min(1, rate / (Math.Pow(a.Modes is null ? a.Spectrum.Low : 0, Math.Max(plan.Alpha, 0)) + plan.Reaction));
        damping = scheme == TimeScheme.ImplicitEuler ? stageDamping : Math.Max(0.2072, stageDamping * (1 + ((1 - Gamma) / Gamma * (stageDamping - 1))));
        solver = new FractionalSolver(a, plan);
    }

    private enum SourceKind
    {
        Constant,
        Nodal,
        Load,
    }

    /// <summary>The length of a step.</summary>
    public double StepLength { get; }

    /// <summary>The steps taken.</summary>
    public long Steps { get; private set; }

    /// <summary>The time reached.</summary>
    public double Time => Steps * StepLength;

    /// <summary>The degree of the approximation, or 0 when α is a whole number.</summary>
    public int Degree => solver.Degree;

    /// <summary>
    /// A bound on ‖u − w‖/‖u‖ in the M-norm, where u is what the same steps would give with the exact A^α. It leaves out the error
    /// of the time scheme itself, and is infinite once the state has decayed below the errors of earlier steps.
    /// </summary>
    public double ErrorBound { get; private set; }

    /// <summary>The same bound on ‖u − w‖.</summary>
    public double AbsoluteErrorBound => error;

    /// <inheritdoc cref="FractionalSolver.Warnings"/>
    public IReadOnlyList<string> Warnings => solver.Warnings;

    /// <summary>Advances the state by one step with no source.</summary>
    /// <exception cref="InvalidInputException">A size is wrong, or a value is not finite.</exception>
    public void Step(Span<double> state) => Advance(state, SourceKind.Constant, default, null, hasSource: false);

    /// <summary>Advances the state by one step, with nodal values of a source that is constant over it.</summary>
    /// <inheritdoc cref="Step(Span{double})" path="/exception"/>
    public void Step(Span<double> state, ReadOnlySpan<double> source) => Advance(state, SourceKind.Constant, source, null, hasSource: true);

    /// <summary>Advances the state by one step, asking for the source's nodal values at the times that the scheme needs.</summary>
    /// <inheritdoc cref="Step(Span{double})" path="/exception"/>
    public void Step(Span<double> state, TimeSource source) =>
        Advance(state, SourceKind.Nodal, default, source ?? throw new ArgumentNullException(nameof(source)), hasSource: true);

    /// <summary>Advances the state by one step, asking for the load vector M f at the times that the scheme needs.</summary>
    /// <inheritdoc cref="Step(Span{double})" path="/exception"/>
    public void StepLoad(Span<double> state, TimeSource load) =>
        Advance(state, SourceKind.Load, default, load ?? throw new ArgumentNullException(nameof(load)), hasSource: true);

    /// <summary>Releases the factors.</summary>
    public void Dispose()
    {
        lock (gate)
        {
            isDisposed = true;
            solver.Dispose();
        }
    }

    /// <summary>The reaction that the scheme adds to each of its solves.</summary>
    internal static double RateOf(double stepLength, TimeScheme scheme) => 1 / (scheme == TimeScheme.ImplicitEuler ? stepLength : Gamma * stepLength);

    private void Advance(Span<double> state, SourceKind kind, ReadOnlySpan<double> constant, TimeSource? varying, bool hasSource)
    {
        lock (gate)
        {
            ObjectDisposedException.ThrowIf(isDisposed, this);
            VectorChecks.RequireVector(space, state, "state");
            if (kind == SourceKind.Constant && hasSource)
            {
                VectorChecks.RequireVector(space, constant, "source");
                constant.CopyTo(source);
            }
            else
            {
                Array.Clear(source);
            }

            double added;
            if (scheme == TimeScheme.ImplicitEuler)
            {
                added = SolveStage(state, kind, varying, Time + StepLength);
            }
            else
            {
                const double Lean = 2.414213562373095; // (1 − γ)/γ
                double firstError = SolveStage(state, kind, varying, Time + (Gamma * StepLength));
                firstError += rounding * (Norm(state) + Norm(stage));
                Vectors.Combine(1 - Lean, state, Lean, stage, stage);
                added = (Lean * stageDamping * firstError) + SolveStage(stage, kind, varying, Time + StepLength);
            }

            double norm = Norm(stage);
            stage.CopyTo(state);
            error = (damping * error) + added;
            ErrorBound = error == 0 ? 0 : error / Math.Max(0, norm - error);
            Steps++;
        }
    }

    /// <summary>Solves (A^α + b + rate) stage = rate·from + f(time), and bounds the error that this adds.</summary>
    private double SolveStage(ReadOnlySpan<double> from, SourceKind kind, TimeSource? varying, double time)
    {
        double sourceError = 0;
        if (varying is not null)
        {
            var values = kind == SourceKind.Load ? rightHandSide : source;
            Array.Clear(values);
            varying(time, values);
            VectorChecks.RequireVector(space, values, "source");
            sourceError = kind == SourceKind.Load ? massSolver.Solve(values, source) : 0;
        }

        double inputError = (rounding * Norm(from)) + ((sourceError + (rounding * Norm(source))) / rate);
        Vectors.Combine(rate, from, 1, source, rightHandSide);
        return (stageDamping * inputError) + solver.Solve(rightHandSide, stage).AbsoluteErrorBound;
    }

    private double Norm(ReadOnlySpan<double> x) => VectorChecks.Norm(space, x, rightHandSide, scratch);
}
