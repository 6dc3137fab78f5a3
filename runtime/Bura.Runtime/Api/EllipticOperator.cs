using Bura.Analysis;
using Bura.Functions;
using Bura.Memory;
using Bura.Problems;
using Bura.Shifted;

namespace Bura;

/// <summary>
/// A = M⁻¹S for a stiffness matrix S and a mass matrix M, both symmetric positive definite. It is checked, ordered and
/// given spectral bounds once; solvers for any exponent, reaction or time step are then made from it. Threads may
/// share it, if they may share the callback or solver that it was given.
/// </summary>
public sealed class EllipticOperator
{
    private const int LargestDegree = 10_000;

    private readonly OperatorAnalysis analysis;

    /// <summary>Analyses sparse matrices.</summary>
    /// <param name="stiffness">S.</param>
    /// <param name="mass">M, diagonal or consistent; the identity by default.</param>
    /// <param name="options">The method, known bounds, a null space, and limits.</param>
    /// <exception cref="InvalidInputException">
    /// The sizes differ, a matrix is singular or indefinite, or given bounds are wrong.
    /// </exception>
    /// <exception cref="InsufficientMemoryException">The memory, or its limit, is too small for the method.</exception>
    public EllipticOperator(SymmetricMatrix stiffness, SymmetricMatrix? mass = null, SolverOptions? options = null)
    {
        ArgumentNullException.ThrowIfNull(stiffness);
        analysis = MemoryBudget.Guard(() => OperatorAnalysis.Of(stiffness, mass, options ?? new()));
    }

    /// <summary>Takes an operator that is known only by its products, for multi-shift conjugate gradients.</summary>
    /// <param name="size">The number of unknowns.</param>
    /// <param name="stiffness">Applies S. It is called on the thread that calls the library.</param>
    /// <param name="massDiagonal">The diagonal of M; the identity by default.</param>
    /// <param name="options">Known bounds, and limits.</param>
    /// <exception cref="InvalidInputException">
    /// The operator is unsymmetric, singular or indefinite, or given bounds are wrong.
    /// </exception>
    public EllipticOperator(
        int size, MatrixProduct stiffness, ReadOnlySpan<double> massDiagonal = default, SolverOptions? options = null)
    {
        ArgumentNullException.ThrowIfNull(stiffness);
        double[]? mass = massDiagonal.IsEmpty ? null : massDiagonal.ToArray();
        analysis = MemoryBudget.Guard(() => OperatorAnalysis.Of(size, stiffness, mass, options ?? new()));
    }

    /// <summary>Builds on another solver of shifted systems, such as Bura.Hypre's.</summary>
    /// <param name="solver">The solver, which holds S and M. It stays the caller's to dispose.</param>
    /// <param name="options">Known bounds, progress and cancellation.</param>
    /// <exception cref="InvalidInputException">
    /// The operator is singular or indefinite, or given bounds are wrong.
    /// </exception>
    public EllipticOperator(IShiftedSolver solver, SolverOptions? options = null)
    {
        ArgumentNullException.ThrowIfNull(solver);
        analysis = MemoryBudget.Guard(() => OperatorAnalysis.Of(solver, options ?? new()));
    }

    /// <summary>The number of unknowns on this process.</summary>
    public int Size => Arithmetic.Size;

    /// <summary>
    /// "direct", "cg", "multigrid", or the name of the solver that was given. The automatic method may change it, if
    /// its first choice fails.
    /// </summary>
    public string SolverName => Analysed.Solver.Name;

    /// <summary>
    /// The bounds on the eigenvalues that all error bounds rest on. Estimated ones widen if a solve finds them wrong.
    /// </summary>
    public SpectralBounds Spectrum => Analysed.Spectrum;

    /// <summary>The time that checking, choosing a method and ordering took.</summary>
    public TimeSpan AnalysisTime => analysis.AnalysisTime;

    /// <summary>The time that finding or checking <see cref="Spectrum"/> took.</summary>
    public TimeSpan SpectrumTime => analysis.SpectrumTime;

    internal AnalysedOperator Analysed => analysis.Current;

    private OperatorArithmetic Arithmetic => Analysed.Arithmetic;

