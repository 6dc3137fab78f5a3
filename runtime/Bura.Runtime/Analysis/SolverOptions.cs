using Bura.Memory;
using Bura.NullSpaces;
using Bura.Shifted;
using Bura.Solvers;
using Bura.Sparse;
using Bura.Spectrum;
using Bura.Threading;

namespace Bura;

/// <summary>Settings for an <see cref="EllipticOperator"/> and all the solvers made from it.</summary>
public sealed record SolverOptions
{
    private const int MostThreads = 256;
    private const int BitsInDouble = 64;

    /// <summary>How the shifted systems are solved. The default chooses.</summary>
    public SolverMethod Method { get; init; }

    /// <summary>
    /// The right-hand sides that will be solved with one solver, 10 by default. It guides
    /// <see cref="SolverMethod.Automatic"/>. With 1, the direct method makes large factors a few at a time in the same
    /// memory, and keeps them only once a second solve comes.
    /// </summary>
    public int ExpectedSolves { get; init; } = 10;

    /// <summary>Known bounds on the eigenvalues of M⁻¹S. They are checked. By default they are found.</summary>
    public SpectralBounds? Spectrum { get; init; }

    /// <summary>
    /// Whether the spectral bounds must be proved, even where that takes a factorisation which the method does not
    /// need. It takes an operator that is given by its entries.
    /// </summary>
    public bool RequireProof { get; init; }

    /// <summary>The null space of S, if it is singular.</summary>
    public NullSpace NullSpace { get; init; }

    /// <summary>
    /// A positive vector z that spans the null space of S on each connected component, such as the root of the degrees
    /// for a normalised graph Laplacian. It takes the place of <see cref="NullSpace"/>. S z must be zero up to
    /// rounding, and the answers are for the matrix whose diagonal makes it exactly zero. Empty by default.
    /// </summary>
    public ReadOnlyMemory<double> NullVector { get; init; }

    /// <summary>The most threads; by default, one for each processor. Results do not depend on it.</summary>
    public int? Threads { get; init; }

    /// <summary>
    /// The most bytes for one solver's factors and work vectors; by default, three quarters of the machine's or the
    /// container's memory. Factors that do not fit take turns, and are made again for each solve.
    /// </summary>
    public long? MemoryLimit { get; init; }

    /// <summary>The iterations after which an iterative solve or estimate gives up. The default is 100,000.</summary>
    public int MaxIterations { get; init; } = 100_000;

    /// <summary>For a callback, its <see cref="IShiftedSolver.LongestRow"/>. The default is 32.</summary>
    public int LongestRow { get; init; } = OperatorArithmetic.AssumedRowLength;

    /// <summary>Told how long work is going, on the thread that started it.</summary>
    public IProgress<SolverProgress>? Progress { get; init; }

    /// <summary>Ends long work with an <see cref="OperationCanceledException"/>.</summary>
    public CancellationToken CancellationToken { get; init; }

    /// <summary>What the code that assembled the matrices has proved of them. It is not checked.</summary>
    internal KnownBounds Known { get; init; }

    internal AssemblyFacts? Assembly { get; init; }

    /// <summary>Lets tests reach multigrid's estimate on a matrix so small that a proof costs nothing.</summary>
    internal bool SkipsCheapProof { get; init; }

    /// <summary>Lets tests run the kernels at widths other than the processor's.</summary>
    internal int VectorBits { get; init; } = Simd.VectorBits;

    internal int ThreadCount => Math.Min(Threads ?? Environment.ProcessorCount, MostThreads);

    internal SolverSettings SettingsWith(ConstantModes? modes)
    {
        var resources = new Resources(ThreadCount, VectorBits / BitsInDouble, MemoryLimit ?? MemoryBudget.Default());
        var monitor = new WorkMonitor(Progress, CancellationToken);
        return new SolverSettings(resources, MaxIterations, ExpectedSolves, modes, monitor);
    }

    internal InvalidInputException? Complaint()
    {
        FormattableString? message = this switch
        {
            _ when !Enum.IsDefined(Method) || !Enum.IsDefined(NullSpace) =>
                (FormattableString)$"The method or the null space is not one of its named values.",
            { ExpectedSolves: < 1 } => $"The expected number of solves is {ExpectedSolves}. Give 1 or more.",
            { Threads: < 1 } => $"The number of threads is {Threads}. Give 1 or more.",
            { MemoryLimit: < 1 } => $"The memory limit is {MemoryLimit}. Give a positive number of bytes.",
            { MaxIterations: < 1 } => $"The limit on iterations is {MaxIterations}. Give 1 or more.",
            { LongestRow: < 1 } => $"The longest row has {LongestRow} entries. Give 1 or more.",
            { Spectrum: var (low, high) } when !(low > 0 && low <= high && double.IsFinite(high)) =>
                $"The spectral bounds are {low} and {high}. They must be finite, with 0 < low ≤ high.",
            _ => null,
        };
        return message is null ? null : InvalidInputException.Because(InputFault.BadSetting, message);
    }
}
