using System.Diagnostics;
using System.Runtime.ExceptionServices;
using Bura.Errors;
using Bura.Memory;
using Bura.NullSpaces;
using Bura.Solvers;
using Bura.Sparse;
using Bura.Spectrum;
using Bura.Threading;
using Bura.Wording;

namespace Bura.Analysis;

/// <summary>
/// Takes solvers in the chooser's order until one can bound the spectrum, and later recovers from what solves find
/// out: it widens an estimate that was wrong, or moves on to the next solver. Safe to share between threads.
/// </summary>
internal sealed class OperatorAnalysis
{
    // The first widening divides the lower bound by this, and each later one by the square of the last.
    private const double FirstWidening = 10;

    // The bound on the effect of that error is of first order, with room for this much of the second.
    private const double LargestAssemblyError = 0.01;

    private readonly object gate = new();
    private readonly IEnumerator<Candidate> candidates;
    private volatile AnalysedOperator current;
    private KnownBounds known;
    private double widening = FirstWidening;

    private OperatorAnalysis(IEnumerable<Candidate> candidates, SpectrumRequest request, long started)
    {
        this.candidates = candidates.GetEnumerator();
        Request = request;
        known = request.Known;
        current = Next(failure: null);
        AnalysisTime = Stopwatch.GetElapsedTime(started) - SpectrumTime;
    }

    public SpectrumRequest Request { get; }

    /// <summary>The solver and bounds that new functions start from.</summary>
    public AnalysedOperator Current => current;

    public TimeSpan AnalysisTime { get; }

    public TimeSpan SpectrumTime { get; private set; }

    public static OperatorAnalysis Of(SymmetricMatrix stiffness, SymmetricMatrix? mass, SolverOptions options)
    {
        long started = Stopwatch.GetTimestamp();
        ThrowIfAny(options.Complaint());
        var scaling = options.NullVector.IsEmpty ? null : new NullVectorScaling(options.NullVector.Span, stiffness);
        (stiffness, mass) = scaling is null ? (stiffness, mass) : scaling.Scale(stiffness, mass);
        bool hasNullSpace = options.NullSpace == NullSpace.Constant || scaling is not null;
        var pencil = PencilChecks.Checked(stiffness, mass, hasNullSpace, options);
        var norms = PencilNorms.Of(pencil, options.ThreadCount);
        var modes = hasNullSpace ? new ConstantModes(pencil, norms) { Scaling = scaling } : null;
        var settings = options.SettingsWith(modes);
        var request = RequestOf(options, settings) with
        {
            StiffnessOrigin = stiffness.Origin,
            MassOrigin = mass?.Origin ?? default,
        };
        if (settings.Modes?.Count == pencil.Size)
        {
            // A graph with no edges has no spectrum beyond its null space, so any bounds are true.
            var (low, high) = options.Spectrum ?? new(1, 1);
            request = request with { Known = request.Known with { Low = low, High = high } };
        }

        var chooser = new MethodChooser(new Workload(pencil, norms, settings), !options.SkipsCheapProof);
        return new OperatorAnalysis(chooser.Rank(options.Method), request, started);
    }

    public static OperatorAnalysis Of(int size, MatrixProduct stiffness, double[]? massDiagonal, SolverOptions options)
    {
        long started = Stopwatch.GetTimestamp();
        ThrowIfAny(ComplaintWithoutEntries(options));
        MatrixAssembly.CheckSize(size);
        if (massDiagonal is not null && massDiagonal.Length != size)
        {
            throw InvalidInputException.Because(
                InputFault.WrongSize,
                $"The operator has {size} rows, but the mass's diagonal has {massDiagonal.Length}.",
                "Give one mass for each row.");
        }

        var settings = options.SettingsWith(modes: null);
        var solver = MethodChooser.ForCallback(stiffness, massDiagonal ?? Pencil.Ones(size), options, settings);
        return new OperatorAnalysis([new Candidate(solver)], RequestOf(options, settings), started);
    }

    public static OperatorAnalysis Of(IShiftedSolver external, SolverOptions options)
    {
        long started = Stopwatch.GetTimestamp();
        var solver = new ExternalSolver(external);
        var (low, high) = options.Spectrum ?? default;
        solver.Arithmetic.Agree(ComplaintWithoutEntries(options));
        solver.Arithmetic.AgreeOn("spectral bounds or limits on iterations", [low, high, options.MaxIterations]);
        var request = RequestOf(options, options.SettingsWith(modes: null));
        return new OperatorAnalysis([new Candidate(solver)], request, started);
    }

    /// <summary>Whether other bounds or another solver might cure a failure.</summary>
    public static bool MayRecoverFrom(Exception failure) =>
        failure is MissedEigenvalueException or ConvergenceException or InsufficientMemoryException;