    /// <summary>Prepares to solve (A^α + b) u = f with a given approximation, such as a typed constant's.</summary>
    /// <param name="approximation">
    /// It fixes α. One with q = 0 serves any reaction; one with q &gt; 0 is best at b = q λ^α, with λ the lower
    /// spectral bound.
    /// </param>
    /// <param name="reaction">b, zero or more.</param>
    /// <exception cref="InvalidInputException">
    /// The reaction is negative, or zero when the approximation's q is not.
    /// </exception>
    /// <exception cref="InsufficientMemoryException">The memory, or its limit, is too small.</exception>
    public FractionalSolver Fractional(RationalApproximation approximation, double reaction = 0)
    {
        ArgumentNullException.ThrowIfNull(approximation);
        new ProblemSettings(approximation.Alpha, reaction) { GivenError = approximation.Error }.Require(Arithmetic);
        return SolverWith(approximation, reaction);
    }

    /// <summary>Prepares to solve (A^α + b) u = f to a tolerance.</summary>
    /// <param name="families"><c>Bura.AnyAlpha.Families</c>.</param>
    /// <param name="alpha">α, from −64 to 64. A negative one applies a positive power to f.</param>
    /// <param name="reaction">b, zero or more. A positive one needs α from 0 to 2.</param>
    /// <param name="tolerance">The relative error allowed in the M-norm, from 1e-12 to below 1.</param>
    /// <exception cref="InvalidInputException">A value is outside its range.</exception>
    /// <exception cref="InsufficientMemoryException">The memory, or its limit, is too small.</exception>
    public FractionalSolver Fractional(
        ApproximationFamilies families, double alpha, double reaction = 0, double tolerance = 1e-8)
    {
        ArgumentNullException.ThrowIfNull(families);
        new ProblemSettings(alpha, reaction) { Tolerance = tolerance }.Require(Arithmetic);
        return SolverWithin(families, alpha, reaction, tolerance);
    }

    /// <summary>Prepares to solve (A^α + W A^P) u = f to a tolerance.</summary>
    /// <param name="families"><c>Bura.AnyAlpha.Families</c>.</param>
    /// <param name="alpha">α, from −64 to 64.</param>
    /// <param name="weight">W, positive.</param>
    /// <param name="exponent">P, at most 1 away from α.</param>
    /// <param name="tolerance">The relative error allowed in the M-norm, from 1e-12 to below 1.</param>
    /// <exception cref="InvalidInputException">A value is outside its range.</exception>
    /// <exception cref="InsufficientMemoryException">The memory, or its limit, is too small.</exception>
    public FractionalSolver SumOfPowers(
        ApproximationFamilies families, double alpha, double weight, double exponent, double tolerance = 1e-8)
    {
        ArgumentNullException.ThrowIfNull(families);
        new ProblemSettings(alpha, 0) { Tolerance = tolerance, Plus = (weight, exponent) }.Require(Arithmetic);
        return new(Analysed, a => new PowerSum(a, alpha, weight, exponent).Within(families, tolerance));
    }

    /// <summary>
    /// Prepares to find the state of D^β u + (A^α + b) u = f at given times, for a steady f, without time steps.
    /// </summary>
    /// <param name="families"><c>Bura.AnyAlpha.Families</c>.</param>
    /// <param name="alpha">α, from 0 to 2.</param>
    /// <param name="times">Zero or more each, in any order. They share one set of factors and all the solves.</param>
    /// <param name="timeOrder">β, above 0 and at most 1. Below 1 the derivative is Caputo's.</param>
    /// <param name="reaction">b, zero or more.</param>
    /// <param name="tolerance">The relative error allowed in each state, in the M-norm, from 1e-12 to below 1.</param>
    /// <exception cref="InvalidInputException">A value is outside its range.</exception>
    /// <exception cref="InsufficientMemoryException">The memory, or its limit, is too small.</exception>
    public ExactEvolution EvolutionAt(
        ApproximationFamilies families,
        double alpha,
        ReadOnlySpan<double> times,
        double timeOrder = 1,
        double reaction = 0,
        double tolerance = 1e-8)
    {
        ArgumentNullException.ThrowIfNull(families);
        var problem = new EvolutionProblem(alpha, reaction, timeOrder, times.ToArray());
        new ProblemSettings(alpha, reaction) { Tolerance = tolerance, TimeOrder = timeOrder, Times = problem.Times }
            .Require(Arithmetic);
        return new ExactEvolution(Analysed, families, problem, tolerance);
    }

