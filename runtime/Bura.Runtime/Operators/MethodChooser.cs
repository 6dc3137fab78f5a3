using Bura.Cholesky;
using Bura.Ordering;
using Bura.Solvers;
using Bura.Solvers.Direct;
using Bura.Solvers.Krylov;
using Bura.Sparse;
using Bura.Spectrum;
using Bura.Threading;

namespace Bura.Operators;

/// <summary>
/// Chooses between the direct solver and conjugate gradients by predicted time. Looking costs time too, so it looks in order
/// of cost: one sweep over the graph, then Lanczos steps that CG would need anyway, then the analysis that factoring would need.
/// </summary>
internal sealed class MethodChooser(Pencil pencil, PencilNorms norms, IterationSettings settings, int solves, WorkMonitor monitor)
{
    // Seconds on one core, fitted to the benchmark. Only their ratios matter.
    private const double AnalysisPerEdge = 1.2e-7, FactorPerMultiply = 2.5e-10, FactorPerEntry = 1.2e-8, ApplyPerEntry = 4e-9, ProductPerEdge = 6e-10;

    // Below this, the direct solver's proved bounds are worth more than any time saved.
    private const double Trifling = 0.05;

    // Tolerance 1e-8 takes about this degree, and this many CG steps for each that Lanczos needs to settle.
    private const int TypicalDegree = 16;
    private const double SolveStepsPerSearchStep = 2.5;

    private readonly KrylovSolver iterative = new(pencil, norms, settings);

    private Resources Resources => settings.Resources;

    /// <summary>The Lanczos process that was begun on the way, which the estimate of the spectrum can continue.</summary>
    public LowestModeSearch? Search { get; private set; }

    // What one Lanczos step foretells: itself, half a step of confirming, and the steps of every solve, with their vector updates.
    private double IterativeSecondsPerStep => ProductPerEdge * (pencil.Graph.EdgeEnds + (4.0 * pencil.Size))
        * (pencil.Mass is null ? 1.5 + (solves * SolveStepsPerSearchStep * 1.5) : 25 + (solves * SolveStepsPerSearchStep * 8));

    public PencilSolver Choose(SolverMethod method)
    {
        if (method != SolverMethod.Automatic)
        {
            return method == SolverMethod.Direct ? Analyse() : iterative;
        }

        if (pencil.IsTridiagonal() || Analysis < Trifling / 10)
        {
            return Decide(Analyse());
        }

        // A mesh whose widest level has w vertices takes about 3w³ multiplications, and an iteration must at least cross it.
        var (width, depth) = Shape();
        double roughDirect = Analysis + DirectSeconds(3 * width * width * width, (8 * width * width) + (20.0 * pencil.Size));
        double budget = Math.Min(roughDirect, 6 * Analysis);
        return roughDirect > Trifling && depth / 2 * IterativeSecondsPerStep < budget && IsIterativeWithin(budget) ? iterative : Decide(Analyse(), depth);
    }

    private double Analysis => AnalysisPerEdge * (pencil.Graph.EdgeEnds + (double)pencil.Size);

    private DirectSolver Analyse() => new(pencil, norms, new CholeskyAnalysis(pencil, monitor), Resources);

    private PencilSolver Decide(DirectSolver direct, double depth = 0)
    {
        if (direct.LeastBytes > Resources.Bytes)
        {
            return iterative;
        }

        double seconds = DirectSeconds(direct.Plan.Work, direct.Plan.Entries);
        bool isWorthALook = !direct.Plan.IsTridiagonal && seconds > Trifling && depth / 2 * IterativeSecondsPerStep < seconds;
        return isWorthALook && iterative.BytesFor(TypicalDegree) <= Resources.Bytes && IsIterativeWithin(seconds) ? iterative : direct;
    }

    private double DirectSeconds(double work, double entries)
    {
        double groups = (double)TypicalDegree / Resources.Lanes, factor = (FactorPerMultiply * work) + (FactorPerEntry * entries);
        double factorisations = entries * sizeof(double) * TypicalDegree > Resources.Bytes ? solves : 1;
        return (factor * (0.5 + (groups * factorisations))) + (solves * ApplyPerEntry * entries * TypicalDegree / 8);
    }

    private bool IsIterativeWithin(double seconds)
    {
        // A failed search means a singular or indefinite matrix, or one so ill-conditioned that only factoring can tell.
        Search ??= iterative.Diagonal.Value.NewSearch(monitor);
        return Search.RunUpTo(Math.Min(seconds / IterativeSecondsPerStep, settings.MaxIterations / 4)) && !Search.HasFailed;
    }

    private (double Width, double Depth) Shape()
    {
        var search = new LevelSearch(pencil.Graph);
        double width = 0, depth = 0;
        for (int vertex = 0; vertex < pencil.Size; vertex++)
        {
            if (!search.IsSeenSince(vertex, 0))
            {
                search.From(vertex);
                (width, depth) = (Math.Max(width, search.Width), Math.Max(depth, search.Depth));
            }
        }

        return (width, depth);
    }
}