    /// <summary>The operator to try after a failure. If nothing is left to try, the failure is thrown.</summary>
    public AnalysedOperator Recover(AnalysedOperator failed, Exception failure)
    {
        lock (gate)
        {
            // Another thread may have met the same failure first.
            if (ReferenceEquals(failed, current))
            {
                current = failure is MissedEigenvalueException missed
                    ? Widened(missed.AtMost)
                    : MemoryBudget.Guard(() => Next(failure));
            }

            return current;
        }
    }

    private static SpectrumRequest RequestOf(SolverOptions options, SolverSettings settings) => new()
    {
        Given = options.Spectrum,
        Known = options.Known,
        Assembly = options.Assembly,
        WantsProof = options.RequireProof,
        InsistsOnProof = options.RequireProof,
        Modes = settings.Modes,
        MaxIterations = settings.MaxIterations,
        Resources = settings.Resources,
        Monitor = settings.Monitor,
    };

    private static InvalidInputException? ComplaintWithoutEntries(SolverOptions options) => options switch
    {
        { NullSpace: NullSpace.Constant } or { NullVector.IsEmpty: false } => new(
            InputFault.BadSetting,
            "A null space is found from the matrix's entries. "
            + "Pass a SymmetricMatrix, or add a small multiple of the mass to the operator."),
        { RequireProof: true } => new(
            InputFault.BadSetting,
            "A proof of the spectral bounds needs the matrix's entries. Pass a SymmetricMatrix, or drop RequireProof."),
        _ => options.Complaint(),
    };

    private static void ThrowIfAny(Exception? complaint)
    {
        if (complaint is not null)
        {
            ExceptionDispatchInfo.Throw(complaint);
        }
    }

    // An iteration cannot tell a singular matrix from one that is only badly scaled.
    private static bool IsWorthAnotherTry(Exception failure, Solver solver) => failure is InvalidInputException refusal
        ? !solver.ProvesSingularity && refusal.Cause is InputFault.Singular or InputFault.SingularBeyondNullSpace
        : MayRecoverFrom(failure);

    private AnalysedOperator Next(Exception? failure)
    {
        while (candidates.MoveNext())
        {
            var (solver, wantsProof) = candidates.Current;
            try
            {
                var bounds = Bound(solver, wantsProof);
                if (solver.Suits(bounds.Spectrum))
                {
                    return new AnalysedOperator(this, solver, bounds);
                }
            }
            catch (Exception next) when (IsWorthAnotherTry(next, solver))
            {
                // That the last resort does not fit says less than why the first choice failed.
                failure = next is InsufficientMemoryException ? failure ?? next : next;
            }
        }

        ThrowIfAny(failure);
        throw new UnreachableException("The chooser's last solver is never on trial.");
    }

    private OperatorBounds Bound(Solver solver, bool wantsProof)
    {
        long started = Stopwatch.GetTimestamp();
        try
        {
            var request = Request with { Known = known, WantsProof = Request.WantsProof || wantsProof };
            var bounds = solver.BoundSpectrum(request);
            var (low, high) = bounds.Spectrum;

            // The bounds may lie a little outside the range that the eigenvalues must keep to.
            Refusals.RequireEigenvalueInRange(Math.Min(1, 2 * low));
            Refusals.RequireEigenvalueInRange(Math.Max(1, high / 2));

            // What one solver has proved, the next need not prove again.
            known = bounds.Spectrum.IsProved ? new(low, high, bounds.Mass.Floor, bounds.Mass.Ceiling) : known;

            // They must hold for the exact matrices too, of which ours are a rounded scaling or assembly.
            var analysed = new AnalysedOperator(this, solver, bounds);
            double factor = 1 + (2 * (analysed.ScalingError + analysed.AssemblyError));
            return analysed.AssemblyError <= LargestAssemblyError
                ? bounds with { Spectrum = bounds.Spectrum with { Low = low / factor, High = high * factor } }
                : throw Refusals.Singular(Request.StiffnessOrigin, null, Request.Modes is not null);
        }
        finally
        {
            SpectrumTime += Stopwatch.GetElapsedTime(started);
        }
    }

    private AnalysedOperator Widened(double eigenvalueAtMost)
    {
        var (low, high) = current.Spectrum;
        if (Request.Given is not null)
        {
            throw Refusals.WrongLow(low);
        }

        double least = EstimateVerdict.SingularRatio * high;
        if (low <= least)
        {
            return Next(Refusals.Singular(Request.StiffnessOrigin, null, Request.Modes is not null));
        }

        var spectrum = new SpectralBounds(Math.Max(least, eigenvalueAtMost / widening), high);
        widening *= widening;
        return current with { Bounds = current.Bounds with { Spectrum = spectrum } };
    }
}
