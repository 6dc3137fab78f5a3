using Bura.MassSolving;
using Bura.Problems;
using Bura.Shifted;
using Bura.Vectorization;

namespace Bura;

/// <summary>
/// Integrates u′ + (A^α + b) u = f(t), or the same with a Caputo derivative, in steps of one length, from time 0, with
/// no allocation. Made by <see cref="EllipticOperator"/>. It follows one solution, so give each thread its own. A step
/// that fails, or that its token cancels, leaves the state as it was.
/// </summary>
public sealed class TimeStepper : IDisposable
{
    // The second-order scheme's first stage ends at γ = 1 − √½ of the step, and the second starts from beyond it.
    private const double Gamma = 0.29289321881345248;
    private const double Extrapolation = (1 - Gamma) / Gamma;

    // The depth (√2 − 1)/2 of the negative lobe of that scheme's growth factor, rounded up.
    private const double DeepestLobe = 0.2072;

    // In combining two vectors: the two products, their sum, and the coefficients, of which the rate has three.
    private const int CombiningRoundings = 8;

    private readonly object gate = new();
    private readonly ProblemSettings settings;
    private readonly FractionalSolver solver;
    private readonly CaputoMemory? memory;
    private readonly MassSolver massSolver;
    private readonly double[] source;
    private readonly double[] rightHandSide;
    private readonly double[] stage;
    private readonly double[] scratch;

    // The reaction that the scheme adds to each of its solves.
    private readonly double rate;
    private readonly double rounding;

    // The error of a vector in which every entry has underflowed twice.
    private readonly double underflow;
    private CancellationToken stepCancellation;
    private double error;
    private bool isDisposed;

    /// <param name="settings">The problem, checked.</param>
    /// <param name="solverFor">Makes the solver for a reaction.</param>
    /// <param name="families">For the memory of a fractional derivative.</param>
    internal TimeStepper(
        ProblemSettings settings, Func<double, FractionalSolver> solverFor, ApproximationFamilies? families = null)
    {
        this.settings = settings;
        var (stageShare, extrapolation) = HasTwoStages ? (Gamma, Extrapolation) : (1, 0);
        rate = Math.Pow(1 / (stageShare * StepLength), settings.TimeOrder);
        solver = solverFor(settings.Reaction + rate);
        memory = settings.TimeOrder < 1
            ? new CaputoMemory(solver.Operator, families!, settings.TimeOrder, stageShare, extrapolation)
            : null;
        int size = Arithmetic.Size;
        var mass = solver.Operator.Mass;
        (source, rightHandSide, stage) = (new double[size], new double[size], new double[size]);
        scratch = new double[Arithmetic.HasDiagonalMass ? 0 : size];
        massSolver = solver.Operator.Solver.NewMassSolver(mass);
        rounding = CombiningRoundings * mass.EntryRounding;
        underflow = double.Epsilon * Math.Ceiling(solver.Operator.NormOfOnes);
    }

    private enum SourceKind
    {
        None,
        Constant,
        Nodal,
        Load,
    }

    /// <summary>The length of a step.</summary>
    public double StepLength => settings.StepLength;

    /// <summary>The steps taken.</summary>
    public long Steps { get; private set; }

    /// <summary>The time reached.</summary>
    public double Time => Steps * StepLength;

    /// <summary>The degree of the approximation, or 0 when α is a whole number.</summary>
    public int Degree => solver.Degree;

    /// <summary>
    /// A bound on ‖u − w‖/‖u‖ in the M-norm, where u is what the same steps would give with the exact A^α. It leaves
    /// out the error of the time scheme itself, of which the compression of a Caputo derivative's past is a part. It is
    /// infinite once the state has decayed below the errors of earlier steps.
    /// </summary>
    public double ErrorBound { get; private set; }

    /// <summary>The same bound on ‖u − w‖.</summary>
    public double AbsoluteErrorBound => error;

    /// <inheritdoc cref="FractionalSolver.Warnings"/>
    public IReadOnlyList<string> Warnings => [.. DetailedWarnings.Select(warning => warning.Message)];

