using System.Runtime.InteropServices;
using Bura.Approximations;
using Bura.Cholesky;
using Bura.Sparse;
using Bura.Spectrum;
using Bura.Vectorization;

namespace Bura;

/// <summary>
/// Solves A^α u = f for a symmetric positive definite tridiagonal A wholly in the caller's memory: neither set-up nor a solve
/// touches the heap. The matrix and the workspace must stay as they are while it is in use. For one thread.
/// </summary>
public readonly ref struct TridiagonalSolver
{
    private readonly Bands bands;
    private readonly ApproximationView approximation;
    private readonly Span<double> workspace;
    private readonly double low, high;
    private readonly SpectrumError error;

    /// <summary>Proves bounds on the spectrum, and factors the shifted matrices.</summary>
    /// <param name="approximation">A typed constant's <c>View</c>, with q = 0.</param>
    /// <param name="diagonal">The diagonal of A.</param>
    /// <param name="offDiagonal">The entries beside it, one fewer.</param>
    /// <param name="workspace">At least <see cref="WorkspaceLength"/> doubles.</param>
    /// <exception cref="InvalidInputException">A size is wrong, a value is not finite, or A is not positive definite.</exception>
    public TridiagonalSolver(ApproximationView approximation, ReadOnlySpan<double> diagonal, ReadOnlySpan<double> offDiagonal, Span<double> workspace)
    {
        Require(approximation is { Degree: > 0, Q: 0 }, "The approximation must be one with q = 0. For a reaction, use EllipticOperator.");
        Require(diagonal.Length > 0 && offDiagonal.Length == diagonal.Length - 1, "The diagonal needs at least one value, and the off-diagonal one fewer.");
        Require(workspace.Length >= WorkspaceLength(diagonal.Length, approximation.Degree), "The workspace is too short. WorkspaceLength gives its length.");
        Require(!workspace.Overlaps(diagonal) && !workspace.Overlaps(offDiagonal), "The workspace overlaps the matrix. Give it its own memory.");
        bands = new Bands(diagonal, offDiagonal, default, default);
        this.approximation = approximation;
        this.workspace = workspace;
        (low, high) = ProveSpectrum(bands, MemoryMarshal.Cast<double, Lanes1>(workspace[..diagonal.Length]));
        Require(double.IsFinite(high + (low * approximation.Shifts[^1]) + (low * approximation.Weights[^1])), "The approximation's largest shift overflows. Use one with a positive delta.");
        error = SpectrumError.Of(approximation, low / high);
        Sweep(default, default);
    }

    /// <summary>Proved bounds on the eigenvalues of A.</summary>
    public SpectralBounds Spectrum => new(low, high) { IsProved = true };

    /// <summary>The doubles of workspace that a matrix of this size needs with an approximation of this degree.</summary>
    /// <exception cref="InvalidInputException">The size or degree is not positive, or the workspace would not fit in a span.</exception>
    public static int WorkspaceLength(int size, int degree)
    {
        // Whole groups of the widest lanes, so that the length is the same on every processor.
        long length = ((((long)degree + 7) / 8 * size) + TridiagonalKernel<Lanes1>.ScratchLength(size)) * 8;
        Require(size > 0 && degree > 0 && length is > 0 and <= int.MaxValue, "The size and the degree must be positive, and their product below two billion.");
        return (int)length;
    }

    /// <summary>Solves for one right-hand side. There is no refinement: the report's bound includes about 1e-15 times the condition number.</summary>
    /// <exception cref="InvalidInputException">A size is wrong, the spans overlap, or the right-hand side is not finite or beyond 1e±100 in size.</exception>
    public SolveReport Solve(ReadOnlySpan<double> f, Span<double> u)
    {
        Require(f.Length > 0 && f.Length == bands.Diagonal.Length && u.Length == f.Length, "The right-hand side and the solution need one value for each row.");
        Require(
            !u.Overlaps(f) && !u.Overlaps(workspace) && !f.Overlaps(workspace) && !u.Overlaps(bands.Diagonal) && !u.Overlaps(bands.Edges),
            "The right-hand side, the solution, the matrix and the workspace must not overlap.");
        double size = Math.Sqrt(Vectors.Dot(f, f));
        Require(size is > 1e-100 and < 1e100 || Vectors.MaxMagnitude(f) == 0, "The right-hand side must be finite, with a norm between 1e-100 and 1e100. Rescale it.");

        Vectors.Scale(approximation.Constant, f, u);
        double rounding = Sweep(f, u), norm = Math.Sqrt(Vectors.Dot(u, u)), scale = Math.Pow(low, -approximation.Alpha);
        Vectors.Scale(scale, u, u);
        rounding += (approximation.Degree + 16) * Rounding.Unit * norm;
        double absolute = error.Absolute * size;
        double least = Math.Max(Math.Max(norm - rounding - absolute, (norm - rounding) / (1 + error.Relative)), size * Math.Pow(low / high, approximation.Alpha));
        return size == 0 ? default : new SolveReport(Math.Min(error.Relative, absolute / least) + (rounding / least), scale * (absolute + rounding));
    }

    // Plain messages keep number formatting out of the smallest Native AOT programs.
    private static void Require(bool condition, string message)
    {
        if (!condition)
        {
            throw new InvalidInputException(message);
        }
    }

    /// <summary>Gershgorin's bound above; below, bisection on whether A − λ factors.</summary>
    private static (double Low, double High) ProveSpectrum(Bands bands, Span<Lanes1> pivots)
    {
        double high = 0;
        for (int i = 0; i < pivots.Length; i++)
        {
            high = Math.Max(high, Math.Abs(bands.Diagonal[i]) + (i > 0 ? Math.Abs(bands.Edges[i - 1]) : 0) + (i < bands.Edges.Length ? Math.Abs(bands.Edges[i]) : 0));
        }

        Require(high is > 1e-100 and < 1e100, "The matrix must be finite, with its largest entries between 1e-100 and 1e100.");
        high *= 1 + (4 * Rounding.Unit);
        double proved = 1e-16 * high, refuted = high;
        Require(IsAbove(proved, bands, pivots), "The matrix is singular or indefinite. It must be positive definite.");
        while (refuted > 1.01 * proved)
        {
            double middle = Math.Sqrt(proved * refuted);
            (proved, refuted) = IsAbove(middle, bands, pivots) ? (middle, refuted) : (proved, middle);
        }

        return (proved, high);
    }

    private static bool IsAbove(double bound, Bands bands, Span<Lanes1> pivots) =>
        TridiagonalKernel<Lanes1>.Factor(bands, new(new(1), default, new(1 - TrialFactor.Margin), new(-bound)), pivots) < 0;

    // The width is a constant under Native AOT, so only one copy of the kernel is compiled.
    private double Sweep(ReadOnlySpan<double> f, Span<double> sum) =>
        Simd.VectorBits == 512 ? Sweep<Lanes8>(f, sum) : Simd.VectorBits == 256 ? Sweep<Lanes4>(f, sum) : Sweep<Lanes2>(f, sum);

    /// <summary>Factors every group, or, given a right-hand side, adds their solutions to the sum and returns a bound on the rounding.</summary>
    private double Sweep<T>(ReadOnlySpan<double> f, Span<double> sum)
        where T : unmanaged, ILanes<T>
    {
        int n = bands.Diagonal.Length, degree = approximation.Degree, scratchLength = TridiagonalKernel<T>.ScratchLength(n);
        var memory = MemoryMarshal.Cast<double, T>(workspace);
        double rounding = 0;
        for (int first = 0; first < degree; first += T.Count)
        {
            T scales = default, shifts = default, weights = default, growth = default;
            for (int lane = 0; lane < T.Count; lane++)
            {
                int term = Math.Min(first + lane, degree - 1);
                double shift = low * approximation.Shifts[term], weight = term == first + lane ? low * approximation.Weights[term] : 0;
                double scale = Lanes.Of(ref scales)[lane] = Math.ScaleB(1, -Math.ILogB(high + shift));
                Lanes.Of(ref shifts)[lane] = scale * shift;
                Lanes.Of(ref weights)[lane] = scale * weight;
                Lanes.Of(ref growth)[lane] = scale * weight * ((high + shift) / (low + shift));
            }

            var matrix = new LaneMatrix<T>(scales, shifts);
            var inverses = memory.Slice(scratchLength + (first / T.Count * n), n);
            if (f.IsEmpty)
            {
                Require(TridiagonalKernel<T>.Factor(bands, matrix, inverses) < 0, "The matrix is too close to singular to factor in double precision.");
                continue;
            }

            T squares = TridiagonalKernel<T>.AddSolutions(bands, matrix, inverses, weights, f, sum, memory[..scratchLength]);
            rounding += TridiagonalKernel<T>.BackwardError * Lanes.Sum(growth * T.Sqrt(squares));
        }

        return rounding;
    }
}