    /// <summary>Prepares to integrate u′ + (A^α + b) u = f(t) with a given approximation.</summary>
    /// <param name="approximation">It fixes α. A relative one keeps its accuracy for any step.</param>
    /// <param name="stepLength">The length of a time step.</param>
    /// <param name="scheme">The rule for a step.</param>
    /// <param name="reaction">b, zero or more.</param>
    /// <exception cref="InvalidInputException">A value is outside its range.</exception>
    public TimeStepper Evolution(
        RationalApproximation approximation,
        double stepLength,
        TimeScheme scheme = TimeScheme.ImplicitEuler,
        double reaction = 0)
    {
        ArgumentNullException.ThrowIfNull(approximation);
        var settings = new ProblemSettings(approximation.Alpha, reaction)
        {
            GivenError = approximation.Error,
            StepLength = stepLength,
            Scheme = scheme,
        };
        settings.Require(Arithmetic);
        return MemoryBudget.Guard(() => new TimeStepper(settings, total => SolverWith(approximation, total)));
    }

    /// <summary>Prepares to integrate u′ + (A^α + b) u = f(t), with each solve to a tolerance.</summary>
    /// <inheritdoc cref="CaputoEvolution"/>
    public TimeStepper Evolution(
        ApproximationFamilies families,
        double alpha,
        double stepLength,
        TimeScheme scheme = TimeScheme.ImplicitEuler,
        double reaction = 0,
        double tolerance = 1e-8) =>
        CaputoEvolution(families, alpha, timeOrder: 1, stepLength, scheme, reaction, tolerance);

    /// <summary>
    /// Prepares to integrate D^β u + (A^α + b) u = f(t), with a Caputo derivative. The stepper keeps the past in about
    /// sixty vectors, however many steps it takes.
    /// </summary>
    /// <param name="families"><c>Bura.AnyAlpha.Families</c>.</param>
    /// <param name="alpha">α, from 0 to 2.</param>
    /// <param name="timeOrder">β, above 0 and at most 1.</param>
    /// <param name="stepLength">The length of a time step.</param>
    /// <param name="scheme">The rule for a step.</param>
    /// <param name="reaction">b, zero or more.</param>
    /// <param name="tolerance">
    /// The relative error allowed in each solve, from 1e-12 to below 1. <see cref="TimeStepper.ErrorBound"/> adds
    /// them up.
    /// </param>
    /// <exception cref="InvalidInputException">A value is outside its range.</exception>
    public TimeStepper CaputoEvolution(
        ApproximationFamilies families,
        double alpha,
        double timeOrder,
        double stepLength,
        TimeScheme scheme = TimeScheme.ImplicitEuler,
        double reaction = 0,
        double tolerance = 1e-8)
    {
        ArgumentNullException.ThrowIfNull(families);
        var settings = new ProblemSettings(alpha, reaction)
        {
            Tolerance = tolerance,
            TimeOrder = timeOrder,
            StepLength = stepLength,
            Scheme = scheme,
        };
        settings.Require(Arithmetic);
        return MemoryBudget.Guard(
            () => new TimeStepper(settings, total => SolverWithin(families, alpha, total, tolerance), families));
    }

    /// <summary>
    /// The bytes that a solver of this degree will hold at most, when the memory limit lets it keep all its factors;
    /// null for a solver that is not built in. An exponent above 1 adds those of degree 1.
    /// </summary>
    public long? MemoryNeeded(int degree) => degree is >= 1 and <= LargestDegree
        ? Analysed.Solver.BytesFor(degree)
        : throw InvalidInputException.Because(
            InputFault.BadSetting, $"The degree is {degree}. Give one from 1 to 10,000.");

    /// <summary>The M-norm √(xᵀM x), in which all errors are measured.</summary>
    /// <exception cref="InvalidInputException">The size is wrong, or a value is not finite.</exception>
    public double Norm(ReadOnlySpan<double> x)
    {
        VectorChecks.RequireVector(Arithmetic, x, "vector");
        return VectorChecks.Norm(Analysed, x, new double[Size], new double[Size]);
    }

    private FractionalSolver SolverWith(RationalApproximation approximation, double reaction) =>
        new(Analysed, a => new ShiftedPower(a, approximation.Alpha, reaction).With(approximation));

    private FractionalSolver SolverWithin(
        ApproximationFamilies families, double alpha, double reaction, double tolerance) =>
        new(Analysed, a => new ShiftedPower(a, alpha, reaction).Within(families, tolerance));
}