    /// <inheritdoc cref="FractionalSolver.DetailedWarnings"/>
    public IReadOnlyList<ResultWarning> DetailedWarnings => ErrorBound < 1
        ? solver.DetailedWarnings
        : [.. solver.DetailedWarnings.Union([CommonWarnings.OnlyAbsolute])];

    private bool HasTwoStages => settings.Scheme == TimeScheme.SecondOrder;

    private OperatorArithmetic Arithmetic => solver.Operator.Arithmetic;

    /// <summary>Advances the state by one step with no source.</summary>
    /// <exception cref="InvalidInputException">A size is wrong, or a value is not finite.</exception>
    public void Step(Span<double> state) => Step(state, CancellationToken.None);

    /// <inheritdoc cref="Step(Span{double})"/>
    public void Step(Span<double> state, CancellationToken cancellation) =>
        Advance(state, SourceKind.None, default, null, cancellation);

    /// <summary>Advances the state by one step, with nodal values of a source that is constant over it.</summary>
    /// <inheritdoc cref="Step(Span{double})" path="/exception"/>
    public void Step(Span<double> state, ReadOnlySpan<double> source) => Step(state, source, CancellationToken.None);

    /// <inheritdoc cref="Step(Span{double}, ReadOnlySpan{double})"/>
    public void Step(Span<double> state, ReadOnlySpan<double> source, CancellationToken cancellation) =>
        Advance(state, SourceKind.Constant, source, null, cancellation);

    /// <summary>Advances the state by one step, asking for the source's nodal values when it needs them.</summary>
    /// <inheritdoc cref="Step(Span{double})" path="/exception"/>
    public void Step(Span<double> state, TimeSource source) => Step(state, source, CancellationToken.None);

    /// <inheritdoc cref="Step(Span{double}, TimeSource)"/>
    public void Step(Span<double> state, TimeSource source, CancellationToken cancellation)
    {
        ArgumentNullException.ThrowIfNull(source);
        Advance(state, SourceKind.Nodal, default, source, cancellation);
    }

    /// <summary>Advances the state by one step, asking for the load vector M f when it needs it.</summary>
    /// <inheritdoc cref="Step(Span{double})" path="/exception"/>
    public void StepLoad(Span<double> state, TimeSource load) => StepLoad(state, load, CancellationToken.None);

    /// <inheritdoc cref="StepLoad(Span{double}, TimeSource)"/>
    public void StepLoad(Span<double> state, TimeSource load, CancellationToken cancellation)
    {
        ArgumentNullException.ThrowIfNull(load);
        Advance(state, SourceKind.Load, default, load, cancellation);
    }

    /// <summary>Releases the factors.</summary>
    public void Dispose()
    {
        lock (gate)
        {
            isDisposed = true;
            solver.Dispose();
        }
    }

    private void Advance(
        Span<double> state, SourceKind kind, ReadOnlySpan<double> steady, TimeSource? varying, CancellationToken token)
    {
        lock (gate)
        {
            ObjectDisposedException.ThrowIf(isDisposed, this);
            stepCancellation = token;
            VectorChecks.RequireVector(Arithmetic, state, "state");
            Array.Clear(source);
            if (kind == SourceKind.Constant)
            {
                VectorChecks.RequireVector(Arithmetic, steady, "source");
                steady.CopyTo(source);
            }

            error = memory is null ? SolveStep(state, kind, varying) : SolveStepWith(memory, state, kind, varying);
            double norm = Norm(stage);
            stage.CopyTo(state);
            ErrorBound = error == 0 ? 0 : error / Math.Max(0, norm - error);
            Steps++;
        }
    }

    /// <summary>Leaves the next state in the stage, and returns a bound on its whole error.</summary>
    private double SolveStep(ReadOnlySpan<double> state, SourceKind kind, TimeSource? varying)
    {
        double added = HasTwoStages
            ? SolveTwoStages(state, kind, varying)
            : SolveStage(state, kind, varying, Time + StepLength);

        // The least double keeps an error that underflows from passing for none.
        return error + added == 0 ? 0 : (StepDamping() * error) + added + double.Epsilon;
    }

