using Bura.Spectrum;
using Bura.Threading;

namespace Bura;

/// <summary>Settings for an <see cref="EllipticOperator"/> and all the solvers made from it.</summary>
public sealed record SolverOptions
{
    /// <summary>How the shifted systems are solved. The default chooses.</summary>
    public SolverMethod Method { get; init; }

    /// <summary>The right-hand sides that will be solved with one solver, 10 by default. It guides <see cref="SolverMethod.Automatic"/>.</summary>
    public int ExpectedSolves { get; init; } = 10;

    /// <summary>Known bounds on the eigenvalues of M⁻¹S. They are checked. By default they are found.</summary>
    public SpectralBounds? Spectrum { get; init; }

    /// <summary>The null space of S, if it is singular.</summary>
    public NullSpace NullSpace { get; init; }

    /// <summary>The most threads for factoring and iterating; by default, one for each processor. Results do not depend on it.</summary>
    public int? Threads { get; init; }

    /// <summary>
    /// The most bytes for one solver's factors and work vectors; by default, three quarters of what the process may use. Factors that do
    /// not fit take turns, and are made again for each solve.
    /// </summary>
    public long? MemoryLimit { get; init; }

    /// <summary>The iterations after which conjugate gradients, or Lanczos, gives up. The default is 100,000.</summary>
    public int MaxIterations { get; init; } = 100_000;

    /// <summary>Told how long work is going, on the thread that started it.</summary>
    public IProgress<SolverProgress>? Progress { get; init; }

    /// <summary>Ends long work with an <see cref="OperationCanceledException"/>.</summary>
    public CancellationToken CancellationToken { get; init; }

    /// <summary>What the code that assembled the matrices has proved of them. It is not checked.</summary>
    internal KnownBounds Known { get; init; }

    /// <summary>Lets tests run the kernels at widths other than the processor's.</summary>
    internal int VectorBits { get; init; } = Simd.VectorBits;

    internal WorkMonitor Monitor => new(Progress, CancellationToken);

    internal Resources Resources => new(
        Math.Min(Threads ?? Environment.ProcessorCount, 256), VectorBits / 64, MemoryLimit ?? GC.GetGCMemoryInfo().TotalAvailableMemoryBytes / 4 * 3);

    internal InvalidInputException? Complaint() => this switch
    {
        { Method: < SolverMethod.Automatic or > SolverMethod.ConjugateGradients } or { NullSpace: < NullSpace.None or > NullSpace.Constant } =>
            new("The method or the null space is not one of its named values."),
        { ExpectedSolves: < 1 } => InvalidInputException.Because($"The expected number of solves is {ExpectedSolves}. Give 1 or more."),
        { Threads: < 1 } => InvalidInputException.Because($"The number of threads is {Threads}. Give 1 or more."),
        { MemoryLimit: < 1 } => InvalidInputException.Because($"The memory limit is {MemoryLimit}. Give a positive number of bytes."),
        { MaxIterations: < 1 } => InvalidInputException.Because($"The limit on iterations is {MaxIterations}. Give 1 or more."),
        { Spectrum: var (low, high) } when !(low > 0 && low <= high && double.IsFinite(high)) =>
            InvalidInputException.Because($"The spectral bounds are {low} and {high}. They must be finite, with 0 < low ≤ high."),
        _ => null,
    };
}
