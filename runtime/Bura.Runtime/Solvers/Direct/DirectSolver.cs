using Bura.Cholesky;
using Bura.Shifted;
using Bura.Sparse;
using Bura.Spectrum;
using Bura.Threading;
using Bura.Vectorization;

namespace Bura.Solvers.Direct;

/// <summary>Factors the shifted matrices together, a group of lanes at a time, within a limit on memory.</summary>
internal sealed class DirectSolver : PencilSolver
{
    // Seconds on one core, fitted to the benchmark. Only their ratios to the other solvers' matter.
    private const double AnalysisPerEdge = 1.2e-7;
    private const double FactorPerMultiply = 2.5e-10;
    private const double FactorPerEntry = 1.2e-8;
    private const double ApplyPerEntry = 5e-10;

    // Proving the bounds costs about this many factorisations of a full group.
    private const double ProofInGroups = 0.5;

    private readonly CholeskyAnalysis analysis;
    private readonly double[] roundingWeights;

    public DirectSolver(Pencil pencil, PencilNorms norms, SolverSettings settings)
        : base(pencil, norms, settings)
    {
        analysis = new CholeskyAnalysis(pencil, norms, settings.Monitor);
        roundingWeights = RoundingWeights.Of(analysis.Ordered.Pencil, norms);
    }

    public override string Name => "direct";

    public override bool ProvesSingularity => true;

    public CholeskyAnalysis Analysis => analysis;

    /// <summary>Whether even one shift at a time fits in the memory limit.</summary>
    public bool Fits => LeastBytes <= Resources.Bytes;

    private long LeastBytes => BytesFor(storedLanes: 1, widestGroup: 1, batch: 1);

    private int FullBatch => analysis.IsTridiagonal ? 1 : ShiftedSum.MaxBatch;

    /// <summary>The time that making one takes.</summary>
    public static double AnalysisSeconds(Graph graph) => AnalysisPerEdge * (graph.EdgeEnds + (double)graph.Size);

    /// <summary>The time for the bounds and all solves, with a factor of so many multiplications and entries.</summary>
    public static double Seconds(double work, double entries, int terms, SolverSettings settings)
    {
        double groups = (double)terms / settings.Resources.Lanes;
        bool takeTurns = entries * sizeof(double) * terms > settings.Resources.Bytes;
        double factorisations = takeTurns ? settings.ExpectedSolves : 1;
        double factor = (FactorPerMultiply * work) + (FactorPerEntry * entries);
        double apply = ApplyPerEntry * entries * terms;
        return (factor * (ProofInGroups + (groups * factorisations))) + (settings.ExpectedSolves * apply);
    }

    public override long? BytesFor(int terms)
    {
        int[] groups = Lanes.Groups(terms, Resources.Lanes);
        return BytesFor(groups.Sum(), groups[0], FullBatch);
    }

    public override int TermsForThePriceOf(int terms) => Lanes.Groups(terms, Resources.Lanes).Sum();

    public override OperatorBounds BoundSpectrum(SpectrumRequest request) => Fits
        ? ProveByFactoring(analysis, request)
        : throw Resources.Refusal("Factoring even one shift at a time", LeastBytes, "use an iterative method");

    public override ShiftedSum Prepare(ShiftedTerms terms)
    {
        int count = terms.Shifts.Length;
        int[] groups = Lanes.Groups(count, Resources.Lanes);
        int batch = BytesFor(count) <= Resources.Bytes ? FullBatch : 1;
        long wanted = BytesFor(groups.Sum(), groups[0], batch);
        bool takeTurns = wanted > Resources.Bytes;
        if (takeTurns)
        {
            int lanes = WidestThatFits(groups[0]);
            groups = [.. Enumerable.Repeat(lanes, (count + lanes - 1) / lanes)];
        }

        var workspace = new LaneWorkspace(analysis.Ordered, roundingWeights, groups[0], batch, Resources.Threads);
        var sum = new GroupedSum(workspace, terms.Monitor) { Warning = takeTurns ? TurnsWarning(wanted) : null };
        object? shared = null;
        return sum.WithGroups(groups, (width, first) => width switch
        {
            8 => NewGroup<Lanes8>(first),
            4 => NewGroup<Lanes4>(first),
            2 => NewGroup<Lanes2>(first),
            _ => NewGroup<Lanes1>(first),
        });

        ILaneGroup NewGroup<T>(int first)
            where T : unmanaged, ILanes<T>
        {
            var factor = (CholeskyFactor<T>?)shared ?? sum.Own(analysis.NewFactor<T>(Resources));
            shared = takeTurns ? factor : null;
            return new DirectGroup<T>(workspace, terms, first, factor, takeTurns);
        }
    }

    private int WidestThatFits(int lanes)
    {
        while (lanes > 1 && BytesFor(lanes, lanes, 1) > Resources.Bytes)
        {
            lanes /= 2;
        }

        return lanes;
    }

    private ResultWarning TurnsWarning(long wanted)
    {
        FormattableString sizes = $"need {wanted >> 20} MiB and the memory limit is {Resources.Bytes >> 20} MiB";
        return new ResultWarning(
            WarningCause.FactorsTakeTurns,
            $"The factors {sizes}, so they take turns, and every solve makes them again.");
    }

    private long BytesFor(int storedLanes, int widestGroup, int batch)
    {
        // Each right-hand side and its sum in the order of elimination, and each thread's row offsets.
        long vectors = (long)Size * sizeof(double) * ((2 * batch) + Resources.Threads);
        return (storedLanes * analysis.FactorBytes) + LaneWorkspace.Bytes(Size, widestGroup, batch) + vectors;
    }
}