    /// <inheritdoc cref="SolveStep"/>
    private double SolveStepWith(CaputoMemory past, ReadOnlySpan<double> state, SourceKind kind, TimeSource? varying)
    {
        past.Begin(state, isFirstStep: Steps == 0);
        var from = past.FirstHistory();
        if (HasTwoStages)
        {
            double firstError = SolveStage(from, kind, varying, Time + (Gamma * StepLength));
            from = past.SecondHistory(stage, firstError);
        }

        double lastError = SolveStage(from, kind, varying, Time + StepLength);
        return past.Commit(stage, lastError);
    }

    private double SolveTwoStages(ReadOnlySpan<double> state, SourceKind kind, TimeSource? varying)
    {
        double firstError = SolveStage(state, kind, varying, Time + (Gamma * StepLength));
        firstError += CombiningError(state) + CombiningError(stage);
        Vectors.Combine(1 - Extrapolation, state, Extrapolation, stage, stage);
        double secondError = SolveStage(stage, kind, varying, Time + StepLength);
        return (Extrapolation * StageDamping() * firstError) + secondError;
    }

    /// <summary>Solves (A^α + b + rate) stage = rate·from + f(time), and bounds the error that this adds.</summary>
    private double SolveStage(ReadOnlySpan<double> from, SourceKind kind, TimeSource? varying, double time)
    {
        double sourceError = varying is null ? 0 : AskForSource(kind, varying, time);
        double fromError = CombiningError(from);

        // A small rate can make the product underflow where the state itself does not.
        sourceError += CombiningError(source) + Math.Min(fromError, underflow);
        double inputError = fromError + (sourceError / rate);
        Vectors.Combine(rate, from, 1, source, rightHandSide);
        double solveError = solver.Solve(rightHandSide, stage, stepCancellation).AbsoluteErrorBound;
        return (StageDamping() * inputError) + solveError;
    }

    /// <returns>A bound on the error of its nodal values.</returns>
    private double AskForSource(SourceKind kind, TimeSource varying, double time)
    {
        var values = kind == SourceKind.Load ? rightHandSide : source;
        Array.Clear(values);
        varying(time, values);
        VectorChecks.RequireVector(Arithmetic, values, "source");
        if (kind != SourceKind.Load)
        {
            return 0;
        }

        int exponent = VectorChecks.ScaleExponent(Arithmetic, values, 0, "source");
        ScaledNumber.One.TimesTwoTo(-exponent).Multiply(values, values);
        var a = solver.Operator;
        a.Scaling?.Enter(values, isLoad: true);
        double solveError = massSolver.Solve(values, source);
        a.Scaling?.Leave(source);

        // With a null vector the load, the mass and the result are each scaled with rounding.
        solveError += a.Scaling is null ? 0 : 2 * a.ScalingError * Norm(source);
        ScaledNumber.One.TimesTwoTo(exponent).Multiply(source, source);
        return Math.ScaleB(solveError, exponent) + (exponent == 0 ? 0 : underflow);
    }

    /// <summary>The most that one solve leaves of an error in the state.</summary>
    private double StageDamping()
    {
        var a = solver.Operator;
        double lowest = a.Modes is null ? a.Spectrum.Low : 0;
        return Math.Min(1, rate / (Math.Pow(lowest, Math.Max(settings.Alpha, 0)) + settings.Reaction + rate));
    }

    /// <summary>The most that a whole step leaves of it.</summary>
    private double StepDamping()
    {
        double single = StageDamping();
        return HasTwoStages ? Math.Max(DeepestLobe, single * (1 + (Extrapolation * (single - 1)))) : single;
    }

    private double CombiningError(ReadOnlySpan<double> x)
    {
        double norm = Norm(x);
        bool isZero = norm == 0 && Arithmetic.ExponentOf(x) is null;
        return isZero ? 0 : (rounding * norm) + underflow;
    }

    private double Norm(ReadOnlySpan<double> x) => VectorChecks.Norm(solver.Operator, x, rightHandSide, scratch);
}
