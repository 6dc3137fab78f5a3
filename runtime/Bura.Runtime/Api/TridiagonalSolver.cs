using System.Runtime.InteropServices;
using Bura.Approximations;
using Bura.Cholesky;
using Bura.Functions;
using Bura.Sparse;
using Bura.Vectorization;
using static Bura.InvalidInputException;

namespace Bura;

/// <summary>
/// Solves A^α u = f for a symmetric positive definite tridiagonal A wholly in the caller's memory: neither set-up nor
/// a solve touches the heap. The matrix and the workspace must stay as they are while it is in use. For one thread.
/// </summary>
public readonly ref struct TridiagonalSolver
{
    // Within this of 1, norms and entries keep every sum of squares in range.
    private const double Range = 1e100;

    // A row has two neighbours, so its factorisation errs by a fixed few roundings of the diagonal: seven in each
    // entry, and a row of magnitudes is at most three times its scaled diagonal. This much is taken off before a test.
    private const double ProofMargin = 32 * Rounding.Unit;
    private const double LargestCondition = 1e16;
    private const double CloseEnough = 1.01;

    // Besides one for each term: of the coefficients, the products with them and the scale.
    private const int SumRoundings = 20;
    private const int WidestLanes = 8;

    private readonly Bands bands;
    private readonly ApproximationView approximation;
    private readonly Span<double> workspace;
    private readonly double low;
    private readonly double high;
    private readonly ChainAccuracy accuracy;

    /// <summary>Proves bounds on the spectrum, and factors the shifted matrices.</summary>
    /// <param name="approximation">A typed constant's <c>View</c>, with q = 0.</param>
    /// <param name="diagonal">The diagonal of A.</param>
    /// <param name="offDiagonal">The entries beside it, one fewer.</param>
    /// <param name="workspace">At least <see cref="WorkspaceLength"/> doubles.</param>
    /// <exception cref="InvalidInputException">
    /// A size is wrong, a value is not finite, or A is not positive definite.
    /// </exception>
    public TridiagonalSolver(
        ApproximationView approximation,
        ReadOnlySpan<double> diagonal,
        ReadOnlySpan<double> offDiagonal,
        Span<double> workspace)
    {
        Require(
            approximation is { Degree: > 0, Q: 0 },
            InputFault.BadSetting,
            "The approximation must be one with q = 0. For a reaction, use EllipticOperator.");
        Require(
            diagonal.Length > 0 && offDiagonal.Length == diagonal.Length - 1,
            InputFault.WrongSize,
            "The diagonal needs at least one value, and the off-diagonal one fewer.");
        Require(
            workspace.Length >= WorkspaceLength(diagonal.Length, approximation.Degree),
            InputFault.WrongSize,
            "The workspace is too short. WorkspaceLength gives its length.");
        Require(
            !workspace.Overlaps(diagonal) && !workspace.Overlaps(offDiagonal),
            InputFault.Overlap,
            "The workspace overlaps the matrix. Give it its own memory.");
        bands = new Bands(diagonal, offDiagonal, default, default);
        this.approximation = approximation;
        this.workspace = workspace;
        high = GershgorinBound(bands);
        low = ProveLow(bands, high, MemoryMarshal.Cast<double, Lanes1>(workspace[..diagonal.Length]));
        Require(
            double.IsFinite(high + (low * approximation.Shifts[^1]) + (low * approximation.Weights[^1])),
            InputFault.BeyondDoubles,
            "The approximation's largest shift overflows. Use one with a positive delta.");
        var error = SpectrumError.Of(approximation, low / high);
        Warning = low / high < approximation.Delta ? WarningCause.SpectrumBelowDelta : null;
        accuracy = new ChainAccuracy(error.Relative, error.Absolute, Math.Pow(low / high, approximation.Alpha));
        Sweep(default, default);
    }

    /// <summary>Proved bounds on the eigenvalues of A.</summary>
    public SpectralBounds Spectrum => new(low, high) { IsProved = true };

    /// <summary>What the user should know about the results, if anything. Words would need a heap.</summary>
    public WarningCause? Warning { get; }

    /// <summary>The same as every other solver gives it. Reading this uses the heap, if there is a warning.</summary>
    public IReadOnlyList<ResultWarning> DetailedWarnings => Warning is { } cause
        ? [new(cause, $"The spectrum reaches below the approximation's δ, so the error bound is larger.")]
        : [];

    /// <summary>The doubles of workspace for a matrix of this size and an approximation of this degree.</summary>
    /// <exception cref="InvalidInputException">
    /// The size or degree is not positive, or the workspace would not fit in a span.
    /// </exception>
    public static int WorkspaceLength(int size, int degree)
    {
        // Whole groups of the widest lanes, so that the length is the same on every processor.
        long groups = ((long)degree + WidestLanes - 1) / WidestLanes;
        long length = ((groups * size) + TridiagonalKernel<Lanes1>.ScratchLength(size)) * WidestLanes;
        Require(
            size > 0 && degree > 0 && length is > 0 and <= int.MaxValue,
            InputFault.WrongSize,
            "The size and the degree must be positive, and their product below two billion.");
        return (int)length;
    }

    /// <summary>
    /// Solves for one right-hand side. There is no refinement: the report's bound includes about 1e-15 times the
    /// condition number.
    /// </summary>
    /// <exception cref="InvalidInputException">
    /// A size is wrong, the spans overlap, or the right-hand side is not finite or beyond 1e±100 in size.
    /// </exception>
    public SolveReport Solve(ReadOnlySpan<double> f, Span<double> u)
    {
        Require(
            f.Length > 0 && f.Length == bands.Diagonal.Length && u.Length == f.Length,
            InputFault.WrongSize,
            "The right-hand side and the solution need one value for each row.");
        bool overlapsMatrix = u.Overlaps(bands.Diagonal) || u.Overlaps(bands.Edges);
        Require(
            !overlapsMatrix && !u.Overlaps(f) && !u.Overlaps(workspace) && !f.Overlaps(workspace),
            InputFault.Overlap,
            "The right-hand side, the solution, the matrix and the workspace must not overlap.");
        var budget = new ErrorBudget { InputNorm = Math.Sqrt(Vectors.Dot(f, f)) };
        Require(
            budget.InputNorm is > 1 / Range and < Range || Vectors.MaxMagnitude(f) == 0,
            InputFault.BeyondDoubles,
            "The right-hand side must be finite, with a norm between 1e-100 and 1e100. Rescale it.");

        Vectors.Scale(approximation.Constant, f, u);
        budget.Charge(Sweep(f, u), gain: 1);
        budget.Norm = Math.Sqrt(Vectors.Dot(u, u));
        budget.Charge((approximation.Degree + SumRoundings) * Rounding.Unit * budget.Norm, gain: 1);
        double scale = Math.Pow(low, -approximation.Alpha);
        Vectors.Scale(scale, u, u);
        return budget.Report(accuracy, ScaledNumber.Of(scale), Rounding.Unit, Math.Sqrt(u.Length));
    }

    private static double GershgorinBound(Bands bands)
    {
        double high = 0;
        double before = 0;
        for (int i = 0; i < bands.Diagonal.Length; i++)
        {
            double after = i < bands.Edges.Length ? Math.Abs(bands.Edges[i]) : 0;
            high = Math.Max(high, before + Math.Abs(bands.Diagonal[i]) + after);
            before = after;
        }

        Require(
            high is > 1 / Range and < Range,
            InputFault.BeyondDoubles,
            "The matrix must be finite, with its largest entries between 1e-100 and 1e100.");
        return high * (1 + (4 * Rounding.Unit));
    }

    /// <summary>Bisects on whether A − λ factors.</summary>
    private static double ProveLow(Bands bands, double high, Span<Lanes1> pivots)
    {
        var (proved, refuted) = (high / LargestCondition, high);
        Require(
            IsAbove(proved, bands, pivots),
            InputFault.Singular,
            "The matrix is singular or indefinite. It must be positive definite.");
        while (refuted > CloseEnough * proved)
        {
            double middle = Math.Sqrt(proved * refuted);
            (proved, refuted) = IsAbove(middle, bands, pivots) ? (middle, refuted) : (proved, middle);
        }

        return proved;
    }

    private static bool IsAbove(double bound, Bands bands, Span<Lanes1> pivots)
    {
        var matrix = new LaneMatrix<Lanes1>(new(1), default, new(1 - ProofMargin), new(-bound));
        return TridiagonalKernel<Lanes1>.Factor(bands, matrix, pivots) < 0;
    }

    // The width is a constant under Native AOT, so only one copy of the kernel is compiled.
    private double Sweep(ReadOnlySpan<double> f, Span<double> sum)
    {
        if (Simd.VectorBits == 512)
        {
            return Sweep<Lanes8>(f, sum);
        }

        return Simd.VectorBits == 256 ? Sweep<Lanes4>(f, sum) : Sweep<Lanes2>(f, sum);
    }

    /// <summary>Factors every group, or, given a right-hand side, adds their solutions to the sum.</summary>
    /// <returns>A bound on the error of those solves.</returns>
    private double Sweep<T>(ReadOnlySpan<double> f, Span<double> sum)
        where T : unmanaged, ILanes<T>
    {
        int n = bands.Diagonal.Length;
        var memory = MemoryMarshal.Cast<double, T>(workspace);
        var scratch = memory[..TridiagonalKernel<T>.ScratchLength(n)];
        double error = 0;
        for (int first = 0; first < approximation.Degree; first += T.Count)
        {
            var (matrix, weights, growth) = GroupFrom<T>(first);
            var inverses = memory.Slice(scratch.Length + (first / T.Count * n), n);
            if (f.IsEmpty)
            {
                Require(
                    TridiagonalKernel<T>.Factor(bands, matrix, inverses) < 0,
                    InputFault.Singular,
                    "The matrix is too close to singular to factor in double precision.");
                continue;
            }

            T squares = TridiagonalKernel<T>.AddSolutions(bands, matrix, inverses, weights, f, sum, scratch);
            error += TridiagonalKernel<T>.BackwardError * Lanes.Sum(growth * T.Sqrt(squares));
        }

        return error;
    }

    /// <summary>
    /// A group's matrices, each scaled to about 1, its weights, and those times the condition numbers.
    /// </summary>
    private (LaneMatrix<T> Matrix, T Weights, T Growth) GroupFrom<T>(int first)
        where T : unmanaged, ILanes<T>
    {
        T scales = default, shifts = default, weights = default, growth = default;
        for (int lane = 0; lane < T.Count; lane++)
        {
            // Spare lanes repeat the last shift, with no weight.
            int term = Math.Min(first + lane, approximation.Degree - 1);
            double shift = low * approximation.Shifts[term];
            double weight = term == first + lane ? low * approximation.Weights[term] : 0;
            double scale = Math.ScaleB(1, -Math.ILogB(high + shift));
            Lanes.Of(ref scales)[lane] = scale;
            Lanes.Of(ref shifts)[lane] = scale * shift;
            Lanes.Of(ref weights)[lane] = scale * weight;
            Lanes.Of(ref growth)[lane] = scale * weight * ((high + shift) / (low + shift));
        }

        return (new LaneMatrix<T>(scales, shifts), weights, growth);
    }
}
